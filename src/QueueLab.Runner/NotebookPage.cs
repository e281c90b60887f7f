using System.Net;
using System.Text;
using Markdig;

namespace QueueLab.Runner;

/// <summary>Renders a notebook as one HTML page: its prose, code and outputs in order.</summary>
internal static class NotebookPage
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers().UseEmphasisExtras().Build();

    public static string Render(NotebookFile notebook) =>
        Page.Render(Path.GetFileNameWithoutExtension(notebook.Path), string.Concat(notebook.Cells.Select(Render)));

    private static string Render(NotebookCell cell) => cell.Type == "markdown"
        ? Markdown.ToHtml(cell.Source, Pipeline)
        : $"<pre><code>{WebUtility.HtmlEncode(cell.Source)}</code></pre>\n{string.Concat((cell.Outputs ?? []).Select(Render))}";

    private static string Render(Output output) => output switch
    {
        Printed printed => Plain(printed.Text),
        Failure failure => $"<p><strong>This cell failed.</strong></p>\n{Plain(failure.Message)}",
        Shown { Forms: var forms } =>
            forms.TryGetValue("text/html", out string? html) ? html + "\n"
            : forms.TryGetValue("image/svg+xml", out string? svg) ? Image("image/svg+xml", Convert.ToBase64String(Encoding.UTF8.GetBytes(svg)))
            : forms.TryGetValue("image/png", out string? png) ? Image("image/png", png)
            : forms.TryGetValue("text/markdown", out string? markdown) ? Markdown.ToHtml(markdown, Pipeline)
            : Plain(forms.Values.First()),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    private static string Plain(string text) => $"<pre>{WebUtility.HtmlEncode(text)}</pre>\n";

    private static string Image(string type, string base64) => $"<img alt=\"The cell's picture\" src=\"data:{type};base64,{Markup.Text(base64)}\">\n";
}
