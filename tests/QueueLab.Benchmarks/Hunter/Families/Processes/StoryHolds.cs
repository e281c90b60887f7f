namespace QueueLab.Benchmarks.Hunter;

/// <summary>
/// Servers that are held while others are awaited, so that the measured work does not say where they saturate.
/// </summary>
internal sealed class StoryHolds() : Family("processes: holds")
{
    // At 0.95 of the capacity, a longer line has a chance of 1e-13.
    private const int Longest = 600;

    public override double ShareAtDefaults => 0.1;

    public override Problem Draw(Dice dice) => dice.Chance(0.5) ? Threads(dice) : Together(dice);

    private static Problem Threads(Dice dice)
    {
        int tokens = dice.Whole(2, 5);
        double speed = dice.Between(1, 4);
        double capacity = Chains.BirthDeath(tokens, n => tokens - n, _ => speed).SteadyMean(n => n > 0 ? speed : 0);
        double Truth(double x) => new MarkovChain<(int All, int AtDatabase)>((0, 0), s =>
        [
            ((s.All + 1, s.AtDatabase), s.All < Longest ? x : 0),
            ((s.All, s.AtDatabase + 1), Math.Min(s.All, tokens) - s.AtDatabase),
            ((s.All - 1, s.AtDatabase - 1), s.AtDatabase > 0 ? speed : 0),
        ]).SteadyMean(s => s.All) / x;
        var dial = Shapes.RateDial(dice.Between(0.3, 0.92), capacity, Truth);
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var threads = sim.Station("threads", Model.Queue().Servers(tokens));
                var database = sim.Station("database", Model.Queue().ServiceRate(speed));
                var computing = Dist.Exponential(mean: 1);
                sim.Source("request", Model.Queue().ArrivalRate(rate), async me =>
                {
                    using var thread = await me.Take(threads);
                    await me.Delay(computing, line: 1);
                    await me.Use(database);
                });
            })),
            Shapes.TimeInSystem,
            dial);
    }

    /// <summary>
    /// Each job needs two of three servers, so only one is served at a time, at two thirds of the load.
    /// </summary>
    private static Problem Together(Dice dice)
    {
        var dial = Shapes.RateDial(dice.Between(0.2, 0.92), 1, x => 1 / (1 - x));
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var crew = sim.Stations("hand", 3, Model.Queue());
                var work = Dist.Exponential(mean: 1);
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                    await me.Use([crew[me.Index % 3], crew[(me.Index + 1) % 3]], work, line: 1));
            })),
            Shapes.TimeInSystem,
            dial);
    }
}
