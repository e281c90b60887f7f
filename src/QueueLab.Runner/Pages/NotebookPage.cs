using System.Net;
using System.Text;

namespace QueueLab.Runner;

/// <summary>Renders a notebook as one HTML page that needs no other file: its prose, code and outputs in order.</summary>
internal sealed class NotebookPage(NotebookFile notebook)
{
    private static readonly Dictionary<string, string> ImageTypes = new(StringComparer.OrdinalIgnoreCase)
    {
        [".svg"] = "image/svg+xml",
        [".png"] = "image/png",
        [".jpg"] = "image/jpeg",
        [".jpeg"] = "image/jpeg",
        [".gif"] = "image/gif",
        [".webp"] = "image/webp",
    };

    public string Render()
    {
        string body = string.Concat(notebook.Cells.Select(Render));
        return Page.Render(Path.GetFileNameWithoutExtension(notebook.Path), body + Formulas.Typesetter(body));
    }

    private static string Plain(string text) => $"<pre>{WebUtility.HtmlEncode(text)}</pre>\n";

    private static string Image(string type, string base64) => $"<img alt=\"The cell's picture\" src=\"data:{type};base64,{Markup.Text(base64)}\">\n";

    private string Render(NotebookCell cell) => cell.Type == "markdown"
        ? Prose.ToHtml(cell.Source, address => cell.Attachments.GetValueOrDefault(address) ?? Embedded(address))
        : $"<pre><code>{WebUtility.HtmlEncode(cell.Source)}</code></pre>\n{string.Concat((cell.Outputs ?? []).Select(Render))}";

    private string Render(Output output) => output switch
    {
        Printed printed => Plain(printed.Text),
        Failure failure => $"<p><strong>This cell failed.</strong></p>\n{Plain(failure.Message)}",
        Shown { Forms: var forms } =>
            forms.TryGetValue("text/html", out string? html) ? html + "\n"
            : forms.TryGetValue("image/svg+xml", out string? svg) ? Image("image/svg+xml", Convert.ToBase64String(Encoding.UTF8.GetBytes(svg)))
            : forms.TryGetValue("image/png", out string? png) ? Image("image/png", png)
            : (forms.GetValueOrDefault("text/markdown") ?? forms.GetValueOrDefault("text/latex")) is { } prose ? Prose.ToHtml(prose, Embedded)
            : Plain(forms.Values.First()),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    /// <summary>An image that is a file goes into the page. Any other address stays as it is.</summary>
    private string Embedded(string address)
    {
        string file = Path.Combine(Path.GetDirectoryName(notebook.Path)!, Uri.UnescapeDataString(address));
        return ImageTypes.TryGetValue(Path.GetExtension(file), out string? type) && File.Exists(file)
            ? $"data:{type};base64,{Convert.ToBase64String(File.ReadAllBytes(file))}"
            : address;
    }
}
