namespace QueueLab;

/// <summary>Which stations' counts a process model's controls go by.</summary>
/// <param name="Stations">The busiest, with the mean size of a visit to each.</param>
/// <param name="TimeScale">A typical time.</param>
/// <param name="HasEndTerms">Whether it is studied in steady state.</param>
/// <param name="Turn">The call site of Chance that varies most, if there is one.</param>
internal sealed record CountControlPlan(
    (int Index, double MeanSize)[] Stations, double TimeScale, bool HasEndTerms, long? Turn)
{
    // Each further station adds controls faster than it explains anything.
    private const int MostStations = 3;

    /// <summary>The draws fall into the services at each of the stations, the gaps, and the delays.</summary>
    public int Groups => Stations.Length + 2;

    /// <summary>Each group sums its draws alone, squared, and times each count.</summary>
    public int SumsOfDraws => Groups * (2 + Stations.Length);

    /// <summary>A turn has two outcomes, so its square would add nothing.</summary>
    public int Sums => SumsOfDraws + (Turn is null ? 0 : 1 + Stations.Length);

    public int Controls => Sums + (HasEndTerms ? 1 + Stations.Length * (Stations.Length + 3) / 2 : 0);

    /// <summary>Null where nothing queues, or a law's tail is too heavy to trust any control.</summary>
    public static CountControlPlan? For(ProcessProfile profile)
    {
        var traffic = profile.Traffic;
        (int, double)[] busiest =
        [
            .. traffic.Stations.Index()
                .Where(at => at.Item is { Work: > 0, Station.HasInfiniteServers: false })
                .OrderByDescending(at => at.Item.Load)
                .Take(MostStations)
                .Select(at => (at.Index, at.Item.MeanService)),
        ];
        bool areSound = profile.Rehearsal.Laws.Concat(profile.Inputs.Laws.Values)
            .All(law => law.TailIndex > Centring.LeastTailIndex);
        return busiest.Length > 0 && areSound
            ? new(busiest, traffic.TimeScale, !traffic.IsTerminating, profile.Rehearsal.Notes.Turns.Commonest)
            : null;
    }
}

/// <summary>
/// Martingale controls for stories, whose routes are not known. Each draw less its mean is summed alone, squared, and
/// times the numbers at the busiest stations just before anything has seen it.
/// </summary>
internal sealed class CountControls(CountControlPlan plan, NetworkRun network)
{
    /// <summary>Under these alone, nothing sees a service time until its service starts.</summary>
    private static readonly FeatureList HideSizes = new(
        typeof(Shifts), typeof(ServiceOrder), typeof(Pools), typeof(Breakdowns), typeof(Setup), typeof(WrapUp),
        typeof(Vacations), typeof(Changeover), typeof(WaitingRoom), typeof(Capacity), typeof(Patience),
        typeof(Balking));

    private readonly double[] sums = new double[plan.Sums];
    private readonly int[] groupOf =
        [.. network.System.Stations.Select((_, index) => Array.FindIndex(plan.Stations, at => at.Index == index))];
    private readonly bool[] hidesSizes =
        Array.ConvertAll(network.System.Stations, at => HideSizes.Covers(at) && at.Discipline.IsBlindToSize);

    // By station and class: whether the station's own sampler has the moments of its law.
    private readonly bool[][] keepsMoments =
        Array.ConvertAll(network.System.Stations,
            at => Array.ConvertAll(at.Service, law => law is not null && Centring.Of(law) is not null));

    // By the number of the stay: a draw that counts when its service starts.
    private (int Group, double Deviation, double Variance)[] unseen = [];

    // Those present who count, and the sum of their times of arrival.
    private int present;
    private double entered;

    public void Restart()
    {
        Array.Clear(sums);
        present = 0;
        entered = 0;
    }

    public IDrawListener? ListenerOf(DrawSite site) =>
        site.Kind == InputKind.Interarrival
        && network.System.Sources[site.Place].Arrivals is Renewals { Gaps: var law }
        && Centring.Of(law) is { } centring
            ? new Gaps(this, centring)
            : null;

    public void Entered(Journey journey) => Count(journey, 1);

    public void Left(Journey journey) => Count(journey, -1);

    /// <summary>A visit's size has been drawn, or given if there is no law.</summary>
    public void Drawn(Stay stay, int station, Law? law, bool isOwnLaw, double size, int @class)
    {
        if (stay.Index >= unseen.Length)
        {
            Array.Resize(ref unseen, 2 * stay.Index + 1);
        }

        unseen[stay.Index].Group = -1;
        int group = groupOf[station];
        if (group < 0 || !(isOwnLaw ? keepsMoments[station][@class] : IsSound(law)))
        {
            return;
        }

        double perUnit = 1 / plan.Stations[group].MeanSize;
        double mean = law!.Mean * perUnit;
        unseen[stay.Index] = (group, size * perUnit - mean, mean * mean * law.Scv);
        if (!hidesSizes[station])
        {
            Started(stay);
        }
    }

    public void Started(Stay stay)
    {
        ref var draw = ref unseen[stay.Index];
        if (draw.Group >= 0)
        {
            Add(draw.Group, draw.Deviation, draw.Variance);
            draw.Group = -1;
        }
    }

    /// <summary>A time has been drawn that nothing has seen yet, or given if it has no stream.</summary>
    public void Delayed(Duration time)
    {
        if (time.Stream?.Law is { } law && IsSound(law))
        {
            double mean = law.Mean / plan.TimeScale;
            Add(plan.Groups - 1, time.Value / plan.TimeScale - mean, mean * mean * law.Scv);
        }
    }

    public void Chanced(CodeStream site, double chance, bool happens)
    {
        if (site.Number != plan.Turn)
        {
            return;
        }

        double deviation = (happens ? 1 : 0) - chance;
        var own = sums.AsSpan(plan.SumsOfDraws);
        own[0] += deviation;
        for (int i = 0; i < plan.Stations.Length; i++)
        {
            own[1 + i] += deviation * CountAt(i);
        }
    }

    /// <summary>Customers count as they leave, so the time that those present have spent is an end term.</summary>
    public void AddTo(Span<double> controls)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            controls[i] += sums[i];
        }

        if (!plan.HasEndTerms)
        {
            return;
        }

        int next = sums.Length;
        controls[next++] += (present * network.Events.Now - entered) / plan.TimeScale;
        for (int i = 0; i < plan.Stations.Length; i++)
        {
            controls[next++] += CountAt(i);
            for (int j = 0; j <= i; j++)
            {
                controls[next++] += CountAt(i) * CountAt(j);
            }
        }
    }

    private static bool IsSound(Law? law) => law is { Mean: > 0, TailIndex: > Centring.LeastTailIndex };

    private double CountAt(int group) => network.Stations[plan.Stations[group].Index].Present;

    private void Count(Journey journey, int change)
    {
        if (journey.Customer.IsMeasured)
        {
            present += change;
            entered = present == 0 ? 0 : entered + change * journey.Customer.Entered;
        }
    }

    private void Add(int group, double deviation, double variance)
    {
        var own = sums.AsSpan(group * (2 + plan.Stations.Length));
        own[0] += deviation;
        own[1] += deviation * deviation - variance;
        for (int i = 0; i < plan.Stations.Length; i++)
        {
            own[2 + i] += deviation * CountAt(i);
        }
    }

    private int GapGroup => plan.Stations.Length;

    private sealed class Gaps(CountControls controls, Centring centring) : IDrawListener
    {
        public void Add(double draw) => controls.Add(controls.GapGroup, draw * centring.PerMean - 1, centring.Scv);
    }
}
