using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace QueueLab;

/// <summary>A wait that is 0, or else exponential with a rate that may be drawn by lot. An exponential service follows it.</summary>
/// <param name="chance">Of waiting at all.</param>
/// <param name="expect">The mean of a function of the rate.</param>
internal sealed class ExponentialWaits(double chance, Func<Func<double, double>, double> expect)
{
    public Delay Wait => new(
        order => chance * SpecialFunctions.Factorial(order) * expect(rate => Math.Pow(rate, -order)),
        time => time == 0 ? chance : chance * expect(rate => Math.Exp(-rate * time)));

    /// <summary>The waits in M/M/c under an impartial rule.</summary>
    /// <param name="rule">First come, last come or random.</param>
    /// <param name="chance">Of waiting at all.</param>
    /// <param name="capacity">The rate at which all servers together finish.</param>
    /// <param name="load">Below 1.</param>
    public static ExponentialWaits Under(Discipline rule, double chance, double capacity, double load)
    {
        double root = Math.Sqrt(load), gap = (1 - load) / (1 + root);

        // Both spectra lie on 1 + ρ - 2√ρ cos x. Last come waits for a busy period; random order is Flatto's (1997).
        double Decay(double x) => gap * gap + 4 * root * Math.Pow(Math.Sin(x / 2), 2);
        double LastCome(double x) => 2 / Math.PI * Math.Pow(Math.Sin(x), 2) / Decay(x);
        double Random(double x)
        {
            double cot = 1 / Math.Tan(x), angle = 2 * Math.Atan2(Math.Sin(x), gap - 2 * Math.Pow(Math.Sin(x / 2), 2)) - x;
            return 2 * (1 - load) * Math.Sin(x) / Math.Pow(Decay(x), 2) / (Math.Exp((Math.PI - angle) * cot) + Math.Exp(-angle * cot));
        }

        if (rule == Discipline.FirstCome)
        {
            return new(chance, function => function(capacity * (1 - load)));
        }

        var spectrum = new Lazy<(double Weight, double Rate)[]>(() =>
            [.. Nodes(Math.Min(gap, root))
                .Select(node => (node.Weight * (rule == Discipline.LastCome ? LastCome(node.X) : Random(node.X)), capacity * Decay(node.X)))]);
        return new(chance, function => spectrum.Value.Sum(line => line.Weight * function(line.Rate)));
    }

    public Delay Stay(double meanService) => Wait.Plus(Delay.Of(new ExponentialLaw(meanService)), time =>
    {
        // P(W + S > t) = exp(-μt) + the integral of P(W > w) μ exp(-μ(t - w)) up to t.
        double service = time / meanService;
        double Overlap(double wait) =>
            service * Math.Exp(-Math.Min(wait, service)) * (Math.Abs(wait - service) is var gap and > 0 ? -NearOne.Expm1(-gap) / gap : 1);
        return Math.Exp(-service) + chance * expect(rate => Overlap(rate * time));
    });

    /// <summary>Gauss's rule from 0 to π, on spans that halve towards both ends until they are well within a scale.</summary>
    private static IEnumerable<(double X, double Weight)> Nodes(double scale)
    {
        int spans = 10 - Math.ILogB(scale);
        return Enumerable.Range(1, spans)
            .Select(k => new GaussLegendreRule(k == spans ? 0 : Math.ScaleB(Math.PI, -k - 1), Math.ScaleB(Math.PI, -k), 20))
            .SelectMany(rule => rule.Abscissas.Zip(rule.Weights))
            .SelectMany(node => new[] { node, (Math.PI - node.First, node.Second) });
    }
}
