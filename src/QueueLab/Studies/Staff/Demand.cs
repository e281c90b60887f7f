namespace QueueLab;

/// <summary>
/// What a day asks for, from runs with servers to spare: the work in hand in each interval, the intervals that need
/// somebody, and whether any number of servers could meet the conditions.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class Demand
{
    // The share of the budget for one look at the day.
    private const double Share = 1 / 400.0;

    // Servers to spare are so many times the day's mean work, and so many more. They are multiplied again while any
    // interval keeps more than half of them busy.
    private const int SpareFactor = 4;
    private const int SpareServers = 10;

    // A budget must pay for the shortest runs so many times over, and so many more for each of several pools.
    private const int FewestPasses = 30;
    private const int PassesPerPool = 8;

    // A condition is out of reach only if the runs leave no doubt.
    private const double Sure = 1 - 1e-6;

    // A few days cannot be so sure of a share near 0 or 1, but one that misses by this much is out of reach too.
    private const double WideMiss = 0.5;

    // A measure that rests on fewer observations than this in all the runs may have none in the next.
    private const int FewObservations = 30;

    private readonly WorkDay day;
    private readonly Trials trials;
    private readonly Condition[] guides;
    private readonly int ample;

    public Demand(WorkDay day, Trials trials)
    {
        this.day = day;
        this.trials = trials;
        int most = Limits.Servers / (day.Pools.Length + 1) / SpareFactor;
        double work = day.LoadIn(((IHasCustomers)day.Question.Model).Traffic).Work;
        ample = (int)Math.Min(most, SpareServers + SpareFactor * Digits.Significant(work, 6));

        var model = day.ModelWith(Ample);
        Array.ForEach(day.Question.Conditions, condition => model.Profile.Require(condition.Measure));
        var traffic = ((IHasCustomers)model).Traffic;
        Erlang = new(day, traffic);
        string[] classes = [.. day.LoadIn(traffic).Classes.Select(k => traffic.System.Classes[k])];
        day.RequireShiftsAtClosing(classes);
        guides = [.. GuidesFor(classes).Where(guide => model.Profile.WhyNot(guide.Measure) is null)];
        RequireBudget(ScenarioOf(Ample));

        var seen = Look();
        while (seen is { IsCrowded: true } && ample < most)
        {
            ample = Math.Min(most, SpareFactor * ample);
            seen = Look();
        }

        if (seen is null)
        {
            Start = day.ByInterval((pool, interval) => pool == 0 ? Erlang.Total(interval) : 0);
            return;
        }

        Requirements = seen.Requirements;
        Work = seen.Busy.Sum(pool => pool.Sum());
        Start = day.ByInterval((pool, interval) => WithSpare(seen.Busy[pool][interval]));
        Rostering = day.Shifts.Length == 0 ? null : new(day, classes, Requirements, trials.Token);
        RequireShiftsSuffice();
    }

    /// <summary>One for each condition, in each interval where it can have a meaning; then the guides.</summary>
    public Requirement[] Requirements { get; } = [];

    /// <summary>The servers that the work would keep busy, summed over the intervals.</summary>
    public double Work { get; }

    /// <summary>By the square-root rule, or by Erlang C if the study was interrupted.</summary>
    public Staffing Start { get; }

    public ErlangStaffing Erlang { get; }

    /// <summary>Null without shifts.</summary>
    public Rostering? Rostering { get; }

    private Staffing Ample => day.ByInterval((_, _) => ample);

    private static double WithSpare(double work) => work + Math.Sqrt(work) / 2;

    /// <summary>The fewest customers that a part of a measure rests on; null if it is not about customers.</summary>
    private static double? Observations(Measure measure, Estimator runs) => measure.Term.Probes
        .Where(probe => probe.IsOverCustomers)
        .Min(probe => (double?)runs.Data.Total(probe).Denominator);

    /// <summary>With several pools, each condition on all customers, for each class that one of them serves.</summary>
    private IEnumerable<Condition> GuidesFor(string[] classes) =>
        from condition in day.Question.Conditions
        where day.Pools.Length > 1 && classes.Length > 1
        where condition.Measure.Term.Probes.All(probe => probe is { Class: null, Origin: null, Pool: null })
        where condition.Measure.Term.Probes.All(probe => probe.IsOverCustomers || probe.IsCount)
        from name in classes
        where day.EachPool(pool => day.Serves(pool, name)).Contains(true)
        let measure = new Measure(condition.Measure.Term.Select(probe => probe with { Class = name }))
        select new Condition(measure, condition.ForbiddenSide, condition.Limit);

    private Measure Utilization(int pool, int interval) => day.During(day.Of(Measure.Utilization, pool), interval);

    private Scenario ScenarioOf(Staffing staffing)
    {
        var busy = day.EachPool(pool => day.EachInterval(interval => Utilization(pool, interval)));
        var limited = day.Question.Conditions.Concat(guides)
            .SelectMany(condition => day.EachInterval(interval => day.During(condition.Measure, interval)));
        return new(day.ModelWith(staffing), [.. busy.SelectMany(pool => pool).Union(limited)]);
    }

    private void RequireBudget(Scenario scenario)
    {
        int passes = FewestPasses + (day.Pools.Length > 1 ? PassesPerPool * day.Pools.Length : 0);
        double share = passes * trials.Price([scenario], steps: 0, Trials.FewRuns);
        if (Digits.Significant(share, 9) <= 1)
        {
            return;
        }

        var settings = trials.Settings;
        int days = passes * (scenario.Profile.IsRandom ? Trials.FewRuns : 1);
        string least = $"Replications at least {Digits.Count(days)}";
        if (settings.Customers is { } customers && !(settings.Replications < days))
        {
            least = $"Customers at least {Digits.Count(Math.Ceiling(share * customers))}";
        }

        throw Refusal.Operation(
            $"Staff simulates the day many times over, and {settings.Budget.Name} is too small for that. " +
            $"Give {least}, and far more for a lean answer.");
    }

    /// <summary>Null if the study is interrupted.</summary>
    private T? Simulate<T>(Scenario scenario, Func<Estimator, T> read)
        where T : class
    {
        double steps = trials.StepsFor(scenario, Share);
        var key = trials.Key("demand", trials.Count);
        return trials.Together([scenario], steps, Trials.FewRuns, key, (_, set) => read(set.Estimator))?[0];
    }

    private Seen? Look()
    {
        var seen = Simulate(ScenarioOf(Ample), Read);
        if (seen is { IsCrowded: false, Miss: { } miss })
        {
            throw Refusal.Operation(
                $"More servers cannot meet \"{miss.Of.Asked.Name}\": with {Digits.Count(ample)}, of whom most " +
                $"are idle, it is {miss.Value} {day.Span(miss.Of.Interval)}. " +
                "Ease the condition, or change the rest of the model.");
        }

        return seen;
    }

    private Seen Read(Estimator runs)
    {
        double Busy(int pool, int interval) => Math.Round(ample * runs.Mean(Utilization(pool, interval)).Value, 6);
        double[][] busy = day.EachPool(pool => day.EachInterval(interval => Busy(pool, interval)));
        var all = day.Question.Conditions.Concat(guides).SelectMany(condition => RequirementsOf(condition, runs, busy));

        // One class may be past a limit that holds for all, however many serve it.
        bool IsUsable(Requirement one) => !one.IsGuide || (!one.IsRare && one.HasRoom(runs.Mean(one.Measure).Value));
        Requirement[] requirements = [.. all.Where(IsUsable)];
        bool isCrowded = busy.Any(pool => pool.Max() > ample / 2.0);
        return new(busy, isCrowded, requirements, FirstMiss(requirements, runs));
    }

    /// <summary>
    /// An interval where these runs saw nobody has one too, since longer runs may see somebody. Only the sources of a
    /// lone queue say when customers reach the station.
    /// </summary>
    private IEnumerable<Requirement> RequirementsOf(Condition condition, Estimator runs, double[][] busy)
    {
        var measure = condition.Measure;
        double[] arrivals = ExpectedArrivals.Shape(day.Question, day.HasPools ? Requirement.ClassOf(condition) : null);
        bool areForeseen = day.Station is "" && day.Question.Model.Profile.IsRandom;
        bool isOfServers = measure.Term.Probes.Any(probe => probe.Observable is Observable.ServerShare);
        for (int interval = 0; interval < day.Intervals; interval++)
        {
            double? seen = Observations(day.During(measure, interval), runs);
            bool isExpected = seen > 0 || (areForeseen && arrivals[interval] > 0);
            var one = new Requirement(condition, interval, day, offered: busy.Sum(pool => pool[interval]))
            {
                IsGuide = guides.Contains(condition),
                IsRare = seen < FewObservations,
                IsUnseen = seen == 0,

                // A share of the servers' time has no value without a server.
                NeedsSomebody = isExpected || isOfServers,
            };
            if (!isOfServers || day.CanStaffSomeOf(one.AreOwn, interval))
            {
                yield return one;
            }
        }
    }

    private Miss? FirstMiss(Requirement[] requirements, Estimator runs)
    {
        bool IsMissed(Requirement one)
        {
            var estimate = runs.Interval(one.Measure, Sure);
            bool isWide = one.Measure.Term.IsShare && !one.IsRare && one.Condition.Excess(estimate.Value) > WideMiss;
            return isWide || one.Condition.Margin(estimate) <= -1;
        }

        if (Array.Find(requirements, one => !one.IsGuide && IsMissed(one)) is not { } missed)
        {
            return null;
        }

        return new(missed, runs.Estimate(missed.Measure, trials.Settings.Confidence).ValueCell.Text);
    }

    /// <summary>No number of people makes up for a long time at which no shift is on duty.</summary>
    private void RequireShiftsSuffice()
    {
        var covered = day.ByStretch((pool, stretch) => day.CanStaff(day.Only(pool), stretch) ? ample : 0);
        if (covered.OnDuty.All(pool => pool.Min() > 0))
        {
            return;
        }

        var scenario = day.ScenarioOf(covered, Requirements);
        if (Simulate(scenario, runs => FirstMiss(Requirements, runs)!) is not { } miss)
        {
            return;
        }

        int[] gaps = [.. day.StretchesOf(miss.Of.Interval).Where(stretch => !day.CanStaff(miss.Of.AreOwn, stretch))];
        string whose = day.HasPools ? " of a pool that could help" : "";
        string gap = gaps.Length == 0 ? "" : $"No shift{whose} is on duty at {Digits.Of(day.Times[gaps[0]])}. ";
        throw Refusal.Operation(
            $"These shifts cannot meet \"{miss.Of.Asked.Name}\": with people to spare on each, it is {miss.Value} " +
            $"{day.Span(miss.Of.Interval)}. {gap}Add a shift, or stagger the breaks.");
    }

    /// <param name="Of">A requirement that is out of reach.</param>
    /// <param name="Value">Its measure's.</param>
    private sealed record Miss(Requirement Of, string Value);

    /// <param name="Busy">The mean servers at work, for each pool and interval.</param>
    /// <param name="IsCrowded">Whether more than half are at work in some interval.</param>
    /// <param name="Requirements">Those that can have a meaning.</param>
    /// <param name="Miss">The first that is clearly missed.</param>
    private sealed record Seen(double[][] Busy, bool IsCrowded, Requirement[] Requirements, Miss? Miss);
}
