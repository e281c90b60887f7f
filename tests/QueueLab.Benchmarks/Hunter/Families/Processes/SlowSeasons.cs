namespace QueueLab.Benchmarks.Hunter;

/// <summary>M/M/1 whose arrivals are thinned in a calm season, which a slow process ends and brings back.</summary>
internal sealed class SlowSeasons() : Family("processes: slow seasons")
{
    // At a load of 0.9, a longer line has a chance of 1e-14.
    private const int Longest = 300;

    public override double ShareAtDefaults => 0.05;

    public override Problem Draw(Dice dice)
    {
        double rate = dice.Between(0.5, 0.9);
        double kept = dice.Between(0.2, 0.7);
        double calm = dice.LogBetween(30, 1e6);
        double rush = Dice.Round(calm * dice.LogBetween(0.01, 1));
        var chain = new MarkovChain<(int Present, bool IsCalm)>((0, true), s =>
        [
            ((s.Present + 1, s.IsCalm), s.Present == Longest ? 0 : s.IsCalm ? kept * rate : rate),
            ((s.Present - 1, s.IsCalm), s.Present > 0 ? 1 : 0),
            ((s.Present, !s.IsCalm), 1 / (s.IsCalm ? calm : rush)),
        ]);
        return new(
            new(() => Model.Process(sim =>
            {
                var desk = sim.Station("desk", Model.Queue().ServiceRate(1));
                bool isCalm = true;
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                {
                    if (!isCalm || me.Chance(kept, 1, "turn"))
                    {
                        await me.Use(desk);
                    }
                });
                sim.Start(async season =>
                {
                    while (true)
                    {
                        await season.Delay(Dist.Exponential(mean: isCalm ? calm : rush), 1, "season");
                        isCalm = !isCalm;
                    }
                });
            })),
            Shapes.InSystem,
            chain.SteadyMean(s => s.Present));
    }
}
