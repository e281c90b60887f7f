namespace QueueLab.Runner;

/// <summary>One thing that a cell shows.</summary>
internal abstract record Output;

/// <summary>Text that was printed to "stdout" or "stderr".</summary>
internal sealed record Printed(string Stream, string Text) : Output;

/// <summary>A value in one or more forms, by MIME type.</summary>
internal sealed record Shown(string? Id, IReadOnlyDictionary<string, string> Forms) : Output;

internal sealed record Failure(string Message) : Output;
