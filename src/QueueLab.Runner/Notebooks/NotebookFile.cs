using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace QueueLab.Runner;

/// <summary>A notebook in Jupyter's format. All but its outputs is written back as it was read.</summary>
internal sealed class NotebookFile
{
    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, IndentSize = 1, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly JsonNode root;

    private NotebookFile(string path, JsonNode root, JsonArray cells)
    {
        (Path, this.root) = (path, root);
        string language = (string?)root["metadata"]?["polyglot_notebook"]?["kernelInfo"]?["defaultKernelName"]
            ?? ((string?)root["metadata"]?["kernelspec"]?["name"] == ".net-fsharp" ? "fsharp" : "csharp");
        Cells = [.. cells.Select(cell => CellOf(cell, language))];
    }

    public string Path { get; }

    public IReadOnlyList<NotebookCell> Cells { get; }

    public static NotebookFile Read(string path)
    {
        try
        {
            var root = JsonNode.Parse(File.ReadAllText(path));
            return new(path, root!, root?["cells"]?.AsArray() ?? throw new JsonException("It has no cells."));
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw new UsageException($"\"{path}\" is not a notebook. Give an .ipynb file as Jupyter or VS Code saves it. {failure.Message}");
        }
    }

    /// <param name="keep">Chooses what to write of each cell's outputs.</param>
    public string ToJson(Func<IEnumerable<Output>, IEnumerable<Output>> keep)
    {
        var copy = root.DeepClone();
        int count = 0;
        foreach (var (cell, json) in Cells.Zip(copy["cells"]!.AsArray()).Where(pair => pair.First.IsCode))
        {
            json!["execution_count"] = cell.Outputs is null ? null : ++count;
            json["outputs"] = new JsonArray([.. keep(cell.Outputs ?? []).Select(ToJson)]);
        }

        return copy.ToJsonString(Layout) + "\n";
    }

    private static NotebookCell CellOf(JsonNode? cell, string language) => new(
        (string?)cell?["cell_type"] ?? throw new JsonException("A cell has no type."),
        Text(cell!["source"]),
        (string?)cell["metadata"]?["polyglot_notebook"]?["kernelName"] ?? language)
    {
        Attachments = (cell["attachments"]?.AsObject() ?? []).ToDictionary(
            file => $"attachment:{file.Key}",
            file =>
                string.Concat((file.Value?.AsObject() ?? []).Take(1).Select(form => $"data:{form.Key};base64,{Text(form.Value).Replace("\n", "")}"))),
    };

    private static string Text(JsonNode? text) => text is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string?)text ?? "";

    private static JsonObject ToJson(Output output) => output switch
    {
        Printed printed => new() { ["output_type"] = "stream", ["name"] = printed.Stream, ["text"] = printed.Text },
        Failure failure =>
            new() { ["output_type"] = "error", ["ename"] = "Error", ["evalue"] = failure.Message, ["traceback"] = new JsonArray(failure.Message) },
        Shown shown => new()
        {
            ["output_type"] = "display_data",
            ["data"] = new JsonObject(shown.Forms.Select(form => KeyValuePair.Create(form.Key, (JsonNode?)form.Value))),
            ["metadata"] = new JsonObject(),
        },
        _ => throw new System.Diagnostics.UnreachableException(),
    };
}
