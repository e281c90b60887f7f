namespace QueueLab.Benchmarks.Hunter;

/// <summary>M/M/c from empty to a closing time, where the story itself turns customers away.</summary>
internal sealed class StoryDays() : Family("processes: with an end")
{
    public override double ShareAtDefaults => 0.2;

    public override Problem Draw(Dice dice)
    {
        int servers = dice.Whole(1, 3);
        int room = dice.Whole(2, 12);
        double end = dice.LogBetween(2, 20);
        var (measure, isAtEnd, value) = dice.Pick<(Code<Measure>, bool, Func<int, double>)>(
            (Shapes.InSystem, false, n => n),
            (new(() => Measure.InSystem.AtTime(end)), true, n => n),
            (new(() => Measure.Output.Named("inside")), false, n => n),
            (new(() => Measure.Output.Named("inside").AtTime(end)), true, n => n),
            (new(() => Measure.Abandoned), false, n => n == servers + room ? 1 : 0));
        double Truth(double x)
        {
            var chain = Chains.Servers(x, servers, room);
            var (last, average) = chain.Advance(chain.Start, end);
            return chain.Mean(isAtEnd ? last : average, value);
        }

        var dial = Shapes.RateDial(dice.Between(0.2, 0.8), 1.6 * servers, Truth) with { Studies = Dial.WithWhatIf };
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var desk = sim.Station("desk", Model.Queue().Servers(servers));
                var work = Dist.Exponential(mean: 1);
                int inside = 0;
                sim.Source("caller", Model.Queue().ArrivalRate(rate), async me =>
                {
                    if (inside == servers + room)
                    {
                        me.GiveUp();
                        return;
                    }

                    sim.Track("inside", ++inside);
                    await me.Use(desk, work, line: 1);
                    sim.Track("inside", --inside);
                });
            }).Until(end)),
            measure,
            dial)
        {
            IsReplicated = true,
        };
    }
}
