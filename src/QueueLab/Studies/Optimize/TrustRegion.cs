namespace QueueLab;

/// <summary>
/// Moves the continuous parameters downhill, by quadratic models through runs on common random numbers. The runs grow
/// as it closes in, as in Shashaani, Hashemi and Pasupathy (2018).
/// </summary>
/// <remarks>The constants are judgements. The optima in the benchmark's "decisions" test them.</remarks>
internal sealed class TrustRegion(Landscape landscape, double[] start, SharedRuns effort)
{
    // Steps, on the scale on which a range is 1 long.
    private const double FirstStep = 0.15;
    private const double LongestStep = 0.25;
    private const double ShortestStep = 1e-5;

    // A step grows while it leads on the same way, and is cut where it turns back or leads to something worse.
    private const double Growth = 1.4;
    private const double Cut = 0.6;

    // It is cut harder where the model does not fit.
    private const double MisfitCut = 0.4;

    // A move keeps this share of every station's spare capacity.
    private const double SpareKept = 0.4;
    private const int MostHalvings = 6;

    // A move of less than a step has found a bottom, and so has one that gains less than this share of the cost.
    // Steps that are shorter than the second number must gain less in proportion.
    private const double SmallGain = 0.001;
    private const double FairStep = 0.05;

    private const int MostRounds = 30;

    // The search stops short of saturation once so many moves in one descent could not be simulated.
    private const int MostRefusals = 3;

    // A condition on parameters is not chased past this load.
    private const double HeaviestChase = 0.99;

    // After each of the first so many bottoms the steps shrink. After each of all, the runs are doubled.
    private const int ShrinkingLevels = 2;
    private const double Shrinking = 0.7;
    private const double LevelGrowth = 2;
    private const int MostLevels = 14;

    // Steps that noise has cut would stay too short to see through it. So longer runs start with at least this share
    // of the longest step that nothing else has ruled out.
    private const double Restored = 0.45;

    // The answer keeps so many standard errors from each limit: 2.2 to pass the confirmation, and 2.8 because that and
    // these runs both have errors. Where there is no noise it keeps a share of the limit.
    private const double SafetyErrors = 5;
    private const double LeastSafety = 1e-6;
    private const double MostGrowth = 8;
    private const int MostSafetyStages = 12;

    // The model's word is taken for a last move that changes each limited measure by at most so many margins.
    private const double UncheckedMargins = 4;

    private readonly double[] fitting = [.. landscape.Problem.Continuous.Select(_ => FirstStep)];
    private double[] steps = [.. landscape.Problem.Continuous.Select(_ => FirstStep)];
    private double[] lastMove = new double[landscape.Problem.Continuous.Length];
    private double[] centre = start;
    private LocalModel? model;
    private bool hasFitted;
    private bool isAtSaturation;

    /// <summary>The best that it knows; null if it could not simulate even its start.</summary>
    public Outlook? Best { get; private set; }

    /// <summary>Whether it has found a bottom that longer runs hardly move.</summary>
    public bool HasConverged { get; private set; }

    /// <summary>The steps that showed <see cref="Best"/> to be safely within its limits; null if none did.</summary>
    public double? VouchingSteps { get; private set; }

    /// <summary>The share of the cost that is paid for keeping clear of the limits.</summary>
    public double PriceOfSafety { get; private set; }

    /// <summary>Whether the settings at which it stands go into the search's path.</summary>
    public bool IsShown { get; set; }

    public double Steps => effort.Steps;

    private Problem Problem => landscape.Problem;

    /// <summary>
    /// Goes to a bottom on the present random numbers, and gives what that gained. That is infinite if it found none,
    /// and null if the runs could not be made.
    /// </summary>
    public double? Descend()
    {
        double gain = 0;
        int refusals = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            if (Fit() is not { } here)
            {
                return null;
            }

            var best = model!.Best();
            double[] next = Toward(best.Move);
            gain += Math.Max(0, best.Gain);
            if (!CanGoTo(next))
            {
                bool isLittleLost = best.Gain < StudySettings.DefaultPrecision && landscape.Meets(here);
                isAtSaturation = ++refusals == MostRefusals || isLittleLost;
                if (isAtSaturation)
                {
                    return landscape.RanOut ? null : gain;
                }

                Resize(_ => Cut);
                continue;
            }

            // A bottom is put to the test, unless one that passed has hardly moved since.
            bool isBottom = IsBottom(best, next);
            bool isKnown = isBottom && hasFitted && gain < landscape.Resolution / 2;
            bool? hasEnded = isKnown ? true : Try(best.Move, next, here, isBottom);
            if (hasEnded is null)
            {
                return null;
            }

            if (hasEnded.Value)
            {
                hasFitted |= isBottom;
                centre = isBottom ? next : here.Setting;
                Best = isBottom ? best.Outlook : here;
                return gain;
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>Goes to a bottom again and again, on fresh and longer runs, until that gains next to nothing.</summary>
    public void Refine()
    {
        double lastGain = double.PositiveInfinity;
        for (int level = 0; level < MostLevels; level++)
        {
            var before = effort;
            effort = landscape.Fresh(level == 0 ? effort.Steps : LevelGrowth * effort.Steps);
            RestoreSteps();
            if (Descend() is not { } gain)
            {
                effort = before;
                break;
            }

            if (isAtSaturation || (level >= ShrinkingLevels && gain < landscape.Tolerance / 2))
            {
                HasConverged = true;
                return;
            }

            if (level < ShrinkingLevels)
            {
                Resize(_ => Shrinking);
            }
            else
            {
                lastGain = gain;
            }
        }

        // Where the budget ends the search, a last gain that is well within the precision will do.
        HasConverged = lastGain < (landscape.Trials.Settings.Target ?? StudySettings.DefaultPrecision) / 2;
    }

    /// <summary>
    /// Backs away from the limits, just far enough for fresh runs to confirm them. Only the centre is simulated, until
    /// that costs next to nothing.
    /// </summary>
    /// <param name="share">The most of the budget that one stage may take.</param>
    public void MakeSafe(double share)
    {
        if (model is null || Problem.Limits is [] || isAtSaturation)
        {
            return;
        }

        double length = LevelGrowth * effort.Steps;
        for (int stage = 0; stage < MostSafetyStages && landscape.Prepare([centre]) is [{ } scenario]; stage++)
        {
            double most = length * share / landscape.Trials.Price([scenario], length, Trials.AmpleRuns);
            var runs = landscape.Fresh(Math.Min(length, most), Trials.AmpleRuns);
            if (landscape.Simulate([centre], runs) is not [{ } here])
            {
                return;
            }

            model.PassThrough(here);
            double[] margins = [.. Problem.Limits.Zip(here.Errors, MarginOf)];
            var bold = model.Best().Outlook;
            var (move, safe, _) = model.Best(margins);
            double[] next = Toward(move);
            if (!CanGoTo(next))
            {
                return;
            }

            centre = next;
            Best = safe with { Setting = centre };
            bool isSafe = landscape.Meets(safe) && SettingArrays.Comparer.Equals(centre, safe.Setting);
            VouchingSteps = isSafe ? here.Steps : null;
            PriceOfSafety = Math.Max(0, safe.Cost - bold.Cost) / model.CostSize;
            if (!landscape.Meets(bold))
            {
                return;
            }

            bool isCheap = isSafe && PriceOfSafety <= landscape.Tolerance;
            bool canGrow = here.Steps > 1 && most >= 1.5 * here.Steps;
            bool IsFar(int i) => Math.Abs(safe.Limited[i] - here.Limited[i]) > UncheckedMargins * margins[i];
            if (!isCheap && canGrow)
            {
                // The price falls as the square root of the runs' length.
                double growth = 1.2 * Math.Pow(PriceOfSafety / landscape.Tolerance, 2);
                length = here.Steps * (double.IsNaN(growth) ? MostGrowth : Math.Clamp(growth, LevelGrowth, MostGrowth));
            }
            else if (!Enumerable.Range(0, margins.Length).Any(IsFar))
            {
                return;
            }
        }
    }

    private static double MarginOf(Condition limit, double error) =>
        Math.Max(SafetyErrors * error, LeastSafety * Math.Abs(limit.Limit));

    private static double Factor(double move, double before)
    {
        if (Math.Abs(move) < 1 || before == 0)
        {
            return 1;
        }

        return move * before > 0 ? Growth : Cut;
    }

    /// <summary>Makes the model about the centre, and gives the sample there; null if it cannot be simulated.</summary>
    private Sample? Fit()
    {
        var stencil = QuadraticStencil.Near(Problem, centre, steps);
        double[][] settings = [stencil.Centre, .. stencil.Moves.Select(stencil.At)];
        if (landscape.Simulate(settings, effort) is not [{ } here, .. var around])
        {
            return null;
        }

        Stand(here);
        model = new(landscape, stencil, here, around) { Origin = stencil.To(centre) };
        RuleOut(i => stencil.Steps[i] < steps[i], stencil.Steps);
        steps = stencil.Steps;
        return here;
    }

    private bool IsBottom(ModelMove best, double[] next)
    {
        bool isShort = best.Move.All(part => Math.Abs(part) < 1);
        bool isSlight = best.Gain < SmallGain * Math.Min(1, steps.Max() / FairStep) && landscape.Meets(best.Outlook);
        return (isShort || isSlight) && SettingArrays.Comparer.Equals(next, best.Outlook.Setting);
    }

    /// <summary>
    /// Simulates a move, and gives whether the descent ends: at a bottom where the model holds, or in the noise. If
    /// not, it makes the move unless that is worse, and sets the next steps. Null if the runs could not be made.
    /// </summary>
    private bool? Try(double[] move, double[] next, Sample here, bool isBottom)
    {
        // A quadratic passes through its own points whatever the truth, so it is tested between them.
        double[][] halfway = isBottom ? [.. steps.Select((_, i) => model!.Stencil.Halfway(i))] : [];
        if (landscape.Simulate([next, .. halfway], effort) is not [var there, .. var between])
        {
            return null;
        }

        bool isWorse = there is null || IsWorse(there, here);
        if (isBottom)
        {
            bool Misfits(int i) => steps[i] > ShortestStep && between[i] is { } sample && model!.Misses(i, sample);
            bool[] misfits = [.. steps.Select((_, i) => Misfits(i))];
            bool isFalse = there is null || (isWorse && model!.IsClearlyDearer(there));
            if (misfits.Contains(true))
            {
                Resize(i => misfits[i] ? MisfitCut : 1);
                RuleOut(i => misfits[i], steps);
            }
            else if (isFalse && steps.Max() > ShortestStep)
            {
                Resize(_ => Cut);
            }
            else
            {
                return true;
            }
        }
        else if (isWorse && there is not null && model!.CostsTheSame(there) && landscape.Meets(there))
        {
            // Shorter steps would only see less through the noise. It takes longer runs.
            return true;
        }
        else
        {
            Resize(i => isWorse ? Cut : Factor(move[i], lastMove[i]));
        }

        lastMove = move;
        if (!isWorse)
        {
            centre = next;
            Stand(there!);
        }

        return false;
    }

    private void Resize(Func<int, double> factor) =>
        steps = [.. steps.Select((step, i) => Math.Clamp(step * factor(i), ShortestStep, LongestStep))];

    /// <summary>Notes that on some axes no step longer than these will do, however long the runs.</summary>
    private void RuleOut(Func<int, bool> isMeant, double[] longest)
    {
        foreach (int i in Enumerable.Range(0, steps.Length).Where(isMeant))
        {
            fitting[i] = Math.Min(fitting[i], longest[i]);
        }
    }

    private void RestoreSteps()
    {
        double[] restored = [.. steps.Zip(fitting, (step, longest) => Math.Max(step, Restored * longest))];
        hasFitted &= restored.SequenceEqual(steps);
        steps = restored;
    }

    private bool CanGoTo(double[] setting)
    {
        bool isHeavy = Problem.LoadsAt(setting)!.Any(load => load > HeaviestChase);
        return !(isHeavy && Problem.FormulaViolation(setting) > 0) && landscape.Prepare([setting]) is [not null];
    }

    private void Stand(Sample here)
    {
        Best = here;
        if (IsShown)
        {
            landscape.StandAt(here);
        }
    }

    /// <summary>
    /// A filter (Fletcher and Leyffer 2002): a move must lower the cost or the violation, and not raise that much.
    /// </summary>
    private bool IsWorse(Sample there, Sample here)
    {
        double Violation(Sample sample)
        {
            var (formulas, limits, _) = landscape.Rank(sample with { Errors = new double[sample.Errors.Length] });
            return formulas + limits;
        }

        double rise = Violation(there) - Violation(here);
        return (rise >= 0 && there.Cost >= here.Cost) || rise > 0.5;
    }

    /// <summary>As much of a move as is safe to make.</summary>
    private double[] Toward(double[] move)
    {
        var stencil = model!.Stencil;
        return Enumerable.Range(0, MostHalvings)
            .Select(halvings => stencil.At([.. move.Select(part => Math.ScaleB(part, -halvings))]))
            .FirstOrDefault(setting => Problem.KeepsSpare(setting, stencil.Centre, SpareKept), stencil.Centre);
    }
}
