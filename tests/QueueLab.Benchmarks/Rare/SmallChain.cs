namespace QueueLab.Benchmarks;

/// <summary>
/// A Markov chain on pairs of counts, solved apart from the library. Neither method subtracts, so a probability of
/// 1e-12 keeps its digits.
/// </summary>
internal sealed class SmallChain
{
    private readonly List<(int A, int B)> states = [(0, 0)];
    private readonly List<(int From, int To, double Rate)> moves = [];
    private readonly double[] leaving;

    /// <param name="ways">From a state, the states that follow and their rates. It starts at (0, 0).</param>
    public SmallChain(Func<int, int, (int A, int B, double Rate)[]> ways)
    {
        var numbers = new Dictionary<(int, int), int> { [(0, 0)] = 0 };
        for (int from = 0; from < states.Count; from++)
        {
            foreach (var (a, b, rate) in ways(states[from].A, states[from].B).Where(way => way.Rate > 0))
            {
                if (numbers.TryAdd((a, b), states.Count))
                {
                    states.Add((a, b));
                }

                moves.Add((from, numbers[(a, b)], rate));
            }
        }

        moves.RemoveAll(move => move.From == move.To);
        leaving = new double[states.Count];
        moves.ForEach(move => leaving[move.From] += move.Rate);
    }

    /// <summary>A function's mean in steady state, by the elimination of Grassmann, Taksar and Heyman (1985).</summary>
    public double Mean(Func<int, int, double> function)
    {
        int count = states.Count;
        double[,] rates = new double[count, count];
        moves.ForEach(move => rates[move.From, move.To] += move.Rate);
        for (int last = count - 1; last > 0; last--)
        {
            double down = Enumerable.Range(0, last).Sum(to => rates[last, to]);
            for (int from = 0; from < last; from++)
            {
                rates[from, last] /= down;
                for (int to = 0; to < last && rates[from, last] > 0; to++)
                {
                    rates[from, to] += rates[from, last] * rates[last, to];
                }
            }
        }

        double[] weights = new double[count];
        weights[0] = 1;
        for (int state = 1; state < count; state++)
        {
            weights[state] = Enumerable.Range(0, state).Sum(from => weights[from] * rates[from, state]);
        }

        return Mean(weights, function) / weights.Sum();
    }

    /// <summary>Its mean at a time and its average up to then, by uniformization.</summary>
    public (double AtEnd, double Average) Until(double time, Func<int, int, double> function)
    {
        double pace = 2 * leaving.Max();
        double[] chances = new double[states.Count];
        chances[0] = 1;
        double poisson = Math.Exp(-pace * time);
        double sum = 0;
        double atEnd = 0;
        double integral = 0;
        for (int jumps = 0; jumps < 3 * pace * time + 100; jumps++)
        {
            double mean = Mean(chances, function);
            atEnd += poisson * mean;
            integral += poisson * sum / pace;
            sum += mean;
            double[] next = [.. chances.Select((chance, state) => chance * (1 - leaving[state] / pace))];
            moves.ForEach(move => next[move.To] += chances[move.From] * move.Rate / pace);
            chances = next;
            poisson *= pace * time / (jumps + 1);
        }

        return (atEnd, integral / time);
    }

    private double Mean(double[] weights, Func<int, int, double> function) =>
        states.Zip(weights, (state, weight) => weight * function(state.A, state.B)).Sum();
}
