using Plotly.NET;

namespace QueueLab;

/// <summary>A piece of HTML, and whether <see cref="ChartLoader"/> has anything to draw in it.</summary>
internal readonly record struct Fragment(string Html, bool HasChart = false)
{
    private static readonly string Style = Asset.Read("view.css");

    /// <summary>With its style sheet, ready to stand in any host. The other two classes keep MathJax from reading a name as a formula.</summary>
    public string Styled => $"<div class=\"ql tex2jax_ignore mathjax_ignore\">\n<style>\n{Style}</style>\n{Html}</div>\n";

    public static Fragment operator +(Fragment first, Fragment second) => new(first.Html + second.Html, first.HasChart || second.HasChart);

    public static Fragment Of(Displayable subject)
    {
        var figure = subject.Draw();
        return new(ViewHtml.Render(subject.Describe(), figure), figure is not null);
    }

    public static Fragment Of(GenericChart chart) => new(ChartHtml.Render(chart), HasChart: true);
}
