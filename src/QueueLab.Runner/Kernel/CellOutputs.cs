using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace QueueLab.Runner;

/// <summary>Gathers a cell's events into what a notebook would be left showing, less what tells of the machine that ran it.</summary>
/// <param name="folder">The notebook's folder, which is written as ".".</param>
internal sealed class CellOutputs(string folder)
{
    private readonly List<Output> outputs = [];

    public IReadOnlyList<Output> All => [.. outputs.Where(IsWorthKeeping).Select(WithoutPaths)];

    public void Fail(string message) => outputs.Add(new Failure(message));

    public void Add(string type, JsonNode content)
    {
        switch (type)
        {
            case "StandardOutputValueProduced":
                Print("stdout", string.Concat(Forms(content).Values));
                break;
            case "StandardErrorValueProduced":
                Print("stderr", string.Concat(Forms(content).Values));
                break;
            case "ErrorProduced":
                Print("stderr", $"{content["message"]}\n");
                break;
            case "DisplayedValueProduced" or "DisplayedValueUpdated" or "ReturnValueProduced":
                Show(new((string?)content["valueId"], Forms(content)));
                break;
        }
    }

    private static Dictionary<string, string> Forms(JsonNode content) => (content["formattedValues"]?.AsArray() ?? [])
        .Where(form => (bool?)form!["suppressDisplay"] != true)
        .DistinctBy(form => (string)form!["mimeType"]!)
        .ToDictionary(form => (string)form!["mimeType"]!, form => (string?)form!["value"] ?? "");

    // A finished progress bar is empty, and the kernel announces each extension by its absolute path.
    private static bool IsWorthKeeping(Output output) => output is not Shown shown
        || shown.Forms.Values.Any(form => form.Length > 0 && !form.StartsWith("Loading extension", StringComparison.Ordinal));

    private static string Shorten(string text, string path, string name) => Path.GetDirectoryName(path) is null
        ? text
        : Regex.Replace(text, $@"(?<![\w./\\-]){Regex.Escape(Path.TrimEndingDirectorySeparator(path))}(?![\w-])", name);

    private void Print(string stream, string text)
    {
        if (outputs is [.., Printed last] && last.Stream == stream)
        {
            outputs[^1] = last with { Text = last.Text + text };
        }
        else
        {
            outputs.Add(new Printed(stream, text));
        }
    }

    private void Show(Shown value)
    {
        int earlier = value.Id is null ? -1 : outputs.FindIndex(output => output is Shown shown && shown.Id == value.Id);
        if (earlier < 0)
        {
            outputs.Add(value);
        }
        else
        {
            outputs[earlier] = value;
        }
    }

    // Only plain text is searched: HTML holds base64, in which a short path may turn up by chance.
    private Output WithoutPaths(Output output) => output switch
    {
        Printed printed => printed with { Text = WithoutPaths(printed.Text) },
        Failure failure => new Failure(WithoutPaths(failure.Message)),
        Shown shown => shown with
        {
            Forms = shown.Forms.ToDictionary(form => form.Key, form => form.Key == "text/plain" ? WithoutPaths(form.Value) : form.Value),
        },
        _ => output,
    };

    private string WithoutPaths(string text) =>
        Shorten(Shorten(text, folder, "."), Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), "~");
}
