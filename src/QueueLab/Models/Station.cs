namespace QueueLab;

/// <summary>A queue with numbers for its parameters: what engines and formulas work from.</summary>
internal sealed record Station(Law Arrivals, Law Service, int Servers)
{
    public double ArrivalRate => 1 / Arrivals.Mean;

    /// <summary>The mean number of busy servers, in erlangs.</summary>
    public double OfferedLoad => Service.Mean / Arrivals.Mean;

    public double Load => OfferedLoad / Servers;

    /// <summary>Kendall's notation, such as M/G/3.</summary>
    public string Kendall => FormattableString.Invariant($"{Letter(Arrivals)}/{Letter(Service)}/{Servers}");

    private static char Letter(Law law) => law.IsExponential ? 'M' : law.Scv == 0 ? 'D' : 'G';
}
