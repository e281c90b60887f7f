namespace QueueLab;

/// <summary>
/// Starts from the work that servers to spare would have in hand, and moves each interval's servers along straight lines
/// through ever longer runs. Fresh runs then confirm the answer, and add to it where they cannot.
/// </summary>
/// <remarks>
/// An answer is feasible only if every condition passes its own one-sided test in every interval, so the risk need not
/// be shared among them (Berger 1982), only among the attempts. The constants are judgements, which the days in the
/// benchmark's "decisions" test.
/// </remarks>
internal sealed class StaffSearch(WorkDay day, Trials trials)
{
    private const int Attempts = 4;

    // Each interval aims to be so many of the confirmation's standard errors inside its limit: 2.2 to pass, and one to spare.
    private const double SafetyErrors = 3.2;

    // That margin is planned to cost this part of the precision. The confirmation adds some more.
    private const double PlannedPart = 0.85;

    // The share of a cap for the first pass, and the most of the budget for one confirmation.
    private const double FirstShare = 1 / 400.0;
    private const double MostShare = 0.13;

    // The passes that come before the confirmation have one part in so many of its days.
    private const int RoughParts = 16;
    private const int ErlangParts = 10;
    private static readonly int[] FineParts = [8, 4, 2];

    private const int MostRoughPasses = 8;

    // With pools, a pass may take this many roots of a pool's servers away from it, and then less and less.
    private static readonly double[] Reaches = [1.5, 1.5, 1.2, 1, 0.7, 0.5, 0.3];

    private Requirement[] requirements = [];
    private Rostering? rostering;

    // The days that a confirmation has.
    private double days;
    private double priceOfSafety;

    private bool HasSeveralPools => day.Pools.Length > 1;

    private double RoughDays => days / RoughParts;

    public StaffOutcome Run()
    {
        var demand = new Demand(day, trials);
        requirements = demand.Requirements;
        rostering = demand.Rostering;
        var outcome = new StaffOutcome(demand.Start, requirements) { Erlang = demand.Erlang };
        if (trials.Interrupted)
        {
            return outcome;
        }

        days = RoughParts * trials.StepsFor(ScenarioOf(demand.Start), FirstShare);
        var staffing = HasSeveralPools ? SharedOut(demand.Start) : Rough(demand.Start);
        foreach (var (pass, parts) in FineParts.Index())
        {
            // One pool's needs are found apart from its shifts at first, since spare servers would hide them.
            staffing = Revised(staffing, isRoster: rostering is not null && (HasSeveralPools || pass > 0), reach: 0);
            Observe(staffing, days / parts);
        }

        staffing = Revised(staffing, isRoster: rostering is not null, reach: 0);
        var erlang = rostering is null ? day.ByInterval((_, i) => demand.Erlang.Total(i)) : rostering.Cheapest(demand.Erlang.Needs(), isWhole: true);
        return Confirmed(outcome with { Staffing = staffing, ErlangStaffing = erlang, ErlangCheck = erlang is null ? null : Check(erlang, days / ErlangParts) });
    }

    /// <summary>Short passes for one pool, until no interval moves by more than a server or its own noise.</summary>
    private Staffing Rough(Staffing staffing)
    {
        for (int pass = 0; pass < MostRoughPasses && Observe(staffing, RoughDays, learnsSlopes: pass is 1 or 4) is { } errors; pass++)
        {
            bool HasSettled(Requirement one, int i) =>
                one.Need - one.Level(day.Levels(staffing, one.Interval)) <= 1 + 2 * one.Servers(errors[i]);

            var next = Revised(staffing, isRoster: false, reach: 0);
            int mostCut = staffing.OnDuty[0].Zip(next.OnDuty[0], (before, after) => before - after).Max();
            if (pass > 0 && requirements.Select(HasSettled).All(settled => settled) && mostCut <= 1 + staffing.OnDuty[0].Max() / 25)
            {
                break;
            }

            staffing = next;
        }

        return staffing;
    }

    /// <summary>Sequential linear programming, which moves the work to the pools that do it cheapest.</summary>
    private Staffing SharedOut(Staffing staffing)
    {
        foreach (double reach in Reaches)
        {
            Observe(staffing, RoughDays, learnsSlopes: true);
            staffing = Revised(staffing, isRoster: false, reach);
        }

        Observe(staffing, RoughDays);
        return staffing;
    }

    /// <summary>The cheapest staffing that meets every line. It stays as it is if the solver is interrupted.</summary>
    private Staffing Revised(Staffing staffing, bool isRoster, double reach, bool onlyAdds = false)
    {
        if (!isRoster && !HasSeveralPools)
        {
            var needs = requirements.ToLookup(one => one.Interval, one => one.Need);
            return day.ByInterval((_, interval) => needs[interval].DefaultIfEmpty().Max());
        }

        // The lines hold only near where they were drawn, so no pool may lose many servers at once.
        var kept = from interval in Enumerable.Range(0, HasSeveralPools ? day.Intervals : 0)
                   from pool in day.Levels(staffing, interval).Index()
                   select (interval, new double[day.Pools.Length].With(pool.Index, 1), pool.Item - Math.Max(1, reach * Math.Sqrt(pool.Item)));
        var lines = requirements.Select(one => (one.Interval, one.Weights, one.Need));
        return rostering!.Cheapest([.. lines, .. kept], isRoster, staffing.People, onlyAdds) ?? staffing;
    }

    /// <summary>Moves every line through what a pass sees, and gives the errors of that; null if there was no pass.</summary>
    private double[]? Observe(Staffing staffing, double length, bool learnsSlopes = false)
    {
        Staffing[] all = [staffing, .. learnsSlopes ? day.Pools.Select((_, pool) => Slopes.Raised(staffing, pool)) : []];
        Scenario[] scenarios = [.. all.Select(ScenarioOf)];
        (SampleMean[] Means, long Days) Read(int _, RunSet set) =>
            ([.. requirements.Select(one => set.Estimator.Mean(one.Condition.Measure))], set.Measured);

        // Passes only steer, so they never take what the first confirmation needs.
        if (trials.Interrupted || trials.Price(scenarios, length, Trials.FewRuns) > trials.Left - MostShare
            || trials.Together(scenarios, length, Trials.FewRuns, trials.Key("pass", trials.Count), Read, part: 0.06) is not { } found)
        {
            return null;
        }

        var (means, measured) = found[0];
        if (learnsSlopes)
        {
            Slopes.Learn(day, requirements, all, [.. found.Select(one => one.Means)]);
        }

        double[] errors = [.. requirements.Zip(means, (one, mean) => double.IsFinite(mean.Value) ? one.Error(mean) : 0)];
        if (learnsSlopes)
        {
            PlanConfirmation(staffing, scenarios[0], means, errors, measured);
        }

        foreach (var (one, mean, error) in requirements.Zip(means, errors))
        {
            // A wait is not known where nobody was served.
            double excess = double.IsFinite(mean.Value) ? one.Excess(mean.Value) : one.IsRare ? 0 : double.PositiveInfinity;
            one.PassThrough(day.Levels(staffing, one.Interval), excess + SafetyErrors * error * Math.Sqrt(measured / days));
        }

        return errors;
    }

    /// <summary>As many days as make the margins of safety cost their part of the precision, if they can be paid for.</summary>
    private void PlanConfirmation(Staffing staffing, Scenario scenario, SampleMean[] means, double[] errors, double measured)
    {
        double margins = requirements.Index()
            .Where(one => one.Item.IsTelling(means[one.Index].Value))
            .GroupBy(one => one.Item.Interval, one => one.Item.Servers(SafetyErrors * errors[one.Index]))
            .Sum(interval => interval.Max());
        double share = margins / Enumerable.Range(0, day.Intervals).Sum(interval => day.Levels(staffing, interval).Sum());
        double wanted = trials.Settings.Target is { } target ? measured * Math.Pow(share / (PlannedPart * target), 2) : double.MaxValue;
        double affordable = MostShare / trials.Settings.Budget.SharePerStep(scenario);
        days = Math.Min(Math.Max(wanted, RoughParts * trials.StepsFor(scenario, FirstShare)), affordable);
        days = Digits.Significant(days, 3);
        priceOfSafety = share * Math.Sqrt(measured / days);
    }

    private StaffOutcome Confirmed(StaffOutcome outcome)
    {
        var staffing = outcome.Staffing;
        for (int attempt = 1; attempt <= Attempts; attempt++)
        {
            bool isAffordable = attempt == 1 || trials.Price([ScenarioOf(staffing)], days, Trials.AmpleRuns) <= trials.Left;
            if (!isAffordable || Check(staffing, days) is not { } check)
            {
                break;
            }

            outcome = outcome with { Staffing = staffing, Check = check, PriceOfSafety = priceOfSafety };
            if (check.Passes || attempt == Attempts)
            {
                break;
            }

            foreach (var (one, estimate, _) in requirements.Zip(check.Estimates, check.Margins).Where(at => at.Third < 1))
            {
                double excess = estimate.IsKnown ? one.Excess(estimate.Value + one.Asked.ForbiddenSide * SafetyErrors * estimate.StandardError) : 1;
                one.PassThrough(day.Levels(staffing, one.Interval), Math.Max(excess, 0.01));
            }

            // A roster that is made anew may be cheaper, but its spare servers move, which can upset other intervals.
            staffing = Revised(staffing, rostering is not null, reach: 0, onlyAdds: HasSeveralPools || attempt > 1);
        }

        return outcome;
    }

    /// <summary>Fresh runs of one staffing; null if they were interrupted.</summary>
    private StaffCheck? Check(Staffing staffing, double length)
    {
        double level = 1 - 2 * (1 - trials.Settings.Confidence) / Attempts;
        StaffCheck Read(int _, RunSet set) => StaffCheck.Of(requirements, set, trials.Settings.Confidence, level);
        return trials.Interrupted
            ? null
            : trials.Together([ScenarioOf(staffing)], length, Trials.AmpleRuns, trials.Key("check", trials.Count), Read, part: 0.5)?[0];
    }

    private Scenario ScenarioOf(Staffing staffing) => new(day.ModelWith(staffing), [.. requirements.Select(one => one.Condition.Measure).Distinct()]);
}
