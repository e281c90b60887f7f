namespace QueueLab.Benchmarks.Hunter;

/// <summary>
/// Harrison's (1998) helper, who puts slow work first and starves their own class below the flow bound.
/// </summary>
internal sealed class WastedSkills() : Family("richer: wasted skills")
{
    public override double ShareAtDefaults => 0.05;

    public override Problem Draw(Dice dice)
    {
        double rate = dice.Between(0.6, 0.95);
        double speed = dice.Between(0.2, 0.6);
        bool isStable = dice.Chance(0.4);
        double load = isStable ? dice.Between(0.6, 0.95) : 1 + dice.LogBetween(0.01, 0.2);
        double ownRate = Dice.Round(load * Capacity(rate, speed));
        Code<Model> model = new(() => Model.Queue().ServiceRate(1).Discipline(Discipline.Priority)
            .Class("a", c => c.ArrivalRate(rate))
            .Class("b", c => c.ArrivalRate(ownRate))
            .Pool("expert", p => p.Servers(1).Serves("a"))
            .Pool("helper", p => p.Servers(1).Serves("a", speed: speed).Serves("b")));
        return isStable
            ? new(model, new(() => Measure.Utilization.InPool("helper").OfClass("b")), ownRate)
            : new(model, dice.Pick(Shapes.TimeInSystem, Shapes.InSystem), double.PositiveInfinity);
    }

    /// <summary>
    /// The helper's time for their own class when it has a backlog. The line includes the expert's customer.
    /// </summary>
    private static double Capacity(double rate, double speed) =>
        new MarkovChain<(int Line, bool Helps)>((0, false), s =>
        [
            ((s.Line + 1, s.Helps), s.Line < 300 ? rate : 0),
            ((s.Line - 1, s.Helps), s.Line > 0 ? 1 : 0),
            (s.Line > 1 ? (s.Line - 1, true) : (s.Line, false), s.Helps ? speed : 1),
        ]).SteadyMean(s => s.Helps ? 0 : 1);
}
