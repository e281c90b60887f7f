namespace QueueLab.Runner;

/// <param name="Type">"code", "markdown" or "raw".</param>
/// <param name="Source">Its text.</param>
/// <param name="Language">The name of the kernel that runs it.</param>
internal sealed record NotebookCell(string Type, string Source, string Language)
{
    public bool IsCode => Type == "code";

    /// <summary>Null until the cell has run.</summary>
    public IReadOnlyList<Output>? Outputs { get; set; }
}
