namespace QueueLab;

/// <summary>Turns what each interval needs into the cheapest shifts that give it.</summary>
internal sealed class Rostering
{
    private readonly WorkDay day;
    private readonly CancellationToken token;

    // The share of each interval that each shift is on duty.
    private readonly double[][] coverage;

    // Each class that comes needs somebody who can finish its queue.
    private readonly (double[] Weights, double Bound)[] closing;

    /// <summary>Refuses shifts that leave nobody at the end of the day.</summary>
    /// <param name="day">With shifts.</param>
    /// <param name="classes">Those that come to the station.</param>
    /// <param name="token">Stops the solver.</param>
    public Rostering(WorkDay day, IEnumerable<string> classes, CancellationToken token)
    {
        this.day = day;
        this.token = token;
        double[] Of(int interval) => [.. day.Shifts.Select(shift => day.Mean(interval, stretch => day.Covers(shift, stretch) ? 1 : 0))];
        coverage = [.. Enumerable.Range(0, day.Intervals).Select(Of)];
        closing = [.. classes.Where(name => !day.HasOwnServers(name)).Select(name => (Closing(name), 1.0))];
    }

    /// <summary>Whether any shift of a pool that can serve a class is on duty in an interval.</summary>
    public bool CanServe(int interval, string? @class) => day.HasOwnServers(@class)
        || Row(interval, [.. day.Pools.Select(pool => day.Serves(pool, @class) ? 1.0 : 0)]).Any(weight => weight > 0);

    /// <summary>Null if the study is interrupted.</summary>
    /// <param name="needs">Each an interval, a weight for each pool, and the least for their weighted mean servers there.</param>
    /// <param name="isWhole">False for fractions of people, whose sums are rounded.</param>
    /// <param name="earlier">The last roster, which is kept if no other is cheaper.</param>
    /// <param name="keepsEarlier">Whether people may only be added to it.</param>
    public Staffing? Cheapest(
        IEnumerable<(int Interval, double[] Weights, double Need)> needs, bool isWhole, double[]? earlier = null, bool keepsEarlier = false)
    {
        var rows = needs.Select(need => (Weights: Row(need.Interval, need.Weights), Bound: need.Need))
            .Where(row => row.Bound > 0 && row.Weights.Any(weight => weight > 0));
        double[] costs = [.. day.Shifts.Select(shift => shift.Cost)];
        var program = new LinearProgram(costs, [.. closing, .. rows], keepsEarlier ? earlier! : new double[costs.Length])
        {
            IsWhole = isWhole,
            Hint = earlier,
        };
        if (day.Question.Solver!(program, token) is not var (people, bound))
        {
            return null;
        }

        int OnDuty(int pool, int stretch)
        {
            double sum = people.Where((_, shift) => day.ShiftPools[shift] == pool && day.Covers(day.Shifts[shift], stretch)).Sum();
            return (int)Math.Ceiling(sum - (stretch == day.Stretches - 1 ? 1e-6 : 0.4999));
        }

        int[][] onDuty = [.. day.Pools.Select((_, pool) => Enumerable.Range(0, day.Stretches).Select(stretch => OnDuty(pool, stretch)).ToArray())];
        return new(onDuty) { People = isWhole ? people : null, Bound = bound };
    }

    private double[] Row(int interval, double[] weights) => [.. coverage[interval].Select((share, shift) => share * weights[day.ShiftPools[shift]])];

    private double[] Closing(string @class)
    {
        double[] weights = [.. day.Shifts.Select((shift, i) =>
            day.Covers(shift, day.Stretches - 1) && day.Serves(day.Pools[day.ShiftPools[i]], @class) ? 1.0 : 0)];
        string whom = day.HasPools ? $" of a pool that serves \"{@class}\"" : "";
        return weights.Contains(1) ? weights : throw Refusal.Operation(
            $"No shift{whom} is on duty when the doors close at {Digits.Given(day.Question.ClosingTime)}, so nobody would finish " +
            "the queue. Add one, or close earlier.");
    }
}
