namespace QueueLab;

/// <summary>A comparison that drops alternatives as it goes: for a margin, or for too many to read in pairs.</summary>
/// <remarks>The constants are judgements.</remarks>
/// <param name="trials">Runs the stages.</param>
/// <param name="names">Each alternative's.</param>
/// <param name="margin">The difference that does not matter; null for one within the study's precision.</param>
internal sealed class ScreenedComparison(Trials trials, string[] names, double? margin)
{
    // The first stage takes this share of the budget, or of the cap if that is less. It is enough to meet a rare branch
    // in a model that is cheap to run.
    private const double FirstShare = 0.01;

    // Each alternative has more runs only while the shortest first stage takes no more than this share.
    private const double AmpleShare = 0.05;

    // If the shortest first stage takes this share of what is left, there can be no second, and it takes all.
    private const double OnlyStageShare = 0.4;

    // Shares that add up to 1 may pass it by so much in rounding.
    private const double Rounding = 1e-9;

    // The methods paragraph lists only so many models.
    private const int MostListed = 100;

    private StudySettings Settings => trials.Settings;

    public static Fact Goal(double margin) => new("Goal", $"a choice within {Digits.Given(margin)} of the best");

    /// <summary>Refuses a budget that cannot pay for the first stage.</summary>
    public static void RequireAffordable(StudySettings settings, Scenario[] alternatives)
    {
        Scenario[] foreseen = [.. alternatives.Select(one => WarmUpFinder.Foresee(one, settings))];
        if (EqualRuns.Price(settings, foreseen, steps: 0, Trials.FewRuns) > 1 + Rounding)
        {
            throw TooSmall(settings, foreseen);
        }
    }

    public Comparison Run(Scenario[] alternatives)
    {
        RequireAffordable(Settings, alternatives);
        var prepared = trials.Prepare(alternatives, sharers: alternatives.Length);
        var measure = alternatives[0].Measures[0];
        var screening = new Screening(trials, trials.Interrupted ? alternatives : prepared, measure);
        if (!trials.Interrupted)
        {
            trials.LearnPrice(prepared[0]);
            bool isAmple = trials.Price(prepared, steps: 0, Trials.AmpleRuns) <= AmpleShare;
            int runs = isAmple ? Trials.AmpleRuns : Trials.FewRuns;
            screening.Run(FirstSteps(prepared, runs), runs, keep: 0, MarginOf, IsPrecise);
        }

        return Conclude(screening, alternatives);
    }

    private static InvalidOperationException TooSmall(StudySettings settings, Scenario[] alternatives)
    {
        var budget = settings.Budget;
        double steps = EqualRuns.Lay(settings, alternatives, steps: 0, Trials.FewRuns).Sum(one => one.PilotSteps);
        return Refusal.Operation(
            $"The shortest runs of {Digits.Count(alternatives.Length)} alternatives take about " +
            $"{Digits.Count(Digits.Significant(steps, 2))} {settings.Horizon.StepsName}, which is more than " +
            $"{budget.Name} allows. {budget.AllowMore}, several times that many, or compare fewer.");
    }

    private double MarginOf(Screening.Entry leader) => margin ?? (Settings.Target ?? 0) * leader.Size;

    private bool IsPrecise(Screening.Entry leader) =>
        Settings.Precision is not { } asked || StoppingRule.Precision(leader.Value, leader.Floor) <= asked;

    /// <summary>The steps for each alternative in the first stage.</summary>
    private double FirstSteps(Scenario[] prepared, int runs)
    {
        double least = trials.Price(prepared, steps: 0, runs);
        if (least > trials.Left + Rounding)
        {
            throw TooSmall(Settings, prepared);
        }

        if (least >= OnlyStageShare * trials.Left)
        {
            return trials.StepsWithin(trials.Left, prepared, double.PositiveInfinity, runs);
        }

        var cap = new Budget(Settings.Horizon);
        double ofBudget = 1 / prepared.Sum(one => 1 / trials.StepsFor(one, FirstShare));
        return Math.Min(ofBudget, FirstShare / prepared.Sum(cap.SharePerStep));
    }

    private Comparison Conclude(Screening screening, Scenario[] alternatives)
    {
        double confidence = Settings.Confidence;
        double level = (1 + screening.Level) / 2;
        Estimate Value(int i) => screening.Last(i) is { } entry
            ? entry.Value.Jointly(confidence).Warn(entry.Warnings)
            : Estimate.Unknown(confidence);
        Estimate Difference(int i, int j) => screening.Difference(i, j, level).Jointly(confidence);

        var leader = screening.Last(screening.Leader);
        bool isWithinMargin = leader is { IsTrusted: true } && screening.Rivals.Length == 0;
        bool hasBest = isWithinMargin && (margin is not null || screening.Survivors.Length == 1);
        List<Fact> facts = [];
        if (isWithinMargin && !hasBest)
        {
            facts.Add(new("Leader", $"within {Digits.Of(MarginOf(leader!), 2)} of the best"));
        }

        if (margin is { } within)
        {
            facts.Add(Goal(within));
        }

        string stages = screening.Stages == 1 ? "1 stage" : $"{Digits.Count(screening.Stages)} stages";
        facts.Add(new(
            "Method",
            $"screening in {stages}, each on fresh common random numbers. The values' intervals all hold at once"));

        var warnings = leader is null ? [] : Doubts(screening).Concat(Shortfalls(screening, leader, isWithinMargin));
        var account = trials.Account(warnings, [.. alternatives.Take(MostListed)]);
        Estimate[] values = [.. alternatives.Select((_, i) => Value(i))];
        return new(account, alternatives, values, Difference, screening.Survivors, hasBest)
        {
            Margin = margin,
            Facts = [.. facts],
        };
    }

    /// <summary>Those of all, since one that was dropped on doubtful runs may have been the best.</summary>
    private IEnumerable<Warning> Doubts(Screening screening)
    {
        (Func<string>, IEnumerable<Warning>) Placed(int i) => (() => $"\"{names[i]}\"", screening.Last(i)!.Warnings);
        var leaderFirst = screening.Survivors.Union(Enumerable.Range(0, names.Length));
        return ManyWarnings.Summed(leaderFirst.Select(Placed), "alternatives");
    }

    private IEnumerable<Warning> Shortfalls(Screening screening, Screening.Entry leader, bool isWithinMargin)
    {
        if (trials.Interrupted)
        {
            yield break;
        }

        if (!isWithinMargin && (margin is not null || Settings.Target is not null))
        {
            string bound = margin is null ? "the precision" : "the margin";
            string wayOut = margin is null ? "say what difference does not matter, with Margin" : "give a wider Margin";
            yield return new(
                WarningId.Undecided,
                $"It cannot be told that the leader is within {bound} of the best: " +
                $"{Digits.Count(screening.Rivals.Length)} may be better by more. {trials.WhyEnded} Or {wayOut}.");
        }
        else if (!screening.IsDecided && Settings.Precision is not null)
        {
            double precision = StoppingRule.Precision(leader.Value, leader.Floor);
            yield return StoppingRule.NotReached(Settings, precision, trials.Effort);
        }
    }
}
