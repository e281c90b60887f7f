namespace QueueLab;

/// <summary>Keeps users' text as text.</summary>
internal static class Markup
{
    /// <summary>For an element's content, or an attribute in double quotes.</summary>
    public static string Text(string text) => Json(Printable(text)).Replace("\"", "&quot;");

    /// <summary>For an attribute in single quotes, where JSON's many double quotes can stay.</summary>
    public static string Json(string json) => json.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("'", "&#39;");

    /// <summary>Replaces what XML and UTF-8 cannot hold: control characters, non-characters, and halves of surrogate pairs.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(letter => System.Text.Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? " " : letter.ToString()));
}
