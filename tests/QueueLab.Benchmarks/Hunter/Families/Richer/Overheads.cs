namespace QueueLab.Benchmarks.Hunter;

/// <summary>One server who loses time to wrap-up, vacations or changeovers.</summary>
internal abstract class Overheads(string name) : Family(name)
{
    public override Problem Draw(Dice dice)
    {
        var service = KnownLaw.Light(dice, 1);
        var overhead = Overhead(dice);
        double load = dice.Between(0.2, 0.85);
        return dice.Pick(WrapUp, Vacations, Changeovers)(load, service, overhead);
    }

    protected abstract KnownLaw Overhead(Dice dice);

    private static Problem WrapUp(double load, KnownLaw service, KnownLaw overhead)
    {
        var both = Formulas.Sum(service.Moment, overhead.Moment);
        var dial = Shapes.RateDial(load, 1 / both(1), x => Formulas.Wait(x, both));
        var (rate, times, extra) = (dial.Parameter, service.Code, overhead.Code);
        return new(new(() => Model.Queue().ArrivalRate(rate).Service(times).WrapUp(extra)), Shapes.Wait, dial);
    }

    /// <summary>The rest of a vacation is added to the wait (Fuhrmann and Cooper 1985).</summary>
    private static Problem Vacations(double load, KnownLaw service, KnownLaw overhead)
    {
        double rest = overhead.Moment(2) / (2 * overhead.Mean);
        var dial = Shapes.RateDial(load, 1, x => Formulas.Wait(x, service.Moment) + rest);
        var (rate, times, extra) = (dial.Parameter, service.Code, overhead.Code);
        return new(new(() => Model.Queue().ArrivalRate(rate).Service(times).Vacations(extra)), Shapes.Wait, dial);
    }

    /// <summary>With two equal classes, each customer needs a changeover by the toss of a coin.</summary>
    private static Problem Changeovers(double load, KnownLaw service, KnownLaw overhead)
    {
        var both = Formulas.Sum(service.Moment, k => k == 0 ? 1 : overhead.Moment(k) / 2);
        var dial = Shapes.RateDial(load, 1 / both(1), x => Formulas.Wait(x, both) + overhead.Mean / 2);
        var (rate, times, extra) = (dial.Parameter, service.Code, overhead.Code);
        return new(
            new(() => Model.Queue().Service(times).Changeover(extra)
                .Class("a", c => c.ArrivalRate(rate / 2))
                .Class("b", c => c.ArrivalRate(rate / 2))),
            Shapes.Wait,
            dial);
    }
}

internal sealed class OrdinaryOverheads() : Overheads("richer: overheads")
{
    public override double ShareAtDefaults => 0.25;

    protected override KnownLaw Overhead(Dice dice) => KnownLaw.Light(dice, dice.LogBetween(0.1, 30));
}

internal sealed class RareOverheads() : Overheads("richer: rare long overheads")
{
    public override double ShareAtDefaults => 0.04;

    protected override KnownLaw Overhead(Dice dice) => KnownLaw.RarelyLong(dice);
}
