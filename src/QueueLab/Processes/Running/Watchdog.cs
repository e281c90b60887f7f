using System.Diagnostics;
using System.Runtime;

namespace QueueLab;

/// <summary>What a <see cref="Watchdog"/> sees of a run, from another thread.</summary>
internal sealed class Pulse
{
    /// <summary>Rises each time that the user's code is entered.</summary>
    public long Beats { get; set; }

    public bool IsInCode { get; set; }
}

/// <summary>
/// Ends a loop in the user's code that never calls the library, and so cannot be counted or asked to stop. It looks at the
/// clock, but decides nothing of a run that ends.
/// </summary>
internal static class Watchdog
{
    private const int MillisecondsPerLook = 250;

    // One step may take so many looks, or after a stop so many.
    private const int MostLooks = 32;
    private const int MostLooksAfterStop = 2;

    [ThreadStatic]
    private static bool isWatching;

    /// <summary>False means that the work was stopped in the midst of a step.</summary>
    public static bool Watch(Pulse pulse, Action work, CancellationToken stop)
    {
        if (isWatching || Debugger.IsAttached)
        {
            return Run(work);
        }

        // Not disposed: the timer's last call may come after the work's end.
        var abort = new CancellationTokenSource();
        long beats = -1;
        int looks = 0;
        void Look()
        {
            looks = pulse.IsInCode && pulse.Beats == beats ? looks + 1 : 0;
            beats = pulse.Beats;
            if (looks >= (stop.IsCancellationRequested ? MostLooksAfterStop : MostLooks))
            {
                abort.Cancel();
            }
        }

        using var timer = new Timer(_ => Look(), null, MillisecondsPerLook, MillisecondsPerLook);
        isWatching = true;
        try
        {
            bool ended = false;
#pragma warning disable SYSLIB0046 // Aborting may leave the run's state broken, and the run is then thrown away.
            ControlledExecution.Run(() => ended = Run(work), abort.Token);
#pragma warning restore SYSLIB0046
            return ended;
        }
        catch (OperationCanceledException) when (abort.IsCancellationRequested)
        {
            return stop.IsCancellationRequested ? false : throw Refusal.Operation(
                $"The model's code has run for {MostLooks * MillisecondsPerLook / 1000} seconds without awaiting anything, so a loop "
                + "in it seems never to end. Other stories run only while this one awaits: wait for what it needs with WaitUntil.");
        }
        finally
        {
            isWatching = false;
        }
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
