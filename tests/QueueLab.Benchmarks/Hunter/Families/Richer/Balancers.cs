namespace QueueLab.Benchmarks.Hunter;

/// <summary>Separate lines, up to hundreds of them and up to a load of 0.96.</summary>
internal sealed class Balancers() : Family("richer: balancers")
{
    public override double ShareAtDefaults => 0.06;

    public override Problem Draw(Dice dice)
    {
        int kind = dice.Whole(0, 2);
        int lines = kind == 2 ? 2 : (int)dice.LogBetween(2, 300);
        var (pick, wait) = kind switch
        {
            0 => (new Code<Pick>(() => Pick.Random), new Func<double, double>(load => load / (1 - load))),
            1 => (new(() => Pick.RoundRobin), load => WaitInTurn(load, lines)),
            _ => (new(() => Pick.Shortest), WaitInShorter),
        };
        double busy = dice.Chance(0.5) ? dice.Between(0.3, 0.8) : dice.Between(0.85, 0.94);
        var dial = Shapes.RateDial(busy, lines, x => wait(x / lines));
        var rate = dial.Parameter;
        return new(
            new(() => Model.Queue().ArrivalRate(rate).ServiceRate(1).Servers(lines).SeparateLines(pick)),
            Shapes.Wait,
            dial);
    }

    /// <summary>
    /// Each line has Erlang gaps. The chance to wait is the least root of σ = A*(1 - σ), as in any GI/M/1.
    /// </summary>
    private static double WaitInTurn(double load, int lines)
    {
        double chance = 0;
        for (int step = 0; step < 5000; step++)
        {
            chance = Math.Pow(1 + (1 - chance) / (load * lines), -lines);
        }

        return chance / (1 - chance);
    }

    /// <summary>By the chain of the shorter of two lines, and the other's lead.</summary>
    private static double WaitInShorter(double load) => new MarkovChain<(int Shorter, int Lead)>((0, 0), s =>
    [
        (s.Lead == 0 ? (s.Shorter, 1) : (s.Shorter + 1, s.Lead - 1), s.Shorter < 300 ? 2 * load : 0),
        ((s.Shorter, s.Lead - 1), s.Lead > 0 ? 1 : 0),
        ((s.Shorter - 1, s.Lead + 1), s.Shorter == 0 || s.Lead == 14 ? 0 : s.Lead == 0 ? 2 : 1),
    ]).SteadyMean(s => s.Shorter);
}
