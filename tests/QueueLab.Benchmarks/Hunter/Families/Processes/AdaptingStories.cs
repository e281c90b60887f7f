namespace QueueLab.Benchmarks.Hunter;

/// <summary>Stories that give up, overflow or are steered, by their chains.</summary>
internal sealed class AdaptingStories() : Family("processes: adapting")
{
    private const int Longest = 400;

    public override double ShareAtDefaults => 0.1;

    public override Problem Draw(Dice dice) => dice.Pick<Func<Dice, Problem>>(TimeOuts, Overflow, Scaling)(dice);

    private static Problem TimeOuts(Dice dice)
    {
        int servers = dice.Whole(1, 4);
        double patience = dice.LogBetween(0.5, 100);
        double Waiting(double x) => Chains
            .BirthDeath(Longest, _ => x, n => Math.Min(n, servers) + Math.Max(0, n - servers) / patience)
            .SteadyMean(n => Math.Max(0, n - servers));
        var (measure, truth) = dice.Pick<(Code<Measure>, Func<double, double>)>(
            (new(() => Measure.QueueLength), Waiting),
            (new(() => Measure.Abandoned), x => Waiting(x) / patience / x));
        var dial = Shapes.RateDial(dice.Between(0.1, 0.9), 1.2 * servers, truth);
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var desk = sim.Station("desk", Model.Queue().Servers(servers));
                var work = Dist.Exponential(mean: 1);
                sim.Source("caller", Model.Queue().ArrivalRate(rate), async me =>
                {
                    bool isAnswered = false;
                    await me.Any(
                        async call =>
                        {
                            using var agent = await call.Take(desk);
                            isAnswered = true;
                            await call.Delay(work, line: 1);
                        },
                        async clock =>
                        {
                            await clock.Within(patience * clock.Draw(work, "work"), async wait =>
                                await wait.WaitUntil(() => false));
                            await clock.WaitUntil(() => !isAnswered);
                        });
                    if (!isAnswered)
                    {
                        me.GiveUp();
                    }
                });
            })),
            measure,
            dial);
    }

    /// <summary>Those who find the first station full queue at a second, which may be nearly swamped by them.</summary>
    private static Problem Overflow(Dice dice)
    {
        int trunks = dice.Whole(1, 4);
        double offered = dice.Between(0.3, 1.5) * trunks;
        double lost = offered * Chains.Servers(offered, trunks, room: 0).SteadyMean(n => n == trunks ? 1 : 0);
        double speed = Dice.Round(lost / dice.Between(0.3, 0.8));
        double Truth(double x) => new MarkovChain<(int Busy, int Spilt)>((0, 0), s =>
        [
            (s.Busy < trunks ? (s.Busy + 1, s.Spilt) : (s.Busy, s.Spilt + 1), s.Spilt < Longest ? x : 0),
            ((s.Busy - 1, s.Spilt), s.Busy),
            ((s.Busy, s.Spilt - 1), s.Spilt > 0 ? speed : 0),
        ]).SteadyMean(s => s.Busy + s.Spilt);
        var rate = new Parameter("rate", Dice.Round(offered));
        return new(
            new(() => Model.Process(sim =>
            {
                var near = sim.Station("near", Model.Queue().Servers(trunks).ServiceRate(1).WaitingRoom(0));
                var far = sim.Station("far", Model.Queue().ServiceRate(speed));
                sim.Source("call", Model.Queue().ArrivalRate(rate), async me =>
                {
                    if (!await me.TryUse(near))
                    {
                        await me.Use(far);
                    }
                });
            })),
            Shapes.InSystem,
            new Dial(rate, Dice.Round(offered / 2), Dice.Round(1.02 * offered), Truth));
    }

    private static Problem Scaling(Dice dice)
    {
        int high = dice.Whole(3, 30);
        int most = dice.Whole(2, 4);
        var (measure, value) = dice.Pick<(Code<Measure>, Func<(int Present, bool IsOn), double>)>(
            (Shapes.InSystem, s => s.Present),
            (new(() => Measure.OnDuty), s => s.IsOn ? most : 1),
            (new(() => Measure.Output.Named("on")), s => s.IsOn ? 1 : 0));
        double Truth(double x) => new MarkovChain<(int Present, bool IsOn)>((0, false), s =>
        [
            ((s.Present + 1, s.IsOn || s.Present + 1 >= high), s.Present < Longest ? x : 0),
            ((s.Present - 1, s.IsOn && s.Present > 1), Math.Min(s.Present, s.IsOn ? most : 1)),
        ]).SteadyMean(value);
        var dial = Shapes.RateDial(dice.Between(0.3, 0.85), 1.8, Truth) with
        {
            Studies = [StudyKind.Simulate, StudyKind.Compare, StudyKind.Sensitivity, StudyKind.Curve],
        };
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var pool = sim.Station("pool", Model.Queue().ServiceRate(1));
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me => await me.Use(pool));
                sim.Track("on", 0);
                sim.Start(async scaler =>
                {
                    while (true)
                    {
                        await scaler.WaitUntil(() => pool.Present >= high);
                        pool.Servers = most;
                        sim.Track("on", 1);
                        await scaler.WaitUntil(() => pool.Present == 0);
                        pool.Servers = 1;
                        sim.Track("on", 0);
                    }
                });
            })),
            measure,
            dial);
    }
}
