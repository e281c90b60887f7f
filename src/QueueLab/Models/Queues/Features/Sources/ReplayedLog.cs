namespace QueueLab;

/// <summary>Given times, ascending, with the service times at the first station if those are given too.</summary>
internal sealed record ReplayedLog(double[] Times, double[]? Services) : ArrivalProcess
{
    /// <summary>The row that each time had before they were sorted.</summary>
    public int[] Rows { get; init; } = [];

    public override string Name => "a replayed log";

    public override bool Regenerates => false;

    public override IEnumerable<RandomInput> RandomInputs => [];

    public override IEnumerable<FixedInput> FixedInputs =>
        [new("the times in the log", Times), new("the times in the log", Services ?? [])];

    public override Law? KendallLaw => null;

    private double Span => Times[^1] - Times[0];

    public override double MeanRate(double closingTime, double sojourn) =>
        Span > 0 ? (Times.Length - 1) / Span : 1 / sojourn;

    /// <summary>The log, stretched to have these means. Null leaves those times as they are.</summary>
    public ReplayedLog Scaled(double? meanGap, double? meanService)
    {
        if (meanGap is not null && Span == 0)
        {
            throw Refusal.Argument("The log's arrivals all have one time, so it has no rate to change. Leave out ArrivalRate.");
        }

        return new(
            Stretch(Times, meanGap * (Times.Length - 1) / Span ?? 1),
            Services is null ? null : Stretch(Services, meanService / Services.Average() ?? 1))
        {
            Rows = Rows,
        };
    }

    /// <summary>A factor that is 1 but for rounding must not move the times, and 0/0 comes of times that are all 0.</summary>
    private static double[] Stretch(double[] times, double factor) =>
        Math.Abs(factor - 1) < 1e-12 || double.IsNaN(factor) ? times : [.. times.Select(time => time * factor)];
}
