using Features = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>How each draw and each visit moves the features. All the runs at one setting share it.</summary>
internal sealed class WorkloadPlan
{
    // The work ahead need not be exact: any function of the state makes valid controls.
    // Only where there is no choice of route must it equal the next station's, so those entries get more sweeps.
    private const int MostSweeps = 200;

    private readonly QueueTraffic traffic;
    private readonly Lazy<VisitWork[]> visits;

    private WorkloadPlan(QueueTraffic traffic, Feature[] features)
    {
        (this.traffic, visits) = (traffic, new(() => Tabulate(features)));
        (Columns, Rows, HasEndTerms) = (features.Length, features.Count(feature => feature.Knot is null), !traffic.Ends);
        Features Each(Func<Feature, double> value) => Feature.Each(features, value);
        Start = Each(feature => -feature.Knot ?? 0);
        Floor = Each(feature => feature.Knot is null ? double.NegativeInfinity : 0);
        Clock = Each(feature => feature.Stations.Length == 0 ? 1 / traffic.System.End.Time : 0);
    }

    /// <summary>The features.</summary>
    public int Columns { get; }

    /// <summary>The first so many features, whose jumps differ.</summary>
    public int Rows { get; }

    public bool HasEndTerms { get; }

    public int Controls => Rows * (2 * Columns + 5) + (HasEndTerms ? Rows + Columns * (Columns + 3) / 2 : 0);

    public Features Start { get; }

    public Features Floor { get; }

    /// <summary>The growth with time alone.</summary>
    public Features Clock { get; }

    /// <summary>By station, and then by class.</summary>
    public VisitWork[] Visits => visits.Value;

    private QueueSystem System => traffic.System;

    /// <summary>Null if a law that feeds the workloads cannot be trusted, or if service times come from a log.</summary>
    public static WorkloadPlan? For(QueueTraffic traffic, IReadOnlyList<Probe> probes)
    {
        var renewals = traffic.System.Sources.Select(source => source.Arrivals).OfType<Renewals>();
        var laws = traffic.Stations.SelectMany(at => at.Station.Service.Append(at.Station.Breakdowns?.Repair))
            .Concat(renewals.SelectMany(source => new[] { source.Gaps, source.Batch }));
        return laws.Distinct().All(law => law is null or { Mean: 0 } || Centring.Of(law) is not null) &&
            !traffic.System.Sources.Any(source => source.Arrivals is ReplayedLog { Services: not null }) &&
            Feature.For(traffic, probes) is { Length: > 0 } features ? new(traffic, features) : null;
    }

    public bool IsSteady(DrawSite site) => site.Kind is DrawKind.Gap && System.Sources[site.Place].Arrivals is Renewals { Rate: null };

    /// <summary>The work that a draw adds for each mean by which it is too long. A repair is like work, and a gap or a life like its lack.</summary>
    public (Law Law, Features Jump)? Effect(DrawSite site)
    {
        Features Brought() => Ahead(Visits, System.Sources[site.Place].Station, System.Sources[site.Place].Class);
        Features Repair() => Visits[site.Place * System.Classes.Length].Whole * System.Stations[site.Place].Breakdowns!.Repair.Mean;
        return site.Kind switch
        {
            DrawKind.Gap when System.Sources[site.Place].Arrivals is Renewals renewals => (renewals.Gaps, -Brought() * (renewals.Batch?.Mean ?? 1)),
            DrawKind.Batch when System.Sources[site.Place].Arrivals is Renewals { Batch: { } batch } => (batch, Brought() * batch.Mean),
            DrawKind.Think when System.Sources[site.Place].Arrivals is Population population => (population.Think, -Brought()),
            DrawKind.Repair => (System.Stations[site.Place].Breakdowns!.Repair, Repair()),
            DrawKind.Uptime => (System.Stations[site.Place].Breakdowns!.Up, -Repair()),
            _ => null,
        };
    }

    private Features Ahead(VisitWork[] table, int station, int @class) => table[station * System.Classes.Length + @class].Ahead;

    private VisitWork[] Tabulate(Feature[] features)
    {
        int classes = System.Classes.Length;
        VisitWork[] table =
            [.. Enumerable.Range(0, System.Stations.Length * classes).Select(i => new VisitWork(features, traffic, i / classes, i % classes))];
        Hop[] Hops(int i) => System.Routes[i / classes][i % classes];
        Features Along(Hop hop, int i) =>
            hop.Targets.Aggregate(Features.Zero, (sum, target) => sum + Ahead(table, target, i % classes)) / hop.Targets.Length;
        Features Onward(int i) => Hops(i).Aggregate(Features.Zero, (sum, hop) => sum + Along(hop, i) * hop.Probability);
        bool moved = true;
        for (int sweep = 0; sweep < MostSweeps + System.Stations.Length && moved; sweep++)
        {
            moved = false;
            for (int i = table.Length - 1; i >= 0; i--)
            {
                var onward = sweep < MostSweeps || Hops(i) is [{ Probability: 1, Targets.Length: 1 }] ? Onward(i) : table[i].Onward;
                (moved, table[i].Onward) = (moved || onward != table[i].Onward, onward);
            }
        }

        for (int i = 0; i < table.Length; i++)
        {
            var mean = Onward(i);
            table[i].Ways = [.. Hops(i).Select(hop => Along(hop, i) - mean), -mean];
        }

        return table;
    }
}
