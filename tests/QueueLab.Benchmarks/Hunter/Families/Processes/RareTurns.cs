namespace QueueLab.Benchmarks.Hunter;

/// <summary>M/G/1 whose story seldom takes a turn that no declared law shows, and is then served for long.</summary>
internal sealed class RareTurns() : Family("processes: rare turns")
{
    public override double ShareAtDefaults => 0.1;

    public override Problem Draw(Dice dice)
    {
        double chance = dice.LogBetween(1e-7, 1e-2);
        double length = Dice.Round(Math.Sqrt(dice.LogBetween(0.3, 30) / chance));
        var rare = dice.Pick(KnownLaw.Constant(length), KnownLaw.Exponential(length));
        var service = KnownLaw.Mixture(KnownLaw.Exponential(1), chance, rare);
        var dial = Shapes.RateDial(dice.Between(0.2, 0.7), 1 / service.Mean, x => Formulas.Wait(x, service.Moment));
        var rate = dial.Parameter;
        var times = rare.Code;
        return new(
            new(() => Model.Process(sim =>
            {
                Dist overhaul = times;
                var desk = sim.Station("desk", Model.Queue().ServiceRate(1));
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                    await (me.Chance(chance, 1, "turn") ? me.Use(desk, overhaul, line: 1) : me.Use(desk)));
            })),
            Shapes.Wait,
            dial);
    }
}
