using System.Text.RegularExpressions;

namespace QueueLab.Runner;

/// <summary>Outputs small enough to commit, for viewers that run no script: tables, and each chart's static picture.</summary>
internal static partial class StillOutputs
{
    public static IEnumerable<Output> Of(IEnumerable<Output> outputs) => outputs.Select(Still).OfType<Output>();

    private static Output? Still(Output output)
    {
        if (output is not Shown shown || !shown.Forms.TryGetValue("text/html", out string? html))
        {
            return output;
        }

        string still = Live().Replace(html, "").Trim();
        return still.Length == 0 ? null : shown with { Forms = new Dictionary<string, string> { ["text/html"] = still } };
    }

    // A chart's attributes have their angle brackets escaped, and what it holds is its static picture.
    [GeneratedRegex(@"<(script|style)\b.*?</\1>\s*|</?queuelab-chart\b[^>]*>", RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex Live();
}
