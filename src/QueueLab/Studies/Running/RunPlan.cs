namespace QueueLab;

/// <summary>The runs at one setting: how many, what each leaves out at its start, and what each measures in the pilot.</summary>
internal readonly record struct RunLayout(int Runs, long WarmUp, long Pilot)
{
    public double PilotCustomers => Runs * ((double)WarmUp + Pilot);
}

/// <summary>
/// How a study's budget is cut into runs. Their number is fixed here, and later stages only lengthen them:
/// each warm-up is paid once, the start's bias fades as the budget grows, and memory stays flat.
/// </summary>
/// <param name="Layouts">One for each setting.</param>
/// <param name="Limit">The most customers to simulate.</param>
internal sealed record RunPlan(IReadOnlyList<RunLayout> Layouts, long Limit)
{
    private const int FewestRuns = 16;
    private const int MostRuns = 256;

    // Some ten seconds, in the engines' units of cost.
    private const double DefaultCap = 1.2e10;

    /// <param name="settings">What the user asked for.</param>
    /// <param name="places">Where to simulate.</param>
    /// <param name="shares">The planned share of the effort for each place.</param>
    /// <param name="expected">The customers that the study expects to need.</param>
    public static RunPlan For(StudySettings settings, IReadOnlyList<Setting> places, IReadOnlyList<double> shares, double expected)
    {
        long limit = settings.Customers ?? (long)(DefaultCap / places.Max(place => place.Engine.CostPerCustomer));
        int count = places.Count;
        if (settings.Replications < 2 * count)
        {
            throw new InvalidOperationException(
                $"replications is {settings.Replications}, but each of the {count} points needs two runs. Give at least {2 * count}, or leave it to the study.");
        }

        // Soundness runs from 0, for pilots as short as is allowed, to 1.
        RunLayout[] Lay(int fewest, double soundness) => [.. places.Select((place, i) =>
        {
            double sound = place.Traffic.SoundLength, shortest = Math.Max(100, place.Traffic.WarmUp);

            // More runs than the fewest steady the interval and feed more cores, where their warm-ups cost 2% at most.
            double affordable = shares[i] * Math.Min(expected, limit) / (10 * sound);
            int runs = settings.Replications is { } total ? (total + i) / count : (int)Math.Clamp(16 * Math.Floor(affordable / 16), fewest, MostRuns);
            return new RunLayout(runs, settings.WarmUp ?? Count(place.Traffic.WarmUp), Count(shortest + soundness * (sound - shortest)));
        })];
        double Cost(int fewest, double soundness) => Lay(fewest, soundness).Sum(layout => layout.PilotCustomers);

        // With several places, half of the budget stays free to go where the pilot finds the variance.
        double forPilot = count == 1 ? limit : limit / 2.0;
        int fewest = Cost(32, 1) <= forPilot ? 32 : Cost(24, 1) <= forPilot ? 24 : FewestRuns;
        double least = Cost(fewest, 0), full = Cost(fewest, 1);
        if (least <= limit)
        {
            return new(Lay(fewest, Math.Min(1, (limit - least) / (full - least))), limit);
        }

        string budget = settings.Customers is null ? $"The default cap of {Digits.Count(limit)} customers" : $"The budget of {Digits.Count(limit)} customers";
        throw new InvalidOperationException(
            $"{budget} is too small for a load of {Digits.Given(places.Max(place => place.Traffic.Load))}: the runs would hardly get past their warm-up. " +
            $"Give Customers at least {Digits.Count(least)}, and {Digits.Count(full)} for a result with no warning, or " +
            (settings.Replications is null ? "study a lower load." : "ask for fewer Replications."));
    }

    private static long Count(double customers) => (long)Math.Min(customers, 1e18);
}
