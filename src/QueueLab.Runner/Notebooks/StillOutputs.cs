using System.Text.RegularExpressions;

namespace QueueLab.Runner;

/// <summary>Outputs small enough to commit, for viewers that run no script: tables, and each chart's static picture.</summary>
internal static partial class StillOutputs
{
    public static IEnumerable<Output> Of(IEnumerable<Output> outputs) => outputs.Select(Still).OfType<Output>();

    private static Output? Still(Output output) => output is Shown shown && shown.Forms.TryGetValue("text/html", out string? html)
        ? Live().Replace(html, "").Trim() is { Length: > 0 } still ? shown with { Forms = new Dictionary<string, string> { ["text/html"] = still } } : null
        : output;

    // A chart's attributes have their angle brackets escaped, and what it holds is its static picture.
    [GeneratedRegex(@"<(script|style)\b.*?</\1>\s*|</?queuelab-chart\b[^>]*>", RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex Live();
}
