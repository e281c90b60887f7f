namespace QueueLab.Runner;

/// <summary>Something that the user can put right. Only its message is shown.</summary>
internal sealed class UsageException(string message) : Exception(message);
