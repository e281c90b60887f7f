namespace QueueLab;

/// <summary>
/// What one more server in a pool does for each requirement. It is added all day at once, so one set of runs serves for
/// every interval, and an interval's slope includes what those before it hand on.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal static class Slopes
{
    // A large pool gets this many roots of its servers more, so that the change stands out from the noise.
    private const double RootsAdded = 0.3;

    // A slope is the mean of those in so many intervals on each side, unless the mix of classes matters to it.
    private const int Neighbours = 2;

    public static Staffing Raised(WorkDay day, Staffing staffing, int raised)
    {
        int Total(int stretch) => staffing.OnDuty.Sum(pool => pool[stretch]);
        int Added(int stretch) => Math.Max(1, (int)(RootsAdded * Math.Sqrt(Total(stretch))));
        return day.ByStretch((pool, stretch) => staffing.OnDuty[pool][stretch] + (pool == raised ? Added(stretch) : 0));
    }

    /// <param name="day">The intervals.</param>
    /// <param name="requirements">Those to teach.</param>
    /// <param name="staffings">One, and then the same with each pool raised.</param>
    /// <param name="means">For each of those, each requirement's measure, on common random numbers.</param>
    public static void Learn(WorkDay day, Requirement[] requirements, Staffing[] staffings, SampleMean[][] means)
    {
        double Slope(int number, int pool)
        {
            var one = requirements[number];
            double before = day.Levels(staffings[0], one.Staffed)[pool];
            double after = day.Levels(staffings[pool + 1], one.Staffed)[pool];
            double fall = one.Excess(means[0][number].Value) - one.Excess(means[pool + 1][number].Value);
            return one.Scaled(fall / (after - before));
        }

        var measured = new Dictionary<(Condition, int), double[]>();
        foreach (var (number, one) in requirements.Index())
        {
            double[] slopes = day.EachPool(pool => Slope(number, pool));
            if (one.IsTelling(means[0][number].Value) && slopes.All(double.IsFinite))
            {
                measured[(one.Asked, one.Interval)] = slopes;
            }
        }

        foreach (var one in requirements)
        {
            int neighbours = one.IsOfAll && measured.ContainsKey((one.Asked, one.Interval)) ? 0 : Neighbours;
            var around = Enumerable.Range(one.Interval - neighbours, 2 * neighbours + 1);
            double[][] near = [.. around.Select(i => measured.GetValueOrDefault((one.Asked, i))).OfType<double[]>()];
            if (near.Length > 0)
            {
                one.Learn(day.EachPool(pool => near.Average(slopes => slopes[pool])));
            }
        }
    }
}
