using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>One source's variates for one run, taken one at a time from a buffer that vector code fills.</summary>
/// <param name="sampler">The law.</param>
/// <param name="source">Its name, which keeps it apart from the run's other streams.</param>
/// <param name="witness">Is told of every variate that is taken.</param>
/// <param name="control">Is told too.</param>
internal sealed class VariateStream(Sampler sampler, string source, IDrawWitness? witness = null, IDrawWitness? control = null)
{
    private const int MostValues = 32 * Lanes.PerBlock;

    private readonly long name = (long)default(StreamKey).Then(source).Hash;
    private readonly bool isWatched = (witness ?? control) is not null;
    private RandomLanes? random;
    private double[] values = [];
    private StreamKey run;
    private int taken, filled;

    public IDrawWitness? Witness => witness;

    /// <summary>Starts on another run's variates. Nothing is drawn until one is asked for.</summary>
    public void Restart(StreamKey key) => (run, taken, filled) = (key, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next()
    {
        if (taken == filled)
        {
            Refill();
        }

        double value = values[taken++];
        if (isWatched)
        {
            witness?.Add(value);
            control?.Add(value);
        }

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
        (taken, filled) = (0, Math.Clamp(2 * filled, Lanes.PerBlock, MostValues));
        if (values.Length < filled)
        {
            values = new double[filled];
        }

        var rows = values.AsSpan(0, filled);
        switch (Lanes.NativeBits)
        {
            case 512: sampler.Fill<Lanes512>(random, rows); break;
            case 256: sampler.Fill<Lanes256>(random, rows); break;
            case 128: sampler.Fill<Lanes128>(random, rows); break;
            default: sampler.Fill<Lanes64>(random, rows); break;
        }
    }
}

/// <summary>Takes note of the draws from one law.</summary>
internal interface IDrawWitness
{
    void Add(double draw);
}
