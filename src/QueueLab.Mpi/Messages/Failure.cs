using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace QueueLab;

/// <summary>An exception as plain data, so that the other ranks can throw its like.</summary>
/// <param name="Rank">Where it was thrown.</param>
/// <param name="Type">The name of its type, with its assembly.</param>
/// <param name="Message">Its own.</param>
/// <param name="Stack">Its stack trace.</param>
/// <param name="IsRefusal">A study may catch such, and go on.</param>
/// <param name="Cause">Its inner exception.</param>
/// <param name="Story">What a <see cref="StoryException"/> has besides.</param>
internal sealed record Failure(
    int Rank, string Type, string Message, string Stack, bool IsRefusal, Failure? Cause, FailedStory? Story)
{
    private static readonly ConditionalWeakTable<Exception, Failure> OfCopies = [];

    /// <summary>A copy that is passed on still names the rank that threw first.</summary>
    public static Failure Of(Exception thrown, int rank) => OfCopies.TryGetValue(thrown, out var original) ? original : new(
        rank,
        thrown.GetType().AssemblyQualifiedName!,
        thrown.Message,
        thrown.StackTrace ?? "",
        Refusal.Is(thrown),
        thrown.InnerException is { } cause ? Of(cause, rank) : null,
        thrown is StoryException story ? new(story.Who, story.Time) : null);

    /// <summary>With the same message and cause, and the same type if that can be made from them.</summary>
    public Exception ToException()
    {
        var cause = Cause?.ToException();
        var like = Story is null ? Remake(cause) : new StoryException(Story.Who, Story.Time, cause!);
        ExceptionDispatchInfo.SetRemoteStackTrace(like, $"   on rank {Rank}{Environment.NewLine}{Stack}");
        OfCopies.Add(like, this);
        return IsRefusal ? Refusal.Marked(like) : like;
    }

    public bool IsLike(Failure other) => (Type, Message) == (other.Type, other.Message);

    private Exception Remake(Exception? cause)
    {
        var type = System.Type.GetType(Type);
        if (type is not null && type.IsAssignableTo(typeof(Exception)))
        {
            object? made = type.GetConstructor([typeof(string), typeof(Exception)])?.Invoke([Message, cause])
                ?? type.GetConstructor([typeof(string)])?.Invoke([Message]);
            if (made is Exception like && like.Message == Message)
            {
                return like;
            }
        }

        return new InvalidOperationException($"{type?.Name ?? Type}: {Message}", cause);
    }
}

internal sealed record FailedStory(string Who, double Time);
