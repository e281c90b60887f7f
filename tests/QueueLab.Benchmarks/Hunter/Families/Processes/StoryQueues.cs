namespace QueueLab.Benchmarks.Hunter;

/// <summary>M/G/1 in each way that a story can say it, since each shows the library less of the service law.</summary>
/// <remarks>
/// Here and in the other families each call site is named, so that the printed program has the same streams.
/// </remarks>
internal sealed class StoryQueues() : Family("processes: one server")
{
    public override double ShareAtDefaults => 0.1;

    public override Problem Draw(Dice dice)
    {
        bool isLight = dice.Chance(0.5);
        var service = isLight ? KnownLaw.Light(dice, 1) : dice.Pick(KnownLaw.Heavy(dice, 1), KnownLaw.RarelyLong(dice));
        double load = isLight ? dice.Pick(dice.LogBetween(0.01, 0.5), dice.Between(0.5, 0.95)) : dice.Between(0.2, 0.7);
        var (measure, truth) = dice.Pick<(Code<Measure>, Func<double, double>)>(
            (Shapes.Wait, x => Formulas.Wait(x, service.Moment)),
            (Shapes.InSystem, x => x * (Formulas.Wait(x, service.Moment) + service.Mean)),
            (new(() => Measure.Late(0)), x => x * service.Mean));
        var dial = Shapes.RateDial(load, 1 / service.Mean, truth) with { Studies = Dial.WithWhatIf };
        var rate = dial.Parameter;
        var times = service.Code;
        int way = dice.Whole(0, 3);
        return new(
            new(() => Model.Process(sim =>
            {
                Dist work = times;
                var desk = sim.Station("desk", way == 0 ? Model.Queue().Service(work) : Model.Queue());
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                {
                    using var held = way == 3 ? await me.Take(desk) : null;
                    await (way switch
                    {
                        0 => me.Use(desk),
                        1 => me.Use(desk, work, line: 1),
                        2 => me.Use(desk, me.Draw(work, "work")),
                        _ => me.Delay(work, line: 1),
                    });
                });
            }).Regenerative()),
            measure,
            dial);
    }
}
