namespace QueueLab;

/// <summary>A model whose customers pass through stations.</summary>
internal interface IHasCustomers
{
    /// <summary>Its flows and loads. Refuses a model that is incomplete.</summary>
    Traffic Traffic { get; }

    /// <summary>What the events engine runs.</summary>
    QueueSystem System => Traffic.System;

    /// <summary>Its stations as the user gave them.</summary>
    IReadOnlyList<StationSpec> StationSpecs { get; }

    Model WithEnding(Ending ending);

    /// <summary>The same model with one of those changed.</summary>
    Model WithStation(string name, Func<QueueModel, QueueModel> change);
}

/// <summary>A queue or a network, whose traffic is its own and no stand-in.</summary>
internal interface IQueueing : IHasCustomers;

internal static class QueueingExtensions
{
    /// <summary>Why the model cannot be studied yet, if it cannot. Showing a model is never refused.</summary>
    public static string? StillNeeded(this IQueueing model)
    {
        try
        {
            _ = model.Traffic;
            return null;
        }
        catch (Exception refusal) when (Refusal.Is(refusal))
        {
            return refusal.Message;
        }
    }
}
