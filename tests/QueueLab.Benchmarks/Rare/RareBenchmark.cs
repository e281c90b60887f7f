using System.Diagnostics;

namespace QueueLab.Benchmarks;

/// <summary>How one study of a rare event came out.</summary>
/// <param name="Covered">The share of its intervals that held the exact value.</param>
/// <param name="Ratio">Its estimate over the exact value.</param>
/// <param name="Warnings">Their ids.</param>
internal sealed record RareTrialResult(double Covered, double Ratio, IReadOnlyList<string> Warnings)
{
    public static RareTrialResult Of(Estimate estimate, double exact) =>
        new(estimate.Contains(exact) ? 1 : 0, estimate.Value / exact, estimate.WarningIds);
}

/// <summary>The time to 5% and the coverage of the studies of rare events, on one thread.</summary>
internal static class RareBenchmark
{
    /// <summary>The loosest that an effective count of 100 allows, and so the hardest test of an interval.</summary>
    public const double Coarse = 0.2;

    private const double LeastCoverage = 0.93;

    private static readonly Parameter Rate = new("rate", 0.5);
    private static readonly Parameter Room = new("room", 10);

    /// <summary>Each gives the result of a seed at a precision.</summary>
    public static IEnumerable<(string Name, Func<long, double, RareTrialResult> Run)> Studies =>
    [
        .. RareCases.All.Select(one => (one.Name, Simulating(one))),
        ("seek: rate for a loss of 1e-9", SeekRate),
        ("seek: rate for a tandem's count", SeekTandem),
        ("seek: room for a loss of 1e-9", SeekRoom),
        ("curve: M/M/1/30 loss", LossCurve),
        ("curve: tandem's count", TandemCurve),
    ];

    /// <summary>
    /// With no seeds, it only times one study of each at 5%; with some, it only measures coverage at 20%.
    /// </summary>
    public static bool Print(int seeds, string name)
    {
        // Splitting where a tilt applies is a check that takes half an hour, so it must be asked for by name.
        bool IsChosen(string title) => name.Length > 0
            ? title.Contains(name, StringComparison.Ordinal)
            : !title.EndsWith(", split", StringComparison.Ordinal);

        var chosen = Studies.Where(study => IsChosen(study.Name)).ToArray();
        Console.WriteLine("| Case | Seconds each | Covered | Mean over exact | Warned | Missed unwarned |");
        Console.WriteLine("| --- | --: | --: | --: | --- | --: |");
        List<RareTrialResult> all = [];
        foreach (var (title, run) in chosen)
        {
            // The first study of a kind is mostly compiling.
            _ = seeds == 0 ? run(0, 0.5) : null;
            var before = Process.GetCurrentProcess().TotalProcessorTime;
            RareTrialResult[] results = seeds == 0
                ? [run(1, 0.05)]
                : [.. Enumerable.Range(1, seeds).Select(seed => run(seed, Coarse))];
            double seconds = (Process.GetCurrentProcess().TotalProcessorTime - before).TotalSeconds / results.Length;
            var warned = results.SelectMany(result => result.Warnings.Distinct()).CountBy(id => id);
            Console.WriteLine(
                $"| {title} | {seconds:0.000} | {results.Sum(result => result.Covered):0.#}/{results.Length} | " +
                $"{results.Average(result => result.Ratio):0.000} | " +
                $"{string.Join(", ", warned.Select(one => $"{one.Key} {one.Value}"))} | " +
                $"{results.Where(result => result.Warnings.Count == 0).Sum(result => 1 - result.Covered):0.#} |");
            all.AddRange(results);
        }

        double coverage = all.Count > 0 ? all.Average(result => result.Covered) : 0;
        Console.WriteLine($"Pooled: {coverage:P1} of {all.Count}");
        return seeds == 0 ? all.Count > 0 : coverage >= LeastCoverage;
    }

    public static Func<long, double, RareTrialResult> Simulating(RareCase one)
    {
        var exact = new Lazy<double>(one.Exact);
        return (seed, precision) => RareTrialResult.Of(
            one.Study.Seed(seed).Threads(1).UntilPrecision(precision).Run()[one.Measure], exact.Value);
    }

    /// <summary>That of M/M/1/30.</summary>
    public static double Loss(double load) => (1 - load) * Math.Pow(load, 30) / (1 - Math.Pow(load, 31));

    private static RareTrialResult SeekRate(long seed, double precision)
    {
        var study = RareCases.Markov(Rate).Capacity(30).Seek(Measure.Blocked, Loss(0.56)).By(Rate, 0.1, 0.9);
        return RareTrialResult.Of(
            study.RareEvents().Seed(seed).Threads(1).UntilPrecision(precision).Run().Solution, 0.56);
    }

    private static RareTrialResult SeekTandem(long seed, double precision)
    {
        var study =
            RareCases.Line(Rate, 2, 1).Seek(RareCases.Count("2", 11).AtMost(Math.Pow(0.35, 12))).By(Rate, 0.1, 0.9);
        return RareTrialResult.Of(
            study.RareEvents().Seed(seed).Threads(1).UntilPrecision(precision).Run().Solution, 0.35);
    }

    /// <summary>The loss is 2^-(room + 2): 9.3e-10 at 28, and twice that at 27.</summary>
    private static RareTrialResult SeekRoom(long seed, double precision)
    {
        var study = RareCases.Markov(0.5).WaitingRoom(Room).Seek(Measure.Blocked.AtMost(1e-9)).By(Room, 1, 500);
        return RareTrialResult.Of(
            study.RareEvents().Seed(seed).Threads(1).UntilPrecision(precision).Run().Solution, 28);
    }

    private static RareTrialResult LossCurve(long seed, double precision) =>
        OfCurve(RareCases.Markov(Rate).Capacity(30).Curve(Measure.Blocked), (0.3, 1.1), Loss, seed, precision);

    private static RareTrialResult TandemCurve(long seed, double precision) =>
        OfCurve(
            RareCases.Line(Rate, 2, 1).Curve(RareCases.Count("2", 11)),
            (0.3, 0.7),
            load => Math.Pow(load, 12),
            seed,
            precision);

    /// <summary>The band is held to the exact value at twelve even places.</summary>
    private static RareTrialResult OfCurve(
        CurveStudy study, (double From, double To) range, Func<double, double> exact, long seed, double precision)
    {
        var curve =
            study.Over(Rate, range.From, range.To).RareEvents().Seed(seed).Threads(1).UntilPrecision(precision).Run();
        RareTrialResult[] along =
            [.. Grid.Even(range.From, range.To, 12).Select(rate => RareTrialResult.Of(curve.At(rate), exact(rate)))];
        return new(along.Average(one => one.Covered), along.Average(one => one.Ratio), curve.WarningIds);
    }
}
