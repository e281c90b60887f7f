namespace QueueLab;

/// <summary>Renders a table as LaTeX that needs no package. Its warnings go in comments, for the author to see.</summary>
internal static class LatexText
{
    // pdfLaTeX takes accented Latin letters as they are, but stops at these.
    private const string Symbols = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ∞≤≥≈≠∂√→·×±";

    private static readonly string[] Commands =
    [
        "alpha", "beta", "gamma", "delta", "varepsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi", "pi", "rho",
        "sigma", "tau", "upsilon", "varphi", "chi", "psi", "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi",
        "Omega", "infty", "le", "ge", "approx", "ne", "partial", "surd", "to", "cdot", "times", "pm",
    ];

    public static string Render(string title, Table table, IEnumerable<string> warnings)
    {
        static string Line(IEnumerable<string> cells) => $"    {string.Join(" & ", cells)} \\\\\n";
        return $$"""
            {{string.Concat(warnings.Select(warning => $"% Warning: {PlainText.OneLine(warning)}\n"))}}\begin{table}
              \centering
              \caption{{{Escaped(title)}}}
              \begin{tabular}{{{string.Concat(table.Headers.Select((_, i) => table.IsNumeric(i) ? 'r' : 'l'))}}}
                \hline
            {{Line(table.Headers.Select(Escaped))}}    \hline
            {{string.Concat(table.Rows.Select(row => Line(row.Select(Escaped))))}}    \hline
              \end{tabular}
            \end{table}

            """;
    }

    private static string Escaped(Cell cell) => cell is { Number: not null, Text: ['-', .. var size] } ? "$-$" + Escaped(size) : Escaped(cell.Text);

    private static string Escaped(string text) => string.Concat(PlainText.OneLine(text).Select((letter, i) => letter switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{letter}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '`' => @"\textasciigrave{}",
        '"' => @"\texttt{\char34}",
        '−' => "$-$",

        // At the start of a row, these would be read as options of the line break before it.
        '[' or '*' => $"{{{letter}}}",
        '-' when i > 0 && text[i - 1] == '-' => "{}-",
        _ => Symbols.IndexOf(letter) is var index and >= 0 ? $"$\\{Commands[index]}$" : $"{letter}",
    }));
}
