namespace QueueLab;

/// <summary>A Markov chain whose moves all go to states that are numbered nearby.</summary>
/// <param name="states">Their number. From each there must be a way to the first.</param>
/// <param name="reach">The most by which a move changes the number of the state.</param>
internal sealed class BandedChain(int states, int reach)
{
    // Weights are scaled back from here, long before they could overflow.
    private const double Huge = 1e100;

    private readonly double[] rates = new double[states * (2 * reach + 1)];

    public void Add(int from, int to, double rate) => rates[Row(from) + to] += rate;

    /// <summary>
    /// The steady chances, by taking out one state after another. Nothing is subtracted, so small chances keep their
    /// digits (Grassmann, Taksar and Heyman 1985). It uses up the rates.
    /// </summary>
    public double[] Balance()
    {
        for (int state = states - 1; state > 0; state--)
        {
            TakeOut(state);
        }

        double[] weights = new double[states];
        weights[0] = 1;
        for (int state = 1; state < states; state++)
        {
            for (int from = Math.Max(0, state - reach); from < state; from++)
            {
                weights[state] += weights[from] * rates[Row(from) + state];
            }

            if (weights[state] > Huge)
            {
                Divide(weights.AsSpan(0, state + 1), weights[state]);
            }
        }

        Divide(weights, weights.Sum());
        return weights;
    }

    private static void Divide(Span<double> weights, double by)
    {
        foreach (ref double weight in weights)
        {
            weight /= by;
        }
    }

    /// <summary>Where the rates from a state lie, less the number of the state that each leads to.</summary>
    private int Row(int from) => from * 2 * reach + reach;

    /// <summary>Each move into the state goes on at once, and its rate is replaced by the time spent there.</summary>
    private void TakeOut(int state)
    {
        int first = Math.Max(0, state - reach);
        var onward = rates.AsSpan(Row(state) + first, state - first);
        double leaving = 0;
        foreach (double rate in onward)
        {
            leaving += rate;
        }

        for (int from = first; from < state; from++)
        {
            int row = Row(from);
            double through = rates[row + state] / leaving;
            rates[row + state] = through;
            for (int i = 0; through > 0 && i < onward.Length; i++)
            {
                rates[row + first + i] += through * onward[i];
            }
        }
    }
}
