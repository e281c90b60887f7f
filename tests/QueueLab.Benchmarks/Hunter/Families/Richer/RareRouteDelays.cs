namespace QueueLab.Benchmarks.Hunter;

/// <summary>Two stations in product form, with a way between them that is seldom very long.</summary>
internal sealed class RareRouteDelays() : Family("richer: rare long route delays")
{
    public override double ShareAtDefaults => 0.04;

    public override Problem Draw(Dice dice)
    {
        double chance = dice.LogBetween(1e-6, 1e-2);
        double length = Dice.Round(dice.LogBetween(0.1, 5) / chance);
        var rare = dice.Pick(KnownLaw.Constant(length), KnownLaw.Exponential(length));
        double Time(double x) => 2 / (1 - x) + 1 - chance + chance * length;
        var (measure, truth) = dice.Pick<(Code<Measure>, Func<double, double>)>(
            (Shapes.TimeInSystem, Time),
            (Shapes.InSystem, x => x * Time(x)));
        var dial = Shapes.RateDial(dice.Between(0.2, 0.7), 1, truth);
        var (rate, seldom) = (dial.Parameter, rare.Code);
        var delays = KnownLaw.Mixture(KnownLaw.Exponential(1), chance, rare).Code;
        Code<NetworkModel> stations = new(() => Model.Network()
            .Station("a", Model.Queue().ArrivalRate(rate).ServiceRate(1))
            .Station("b", Model.Queue().ServiceRate(1)));

        // The rarity is in the law, or in the route.
        Code<Model> model = dice.Chance(0.5)
            ? new(() => stations.Built.Route("a", "b", r => r.After(delays)))
            : new(() => stations.Built
                .Route("a", "b", r => r.Probability(1 - chance).After(Dist.Exponential(mean: 1)))
                .Route("a", "b", r => r.Probability(chance).After(seldom).Becomes("late")));
        return new(model, measure, dial);
    }
}
