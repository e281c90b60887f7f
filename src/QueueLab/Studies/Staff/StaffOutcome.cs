namespace QueueLab;

/// <summary>What fresh runs say of one requirement.</summary>
/// <param name="Of">The requirement.</param>
/// <param name="Estimate">Its measure.</param>
/// <param name="Margin">Its <see cref="Condition.Margin"/>.</param>
internal sealed record StaffVerdict(Requirement Of, Estimate Estimate, double Margin)
{
    public bool IsMissed => Margin <= -1;

    /// <summary>For one that is not confirmed: whether it is far inside its limit, with too wide an interval.</summary>
    public bool IsTooFewRuns => Of.HasRoom(Estimate.Value) && !Of.IsTelling(Estimate.Value);
}

/// <summary>What fresh runs say of one staffing.</summary>
/// <param name="Scenario">The model with that staffing.</param>
/// <param name="Estimates">One for each requirement.</param>
/// <param name="Margins">Each one's <see cref="Condition.Margin"/>.</param>
/// <param name="Warnings">Reasons to doubt the runs.</param>
internal sealed record StaffCheck(Scenario Scenario, Estimate[] Estimates, double[] Margins, Warning[] Warnings)
{
    public bool Passes => Margins.All(margin => margin >= 1);

    /// <param name="requirements">What is to be met.</param>
    /// <param name="runs">The fresh runs.</param>
    /// <param name="confidence">The level of the intervals that are shown.</param>
    /// <param name="level">That of the intervals that decide.</param>
    public static StaffCheck Of(Requirement[] requirements, RunSet runs, double confidence, double level)
    {
        var estimator = runs.Estimator;
        Estimate[] estimates = [.. requirements.Select(one => estimator.Estimate(one.Measure, confidence))];
        double Margin(Requirement one, Estimate estimate) => one.IsGuide || (one.IsRare && !estimate.IsKnown)
            ? double.PositiveInfinity
            : one.Condition.Margin(estimator.Interval(one.Measure, level));

        // Spare servers make lateness rare in some intervals, which is no reason for doubt.
        var warnings = requirements.Where((one, i) => !one.IsGuide && estimates[i].IsKnown)
            .SelectMany(one => RunWarnings.OfRuns(estimator, one.Measure))
            .DistinctBy(warning => warning.Id);
        return new(runs.Scenario, estimates, [.. requirements.Zip(estimates, Margin)], [.. warnings]);
    }

    public IEnumerable<StaffVerdict> Unconfirmed(Requirement[] requirements) => requirements
        .Select((one, i) => new StaffVerdict(one, Estimates[i], Margins[i]))
        .Where(one => !(one.Margin >= 1));
}

/// <summary>What a search for staff found.</summary>
/// <param name="Staffing">The answer.</param>
/// <param name="Requirements">What it had to meet.</param>
internal sealed record StaffOutcome(Staffing Staffing, Requirement[] Requirements)
{
    /// <summary>Null if the study was interrupted before it.</summary>
    public StaffCheck? Check { get; init; }

    /// <summary>The share of the staff that is there only so that the limits could be confirmed.</summary>
    public double PriceOfSafety { get; init; }

    /// <inheritdoc cref="Demand.Work"/>
    public double Work { get; init; }

    public required ErlangStaffing Erlang { get; init; }

    /// <summary>The servers that Erlang C asks for, or the cheapest shifts that give them.</summary>
    public Staffing? ErlangStaffing { get; init; }

    public StaffCheck? ErlangCheck { get; init; }
}
