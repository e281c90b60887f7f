namespace QueueLab;

/// <summary>
/// Makes the exceptions by which the library declines what it was asked, and tells them from the same types thrown by
/// a bug or by the user's own code. They carry a mark and are not subclasses, since callers may test for the exact type.
/// </summary>
internal static class Refusal
{
    private const string Mark = "QueueLab.Refusal";

    public static bool Is(Exception exception) => exception.Data.Contains(Mark);

    /// <summary>An argument, or a combination of them, has no meaning.</summary>
    public static ArgumentException Argument(string message, string? name = null) =>
        Marked(new ArgumentException(message, name));

    public static ArgumentException Argument(string message, Exception cause) =>
        Marked(new ArgumentException(message, cause));

    /// <summary>A number is not among those allowed.</summary>
    public static ArgumentOutOfRangeException OutOfRange(string name, string message) =>
        Marked(new ArgumentOutOfRangeException(name, message));

    public static ArgumentOutOfRangeException OutOfRange(string message, Exception cause) =>
        Marked(new ArgumentOutOfRangeException(message, cause));

    /// <summary>Each argument is sound, but the question has no answer for this model or budget.</summary>
    public static InvalidOperationException Operation(string message, Exception? cause = null) =>
        Marked(new InvalidOperationException(message, cause));

    /// <summary>A file, or a cell in it, is damaged, ambiguous or past a limit.</summary>
    public static InvalidDataException InvalidData(string message, Exception? cause = null) =>
        Marked(new InvalidDataException(message, cause));

    /// <summary>Makes it a refusal, as for one that has come from another machine.</summary>
    public static TException Marked<TException>(TException exception)
        where TException : Exception
    {
        exception.Data[Mark] = true;
        return exception;
    }
}
