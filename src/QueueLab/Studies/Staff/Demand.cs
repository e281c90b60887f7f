namespace QueueLab;

/// <summary>
/// What a day asks for, from runs with servers to spare: the work in hand in each interval, the intervals that anyone
/// comes in, and whether any number of servers could meet the conditions.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class Demand
{
    private const double Share = 1 / 400.0;

    // Servers to spare are so many times the day's mean work, and so many more. They are multiplied again while any
    // interval keeps more than half of them busy.
    private const int SpareFactor = 4;
    private const int SpareServers = 10;

    // A budget must pay for the shortest runs so many times over.
    private const int FewestPasses = 30;

    // A condition is out of reach only if the runs leave no doubt.
    private const double Sure = 1 - 1e-6;

    // A measure that rests on fewer observations than this in all the runs may have none in the next.
    private const int FewObservations = 30;

    private readonly WorkDay day;

    public Demand(WorkDay day, Trials trials)
    {
        this.day = day;
        var at = Traffic(day.Question.Model).Stations.First(station => station.Station.Name == day.Station);
        int most = Limits.Servers / (day.Pools.Length + 1) / SpareFactor;
        int ample = (int)Math.Min(most, SpareServers + SpareFactor * Digits.Significant(at.Work, 6));
        var model = day.ModelWith(day.ByInterval((_, _) => ample));
        Array.ForEach(day.Question.Conditions, condition => model.Profile.Require(condition.Measure));
        Erlang = new(day, Traffic(model));
        Rostering = day.Shifts is [] ? null : new(day, at.Classes.Select(k => Traffic(model).System.Classes[k]), trials.Token);

        var seen = Simulate(trials, ample);
        while (seen is not null && ample < most && seen.Busy.Any(pool => pool.Max() > ample / 2.0))
        {
            ample = Math.Min(most, SpareFactor * ample);
            seen = Simulate(trials, ample);
        }

        Requirements = seen?.Requirements ?? [];
        Start = day.ByInterval((pool, interval) => seen?.Busy[pool][interval] is { } busy ? busy + Math.Sqrt(busy) / 2 : 0);
        Array.ForEach(Requirements, RequireCovered);
    }

    /// <summary>One for each condition, in each interval where it has a meaning.</summary>
    public Requirement[] Requirements { get; }

    /// <summary>By the square-root rule.</summary>
    public Staffing Start { get; }

    public ErlangStaffing Erlang { get; }

    /// <summary>Null without shifts.</summary>
    public Rostering? Rostering { get; }

    private static Traffic Traffic(Model model) => ((IHasCustomers)model).Traffic;

    private static string Window(Requirement one) => one.Condition.Measure.Term.Probes.First().Window is var (from, to)
        ? $"from {Digits.Of(from)} to {Digits.Of(to)}"
        : "";

    private Seen? Simulate(Trials trials, int ample)
    {
        int[] intervals = [.. Enumerable.Range(0, day.Intervals)];
        Measure During(Measure measure, int interval) => measure.During(day.Interval(interval).From, day.Interval(interval).To);
        Measure[][] busy = [.. day.Pools.Select((_, pool) => Array.ConvertAll(intervals, i => During(day.Of(Measure.Utilization, pool), i)))];
        var limited = day.Question.Conditions.SelectMany(condition => intervals.Select(i => During(condition.Measure, i)));
        var scenario = new Scenario(day.ModelWith(day.ByInterval((_, _) => ample)), [.. busy.SelectMany(pool => pool).Union(limited)]);
        if (trials.Count == 0 && FewestPasses * trials.Price([scenario], steps: 0, Trials.FewRuns) > 1 && scenario.Profile.IsRandom)
        {
            var budget = trials.Settings.Budget;
            throw Refusal.Operation(
                $"Staff simulates the day many times over, and {budget.Name} is too small for that. " +
                $"Give Replications at least {Digits.Count(FewestPasses * Trials.FewRuns)}, and many thousands for a lean answer.");
        }

        Seen Read(int _, RunSet set)
        {
            var runs = set.Estimator;
            double[][] work = [.. busy.Select(pool => Array.ConvertAll(pool, measure => Math.Round(ample * runs.Mean(measure).Value, 6)))];
            var all = day.Question.Conditions.SelectMany(condition => intervals.Select(i => new Requirement(condition, i, day, work.Sum(pool => pool[i]))));
            Requirement[] requirements = [.. all.Where(one => HasMeaning(one, runs))];
            return new(work, requirements, Array.Find(requirements, one => one.Condition.Margin(runs.Interval(one.Condition.Measure, Sure)) <= -1) is { } missed
                ? (missed, runs.Estimate(missed.Condition.Measure, trials.Settings.Confidence))
                : null);
        }

        var seen = trials.Together([scenario], trials.StepsFor(scenario, Share), Trials.FewRuns, trials.Key("demand", trials.Count), Read)?[0];
        return seen is { Missed: var (requirement, value) } && seen.Busy.All(pool => pool.Max() <= ample / 2.0)
            ? throw Refusal.Operation(
                $"More servers cannot meet \"{requirement.Asked.Name}\": with {Digits.Count(ample)}, of whom most are idle, it is " +
                $"{value.ValueCell.Text} {Window(requirement)}. Ease the condition, or change the rest of the model.")
            : seen;
    }

    /// <summary>Nobody may come in an interval. If only a few do, it may have no value in later runs.</summary>
    private static bool HasMeaning(Requirement one, Estimator runs)
    {
        double observations = one.Condition.Measure.Term.Probes.Where(probe => probe.IsOverCustomers)
            .Select(probe => runs.Data.Total(probe).Denominator)
            .DefaultIfEmpty(double.MaxValue)
            .Min();
        one.IsRare = observations < FewObservations;
        return observations > 0;
    }

    private void RequireCovered(Requirement one)
    {
        if (Rostering?.CanServe(one.Interval, one.Class) is false && one.Condition.Measure.Term.Probes.Any(probe => probe.IsOverCustomers))
        {
            string whom = day.HasPools && one.Class is not null ? $" of a pool that serves \"{one.Class}\"" : "";
            throw Refusal.Operation($"Customers come {Window(one)}, but no shift{whom} is on duty then. Add one, or move a break.");
        }
    }

    /// <param name="Busy">The mean servers at work, for each pool and interval.</param>
    /// <param name="Requirements">Those that have a meaning.</param>
    /// <param name="Missed">One that is out of reach, with its value.</param>
    private sealed record Seen(double[][] Busy, Requirement[] Requirements, (Requirement Requirement, Estimate Value)? Missed);
}
