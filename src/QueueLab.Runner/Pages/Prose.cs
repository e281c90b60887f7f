using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace QueueLab.Runner;

/// <summary>Renders Markdown as Jupyter reads it: formulas are lifted out first, so that nothing in them is taken for emphasis.</summary>
internal static partial class Prose
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables().UseAutoIdentifiers().UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough)
        .UseTaskLists().UseAutoLinks().Build();

    /// <param name="markdown">The text.</param>
    /// <param name="image">Gives what to put in place of an image's address.</param>
    public static string ToHtml(string markdown, Func<string, string> image)
    {
        List<Match> formulas = [];
        string Lift(Match found)
        {
            formulas.Add(found);
            return FormattableString.Invariant($"\uE000{formulas.Count - 1}\uE001");
        }

        var document = Markdown.Parse(CodeOrFormula().Replace(markdown, found => found.Groups["tex"].Success ? Lift(found) : found.Value), Pipeline);
        foreach (var link in document.Descendants<LinkInline>().Where(link => link is { IsImage: true, Url: not null }))
        {
            link.Url = image(link.Url!);
        }

        // Within a tag or indented code, the dollars were not a formula's.
        string PutBack(string html, Func<Match, string> show) => Place().Replace(html, place =>
            formulas.ElementAtOrDefault(int.Parse(place.Groups[1].ValueSpan, CultureInfo.InvariantCulture)) is { } found ? show(found) : place.Value);
        string plain = Literal().Replace(document.ToHtml(Pipeline), literal => PutBack(literal.Value, found => WebUtility.HtmlEncode(found.Value)));
        return PutBack(plain, found => Formulas.Element(found.Groups["tex"].Value, isDisplayed: !found.Groups["inline"].Success));
    }

    [GeneratedRegex(
        """
        (?<fence>`+|~~~+).*?\k<fence> | \\[\\$]
        | \$\$(?<tex>.+?)\$\$
        | (?<tex>\\begin\{(?<name>[a-z]+\*?)\}.*?\\end\{\k<name>\})
        | (?<inline>\$)(?>(?<price>(?=[0-9]))|)(?<tex>(\\.|[^\\$`\n]|\n(?!\s*\n))+)(?(price)(?<!\s))\$(?![0-9$])
        """,
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CodeOrFormula();

    [GeneratedRegex("<code.*?</code>|<[^>]*>", RegexOptions.Singleline)]
    private static partial Regex Literal();

    [GeneratedRegex("\uE000([0-9]{1,9})\uE001")]
    private static partial Regex Place();
}
