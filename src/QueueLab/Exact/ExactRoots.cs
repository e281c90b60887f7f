namespace QueueLab;

/// <summary>The setting at which theory gives a target value.</summary>
internal static class ExactRoots
{
    /// <summary>A root in the valid part of a range. Null if none shows, or there is no formula, or the parameter is whole.</summary>
    public static double? ExactRootOrNull(this Model model, Measure measure, double target, Parameter parameter, double from, double to)
    {
        if (model.TakesOnlyWhole(parameter) || model.ValidPart(parameter, from, to, measure) is not var (low, high))
        {
            return null;
        }

        Dictionary<double, double> known = [];
        double Miss(double x) => known.TryGetValue(x, out double miss) ? miss
            : known[x] = model.ValidAt(model.Values.With(parameter, x), measure)?.ExactOrNull(measure) - target ?? double.NaN;
        double? Search(IEnumerable<double> grid)
        {
            var points = grid.Where(x => double.IsFinite(Miss(x)));
            foreach (var (left, right) in points.Zip(points.Skip(1)).Where(ends => Math.Sign(Miss(ends.First)) != Math.Sign(Miss(ends.Second))))
            {
                // Bounded, so that a pole at one end does not swamp the tolerance.
                double scale = Math.Min(Math.Abs(Miss(left)), Math.Abs(Miss(right)));
                double Bounded(double x) => double.IsFinite(Miss(x)) && Miss(x) != 0 ? Miss(x) / (Math.Abs(Miss(x)) + scale) : 0;
                double root = Roots.Between(Bounded, left, right);
                return double.IsFinite(Miss(root)) ? root : null;
            }

            return null;
        }

        // Formulas are slowest next to saturation, so an edge that was cut is neared by degrees, and last.
        double width = high - low;
        double[] Inside(double margin) => [low > from ? low + margin * width : low, high < to ? high - margin * width : high];
        return Search(Inside(0.02)) ?? Search(Enumerable.Range(1, 15).Select(i => low + width * i / 16).Concat(Inside(0.02)).Order())
            ?? Search(Inside(1e-4)) ?? Search(Inside(0));
    }
}
