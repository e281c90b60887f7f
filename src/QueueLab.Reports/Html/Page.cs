namespace QueueLab;

/// <summary>A whole HTML page, light or dark as its reader prefers.</summary>
internal static class Page
{
    public static string Render(string title, string body) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>{Markup.Text(title)}</title>
        <style>
        {Asset.Read("page.css")}</style>
        </head>
        <body>
        {body}
        </body>
        </html>

        """;
}
