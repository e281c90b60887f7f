namespace QueueLab;

/// <summary>A model whose engine is built on those here.</summary>
internal interface IRunsItself
{
    IEngine EngineFor(IReadOnlyList<Probe> probes, EngineOptions options);
}

internal static class Engine
{
    /// <summary>The fastest engine that can run the model and observe the probes.</summary>
    public static IEngine For(Model model, IReadOnlyList<Probe> probes, EngineOptions options)
    {
        if (options.Rare is { } rare)
        {
            return rare;
        }

        if (ForLanes(model, probes, options) is { } queue)
        {
            return options.Tracking is { } tracking
                ? new SlopeEngine(queue, probes, tracking, Lanes.NativeBits, options.Controls)
                : new LanesEngine(queue, probes, Lanes.NativeBits, options.Controls);
        }

        // The two give the same path, so where the recursion has no controls the events engine may try its own.
        if (RecursionEngine.NetworkOf(model, probes, options) is { } network)
        {
            var recursion = new RecursionEngine(network, probes, options);
            if (!options.Controls || recursion.Controls > 0)
            {
                return recursion;
            }
        }

        return model switch
        {
            IQueueing queueing => new EventsEngine(queueing.Traffic, probes, options, model.Profile.WarmUp.NeedsPilot),
            ReliabilityModel reliability => new ReliabilityEngine(reliability.Diagram, options),
            IRunsItself own => own.EngineFor(probes, options),
            CustomModel custom => new CustomEngine(custom, probes, options),
            _ => throw new NotSupportedException($"No engine runs the {model.Summary}."),
        };
    }

    /// <summary>The model as the lanes see it, if they can run it and do all that is asked.</summary>
    public static PlainQueue? ForLanes(Model model, IReadOnlyList<Probe> probes, EngineOptions options)
    {
        if (options.NeedsEvents || model is not IQueueing { Traffic.System.Plain: { } queue })
        {
            return null;
        }

        bool suits = options.Gathering switch
        {
            null => LanesEngine.Suits(queue, probes),
            Tracking tracking => SlopeEngine.Suits(queue, probes, tracking.Scores),
            _ => false,
        };
        return suits ? queue : null;
    }

    /// <summary>
    /// An engine's cost, with no sampler's table built. It leaves out controls, so that a cap allows as many customers
    /// with them as without.
    /// </summary>
    public static double CostPerStep(Model model, IReadOnlyList<Probe> probes, EngineOptions options) =>
        options is { Gathering: null, Rare: null } && ForLanes(model, probes, options) is { } queue
            ? LanesEngine.Cost(queue, probes)
            : For(model, probes, options with { Controls = false }).CostPerStep;
}
