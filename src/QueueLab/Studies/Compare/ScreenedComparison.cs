namespace QueueLab;

/// <summary>A comparison that drops alternatives as it goes: for a margin, or for more than can be read in all pairs.</summary>
/// <remarks>The constants are judgements.</remarks>
internal static class ScreenedComparison
{
    // The share of the budget for the first stage. It is enough to meet a rare branch in a model that is cheap to run.
    private const double FirstShare = 0.01;

    // Each alternative has more runs only while the shortest first stage takes no more than this share.
    private const double AmpleShare = 0.05;

    // The methods paragraph lists only so many models.
    private const int MostListed = 100;

    /// <summary>Refuses a budget that cannot pay for the first stage.</summary>
    public static void RequireAffordable(StudySettings settings, Scenario[] alternatives)
    {
        Scenario[] foreseen = [.. alternatives.Select(one => WarmUpFinder.Foresee(one, settings))];
        RequireAffordable(settings, foreseen, left: 1);
    }

    public static Comparison Run(StudySettings settings, StageRunner runner, Scenario[] alternatives, double? margin)
    {
        RequireAffordable(settings, alternatives);
        var trials = new Trials(settings, runner);
        var prepared = trials.Prepare(alternatives, sharers: alternatives.Length);
        var screening = new Screening(trials, trials.Interrupted ? alternatives : prepared, alternatives[0].Measures[0]);
        double precision = settings.Target ?? 0;
        double MarginOf(Screening.Entry leader) => margin ?? precision * leader.Size;
        bool IsPrecise(Screening.Entry leader) =>
            settings.Precision is not { } asked || StoppingRule.Precision(leader.Value, leader.Floor) <= asked;

        if (!trials.Interrupted)
        {
            RequireAffordable(settings, prepared, trials.Left);
            trials.LearnPrice(prepared[0]);
            int runs = trials.Price(prepared, 0, Trials.AmpleRuns) <= AmpleShare ? Trials.AmpleRuns : Trials.FewRuns;
            double steps = 1 / prepared.Sum(one => 1 / trials.StepsFor(one, FirstShare));
            screening.Run(steps, runs, keep: 0, MarginOf, IsPrecise);
        }

        double level = (1 + screening.Level) / 2;
        Estimate Value(int i) => screening.Last(i) is { } entry
            ? entry.Value.Jointly(settings.Confidence).Warn(entry.Warnings)
            : Estimate.Unknown(settings.Confidence);
        Estimate Difference(int i, int j) => screening.Difference(i, j, level).Jointly(settings.Confidence);

        var leader = screening.Last(screening.Leader);
        bool isWithinMargin = leader is { IsTrusted: true } && screening.Rivals.Length == 0;
        var account = trials.Account(Warnings(trials, screening, isWithinMargin, margin), alternatives[..Math.Min(MostListed, alternatives.Length)]);
        Estimate[] values = [.. alternatives.Select((_, i) => Value(i))];
        bool hasBest = isWithinMargin && (margin is not null || screening.Survivors.Length == 1);
        return new(account, alternatives, values, Difference, screening.Survivors, hasBest)
        {
            Margin = margin,
            Facts =
            [
                .. isWithinMargin && !hasBest ? [Nearly(MarginOf(leader!))] : Array.Empty<Fact>(),
                new("Method", $"screening in {Digits.Count(screening.Stages)} stage{(screening.Stages == 1 ? "" : "s")}, " +
                    "each on fresh common random numbers. The values' intervals all hold at once"),
            ],
        };
    }

    private static Fact Nearly(double margin) => new("Leader", $"within {Digits.Of(margin, 2)} of the best");

    private static void RequireAffordable(StudySettings settings, Scenario[] alternatives, double left)
    {
        double price = EqualRuns.Price(settings, alternatives, steps: 0, Trials.FewRuns);
        if (price > left)
        {
            var budget = settings.Budget;
            double steps = price / alternatives.Average(budget.SharePerStep);
            throw Refusal.Operation(
                $"The shortest runs of {Digits.Count(alternatives.Length)} alternatives take about " +
                $"{Digits.Count(Digits.Significant(steps, 2))} {settings.Horizon.StepsName}, which is more than " +
                $"{budget.Name} allows. {budget.AllowMore}, several times that many, or compare fewer.");
        }
    }

    private static IEnumerable<Warning> Warnings(Trials trials, Screening screening, bool isWithinMargin, double? margin)
    {
        if (screening.Last(screening.Leader) is not { } leader)
        {
            yield break;
        }

        // An alternative that was dropped on doubtful runs may have been the best.
        var all = Enumerable.Range(0, screening.Count).SelectMany(i => screening.Last(i)!.Warnings);
        foreach (var warning in leader.Warnings.Concat(all).DistinctBy(warning => warning.Id))
        {
            yield return warning;
        }

        if (!isWithinMargin && !trials.Interrupted && (margin is not null || trials.Settings.Target is not null))
        {
            string wayOut = margin is null ? "Or say what difference does not matter, with Margin." : "Or give a wider Margin.";
            yield return new(
                WarningId.Undecided,
                $"It cannot be told that the leader is within {(margin is null ? "the precision" : "the margin")} of the best: " +
                $"{Digits.Count(screening.Rivals.Length)} may be better by more. {trials.WhyEnded} {wayOut}");
        }
        else if (!screening.IsDecided && !trials.Interrupted && trials.Settings.Precision is not null)
        {
            double precision = StoppingRule.Precision(leader.Value, leader.Floor);
            yield return StoppingRule.NotReached(trials.Settings, precision, trials.Effort);
        }
    }
}
