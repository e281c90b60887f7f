namespace QueueLab;

/// <summary>A queue or a network with numbers for its parameters: what engines and formulas work from.</summary>
/// <param name="Stations">A lone queue is one station with an empty name.</param>
/// <param name="Classes">In order of naming. Customers without a class form the last one, whose name is empty.</param>
/// <param name="Sources">Where customers come from.</param>
/// <param name="Routes">For each station and class, where a served customer may go. What is left of the probability leaves.</param>
/// <param name="End">When a run stops.</param>
/// <param name="LosesWhenFull">Whether a customer routed to a full station is lost. Otherwise they hold their server until there is room.</param>
internal sealed record QueueSystem(Station[] Stations, string[] Classes, Source[] Sources, Hop[][][] Routes, End End, bool LosesWhenFull)
{
    public bool HasRoutes => Routes.Any(byClass => byClass.Any(hops => hops.Length > 0));

    /// <summary>The same system as a plain queue in steady state, if it is one.</summary>
    public PlainQueue? Plain =>
        (Stations, Sources) is ([{ IsPlain: true } station], [{ Arrivals: Renewals { Rate: null, Batch: null } arrivals, Initial: 0 }]) &&
        Classes.Length == 1 && !HasRoutes && !End.Exists
            ? new(arrivals.Gaps, station.Service[0]!, station.MostServers)
            : null;

    public IEnumerable<StepFunction> Schedules =>
        Stations.Select(station => station.Servers).Concat(Sources.Select(source => (source.Arrivals as Renewals)?.Rate))
            .OfType<StepFunction>().Where(steps => !steps.IsConstant);

    /// <summary>
    /// The time after which all the schedules that repeat start again together: 0 if there are none, and null if that takes over 1,000 of the longest.
    /// </summary>
    public double? Period
    {
        get
        {
            double[] periods = [.. Schedules.Where(steps => steps.Repeats).Select(steps => steps.Period).Distinct()];
            return Enumerable.Range(1, 1000).Select(times => (double?)times * periods.DefaultIfEmpty().Max())
                .FirstOrDefault(common => periods.All(period => Math.Abs(Math.IEEERemainder(common!.Value, period)) <= 1e-9 * period));
        }
    }

    /// <summary>Whether an arrival that finds it empty, with every server up, starts it afresh: every other running clock is memoryless.</summary>
    public bool Regenerates => !End.Exists && !Schedules.Any() && Stations.All(station => station.Breakdowns?.Up.IsExponential ?? true) &&
        Sources.All(source => source.Arrivals switch
        {
            Renewals renewals => Sources.Length == 1 || renewals.Gaps.IsExponential,
            Population population => Sources.Length == 1 && population.Think.IsExponential,
            _ => false,
        });

    /// <summary>The station's number, or -1 for a probe of the whole system.</summary>
    public int StationOf(Probe probe) => probe.Station is null ? -1 : Array.FindIndex(Stations, station => station.Name == probe.Station);

    /// <summary>The class's number, or -1 for a probe of all customers.</summary>
    public int ClassOf(Probe probe) => probe.Class is null ? -1 : Array.IndexOf(Classes, probe.Class);
}

/// <param name="Name">Empty for a lone queue.</param>
/// <param name="Servers">Those on duty over time; null for infinitely many.</param>
/// <param name="Room">Places to wait; null for no limit.</param>
/// <param name="Discipline">Who is served next.</param>
/// <param name="Balking">The chance that an arrival leaves, given the number present.</param>
/// <param name="Breakdowns">How each server fails.</param>
internal sealed record Station(string Name, StepFunction? Servers, int? Room, Discipline Discipline, Func<int, double>? Balking, Breakdowns? Breakdowns)
{
    /// <summary>For each class; null for one that never comes here.</summary>
    public Law?[] Service { get; init; } = [];

    /// <summary>For each class; null for one that waits for ever.</summary>
    public Law?[] Patience { get; init; } = [];

    /// <summary>For each class, its place in this station's order of priority.</summary>
    public int[] Priority { get; init; } = [];

    public int MostServers { get; } = Servers is null ? int.MaxValue : (int)Servers.Values.Max();

    public bool IsPlain => this is { Servers.IsConstant: true, Room: null, Balking: null, Breakdowns: null } &&
        Discipline == Discipline.FirstCome && Patience.All(law => law is null);

    /// <summary>How a message names it.</summary>
    public string Title => Name.Length == 0 ? "The queue" : $"The station \"{Name}\"";
}

internal sealed record Breakdowns(Law Up, Law Repair, bool OnlyWhileBusy)
{
    /// <summary>The share of its time that a server with work to do is up.</summary>
    public double Availability => Up.Mean / (Up.Mean + Repair.Mean);
}

/// <summary>One way on from a station: to one target, or to whichever of several has the fewest present.</summary>
internal sealed record Hop(double Probability, int[] Targets);

/// <summary>When a run stops: at a time, with its first so many customers, when its logs are played out, or never.</summary>
internal sealed record End(double Time = double.PositiveInfinity, long Customers = long.MaxValue, bool WithLog = false)
{
    public bool Exists => double.IsFinite(Time) || Customers < long.MaxValue || WithLog;
}

/// <summary>Customers of one class who enter at one station: so many at time 0, and the rest as they arrive.</summary>
internal sealed record Source(int Station, int Class, ArrivalProcess? Arrivals, int Initial);

internal abstract record ArrivalProcess;

/// <summary>Independent gaps. With a rate they have a mean of 1 and are laid along its integral, which keeps Poisson arrivals Poisson.</summary>
internal sealed record Renewals(Law Gaps, StepFunction? Rate, Law? Batch) : ArrivalProcess;

/// <summary>So many customers, each of whom comes back a think time after leaving.</summary>
internal sealed record Population(int Size, Law Think) : ArrivalProcess;

/// <summary>Given times, ascending, with the service times at the first station if those are given too.</summary>
internal sealed record ReplayedLog(double[] Times, double[]? Services) : ArrivalProcess;
