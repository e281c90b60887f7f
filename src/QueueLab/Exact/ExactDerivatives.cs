namespace QueueLab;

/// <summary>Derivatives of the values that theory gives, by differences with Richardson's extrapolation.</summary>
internal static class ExactDerivatives
{
    private const int MostHalvings = 10;

    /// <summary>The derivative by each parameter in turn. Null if there is no formula nearby, or it is not smooth, or a parameter is whole.</summary>
    public static double? ExactDerivativeOrNull(this Model model, Measure measure, params Parameter[] by)
    {
        Stencil[] stencils = [.. by.Select(parameter => Stencil.For(model, measure, parameter)).OfType<Stencil>()];
        if (stencils.Length < by.Length || model.ExactOrNull(measure) is not { } here)
        {
            return null;
        }

        // Shifts are in units of the reach, and are exact in binary, so a point that two differences share is worked out once.
        Dictionary<string, double> known = new() { [string.Join(' ', by.Select(_ => 0.0))] = here };
        double Value(double[] shifts)
        {
            string key = string.Join(' ', shifts);
            var values = stencils.Zip(shifts).Where(move => move.Second != 0).Aggregate(model.Values, (at, move) => move.First.Move(at, move.Second));
            return known.TryGetValue(key, out double value) ? value : known[key] = model.ValidAt(values, measure)?.ExactOrNull(measure) ?? double.NaN;
        }

        double Difference(int order, double[] shifts, double step)
        {
            if (order == by.Length)
            {
                return Value(shifts);
            }

            int axis = Array.IndexOf(by, by[order]);
            double Side(double side) => Difference(order + 1, [.. shifts.Select((shift, i) => i == axis ? shift + side * step : shift)], step);
            return (Side(stencils[order].Lean + 0.5) - Side(stencils[order].Lean - 0.5)) / step;
        }

        double ratio = stencils.All(stencil => stencil.Lean == 0) ? 4 : 2;
        return Limit(step => Difference(0, new double[by.Length], step), ratio, Math.Abs(here))
            / stencils.Aggregate(1.0, (product, stencil) => product * stencil.Reach);
    }

    /// <summary>Halves the step until the extrapolation settles (Ridders 1982). The error's terms shrink by powers of the ratio.</summary>
    private static double? Limit(Func<double, double> difference, double ratio, double size)
    {
        double[] previous = [];
        var best = (Value: double.NaN, Error: double.PositiveInfinity);
        for (int level = 0; level <= MostHalvings; level++)
        {
            double[] row = new double[level + 1];
            row[0] = difference(Math.ScaleB(1, -5 - level));
            if (!double.IsFinite(row[0]))
            {
                return null;
            }

            for (int k = 1; k <= level; k++)
            {
                row[k] = row[k - 1] + (row[k - 1] - previous[k - 1]) / (Math.Pow(ratio, k) - 1);
            }

            if (level > 0 && Math.Abs(row[^1] - previous[^1]) is var error && error < best.Error)
            {
                best = (row[^1], error);
            }

            if (best.Error <= 1e-6 * Math.Abs(best.Value) + 1e-10 * size)
            {
                break;
            }

            previous = row;
        }

        return Math.Abs(best.Value) <= 1e-10 * size ? 0 : best.Error <= 1e-4 * Math.Abs(best.Value) + 1e-7 * size ? best.Value : null;
    }

    /// <summary>How far a parameter can move. The lean is 0 for a central difference, and a half toward the valid side at an edge.</summary>
    private sealed record Stencil(Parameter Parameter, double Reach, double Lean)
    {
        public static Stencil? For(Model model, Measure measure, Parameter parameter)
        {
            double value = model.Values[parameter];
            double size = Math.Abs(value != 0 ? value : parameter.DefaultValue != 0 ? parameter.DefaultValue : 1);
            bool IsValid(double shift) => model.ValidAt(model.Values.With(parameter, value + shift), measure) is not null;
            bool up = IsValid(1e-8 * size), down = IsValid(-1e-8 * size);
            if (!up && !down)
            {
                return null;
            }

            double reach = size / 2;
            while (reach > 1e-8 * size && ((up && !IsValid(reach)) || (down && !IsValid(-reach))))
            {
                reach /= 2;
            }

            return new(parameter, reach, up == down ? 0 : up ? 0.5 : -0.5);
        }

        public ParameterValues Move(ParameterValues values, double shift) => values.With(Parameter, values[Parameter] + shift * Reach);
    }
}
