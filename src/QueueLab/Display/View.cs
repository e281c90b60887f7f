namespace QueueLab;

/// <summary>What there is to say about an object, as plain data. Any string here may hold a user's text.</summary>
/// <param name="Title">One line. Small things, such as a law or an estimate, have nothing else.</param>
internal sealed record View(string Title)
{
    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>Labelled lines that follow the tables: the model, the method, the cost.</summary>
    public IReadOnlyList<Fact> Facts { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

internal readonly record struct Fact(string Label, string Text);
