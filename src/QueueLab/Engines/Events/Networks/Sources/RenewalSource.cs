using System.Runtime.CompilerServices;

namespace QueueLab;

internal sealed class RenewalSource : SourceRun
{
    private readonly VariateStream gaps;
    private readonly VariateStream? batches;
    private readonly StepFunction? rate;

    // The sum of the gaps. Under a schedule it is the rate's integral, and not a time.
    private double elapsed;

    public RenewalSource(NetworkRun run, int index, Renewals renewals)
        : base(run, index)
    {
        var source = run.System.Sources[index];
        gaps = Stream("arrivals", InputKind.Interarrival, renewals.Gaps);
        batches = source.Batch is { } sizes ? Stream("batches", BatchArrivals.Input, sizes) : null;
        rate = source.Schedule;
    }

    /// <summary>What is left of the present gap at a time, in the unit in which it was drawn.</summary>
    public double GapLeft(double time) => elapsed - (rate?.Area(time) ?? time);

    public override void Restart()
    {
        elapsed = 0;
        ExpectNext();
    }

    public override void CopyFrom(SourceRun other) => elapsed = ((RenewalSource)other).elapsed;

    // Kept whole: inlined into the loop, it runs out of registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Fire(int token)
    {
        ExpectNext();
        if (batches is null)
        {
            Run.Enter(this, Station, Class);
        }
        else
        {
            Run.EnterBatch((long)(batches.Next() + 0.5), this, Station, Class);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ExpectNext()
    {
        double gap = gaps.Next();
        elapsed += gap;
        Expect(rate is null ? elapsed : rate.TimeOf(elapsed));
    }
}
