namespace QueueLab;

/// <summary>Why a single-run method is not valid for a model's varied parameters. Null means that it is. A reason speaks of the parameter as "it".</summary>
internal static class Obstacles
{
    public const string MovesSupport = "it moves a fixed time, or an end of the range that a law can draw from, and a likelihood cannot see that";

    public static string? ToLikelihood(Variation variation, IReadOnlyList<Probe> probes) => Structural(variation) ?? (
        variation.Laws.Values.Any(law => law.KeepsSupport.Contains(false)) ? MovesSupport
        : probes.Any(probe => probe.Statistic.Kind is StatisticKind.Quantile) ? "a quantile is not an average, as a share from Exceeds is"
        : variation.Model is IQueueing { Queues: { Ends: false, System: var system } } && !Regenerates(system, variation)
            ? "the system never starts afresh, and the likelihood of one long run is all noise"
        : null);

    public static string? ToPaths(Variation variation, IReadOnlyList<Probe> probes, bool onLanes) => Structural(variation) ?? (
        variation.Model is CustomModel ? "nothing shows that a custom model's output is continuous in it"
        : variation.Laws.Any(at => at.Key.Kind is DrawKind.Batch || at.Value.Moves.Where((moves, a) => moves && at.Value.Tangents[a] is null).Any())
            ? "it sets a chance or a count, which a path follows only by jumps"
        : probes.FirstOrDefault(probe => probe.IsShare || probe.IsInstant) is { } jumping
            ? $"\"{jumping.Name}\" changes only by jumps, so its slope on a path is 0"
        : probes.FirstOrDefault(probe => probe.Statistic != Statistic.Mean) is { } other ? $"paths are followed for means only, and \"{other.Name}\" is not one"
        : variation.Model is IQueueing { Queues.System: var system } && !onLanes ? ToPaths(system, variation, probes)
        : null);

    private static string? Structural(Variation variation) =>
        variation.Changes.OfType<string>().FirstOrDefault() is { } change ? $"it changes {change}, which is not a law" : null;

    /// <summary>A clock that runs on from one cycle into the next must be memoryless at all values.</summary>
    private static bool Regenerates(QueueSystem system, Variation variation) => system.Regenerates && variation.Laws.All(at =>
        at.Value.IsMemoryless || !(at.Key.Kind is DrawKind.Think or DrawKind.Uptime || (at.Key.Kind is DrawKind.Gap && system.Sources.Length > 1)));

    private static string? ToPaths(QueueSystem system, Variation variation, IReadOnlyList<Probe> probes) =>
        !IsLine(system) ? "only a line of first-come stations that loses nobody keeps its order of service under a small change"
        : double.IsFinite(system.End.Time) && variation.Laws.Keys.Any(site => site.Kind is DrawKind.Gap) ? "it changes by jumps how many arrive before the end"
        : probes.FirstOrDefault(probe => probe.Window is not null || !(probe.IsDelay || (probe.IsCount && !system.End.Exists))) is { } other
            ? $"paths through this model are followed only for delays over the whole run, and for counts in steady state, and not for \"{other.Name}\""
        : null;

    /// <summary>One stream of one class through first-come stations in a fixed order, with no loss, and no overtaking before the last.</summary>
    private static bool IsLine(QueueSystem system)
    {
        if (system is not { Classes.Length: 1, Sources: [{ Arrivals: Renewals { Rate: null }, Station: var entry }] })
        {
            return false;
        }

        for (int at = entry, passed = 0; passed < system.Stations.Length; passed++)
        {
            var station = system.Stations[at];
            if (!(station with { Room = at == entry || system.LosesWhenFull ? station.Room : null }).IsPlain)
            {
                return false;
            }

            if (system.Routes[at][0] is not [{ Probability: 1, Targets: [var next] }] || station.MostServers > 1)
            {
                return system.Routes[at][0] is [];
            }

            at = next;
        }

        return false;
    }
}
