namespace QueueLab.Runner;

/// <param name="Type">"code", "markdown" or "raw".</param>
/// <param name="Source">Its text.</param>
/// <param name="Language">The name of the kernel that runs it.</param>
internal sealed record NotebookCell(string Type, string Source, string Language)
{
    public bool IsCode => Type == "code";

    /// <summary>Pasted images as data addresses, by the addresses that the text has for them.</summary>
    public IReadOnlyDictionary<string, string> Attachments { get; init; } = new Dictionary<string, string>();

    /// <summary>Null until the cell has run.</summary>
    public IReadOnlyList<Output>? Outputs { get; set; }
}
