namespace QueueLab;

/// <summary>One station: customers arrive, wait their turn, and are served by the first free server. A later call overrides an earlier one.</summary>
public sealed class QueueModel : Model
{
    private const int MostServers = 100_000;

    private readonly Parts parts;
    private readonly Law? arrivals, service;
    private readonly int servers;

    internal QueueModel()
        : this(new Parts(null, null, 1), ParameterValues.Defaults)
    {
    }

    // Binding here refuses a bad value at the call that brings it.
    private QueueModel(Parts parts, ParameterValues values)
        : base(values)
    {
        this.parts = parts;
        Parameters = Parameter.Distinct([.. parts.Arrivals?.Parameters ?? [], .. parts.Service?.Parameters ?? [], .. parts.Servers.Parameters]);
        arrivals = parts.Arrivals?.Bind(values, "arrival");
        service = parts.Service?.Bind(values, "service");
        servers = (int)Require.Whole(parts.Servers.Evaluate(values), 1, MostServers, "servers");
    }

    internal override IReadOnlyList<Parameter> Parameters { get; }

    internal override string Summary => arrivals is null || service is null ? "Queue" : $"{Station.Kendall} queue";

    internal Station Station => new(
        arrivals ?? throw new InvalidOperationException("The queue has no arrivals. Add ArrivalRate(rate) or Arrivals(law)."),
        service ?? throw new InvalidOperationException("The queue has no service. Add ServiceRate(rate) or Service(law)."),
        servers);

    /// <summary>Sets how many customers arrive in a unit of time. The gaps keep their law's shape, and are exponential if none was given.</summary>
    /// <param name="rate">Above 0.</param>
    public QueueModel ArrivalRate(Quantity rate) => new(parts with { Arrivals = new(parts.Arrivals?.Shape, Require.NotNull(rate)) }, Values);

    /// <summary>Sets the law of the time between arrivals, in place of any earlier law or rate.</summary>
    public QueueModel Arrivals(Dist gaps) => new(parts with { Arrivals = new(Require.NotNull(gaps), null) }, Values);

    /// <summary>Sets how many customers one busy server finishes in a unit of time. The law keeps its shape, and is exponential if none was given.</summary>
    /// <param name="rate">One over the mean service time; above 0.</param>
    public QueueModel ServiceRate(Quantity rate) => new(parts with { Service = new(parts.Service?.Shape, Require.NotNull(rate)) }, Values);

    /// <summary>Sets the law of the service time, in place of any earlier law or rate.</summary>
    public QueueModel Service(Dist times) => new(parts with { Service = new(Require.NotNull(times), null) }, Values);

    /// <summary>Sets the number of identical servers, who share one waiting line. The default is 1.</summary>
    /// <param name="servers">A whole number from 1 to 100,000.</param>
    public QueueModel Servers(Quantity servers) => new(parts with { Servers = Require.NotNull(servers) }, Values);

    internal override Model WithValues(ParameterValues values) => new QueueModel(parts, values);

    internal override Traffic Traffic() => new(Station);

    internal override View Describe() => new(Summary)
    {
        Facts =
        [
            new("Arrivals", Show(parts.Arrivals, arrivals, "mean gap")),
            new("Service", Show(parts.Service, service, "mean time")),
            new("Servers", parts.Servers.Show(Values)),
            new("Order", "first come, first served"),
            .. arrivals is null || service is null ? [] : new[] { new Fact("Load", Digits.Of(Station.Load) + (Traffic().IsStable ? "" : " (no steady state)")) },
        ],
    };

    private string Show(Timing? timing, Law? law, string meanName) =>
        timing is null || law is null ? "not given yet" : $"{timing.Show(Values)}; {meanName} {Digits.Of(law.Mean)}";

    private sealed record Parts(Timing? Arrivals, Timing? Service, Quantity Servers);
}
