namespace QueueLab.Benchmarks.Hunter;

/// <summary>Those who find every line busy go to one spare server, who may be seldom needed or swamped.</summary>
internal sealed class Overflows() : Family("richer: overflow")
{
    public override double ShareAtDefaults => 0.06;

    public override Problem Draw(Dice dice)
    {
        int lines = dice.Whole(1, 8);
        double offered = Dice.Round(lines * dice.LogBetween(0.2, 1.5));
        double overflow = offered * Chains.Servers(offered, lines, room: 0).SteadyMean(n => n == lines ? 1 : 0);
        bool isSwamped = dice.Chance(0.35);
        double load = isSwamped ? 1 + dice.LogBetween(0.02, 0.5) : dice.Between(0.1, 0.85);
        var pace = new Parameter("pace", Dice.Round(overflow / load));
        double Truth(double x) =>
            x <= overflow ? double.PositiveInfinity : new MarkovChain<(int Busy, int Spare)>((0, 0), s =>
        [
            s.Busy < lines ? ((s.Busy + 1, s.Spare), offered) : ((s.Busy, s.Spare + 1), s.Spare < 800 ? offered : 0),
            ((s.Busy - 1, s.Spare), s.Busy),
            ((s.Busy, s.Spare - 1), s.Spare > 0 ? x : 0),
        ]).SteadyMean(s => s.Spare);
        return new(
            new(() => Model.Network()
                .Station("main", Model.Queue().ArrivalRate(offered).ServiceRate(1).Servers(lines).WaitingRoom(0))
                .Station("spare", Model.Queue().ServiceRate(pace))
                .Route("main", "spare", r => r.When(VisitOutcome.Blocked))),
            new(() => Measure.InSystem.AtStation("spare")),
            new Dial(pace, Dice.Round(0.95 * pace.DefaultValue), Dice.Round(1.5 * pace.DefaultValue), Truth));
    }
}
