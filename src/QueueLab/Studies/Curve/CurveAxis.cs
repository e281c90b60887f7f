namespace QueueLab;

/// <summary>
/// Links the user's parameter to the x of the polynomial. Where the parameter only changes rates, x follows the load. For a plain
/// queue it is the load itself, in which delays are nearly a polynomial over (1 - load). For any other it is -ln(1 - load), in which
/// a polynomial also mends a wrong order of the pole, or a second bottleneck. Otherwise x is the parameter, scaled to run from 0 to 1.
/// </summary>
internal sealed class CurveAxis
{
    private const int Probes = 33;

    private readonly Model model;
    private readonly bool followsLoad, logarithmic;

    public CurveAxis(Model model, Measure measure, Parameter parameter, double from, double to)
    {
        model.RequireUses(parameter);
        (this.model, Measure, Parameter, From, To) = (model, measure, parameter, Require.Finite(from), Require.Finite(to));
        Require.That(
            to - from > 1e-6 * Math.Abs(from), to, nameof(to), $"Give a value clearly above from, which is {Digits.Given(from)}. For one setting, use Simulate.");

        double[] values = Grid.Even(from, to, Probes);
        var traffic = Probe(values);
        double[] loads = [.. traffic.Select(Pressure)];
        RequireBelowSaturation(values, loads);
        Array.ForEach(traffic, probe => probe.Require(measure));

        int direction = Math.Sign(loads[^1] - loads[0]);
        bool monotone = direction != 0 && loads.Zip(loads.Skip(1)).All(pair => Math.Sign(pair.Second - pair.First) == direction);
        followsLoad = monotone && Math.Abs(loads[^1] - loads[0]) > 1e-4 && traffic.All(probe => probe.Variability == traffic[0].Variability);
        logarithmic = followsLoad && !traffic[0].HasSimplePole;
        PoleOrder = traffic.All(probe => probe.Saturates) ? measure.Term.PoleOrder : 0;
        (Lowest, Highest) = followsLoad ? (Coordinate(loads.Min()), Coordinate(loads.Max())) : (0, 1);
        Saturation = monotone ? FindSaturation(direction > 0 ? to : from, direction * (to - from)) : null;
        Busiest = values[Array.IndexOf(loads, loads.Max())];
    }

    public Measure Measure { get; }

    /// <summary>The power of 1/(1 - load) that is taken out of the curve: 1 for a mean delay (Kingman 1961).</summary>
    public int PoleOrder { get; }

    public Parameter Parameter { get; }

    public double From { get; }

    public double To { get; }

    /// <summary>The least x in the range.</summary>
    public double Lowest { get; }

    /// <summary>The greatest x in the range.</summary>
    public double Highest { get; }

    /// <summary>The parameter's value at a load of 1, if it has one.</summary>
    public double? Saturation { get; }

    /// <summary>The parameter's value at the highest load in the range.</summary>
    public double Busiest { get; }

    public Model ModelAt(double value) => model.With(Parameter, value);

    /// <summary>The load at a value of the parameter, or 0 where nothing saturates.</summary>
    public double Load(double value) => Pressure(ModelAt(value).Traffic());

    public double CoordinateOf(double value) => followsLoad ? Coordinate(Load(value)) : (value - From) / (To - From);

    public double ValueAt(double x) => followsLoad ? Roots.Between(value => CoordinateOf(value) - x, From, To) : x == 1 ? To : From + x * (To - From);

    /// <summary>The load, or 0 where nothing saturates.</summary>
    public double LoadAt(double x) => logarithmic ? 1 - Math.Exp(-x) : followsLoad ? x : Load(From + x * (To - From));

    public double Factor(double x) => PoleOrder == 0 ? 1 : Math.Pow(1 - LoadAt(x), -PoleOrder);

    public Cell LoadCell(double? load) => load is { } value ? new(Digits.Fixed(value, Load(Busiest) > 0.995 ? 5 : 3), value) : Cell.Empty;

    public IEnumerable<Fact> Facts(int degree)
    {
        if (Saturation is { } saturation)
        {
            yield return new("Saturation", $"at {Parameter.Name} = {Digits.Of(saturation)}");
        }

        string polynomial = $"a polynomial of degree {Digits.Count(degree)} in {(logarithmic ? "-ln(1 - load)" : followsLoad ? "the load" : Parameter.Name)}";
        yield return new("Form", PoleOrder == 0 ? polynomial : $"{polynomial}, over (1 - load){(PoleOrder > 1 ? $"^{Digits.Count(PoleOrder)}" : "")}");
    }

    private static double Pressure(Traffic traffic) => traffic.Saturates ? traffic.Load ?? 0 : 0;

    private double Coordinate(double load) => logarithmic ? -Math.Log(1 - load) : load;

    private Traffic[] Probe(double[] values)
    {
        // The ends speak for themselves. What fails only between them is a parameter that must be whole.
        var (first, last) = (ModelAt(From), ModelAt(To));
        try
        {
            _ = ModelAt(From + (To - From) / Math.PI);
            return [first.Traffic(), .. values[1..^1].Select(value => ModelAt(value).Traffic()), last.Traffic()];
        }
        catch (ArgumentException refusal)
        {
            throw new ArgumentException(
                $"A curve needs every value of \"{Parameter.Name}\" from {Digits.Given(From)} to {Digits.Given(To)}, and the model does not take them all. " +
                $"For whole numbers, such as servers, call With and Simulate for each. {refusal.Message}",
                refusal);
        }
    }

    private void RequireBelowSaturation(double[] values, double[] loads)
    {
        int worst = Array.IndexOf(loads, loads.Max()), best = Array.IndexOf(loads, loads.Min());
        if (loads[worst] < 1)
        {
            return;
        }

        double? saturation = loads[best] < 1
            ? Roots.Between(value => Load(value) - 1, values[best], values[worst])
            : best == worst ? null : FindSaturation(values[best], values[best] - values[worst]);
        string wayOut = saturation is { } at
            ? $"Keep \"{Parameter.Name}\" {(values[worst] > values[best] ? "below" : "above")} {Digits.Of(at)}, where the load is 1."
            : "Lower the load with fewer arrivals, faster service or more servers.";
        throw new ArgumentOutOfRangeException(
            worst == 0 ? "from" : "to",
            $"The range reaches saturation: with \"{Parameter.Name}\" at {Digits.Given(values[worst])} the load is {Digits.Given(loads[worst])}, and there is no steady state. {wayOut}");
    }

    /// <summary>Walks on from a value until the load crosses 1, with shorter steps wherever the model refuses a value.</summary>
    private double? FindSaturation(double value, double step)
    {
        bool stable = Load(value) < 1;
        for (int tries = 0, refusals = 0; tries < 80 && refusals < 20; tries++)
        {
            try
            {
                if (Load(value + step) < 1 != stable)
                {
                    return Digits.Significant(Roots.Between(v => Load(v) - 1, value, value + step), 11);
                }

                (value, step) = (value + step, 2 * step);
            }
            catch (ArgumentException)
            {
                (step, refusals) = (step / 4, refusals + 1);
            }
        }

        return null;
    }
}
