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

    // A slope is the mean of those in so many intervals on each side.
    private const int Neighbours = 2;

    public static Staffing Raised(Staffing staffing, int pool)
    {
        int[] Raise(int[] servers) => [.. servers.Select((count, stretch) =>
            count + Math.Max(1, (int)(RootsAdded * Math.Sqrt(staffing.OnDuty.Sum(all => all[stretch])))))];

        return new([.. staffing.OnDuty.Select((servers, i) => i == pool ? Raise(servers) : servers)]);
    }

    /// <param name="day">The intervals.</param>
    /// <param name="requirements">Those to teach.</param>
    /// <param name="staffings">One, and then the same with each pool raised.</param>
    /// <param name="means">For each of those, each requirement's measure, on common random numbers.</param>
    public static void Learn(WorkDay day, Requirement[] requirements, Staffing[] staffings, SampleMean[][] means)
    {
        double[] Measured(Requirement one, int i) => [.. day.Pools.Select((_, pool) =>
        {
            double added = day.Levels(staffings[pool + 1], one.Interval)[pool] - day.Levels(staffings[0], one.Interval)[pool];
            return one.Scaled((one.Excess(means[0][i].Value) - one.Excess(means[pool + 1][i].Value)) / added);
        })];

        var telling = requirements.Select((one, i) => (Of: one, Slopes: Measured(one, i), IsTelling: one.IsTelling(means[0][i].Value)))
            .Where(at => at.IsTelling && at.Slopes.All(double.IsFinite))
            .ToLookup(at => (at.Of.Asked, at.Of.Interval), at => at.Slopes);
        foreach (var one in requirements)
        {
            double[][] near = [.. Enumerable.Range(one.Interval - Neighbours, 2 * Neighbours + 1).SelectMany(interval => telling[(one.Asked, interval)])];
            if (near is not [])
            {
                one.Learn([.. day.Pools.Select((_, pool) => near.Average(slopes => slopes[pool]))]);
            }
        }
    }
}
