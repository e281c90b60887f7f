using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Formatting;

namespace QueueLab;

/// <summary>
/// Keeps plotly.js in the output of the cell that loads the package. Running that cell again clears its output, but the kernel
/// does not load the extension again, so the saved notebook would lose the script. Without it, charts show their static picture.
/// </summary>
internal static class OfflineCharts
{
    public static void Install(Kernel root)
    {
        Show(KernelInvocationContext.Current);
        root.AddMiddleware(async (command, cell, next) =>
        {
            await next(command, cell);
            if (command is AddPackage package && package.PackageName.Equals("QueueLab.Interactive", StringComparison.OrdinalIgnoreCase))
            {
                Show(cell);
            }
        });
    }

    private static void Show(KernelInvocationContext? cell) => cell?.DisplayAs(ChartLoader.Html, HtmlFormatter.MimeType);
}
