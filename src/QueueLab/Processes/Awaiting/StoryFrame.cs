using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace QueueLab;

/// <summary>A call of the user's async function that has had to wait.</summary>
internal abstract class StoryFrame : Pending
{
    /// <summary>What it threw.</summary>
    public Exception? Error { get; private set; }

    /// <summary>The next in its pool.</summary>
    public StoryFrame? NextFree { get; set; }

    /// <summary>Whether the function has a catch, a finally or a using, which a cancellation must run.</summary>
    public abstract bool HasHandlers { get; }

    /// <summary>Runs it to its next wait, or to its end.</summary>
    public abstract void MoveNext();

    public void Begin(Strand strand)
    {
        Strand = strand;
        IsDone = false;
        Awaiting = null;
    }

    public void End(Exception? error = null)
    {
        Error = error;
        IsDone = true;
    }

    public sealed override void ThrowIfFailed()
    {
        if (Error is { } error)
        {
            Release();
            Throw(error);
        }
    }

    protected void Retire()
    {
        Error = null;
        Version++;
    }

    private static void Throw(Exception error)
    {
        if (error is BranchCancelledException)
        {
            throw new BranchCancelledException();
        }

        ExceptionDispatchInfo.Throw(error);
    }
}

/// <summary>By itself, a function that failed before it ever had to wait.</summary>
internal class StoryFrame<T> : StoryFrame
{
    public T Result { get; set; } = default!;

    public override bool HasHandlers => false;

    public override void MoveNext()
    {
    }

    public override void Release() => Retire();
}

internal sealed class StoryFrame<T, TMachine> : StoryFrame<T>
    where TMachine : IAsyncStateMachine
{
    private static readonly int Kind = FramePool.NewKind();

    // The compiler wraps every async function in one catch of its own. Throwing costs as much as fifty customers.
    private static readonly bool Handles = typeof(TMachine)
        .GetMethod(nameof(IAsyncStateMachine.MoveNext), BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.Public)
        ?.GetMethodBody()?.ExceptionHandlingClauses.Count is not 1;

    private readonly int kind = Kind;
    private TMachine machine = default!;

    public ref TMachine Machine => ref machine;

    public override bool HasHandlers => Handles;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StoryFrame<T, TMachine> Rent(Strand strand)
    {
        if (strand.SpareFrame is StoryFrame<T, TMachine> frame)
        {
            strand.SpareFrame = null;
        }
        else
        {
            frame = Unsafe.As<StoryFrame<T, TMachine>>(strand.Frames.Take(Kind)) ?? new();
        }

        frame.Begin(strand);
        return frame;
    }

    public override void MoveNext() => machine.MoveNext();

    public override void Release()
    {
        Retire();
        machine = default!;
        if (Strand.SpareFrame is null)
        {
            Strand.SpareFrame = this;
        }
        else
        {
            Strand.Frames.Put(kind, this);
        }
    }
}

/// <summary>One run's frames that are not in use, by the function that they are for.</summary>
internal sealed class FramePool
{
    private static int kinds;

    private Slot[] free = [];

    public static int NewKind() => Interlocked.Increment(ref kinds) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoryFrame? Take(int kind)
    {
        if (kind >= free.Length)
        {
            Array.Resize(ref free, 2 * kind + 1);
        }

        var frame = free[kind].Top;
        free[kind].Top = frame?.NextFree;
        return frame;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(int kind, StoryFrame frame)
    {
        frame.NextFree = free[kind].Top;
        free[kind].Top = frame;
    }

    // An array of structs needs no check of the type as it is written to.
    private struct Slot
    {
        public StoryFrame? Top;
    }
}

/// <summary>Unwinds a branch that has been cancelled, so that its finally blocks run.</summary>
internal sealed class BranchCancelledException() : OperationCanceledException("The branch was cancelled.");
