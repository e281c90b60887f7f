using System.Diagnostics;
using System.Runtime;
using System.Runtime.ExceptionServices;

namespace QueueLab;

/// <summary>What a <see cref="Watchdog"/> sees of a run, from another thread.</summary>
internal sealed class Pulse
{
    /// <summary>Rises each time that the user's code is entered.</summary>
    public long Beats { get; private set; }

    public bool IsInCode { get; private set; }

    public void EnterCode()
    {
        Beats++;
        IsInCode = true;
    }

    public void LeaveCode() => IsInCode = false;
}

/// <summary>
/// Ends a loop in the user's code that never calls the library, and so cannot be counted or asked to stop. It looks at
/// the clock, but decides nothing of a run that ends.
/// </summary>
/// <remarks>
/// The work has a thread of its own, while the caller watches. On Linux a thread that was aborted in a tight loop can
/// no longer be interrupted by the runtime, so a second such loop on it would freeze the whole process.
/// </remarks>
internal static class Watchdog
{
    private const int MillisecondsPerLook = 250;

    // One step may take so many looks, or after a stop so many.
    private const int MostLooks = 32;
    private const int MostLooksAfterStop = 2;

    // A loop in a finally block cannot be aborted, and its thread is left behind after so long.
    private const int MillisecondsToAbort = 2000;

    [ThreadStatic]
    private static bool isWatched;

    /// <summary>False means that the work was stopped in the midst of a step.</summary>
    public static bool Watch(Pulse pulse, Action work, CancellationToken stop)
    {
        if (isWatched || Debugger.IsAttached)
        {
            return Run(work);
        }

        // Not disposed: an abort may outlast this call.
        var abort = new CancellationTokenSource();
        bool ended = false;
        ExceptionDispatchInfo? failure = null;
        var worker = Start(() =>
        {
            isWatched = true;
            try
            {
#pragma warning disable SYSLIB0046 // Aborting may leave the run's state broken, and the run is then thrown away.
                ControlledExecution.Run(() => ended = Run(work), abort.Token);
#pragma warning restore SYSLIB0046
            }
            catch (Exception thrown)
            {
                // It is thrown again on the calling thread.
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        });

        if (Finishes(worker, pulse, stop))
        {
            failure?.Throw();
            return ended;
        }

        // Cancel returns only once the abort has happened.
        Start(abort.Cancel);
        worker.Join(MillisecondsToAbort);
        return stop.IsCancellationRequested ? false : throw Refusal.Operation(
            $"The model's code has run for {MostLooks * MillisecondsPerLook / 1000} seconds without awaiting anything, "
            + "so a loop in it seems never to end. Other stories run only while this one awaits: wait for what it "
            + "needs with WaitUntil. It runs on another thread, so do not start a study in a static initializer.");
    }

    private static Thread Start(ThreadStart work)
    {
        var thread = new Thread(work) { IsBackground = true };
        thread.Start();
        return thread;
    }

    /// <summary>Waits for the work. False means that it is stuck in one step of the user's code.</summary>
    private static bool Finishes(Thread worker, Pulse pulse, CancellationToken stop)
    {
        long beats = -1;
        int looks = 0;
        while (!worker.Join(MillisecondsPerLook))
        {
            looks = pulse.IsInCode && pulse.Beats == beats ? looks + 1 : 0;
            beats = pulse.Beats;
            if (looks >= (stop.IsCancellationRequested ? MostLooksAfterStop : MostLooks))
            {
                return false;
            }
        }

        return true;
    }

    private static bool Run(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (RunStoppedException)
        {
            return false;
        }
    }
}
