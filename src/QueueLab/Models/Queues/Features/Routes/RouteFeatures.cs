namespace QueueLab;

/// <summary>A feature of a route that draws nothing and turns nobody away.</summary>
internal abstract record PlainRouteFeature : Feature
{
    public override Effects Effects => Effects.None;

    public override bool Regenerates => true;

    public override IEnumerable<RandomInput> RandomInputs => [];

    public override IEnumerable<FixedInput> FixedInputs => [];
}

/// <param name="To">The number of the class that those who take the route become.</param>
internal sealed record ClassChange(int To) : PlainRouteFeature
{
    public override string Name => "class changes";

    public override Effects Effects => Effects.ChangesClass;
}

/// <summary>The next visit has the size of the last, whatever the next station's law.</summary>
internal sealed record KeptSize : PlainRouteFeature
{
    public override string Name => "sizes that are kept";
}

/// <summary>The route is for those whose visit ended unserved.</summary>
internal sealed record Detour(VisitOutcome After) : PlainRouteFeature
{
    public override string Name => $"routes for those who {(After is VisitOutcome.Blocked ? "are blocked" : "abandon")}";
}

/// <summary>The route takes time, during which the customer is at no station.</summary>
internal sealed record RouteDelay(Law Time) : Feature
{
    public static InputKind Input { get; } = new("route delay", InputRole.Absence);

    public override string Name => "delays on routes";

    public override Effects Effects => Effects.None;

    public override bool Regenerates => true;

    public override IEnumerable<RandomInput> RandomInputs => [new(Input, Time)];

    public override IEnumerable<FixedInput> FixedInputs => [];
}
