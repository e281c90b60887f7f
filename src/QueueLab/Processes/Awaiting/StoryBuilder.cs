using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace QueueLab;

#pragma warning disable CA1000, CA1822 // The compiler fixes which members are static.

/// <summary>For the compiler: runs an async function that returns a <see cref="Story{T}"/>.</summary>
/// <typeparam name="T">The value's type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct StoryBuilder<T>
{
    private StoryFrame<T>? frame;
    private T result;

    /// <summary>For the compiler.</summary>
    public readonly Story<T> Task => new(frame, result);

    /// <summary>For the compiler.</summary>
    public static StoryBuilder<T> Create() => default;

    /// <summary>For the compiler.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Start<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => machine.MoveNext();

    /// <summary>For the compiler.</summary>
    public readonly void SetStateMachine(IAsyncStateMachine machine)
    {
    }

    /// <summary>For the compiler.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetResult(T value)
    {
        result = value;
        frame?.Result = value;
        frame?.End();
    }

    /// <summary>For the compiler.</summary>
    public void SetException(Exception exception) => (frame ??= new()).End(exception);

    /// <summary>For the compiler.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion
        where TMachine : IAsyncStateMachine
    {
        if (awaiter is not IStoryAwaiter)
        {
            SetException(Mistakes.ForeignAwait(typeof(TAwaiter)));
            return;
        }

        var pending = ((IStoryAwaiter)awaiter).Pending;
        if (frame is null)
        {
            // This builder lies inside the machine, so it must know its frame before the machine is copied there.
            var own = StoryFrame<T, TMachine>.Rent(pending.Strand);
            frame = own;
            own.Machine = machine;
        }

        pending.Awaiting = frame;
    }

    /// <summary>For the compiler.</summary>
    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : ICriticalNotifyCompletion
        where TMachine : IAsyncStateMachine => AwaitOnCompleted(ref awaiter, ref machine);
}

/// <summary>For the compiler: runs an async function that returns a <see cref="Story"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct StoryBuilder
{
    private StoryBuilder<bool> builder;

    /// <summary>For the compiler.</summary>
    public readonly Story Task => new(builder.Task.Ticket);

    /// <summary>For the compiler.</summary>
    public static StoryBuilder Create() => default;

    /// <summary>For the compiler.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Start<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => machine.MoveNext();

    /// <summary>For the compiler.</summary>
    public readonly void SetStateMachine(IAsyncStateMachine machine)
    {
    }

    /// <summary>For the compiler.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetResult() => builder.SetResult(true);

    /// <summary>For the compiler.</summary>
    public void SetException(Exception exception) => builder.SetException(exception);

    /// <summary>For the compiler.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion
        where TMachine : IAsyncStateMachine => builder.AwaitOnCompleted(ref awaiter, ref machine);

    /// <summary>For the compiler.</summary>
    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : ICriticalNotifyCompletion
        where TMachine : IAsyncStateMachine => builder.AwaitOnCompleted(ref awaiter, ref machine);
}
