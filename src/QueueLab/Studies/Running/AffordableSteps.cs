namespace QueueLab;

/// <summary>Fits the length of runs to what is left of a budget.</summary>
internal static class AffordableSteps
{
    // A judgement: a price is only foreseen, so not quite all of a share is planned for.
    private const double Planned = 0.97;

    // Lengths are tried on a ladder of so many rungs to each factor of e, up to about 1e15.
    private const double RungsPerE = 1000;
    private const long Rungs = 34_000;

    /// <summary>
    /// The steps that are wanted, or as many as a share of the budget pays for. Warm-up and rounding make a price no
    /// multiple of the steps, so they are searched for.
    /// </summary>
    public static double StepsWithin(this Trials trials, double share, Scenario[] scenarios, double wanted, int runs)
    {
        static double StepsAt(long rung) => Math.Exp(rung / RungsPerE);
        bool IsTooMany(double steps) => trials.Price(scenarios, steps, runs) > Planned * share;
        if (wanted < StepsAt(Rungs) && !IsTooMany(wanted))
        {
            return wanted;
        }

        long rung = Bisection.First(below => IsTooMany(StepsAt(below + 1)), Rungs);
        return Math.Min(wanted, StepsAt(rung));
    }
}
