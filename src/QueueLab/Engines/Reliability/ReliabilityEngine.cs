namespace QueueLab;

/// <summary>Draws a life for each part, and works the system's out from them. Every probe is of that lifetime.</summary>
internal sealed class ReliabilityEngine(Diagram diagram) : IEngine
{
    // Studies make engines just to ask their cost, and a sampler may have a table to build.
    private readonly Lazy<Step[]> steps = new(() => [.. diagram.Elements.Select((element, place) => new Step(element, Stream(diagram, place), element.Life?.Sampler()))]);

    public double CostPerStep { get; } = 15 + diagram.Elements.Sum(element => element.Life is null ? (element.Block.Kind is BlockKind.AtLeast ? 15 : 4) * element.Inputs.Length : 12);

    public IRunBlock Start(StreamKey key, int firstRun, Tally[][] tallies) => new ReplicationBlock(() => new Replicator(steps.Value, CostPerStep), key, firstRun, tallies);

    /// <summary>Streams go by the parts' names, so a part has the same life in every system that holds it. A switch goes by its first spare.</summary>
    private static long Stream(Diagram diagram, int place) => (long)default(StreamKey).Then(diagram.Elements[place] switch
    {
        { IsStandby: true, Inputs: [_, var spare, ..] } => $"switch {Depth(diagram, spare)} to {diagram.FirstPart(spare)}",
        var element => $"part {element.Block.Name}",
    }).Hash;

    private static int Depth(Diagram diagram, int place) => diagram.Elements[place].Inputs is [var first, ..] ? 1 + Depth(diagram, first) : 0;

    private readonly record struct Step(Element Element, long Stream, Sampler? Life);

    private sealed class Replicator(Step[] steps, double cost) : IReplicator
    {
        private readonly double[] lives = new double[steps.Length];
        private readonly double[] sorted = new double[steps.Max(step => step.Element.Inputs.Length)];

        /// <summary>A replication counts as one.</summary>
        public long Customers { get; private set; }

        public double Work => Customers * cost;

        public bool Replicate(StreamKey key, Tally[] tallies, CancellationToken token)
        {
            for (int i = 0; i < steps.Length; i++)
            {
                var (element, stream, life) = steps[i];
                lives[i] = life is not null ? life.At(key.Then(stream).Hash)
                    : element.IsStandby ? InTurn(element.Inputs, element.Number, key.Then(stream))
                    : Longest(element.Inputs, (int)element.Number);
            }

            foreach (var tally in tallies)
            {
                tally.Observe(lives[^1]);
            }

            Customers++;
            return true;
        }

        private double InTurn(int[] inputs, double switchSuccess, StreamKey lots)
        {
            double total = lives[inputs[0]];
            for (int turn = 1; turn < inputs.Length && Sampler.Tail(lots.Then(turn).Hash) < switchSuccess; turn++)
            {
                total += lives[inputs[turn]];
            }

            return total;
        }

        /// <summary>The k-th longest of the inputs' lives.</summary>
        private double Longest(int[] inputs, int k)
        {
            double least = double.PositiveInfinity, most = 0;
            for (int i = 0; i < inputs.Length; i++)
            {
                double life = sorted[i] = lives[inputs[i]];
                (least, most) = (double.MinNative(least, life), double.MaxNative(most, life));
            }

            if (k == 1 || k == inputs.Length)
            {
                return k == 1 ? most : least;
            }

            Array.Sort(sorted, 0, inputs.Length);
            return sorted[inputs.Length - k];
        }
    }
}
