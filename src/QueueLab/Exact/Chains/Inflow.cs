namespace QueueLab;

/// <summary>A memoryless queue's one source: at a time, with n present, customers come at the rate's value times <see cref="Offer"/>.</summary>
internal sealed record Inflow(BirthDeathStation Station, Source Source, StepFunction Rate)
{
    /// <summary>Null unless the whole system is a birth–death chain from a known start.</summary>
    public static Inflow? Of(Traffic traffic) =>
        traffic is { Lone: { } at, System.Sources: [var source] } &&
        BirthDeathStation.Of(at) is { IsMemoryless: true } station && (source.Initial == 0 || !station.HasBalking) &&
        RateOf(source) is { } rate
            ? new(station, source, rate)
            : null;

    /// <summary>The rate of a Poisson stream, or of each member of a population who is away. Null for arrivals with a memory.</summary>
    public static StepFunction? RateOf(Source source) => source.Arrivals switch
    {
        null => StepFunction.Constant(0),
        Renewals { Gaps.IsExponential: true } renewals => source.Schedule ?? StepFunction.Constant(1 / renewals.Gaps.Mean),
        Population { Think.IsExponential: true } population => StepFunction.Constant(1 / population.Think.Mean),
        _ => null,
    };

    /// <summary>The stretches of constant rate that make up a span of time.</summary>
    public static IEnumerable<(double From, double To, double Rate)> Stretches(StepFunction rate, double from, double to)
    {
        double periods = rate.Repeats ? Math.Floor(from / rate.Period) : 0;
        int found = Array.BinarySearch(rate.Times, periods > 0 ? from - periods * rate.Period : from);
        for (long step = (long)periods * rate.Times.Length + Math.Max(0, found < 0 ? ~found - 1 : found); from < to; step++)
        {
            double end = Math.Clamp(rate.Step(step + 1).Time, from, to);
            yield return (from, end, rate.Step(step).Value);
            from = end;
        }
    }

    public double Offer(int present) => Source.Arrivals is Population population ? population.Size - present : 1;

    /// <summary>Whether the probe is of the source's customers.</summary>
    public bool Feeds(QueueSystem system, Probe probe) => probe.Class is null || system.ClassOf(probe) == Source.Class;
}
