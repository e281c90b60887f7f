namespace QueueLab;

/// <summary>The independent runs at one setting, and their totals so far. Different blocks may advance on different threads.</summary>
internal sealed class RunSet(Setting setting, RunLayout layout, StreamKey key)
{
    private const int BlockSize = IEngine.BlockSize;

    private readonly Block?[] blocks = new Block[(layout.Runs + BlockSize - 1) / BlockSize];

    public Setting Setting => setting;

    public RunLayout Layout => layout;

    public int Blocks => blocks.Length;

    /// <summary>Customers simulated in all runs, warm-up included.</summary>
    public long Customers => Enumerable.Range(0, Blocks).Sum(block => RunsIn(block) * Position(block));

    /// <summary>Customers measured in all runs.</summary>
    public long Measured => Enumerable.Range(0, Blocks).Sum(block => RunsIn(block) * Math.Max(0, Position(block) - layout.WarmUp));

    /// <summary>How many customers each run of a block has been through.</summary>
    public long Position(int block) => blocks[block]?.Position ?? 0;

    /// <summary>Takes a block's runs on to a position, leaving out what falls in the warm-up.</summary>
    public void Advance(int index, long position, CancellationToken token)
    {
        int totals = BlockSize * setting.Measures.Count;
        var block = blocks[index] ??= new(setting.Engine.Start(key, index * BlockSize), new Ratio[totals]);
        var batch = new Ratio[totals];
        while (block.Position < position && !token.IsCancellationRequested)
        {
            bool warming = block.Position < layout.WarmUp;
            block.Position += block.Runs.Advance((warming ? Math.Min(position, layout.WarmUp) : position) - block.Position, batch, token);
            for (int i = 0; i < totals && !warming; i++)
            {
                block.Totals[i] += batch[i];
            }
        }
    }

    /// <summary>A measure's mean. The runs are reduced in the order of their numbers, whichever thread ran them.</summary>
    public SampleMean Mean(int measure)
    {
        var runs = Totals(measure);
        var mean = SampleMean.Of(runs);
        if (!IsRare(measure) || double.IsNaN(mean.Value))
        {
            return mean;
        }

        // The spread between runs says little of events that they have hardly met, so allow for one more such event.
        double unseen = setting.Traffic.WaitPerCongestion / runs.Sum(run => run.Denominator);
        return mean with { StandardError = double.Hypot(mean.StandardError, unseen), Skewness = Math.Max(mean.Skewness, 1) };
    }

    /// <summary>Whether most runs of a random model have seen nothing but zeros.</summary>
    public bool IsRare(int measure)
    {
        var runs = Totals(measure);
        return setting.Traffic.Variability > 0 && 2 * runs.Count(run => run.Numerator == 0) > runs.Count;
    }

    /// <summary>Reasons to doubt a measure that lie in how the runs were made, or in the model.</summary>
    public IEnumerable<string> Doubts(int measure)
    {
        var traffic = setting.Traffic;
        if (layout.WarmUp < traffic.WarmUp)
        {
            yield return "The given warm-up is shorter than this load needs, so the empty start may bias the result low. Leave out WarmUp to have it chosen.";
        }

        if (Measured < layout.Runs * traffic.SoundLength)
        {
            yield return "The runs are short for this load and service law, so the result may be biased low and its interval too narrow. Give more Customers.";
        }

        if (layout.Runs < BlockSize)
        {
            yield return "So few runs say little of their own spread and skew. Ask for at least 16 Replications at each setting.";
        }

        foreach (string doubt in traffic.Doubts(setting.Measures[measure]))
        {
            yield return doubt;
        }
    }

    private int RunsIn(int block) => Math.Min(BlockSize, layout.Runs - block * BlockSize);

    private List<Ratio> Totals(int measure) =>
    [
        .. Enumerable.Range(0, layout.Runs)
            .Where(run => Position(run / BlockSize) > layout.WarmUp)
            .Select(run => blocks[run / BlockSize]!.Totals[run % BlockSize * setting.Measures.Count + measure]),
    ];

    private sealed record Block(IRunBlock Runs, Ratio[] Totals)
    {
        public long Position { get; set; }
    }
}
