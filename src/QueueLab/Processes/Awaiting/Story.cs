using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// A call that takes simulated time, or an <c>async Story</c> function of your own that makes such calls. Await it once,
/// and at once.
/// </summary>
[AsyncMethodBuilder(typeof(StoryBuilder))]
public readonly struct Story
{
    internal Story(Pending? pending) => Ticket = new(pending);

    internal Story(Ticket ticket) => Ticket = ticket;

    internal Ticket Ticket { get; }

    /// <summary>For the compiler.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public StoryAwaiter GetAwaiter() => new(Ticket);
}

/// <summary>A <see cref="Story"/> that gives a value.</summary>
/// <typeparam name="T">The value's type.</typeparam>
[AsyncMethodBuilder(typeof(StoryBuilder<>))]
public readonly struct Story<T>
{
    private readonly Ticket ticket;
    private readonly T value;

    internal Story(Pending? pending, T value = default!)
    {
        ticket = new(pending);
        this.value = value;
    }

    internal Ticket Ticket => ticket;

    /// <summary>For the compiler.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public StoryAwaiter<T> GetAwaiter() => new(ticket, value);
}

/// <summary>For the compiler.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct StoryAwaiter : INotifyCompletion, IStoryAwaiter
{
    private readonly Ticket ticket;

    internal StoryAwaiter(Ticket ticket) => this.ticket = ticket;

    /// <summary>For the compiler.</summary>
    public bool IsCompleted => ticket.IsDone;

    Pending IStoryAwaiter.Pending => ticket.Pending!;

    /// <summary>For the compiler.</summary>
    public void GetResult() => ticket.Redeem()?.Release();

    /// <summary>Only a function that returns a Task calls this, which is a mistake.</summary>
    public void OnCompleted(Action continuation) => ticket.Pending!.Strand.RefuseTask();
}

/// <summary>For the compiler.</summary>
/// <typeparam name="T">The value's type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct StoryAwaiter<T> : INotifyCompletion, IStoryAwaiter
{
    private readonly Ticket ticket;
    private readonly T value;

    internal StoryAwaiter(Ticket ticket, T value)
    {
        this.ticket = ticket;
        this.value = value;
    }

    /// <summary>For the compiler.</summary>
    public bool IsCompleted => ticket.IsDone;

    Pending IStoryAwaiter.Pending => ticket.Pending!;

    /// <summary>For the compiler.</summary>
    public T GetResult()
    {
        var done = ticket.Redeem();
        var result = done switch
        {
            null => value,
            Strand strand => strand.ResultAs<T>(),
            _ => ((StoryFrame<T>)done).Result,
        };
        done?.Release();
        return result;
    }

    /// <summary>Only a function that returns a Task calls this, which is a mistake.</summary>
    public void OnCompleted(Action continuation) => ticket.Pending!.Strand.RefuseTask();
}

internal interface IStoryAwaiter
{
    Pending Pending { get; }
}
