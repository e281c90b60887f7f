using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>One source's variates for one run, taken one at a time from a buffer that vector code fills.</summary>
/// <param name="sampler">The law.</param>
/// <param name="source">Its name, which keeps it apart from the run's other streams.</param>
/// <param name="listener">Is told of every variate that is taken.</param>
internal sealed class VariateStream(Sampler sampler, string source, IDrawListener? listener = null)
{
    private const int MostValues = 32 * Lanes.PerBlock;

    private readonly long name = (long)default(StreamKey).Then(source).Hash;
    private RandomLanes? random;
    private StreamKey run;

    // Each fill lies at the end of the values. A stream that someone watches has none that are quick, so one test serves for both.
    private double[] values = [], quick = [];
    private int next, filled;

    /// <summary>Starts on another run's variates. Nothing is drawn until one is asked for.</summary>
    public void Restart(StreamKey key) => (run, next, filled) = (key, values.Length, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next()
    {
        var (ready, place) = (quick, next);
        if ((uint)place >= (uint)ready.Length)
        {
            return NextSlowly();
        }

        next = place + 1;
        return ready[place];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double NextSlowly()
    {
        if (next == values.Length)
        {
            Refill();
        }

        double value = values[next++];
        listener?.Add(value);
        return value;
    }

    private void Refill()
    {
        random ??= new(_ => default);
        for (int lane = 0; filled == 0 && lane < Lanes.PerBlock; lane++)
        {
            random.Seed(lane, run.Then(name).Then(lane));
        }

        // Fills start small, since a short replication or a quiet station needs few.
        filled = Math.Clamp(2 * filled, Lanes.PerBlock, MostValues);
        if (values.Length < filled)
        {
            values = new double[filled];
            quick = listener is null ? values : [];
        }

        next = values.Length - filled;
        sampler.FillNatively(random, values.AsSpan(next));
    }
}

/// <summary>Takes note of the draws from one law.</summary>
internal interface IDrawListener
{
    void Add(double draw);
}
