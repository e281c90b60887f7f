namespace QueueLab;

// An answer is feasible only if every condition passes its own one-sided test in every interval, so the risk need
// not be shared among them (Berger 1982), only among the attempts.
internal sealed partial class StaffSearch
{
    private const int Attempts = 4;

    // Where nothing is random, another attempt risks nothing.
    private const int ExactAttempts = 30;

    // A confirmation that was too short is made up to so many times as long. Rounding to whole groups of days can add a
    // third, so it is planned on this part of what is left.
    private const int Lengthening = 4;
    private const double PartOfRest = 0.7;

    // On a line's scale: what a measure that is not known is taken to miss by, and the least for any other.
    private const double UnknownExcess = 1;
    private const double LeastExcess = 0.01;

    // Trimming first tries to do without one in so many.
    private const int TrimmedParts = 8;

    private bool IsRandom => day.Question.Model.Profile.IsRandom;

    private static double SafeExcess(Requirement one, Estimate estimate) =>
        one.Excess(estimate.Value + one.Asked.ForbiddenSide * SafetyErrors * estimate.StandardError);

    private StaffOutcome Confirmed(StaffOutcome outcome)
    {
        var staffing = outcome.Staffing;
        int attempts = IsRandom ? Attempts : ExactAttempts;
        days = Math.Min(days, DaysLeft(staffing));
        for (int attempt = 1; attempt == 1 || IsAffordable(staffing); attempt++)
        {
            if (Check(staffing, days) is not { } check)
            {
                break;
            }

            double price = PriceOfSafety(staffing, i => requirements[i].Doubt(check.Estimates[i]));
            outcome = outcome with { Staffing = staffing, Check = check, PriceOfSafety = price };
            if (check.Passes || attempt == attempts)
            {
                break;
            }

            // More servers cannot narrow the interval of a measure that is far inside its limit already.
            var open = check.Unconfirmed(requirements).ToLookup(verdict => verdict.IsTooFewRuns);
            if (open[true].Any())
            {
                days = Math.Max(days, Math.Min(Lengthening * days, DaysLeft(staffing)));
            }

            if (open[false].Any())
            {
                staffing = Mended(staffing, check, [.. open[false]], isFirstTry: attempt == 1);
            }
        }

        return outcome;
    }

    /// <summary>Moves the lines of those that were not confirmed, so that each asks for more.</summary>
    private Staffing Mended(Staffing staffing, StaffCheck check, StaffVerdict[] open, bool isFirstTry)
    {
        foreach (var (one, estimate, _) in open)
        {
            double excess = estimate.IsKnown ? Math.Max(LeastExcess, SafeExcess(one, estimate)) : UnknownExcess;
            one.PassThrough(day.Levels(staffing, one.Staffed), excess);
        }

        // A roster that is made anew may be cheaper, but its spare servers move, which can upset other intervals.
        if (rostering is null || (isFirstTry && !HasSeveralPools))
        {
            return Revised(staffing, isRoster: rostering is not null);
        }

        // One more person helps in many intervals, so those that barely passed have a say in which shift they work.
        foreach (var (one, estimate, margin) in requirements.Zip(check.Estimates, check.Margins))
        {
            if (margin >= 1 && !one.IsGuide && estimate.IsKnown && one.IsTelling(estimate.Value))
            {
                one.PassThrough(day.Levels(staffing, one.Staffed), SafeExcess(one, estimate));
            }
        }

        // A line that misses clearly once more may be asking the wrong pool, so each that could help gets more.
        var spread =
            from verdict in open
            where !isFirstTry && HasSeveralPools && verdict.IsMissed
            from pool in day.Levels(staffing, verdict.Of.Staffed).Index()
            where verdict.Of.AreOwn[pool.Index] && pool.Item > 0
            select InPool(pool.Index, verdict.Of.Staffed, pool.Item + 1);
        Need[] needs = [.. Lines(), .. spread];
        return rostering.Cheapest(needs, isWhole: true, staffing.People, keepsEarlier: true) ?? staffing;
    }

    /// <summary>
    /// Where nothing is random, a measure moves in steps that no line follows, but one day settles any staffing. So
    /// servers or people are taken away for as long as the conditions hold.
    /// </summary>
    private StaffOutcome Trimmed(StaffOutcome outcome)
    {
        StaffOutcome? before = null;
        while (outcome.Check is { Passes: true } && !ReferenceEquals(outcome, before))
        {
            before = outcome;
            for (int place = 0; place < (rostering is null ? day.Intervals : day.Shifts.Length); place++)
            {
                outcome = Trimmed(outcome, place);
            }
        }

        return outcome;
    }

    /// <param name="outcome">One that is confirmed.</param>
    /// <param name="place">The number of a shift, or of an interval where there are none.</param>
    private StaffOutcome Trimmed(StaffOutcome outcome, int place)
    {
        int Count() => (int)(outcome.Staffing.People?[place] ?? day.Levels(outcome.Staffing, place)[0]);
        int step = Math.Max(1, Count() / TrimmedParts);
        while (step > 0 && IsAffordable(outcome.Staffing))
        {
            var fewer = step <= Count() ? Without(outcome.Staffing, place, step) : null;
            if (fewer is not null && Check(fewer, days) is { Passes: true } check)
            {
                outcome = outcome with { Staffing = fewer, Check = check };
            }
            else
            {
                step /= 2;
            }
        }

        return outcome;
    }

    /// <summary>Null if that leaves nobody where somebody is needed.</summary>
    private Staffing? Without(Staffing staffing, int place, int count)
    {
        if (rostering is not null)
        {
            return rostering.Without(staffing, place, count);
        }

        int[] servers = [.. staffing.OnDuty[0]];
        servers[place] -= count;
        bool needsSomebody = place == day.Intervals - 1
            || requirements.Any(one => one.Interval == place && one.NeedsSomebody);
        return servers[place] == 0 && needsSomebody ? null : new([servers]);
    }

    private double DaysLeft(Staffing staffing) =>
        Digits.Significant(DaysFor(ScenarioOf(staffing), PartOfRest * trials.Left), 3);

    private bool IsAffordable(Staffing staffing) =>
        !trials.Interrupted && trials.Price([ScenarioOf(staffing)], days, Trials.AmpleRuns) <= trials.Left - Slack;

    /// <summary>Fresh runs of one staffing; null if they were interrupted.</summary>
    private StaffCheck? Check(Staffing staffing, double length)
    {
        if (trials.Interrupted)
        {
            return null;
        }

        double confidence = trials.Settings.Confidence;
        double level = 1 - 2 * (1 - confidence) / Attempts;
        StaffCheck Read(int _, RunSet set) => StaffCheck.Of(requirements, set, confidence, level);
        var key = trials.Key("check", trials.Count);
        return trials.Together([ScenarioOf(staffing)], length, Trials.AmpleRuns, key, Read, CheckProgress)?[0];
    }
}
