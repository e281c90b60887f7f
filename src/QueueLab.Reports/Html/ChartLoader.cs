using Plotly.NET;

namespace QueueLab;

/// <summary>
/// The script that makes charts interactive with no network. It carries Plotly.NET's own copy of plotly.js, so a page needs it once.
/// </summary>
internal static class ChartLoader
{
    private static readonly Lazy<string> Script =
        new(() => $"<script>\n{Asset.Read("charts.js").Replace("PLOTLY_GZIP_BASE64", PackedPlotly())}</script>\n");

    public static string Html => Script.Value;

    private static string PackedPlotly()
    {
        var assembly = typeof(GenericChart).Assembly;
        using var source = assembly.GetManifestResourceStream(
            assembly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal)))!;
        return Packed.Base64(source);
    }
}
