namespace QueueLab;

/// <summary>What a random input does to the system. Methods that need no more than this work for any feature.</summary>
internal enum InputRole
{
    /// <summary>The time between arrivals.</summary>
    Interarrival,

    /// <summary>How many arrive at once.</summary>
    BatchSize,

    Service,

    /// <summary>A time for which a server cannot serve. It holds a line up as a long service does.</summary>
    Downtime,

    /// <summary>A time that runs only while its customer is present, or its part is at work.</summary>
    Clock,

    /// <summary>A time for which a customer is between visits, on a route or in an orbit.</summary>
    Absence,

    /// <summary>A time that runs on while the system is empty.</summary>
    BackgroundClock,

    /// <summary>1 with some chance, and otherwise 0.</summary>
    Coin,
}

/// <summary>One kind of random input, which is equal only to itself. A feature declares its own.</summary>
internal sealed class InputKind(string name, InputRole role)
{
    public static InputKind Interarrival { get; } = new("arrival", InputRole.Interarrival);

    public static InputKind Service { get; } = new("service", InputRole.Service);

    public static InputKind Route { get; } = new("route", InputRole.Coin);

    public static InputKind Life { get; } = new("life", InputRole.Clock);

    public static InputKind SwitchOver { get; } = new("switch-over", InputRole.Coin);

    /// <summary>For messages. At a station it also names the stream, so changing it changes the draws.</summary>
    public string Name => name;

    public InputRole Role => role;

    /// <summary>Whether a draw may still be running as a regenerative cycle ends.</summary>
    public bool OutlastsCycles { get; init; } = role is InputRole.BackgroundClock;
}

/// <summary>A law that a model draws from.</summary>
internal sealed record RandomInput(InputKind Kind, Law Law);

/// <summary>Numbers in a model that are not a law, so that no likelihood or path can follow a change in them.</summary>
/// <param name="Name">For messages, such as "the waiting room".</param>
/// <param name="Values">The numbers.</param>
internal sealed record FixedInput(string Name, params double[] Values);

/// <summary>One source of randomness. Its place is the number of a source, a station or a block.</summary>
internal readonly record struct DrawSite(InputKind Kind, int Place, int Class = 0, int Way = 0);
