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

    /// <summary>The length from which a run's mean is nearly unbiased, and near enough to normal for an interval.</summary>
    public static double SoundLength(Traffic traffic) => Math.Max(500, 5 * traffic.WarmUp);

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

        RunLayout[] Lay(int fewest, double shortening) => [.. places.Select((place, i) =>
        {
            double warmUp = settings.WarmUp ?? place.Traffic.WarmUp, sound = SoundLength(place.Traffic);

            // More runs than the fewest steady the interval and feed more cores, where their warm-ups cost 2% at most.
            double affordable = shares[i] * Math.Min(expected, limit) / (10 * sound);
            int runs = settings.Replications is { } total ? (total + i) / count : (int)Math.Clamp(16 * Math.Floor(affordable / 16), fewest, MostRuns);
            return new RunLayout(runs, (long)Math.Min(warmUp, 1e18), (long)Math.Min(Math.Ceiling(sound / shortening), 1e18));
        })];

        // With several places, half of the budget stays free to go where the pilot finds the variance.
        double forPilot = count == 1 ? limit : limit / 2.0;
        foreach (var (fewest, shortening, room) in new[] { (32, 1, forPilot), (24, 1, forPilot), (FewestRuns, 1, limit), (FewestRuns, 5, limit) })
        {
            var layouts = Lay(fewest, shortening);
            if (layouts.Sum(layout => layout.PilotCustomers) <= room)
            {
                return new(layouts, limit);
            }
        }

        string Needs(double shortening) => Digits.Count(Lay(FewestRuns, shortening).Sum(layout => layout.PilotCustomers));
        string budget = settings.Customers is null ? $"The default cap of {Digits.Count(limit)} customers" : $"The budget of {Digits.Count(limit)} customers";
        throw new InvalidOperationException(
            $"{budget} is too small for a load of {Digits.Given(places.Max(place => place.Traffic.Load))}: the runs would hardly get past their warm-up. " +
            $"Give Customers at least {Needs(5)}, and {Needs(1)} for a result with no warning, or " +
            (settings.Replications is null ? "study a lower load." : "ask for fewer Replications."));
    }
}
