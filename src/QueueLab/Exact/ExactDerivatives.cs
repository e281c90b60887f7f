namespace QueueLab;

/// <summary>Derivatives of the values that theory gives, by differences with Richardson's extrapolation.</summary>
internal static class ExactDerivatives
{
    private const int MostHalvings = 10;

    /// <summary>The derivative by each parameter in turn. Null if there is no formula nearby, or it is not smooth, or a parameter is whole.</summary>
    public static double? ExactDerivativeOrNull(this Model model, Measure measure, params Parameter[] by)
    {
        Neighbourhood[] around = [.. by.Select(parameter => new Neighbourhood(model, [measure], parameter))];
        if (around.Any(one => one.IsWhole) || model.ExactOrNull(measure) is not { } here)
        {
            return null;
        }

        // Shifts are in units of the reach, and are exact in binary, so a point that two differences share is worked out once.
        Dictionary<string, double> known = new() { [string.Join(' ', by.Select(_ => 0.0))] = here };
        double Value(double[] shifts)
        {
            string key = string.Join(' ', shifts);
            var values = around.Zip(shifts).Where(move => move.Second != 0)
                .Aggregate(model.Values, (at, move) => at.With(move.First.Parameter, move.First.Value + move.Second * move.First.Reach));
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
            return (Side((around[order].Side + 1) / 2.0) - Side((around[order].Side - 1) / 2.0)) / step;
        }

        double ratio = around.All(one => one.Side == 0) ? 4 : 2;
        return Limit(step => Difference(0, new double[by.Length], step), ratio, Math.Abs(here))
            / around.Aggregate(1.0, (product, one) => product * one.Reach);
    }

    /// <summary>Halves the step until the extrapolation settles (Ridders 1982). The error's terms shrink by powers of the ratio.</summary>
    private static double? Limit(Func<double, double> difference, double ratio, double size)
    {
        double[] previous = [];
        var best = (Value: double.NaN, Error: double.PositiveInfinity);
        for (int level = 0; level <= MostHalvings; level++)
        {
            double[] row = new double[level + 1];
            row[0] = difference(Math.ScaleB(1, -6 - level));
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
}
