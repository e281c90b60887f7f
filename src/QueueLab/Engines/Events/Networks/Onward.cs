namespace QueueLab;

/// <summary>How a customer's next visit is to begin, where that is more than at once, as they are, with a new size.</summary>
internal struct Onward
{
    /// <summary>Whether there is any such thing to do. The rest means nothing otherwise.</summary>
    public bool IsPlanned;

    /// <summary>Whether they are in an orbit, and not on a route.</summary>
    public bool IsRetry;

    public int Class;

    /// <summary>Where they are bound, once they have set out.</summary>
    public int Station;

    /// <summary>NaN if it is to be drawn there.</summary>
    public double Size;

    /// <summary>NaN if they go straight there.</summary>
    public double Delay;

    public readonly double? GivenSize => double.IsNaN(Size) ? null : Size;

    public readonly bool TakesTime => IsPlanned && !double.IsNaN(Delay);

    /// <summary>Straight there, in some class, with a size that is still to be drawn.</summary>
    public static Onward As(int @class) => new() { IsPlanned = true, Class = @class, Size = double.NaN, Delay = double.NaN };
}
