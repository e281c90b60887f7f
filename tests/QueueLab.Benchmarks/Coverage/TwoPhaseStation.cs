using QueueLab.Benchmarks.Hunter;

namespace QueueLab.Benchmarks;

/// <summary>
/// M/H2/c with exponential patience or none, solved as a Markov chain. Its service has a mean of 1 and is far from
/// exponential, so the birth-and-death chain behind its controls is not the truth.
/// </summary>
/// <param name="Servers">Their number.</param>
/// <param name="Scv">Of the service, whose phases have balanced means.</param>
/// <param name="Impatience">The rate at which each who waits abandons.</param>
/// <param name="LongestLine">Where the chain is cut. It must be all but never reached.</param>
internal sealed record TwoPhaseStation(int Servers, double Scv, double Impatience, int LongestLine)
{
    private static readonly State Served = new(-1, 0, 0);
    private static readonly State Gone = new(-2, 0, 0);

    public QueueModel Model
    {
        get
        {
            var queue = QueueLab.Model.Queue().Servers(Servers).Service(Dist.HyperExponential(mean: 1, scv: Scv));
            return Impatience > 0 ? queue.Patience(Dist.Exponential(mean: 1 / Impatience)) : queue;
        }
    }

    private double SlowShare => (1 - Math.Sqrt((Scv - 1) / (Scv + 1))) / 2;

    /// <summary>In steady state: the share of arrivals who are served within each time.</summary>
    /// <returns>That share, and its integral from 0.</returns>
    public Func<double, (double Share, double Integral)> ServedWithin(double arrivalRate)
    {
        var chain = Chain(arrivalRate);
        var found = chain.States.Zip(chain.Steady()).ToDictionary();

        // An arrival sees the steady state, and then only those ahead of them matter.
        var ahead = new MarkovChain<State>(
            new(Servers, 0, LongestLine + Servers),
            state => state.Fast < 0 ? [] : [.. Departures(state, lastStarts: true), (Gone, Impatience)]);
        double atOnce = found.Where(entry => entry.Key.Busy < Servers).Sum(entry => entry.Value);
        double[] start = [.. ahead.States.Select(state => state == Served ? atOnce : found.GetValueOrDefault(state))];
        double IsServed(State state) => state == Served ? 1 : 0;
        return time =>
        {
            var (end, average) = ahead.Advance(start, time);
            return (ahead.Mean(end, IsServed), time * ahead.Mean(average, IsServed));
        };
    }

    /// <summary>From an empty start: the time that all spend waiting, over their number. The doors then close.</summary>
    /// <param name="rates">Of arrivals, each above 0.</param>
    /// <param name="length">Of each rate's period.</param>
    /// <param name="draining">A time in which the line surely goes.</param>
    public double WaitingPerArrival(double[] rates, double length, double draining)
    {
        // A rate of next to nothing keeps the states in the same order.
        (double Rate, double Time)[] periods = [.. rates.Select(rate => (rate, length)), (1e-300, draining)];
        double[] chances = Chain(1).Start;
        double waiting = 0;
        foreach (var (rate, time) in periods)
        {
            var chain = Chain(rate);
            (chances, double[] average) = chain.Advance(chances, time);
            waiting += time * chain.Mean(average, state => state.Waiting);
        }

        return waiting / (rates.Sum() * length);
    }

    private MarkovChain<State> Chain(double arrivalRate) =>
        new(new(0, 0, 0), state => [.. Arrivals(state, arrivalRate), .. Departures(state, lastStarts: false)]);

    private (State To, double Rate)[] Arrivals(State state, double rate) => state.Busy < Servers
        ? Starts(state, rate)
        : [(state with { Waiting = state.Waiting + 1 }, state.Waiting < LongestLine ? rate : 0)];

    /// <param name="state">Before.</param>
    /// <param name="lastStarts">Whether one more waits behind all, whose service ends the story.</param>
    private (State To, double Rate)[] Departures(State state, bool lastStarts)
    {
        (State, double)[] Completion(State after, double rate) => after.Waiting > 0
            ? Starts(after with { Waiting = after.Waiting - 1 }, rate)
            : [(lastStarts ? Served : after, rate)];

        return
        [
            .. Completion(state with { Fast = state.Fast - 1 }, state.Fast * 2 * (1 - SlowShare)),
            .. Completion(state with { Slow = state.Slow - 1 }, state.Slow * 2 * SlowShare),
            (state with { Waiting = state.Waiting - 1 }, state.Waiting * Impatience),
        ];
    }

    private (State To, double Rate)[] Starts(State state, double rate) =>
    [
        (state with { Fast = state.Fast + 1 }, rate * (1 - SlowShare)),
        (state with { Slow = state.Slow + 1 }, rate * SlowShare),
    ];

    private readonly record struct State(int Fast, int Slow, int Waiting)
    {
        public int Busy => Fast + Slow;
    }
}
