namespace QueueLab;

/// <summary>
/// Moves the continuous parameters downhill, by quadratic models through runs on common random numbers. The runs grow as
/// it closes in, as in Shashaani, Hashemi and Pasupathy (2018).
/// </summary>
/// <remarks>The constants are judgements. The optima in the benchmark's "decisions" test them.</remarks>
internal sealed class TrustRegion(Landscape landscape, double[] start, SharedRuns effort)
{
    // Steps, on the scale on which a range is 1 long: the first and the longest.
    private const double FirstStep = 0.15;
    private const double LongestStep = 0.25;

    // A step grows while it leads on the same way, and is cut where it turns back or leads to something worse.
    private const double Growth = 1.4;
    private const double Cut = 0.6;

    // The model is believed for so many steps. A move that is within the second number has found a bottom.
    private const double Reach = 1.5;
    private const double Inside = 1;

    // A move keeps this share of every station's spare capacity.
    private const double SpareKept = 0.4;
    private const int MostHalvings = 6;

    // A round that gains less than this share of the cost has found a bottom too.
    private const double SmallGain = 0.001;

    private const int MostRounds = 20;

    // After each of the first so many bottoms the steps shrink. After each of all, the runs are doubled.
    private const int ShrinkingLevels = 2;
    private const double Shrinking = 0.7;
    private const double LevelGrowth = 2;
    private const int MostLevels = 14;

    // The answer keeps so many standard errors from each limit: 2.2 to pass the confirmation, and 2.8 because that and
    // these runs both have errors.
    private const double SafetyErrors = 5;
    private const double MostGrowth = 8;

    private double[] steps = [.. landscape.Problem.Continuous.Select(_ => FirstStep)];
    private double[] lastMove = new double[landscape.Problem.Continuous.Length];
    private double[] centre = start;
    private LocalModel? model;

    /// <summary>The best that it knows; null if it could not simulate even its start.</summary>
    public Outlook? Best { get; private set; }

    /// <summary>Whether it has found a bottom that longer runs hardly move.</summary>
    public bool HasConverged { get; private set; }

    /// <summary>What the runs measured that showed <see cref="Best"/> to be safely within its limits; null if none did.</summary>
    public double? VouchingSteps { get; private set; }

    /// <summary>The share of the cost that is paid for keeping clear of the limits.</summary>
    public double PriceOfSafety { get; private set; }

    /// <summary>Whether the settings at which it stands go into the search's path.</summary>
    public bool IsShown { get; set; }

    public double Steps => effort.Steps;

    private Problem Problem => landscape.Problem;

    /// <summary>Goes to a bottom on the present random numbers. Gives what that gained, or null if it could not get there.</summary>
    public double? Descend()
    {
        double gain = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            var stencil = new QuadraticStencil(Problem, centre, steps);
            if (landscape.Simulate([centre, .. stencil.Moves.Select(stencil.At)], effort) is not [{ } here, .. var around])
            {
                return null;
            }

            Stand(here);
            model = new(landscape, stencil, here, around);
            steps = stencil.Steps;
            var best = model.Best(Reach, new double[Problem.Limits.Length]);
            double[] next = Toward(best.Move);
            bool isBottom = best.Move.All(part => Math.Abs(part) < Inside) || (best.Gain < SmallGain && Meets(best.Outlook));
            gain += Math.Max(0, best.Gain);
            if (isBottom && SettingArrays.Comparer.Equals(next, best.Outlook.Setting))
            {
                centre = next;
                Best = best.Outlook;
                return gain;
            }

            if (landscape.Simulate([next], effort) is not [var there])
            {
                return null;
            }

            bool isWorse = there is null || IsWorse(there, here);
            steps = [.. steps.Select((step, i) => Math.Min(LongestStep, step * (isWorse ? Cut : Factor(best.Move[i], lastMove[i]))))];
            lastMove = best.Move;
            centre = isWorse ? centre : next;
        }

        return null;
    }

    /// <summary>Goes to a bottom again and again, on fresh and longer runs, until that gains next to nothing.</summary>
    public void Refine()
    {
        for (int level = 0; level < MostLevels && !HasConverged; level++)
        {
            var before = effort;
            effort = landscape.Fresh(level == 0 ? effort.Steps : LevelGrowth * effort.Steps);
            if (Descend() is not { } gain)
            {
                // Where the budget alone ends the search, it is as sure as that could make it.
                HasConverged = level > ShrinkingLevels && landscape.Trials.Settings.Target is null;
                effort = before;
                return;
            }

            HasConverged = level >= ShrinkingLevels && gain < landscape.Tolerance / 2;
            steps = [.. steps.Select(step => step * (level < ShrinkingLevels ? Shrinking : 1))];
        }
    }

    /// <summary>
    /// Backs away from the limits, just far enough for fresh runs to confirm them. Only the centre is simulated, until
    /// that costs next to nothing.
    /// </summary>
    /// <param name="share">The most of the budget that one stage may take.</param>
    public void MakeSafe(double share)
    {
        double length = LevelGrowth * effort.Steps;
        while (model is not null && Problem.Limits is not [] && landscape.Prepare([centre]) is [{ } scenario])
        {
            double most = length * share / landscape.Trials.Price([scenario], length, Trials.AmpleRuns);
            if (landscape.Simulate([centre], landscape.Fresh(Math.Min(length, most), Trials.AmpleRuns)) is not [{ } here])
            {
                return;
            }

            model.PassThrough(here);
            var bold = model.Best(Reach, new double[here.Errors.Length]);
            var safe = model.Best(Reach, [.. here.Errors.Select(error => SafetyErrors * error)]);
            centre = Toward(safe.Move);
            Best = safe.Outlook with { Setting = centre };
            bool isSafe = Meets(safe.Outlook) && SettingArrays.Comparer.Equals(centre, safe.Outlook.Setting);
            VouchingSteps = isSafe ? here.Steps : null;
            PriceOfSafety = Math.Max(0, safe.Outlook.Cost - bold.Outlook.Cost) / model.CostSize;
            double growth = Math.Clamp(1.2 * Math.Pow(PriceOfSafety / landscape.Tolerance, 2), LevelGrowth, MostGrowth);
            if ((isSafe && PriceOfSafety <= landscape.Tolerance) || !Meets(bold.Outlook) || most < 1.5 * here.Steps || here.Steps == 1)
            {
                return;
            }

            length = here.Steps * (double.IsNaN(growth) ? MostGrowth : growth);
        }
    }

    private static double Factor(double move, double before) =>
        Math.Abs(move) < Inside ? 1 : move * before > 0 ? Growth : move * before < 0 ? Cut : 1;

    private bool Meets(Outlook outlook) => landscape.Rank(outlook) is (0, 0, _);

    private void Stand(Sample here)
    {
        Best = here;
        if (IsShown)
        {
            landscape.StandAt(here);
        }
    }

    /// <summary>A filter (Fletcher and Leyffer 2002): a move must lower the cost or the violation, and not raise that much.</summary>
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
