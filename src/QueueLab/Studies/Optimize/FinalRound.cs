namespace QueueLab;

/// <summary>Screens a search's finalists, and confirms the winner on fresh random numbers.</summary>
/// <remarks>
/// An answer is feasible only if every condition passes its own one-sided test, so the risk need not be shared among
/// the conditions (Berger 1982), only among the attempts. The constants are judgements.
/// </remarks>
internal sealed class FinalRound
{
    private const int Attempts = 3;

    // A confirmation plans for each limit to be so many standard errors away, and for the cost's variance to be this much
    // more than was seen.
    private const double PlannedErrors = 4.5;
    private const double Overshoot = 1.7;

    // It takes at least the first share of a cap, which meets rare branches, and at most the second of what is left.
    private const double LeastShare = 0.01;
    private const double MostShare = 0.6;

    private readonly Landscape landscape;
    private readonly Finalist[] finalists;
    private readonly Scenario[] scenarios;
    private readonly Screening screening;

    /// <param name="landscape">Where to simulate.</param>
    /// <param name="all">The search's best first.</param>
    /// <param name="steps">For each in the first stage.</param>
    /// <param name="keep">The share of the budget to leave for the confirmation.</param>
    public FinalRound(Landscape landscape, Finalist[] all, double steps, double keep)
    {
        this.landscape = landscape;
        double least = all.Min(one => Problem.FormulaViolation(one.Setting));
        all = Array.FindAll(all, one => Problem.FormulaViolation(one.Setting) <= least);
        Fallback = all[0].Setting;
        var ready = all.Zip(landscape.Prepare([.. all.Select(one => one.Setting)])).Where(one => one.Second is not null).ToArray();

        // The search's own best goes on alone, if no more can be paid for.
        double Price(int count) => Trials.Price([.. ready.Take(count).Select(one => one.Second!)], steps, Trials.FewRuns);
        ready = ready.Length > 0 && Price(ready.Length) > Trials.Left - keep ? ready[..1] : ready;
        finalists = [.. ready.Select(one => one.First)];
        scenarios = [.. ready.Select(one => one.Second!)];
        screening = new(Trials, scenarios, Problem.Cost)
        {
            Conditions = Problem.Limits,
            Vouched = Enumerable.Range(0, finalists.Length).Where(i => finalists[i].VouchingSteps is not null).ToHashSet(),
        };
        if (ready.Length > 0)
        {
            int runs = Price(ready.Length) * 4 < Trials.Left - keep ? Trials.AmpleRuns : Trials.FewRuns;
            screening.Run(steps, runs, keep, leader => landscape.Tolerance * leader.Size, _ => true);
        }
    }

    /// <summary>Those that may be the best, with the winner first.</summary>
    public Finalist[] Survivors => [.. screening.Survivors.Select(i => finalists[i])];

    /// <summary>Whether another has beaten the search's own best.</summary>
    public bool IsUpset => screening.Stages > 0 && screening.Leader != 0 && screening.Last(screening.Leader)!.IsTrusted;

    private double[] Fallback { get; }

    private Problem Problem => landscape.Problem;

    private Trials Trials => landscape.Trials;

    public Optimum Confirm()
    {
        if (screening.Stages == 0)
        {
            return Optimum.Unconfirmed(Problem, landscape.Path is [.., var last] ? last.Setting : Fallback, Trials.Settings.Confidence);
        }

        int chosen = screening.Leader;
        double steps = Math.Max(finalists[chosen].VouchingSteps ?? 0, Needed(chosen));
        Optimum? found = null;
        for (int attempt = 1; attempt <= Attempts && Attempt(chosen, steps, attempt) is var (next, measured); attempt++)
        {
            // A confirmed answer is never given up for one that is not.
            found = found is { Feasible: true } && !next.Feasible ? found : next;
            if (measured == 1 || (found.Feasible && !(found.Precision > Trials.Settings.Target)))
            {
                break;
            }

            bool isOver = next.Margins.Any(margin => margin < 0);
            int? safer = Safer(chosen);
            if (safer is { } other && (isOver || (attempt == Attempts - 1 && !next.Feasible)))
            {
                chosen = other;
                steps = Needed(other);
            }
            else if (next.Margins.Any(margin => margin <= -1))
            {
                break;
            }
            else
            {
                steps = measured * (next.Feasible ? Overshoot * Math.Pow(next.Precision / Trials.Settings.Target!.Value, 2) : 4);
            }
        }

        found ??= Optimum.Unconfirmed(Problem, finalists[chosen].Setting, Trials.Settings.Confidence);
        int answer = Array.FindIndex(finalists, one => one.Setting == found.Setting);
        Tie TieOf(int i) => new(finalists[i].Setting, screening.Difference(i, answer, screening.Level), screening.Last(i)!.IsTrusted)
        {
            MayBeBetter = answer == screening.Leader ? screening.Rivals.Contains(i) || IsBetterOnLimit(i) : i == screening.Leader,
        };
        return found with { Ties = [.. screening.Survivors.Where(i => i != answer).Select(TieOf)], Compared = finalists.Length - 1 };
    }

    private bool IsBetterOnLimit(int finalist) => screening.Last(finalist) is { IsOnLimit: true, IsTrusted: false } entry
        && screening.Difference(finalist, screening.Leader, screening.Level).Low < -landscape.Tolerance * entry.Size;

    /// <summary>The cheapest other finalist that the screening itself has shown to meet the conditions.</summary>
    private int? Safer(int chosen)
    {
        bool IsClear(int i) => Problem.Limits.Zip(screening.Last(i)!.Limited).All(at => at.First.Margin(at.Second) >= 1);
        return Enumerable.Range(0, finalists.Length).Where(i => i != chosen && IsClear(i))
            .OrderBy(i => screening.Difference(i, chosen, screening.Level).Value)
            .Cast<int?>()
            .FirstOrDefault();
    }

    /// <summary>The steps that should give the cost its precision, and settle each condition.</summary>
    private double Needed(int finalist)
    {
        var entry = screening.Last(finalist)!;
        if (Trials.Settings.Target is not { } target)
        {
            return double.MaxValue;
        }

        double precision = entry.Cost.Own.ToMean().ToEstimate(Trials.Settings.Confidence).HalfWidth / Math.Max(entry.Size, double.Epsilon);
        var ofLimits = finalists[finalist].VouchingSteps is not null || entry.Fails
            ? []
            : Problem.Limits.Zip(entry.Limited, (limit, at) => Math.Pow(PlannedErrors * at.StandardError / limit.Excess(at.Value), 2));
        double growth = ofLimits.Append(Overshoot * Math.Pow(precision / target, 2)).Where(factor => !double.IsNaN(factor)).DefaultIfEmpty(1).Max();
        return Math.Max(Math.Min(growth, 1e12) * entry.Steps, Trials.StepsFor(scenarios[finalist], LeastShare));
    }

    /// <summary>Null if it was interrupted, or the budget is spent.</summary>
    private (Optimum Found, double Measured)? Attempt(int finalist, double steps, int number)
    {
        Scenario[] one = [scenarios[finalist]];
        double some = screening.Last(finalist)!.Steps;
        double share = (number == Attempts || Problem.Limits is [] ? 1 : MostShare) * Trials.Left;
        int runs = Trials.Price(one, steps: 0, Trials.AmpleRuns) <= share ? Trials.AmpleRuns : Trials.FewRuns;
        double overhead = Trials.Price(one, steps: 0, runs);
        if (number > 1 && overhead > share)
        {
            return null;
        }

        // A price is a straight line in the steps, once the runs are past their shortest.
        double perStep = (Trials.Price(one, 2e3 * some, runs) - Trials.Price(one, 1e3 * some, runs)) / (1e3 * some);
        steps = Math.Min(steps, perStep > 0 ? Math.Max(0, share - overhead) / perStep : 1);
        double level = 1 - 2 * (1 - Trials.Settings.Confidence) / Attempts;
        (Optimum, double) Read(int _, RunSet set) => (Optimum.Of(Problem, finalists[finalist].Setting, set, Trials.Settings.Confidence, level), set.Measured);
        return Trials.Together(one, steps, runs, Trials.Key("confirmation", number), Read, part: 0.8)?[0];
    }
}
