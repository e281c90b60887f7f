using MathNet.Numerics.Distributions;

namespace QueueLab.Benchmarks.Hunter;

/// <summary>A chain in continuous time, on the states that its start leads to. Chances taken as rates give a discrete chain's steady state.</summary>
internal sealed class MarkovChain<TState>
{
    private readonly List<TState> states = [];
    private readonly List<(int From, int To, double Rate)> moves = [];

    /// <summary>States are numbered breadth first, which keeps the generator in a narrow band. Moves at rate 0 are left out.</summary>
    public MarkovChain(TState start, Func<TState, (TState To, double Rate)[]> movesFrom)
    {
        Dictionary<TState, int> numbers = new() { [start] = 0 };
        states.Add(start);
        for (int from = 0; from < states.Count; from++)
        {
            foreach (var (to, rate) in movesFrom(states[from]).Where(move => move.Rate > 0))
            {
                if (numbers.TryAdd(to, states.Count))
                {
                    states.Add(to);
                }

                moves.Add((from, numbers[to], rate));
            }
        }
    }

    public IReadOnlyList<TState> States => states;

    public double[] Start => [1, .. new double[states.Count - 1]];

    public double Mean(double[] chances, Func<TState, double> value) => states.Select((state, i) => chances[i] * value(state)).Sum();

    public double SteadyMean(Func<TState, double> value) => Mean(Steady(), value);

    /// <summary>By the elimination of Grassmann, Taksar and Heyman, which never subtracts, so that tiny chances keep their digits.</summary>
    public double[] Steady()
    {
        int band = moves.Max(move => Math.Abs(move.From - move.To));
        double[,] rates = new double[states.Count, 2 * band + 1];
        ref double Rate(int from, int to) => ref rates[from, to - from + band];
        moves.ForEach(move => Rate(move.From, move.To) += move.Rate);
        for (int last = states.Count - 1; last > 0; last--)
        {
            int first = Math.Max(0, last - band);
            double leaving = Enumerable.Range(first, last - first).Sum(to => Rate(last, to));
            for (int from = first; from < last; from++)
            {
                Rate(from, last) /= leaving;
                for (int to = first; to < last; to++)
                {
                    Rate(from, to) += Rate(from, last) * Rate(last, to);
                }
            }
        }

        double[] weights = Start;
        for (int to = 1; to < states.Count; to++)
        {
            for (int from = Math.Max(0, to - band); from < to; from++)
            {
                weights[to] += weights[from] * Rate(from, to);
            }
        }

        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    /// <summary>The chances after a time, and their average over it, by uniformization.</summary>
    public (double[] End, double[] Average) Advance(double[] chances, double time)
    {
        double clock = moves.GroupBy(move => move.From).Max(group => group.Sum(move => move.Rate));
        double ticks = clock * time;
        double[] end = new double[states.Count];
        double[] average = new double[states.Count];
        double later = 1;
        for (int tick = 0; tick < ticks + 10 * Math.Sqrt(ticks) + 30; tick++)
        {
            double now = Poisson.PMF(ticks, tick);
            later = Math.Max(0, later - now);
            for (int i = 0; i < chances.Length; i++)
            {
                end[i] += now * chances[i];
                average[i] += later * chances[i] / ticks;
            }

            chances = Tick(chances, clock);
        }

        return (end, average);
    }

    private double[] Tick(double[] chances, double clock)
    {
        double[] next = [.. chances];
        foreach (var (from, to, rate) in moves)
        {
            double flow = chances[from] * rate / clock;
            next[from] -= flow;
            next[to] += flow;
        }

        return next;
    }
}
