using System.Text.Json;
using System.Text.Json.Nodes;

namespace QueueLab.Notebook.Tests;

internal static class Notebooks
{
    /// <summary>The line that notebooks written for the first release start with.</summary>
    public const string FirstReference = "#r \"nuget: QueueLab.Interactive, 0.1.0\"";

    public static string Reference { get; } = $"#r \"nuget: QueueLab.Interactive, {Build.Version}\"";

    public static string[] Course { get; } = [.. Directory.GetFiles(Path.Combine(Build.Root, "notebooks"), "*.ipynb").Order()];

    /// <summary>Without the slow lessons: 4 to 12, on the methods and the papers, and those on decisions.</summary>
    public static string[] QuickCourse { get; } =
        [.. Course.Where(path => NumberOf(path) is <= 3 or (>= 13 and <= 16))];

    public static TheoryData<string> QuickNames => [.. QuickCourse.Select(path => Path.GetFileNameWithoutExtension(path))];

    public static TheoryData<string> CourseNames => [.. Course.Select(path => Path.GetFileNameWithoutExtension(path))];

    public static void Write(string path, params string[] cells) => File.WriteAllText(path, JsonSerializer.Serialize(new
    {
        cells = cells.Select(source =>
            new { cell_type = "code", metadata = new { }, source, outputs = Array.Empty<object>(), execution_count = (int?)null }),
        metadata = new { kernelspec = new { name = ".net-csharp", display_name = ".NET (C#)" } },
        nbformat = 4,
        nbformat_minor = 4,
    }));

    public static JsonNode[] CodeCells(string path) =>
        [.. JsonNode.Parse(File.ReadAllText(path))!["cells"]!.AsArray().OfType<JsonNode>().Where(cell => (string?)cell["cell_type"] == "code")];

    private static int NumberOf(string path) => int.Parse(Path.GetFileName(path).AsSpan(0, 2), provider: null);
}
