using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for the setting that <c>Seek</c> finds.</summary>
internal static class SeekCases
{
    private static readonly Parameter Lambda = new("λ", 0.7), Mu = new("μ", 1), Agents = new("agents", 3);

    public static Parameter FailureRate { get; } = new("failure rate", 0.5);

    /// <summary>Arsham and Kljajić's two pairs of parts, whose mean life is 3 / (4 × the failure rate).</summary>
    public static ReliabilityModel TwoPairs { get; } = Model.Reliability(Block.Parallel(Pair("a", "b"), Pair("c", "d")));

    public static IEnumerable<CoverageCase> All()
    {
        var reliability = TwoPairs.Seek(Lifetime, target: 2).By(FailureRate, 0.1, 1);
        yield return Case("reliability", reliability, 0.375);
        yield return Case("reliability, 6,000 replications", reliability.Replications(6000), 0.375) with { Quick = true };

        // M/M/1 waits λ / (μ (μ - λ)), and has a share of ρ exp(-(μ - λ) t) late.
        var desk = Model.Queue().ArrivalRate(Lambda).ServiceRate(Mu);
        var faster = desk.Seek(Wait, target: 1).By(Mu, 0.8, 3);
        double root = (0.7 + Math.Sqrt(0.49 + 2.8)) / 2;
        yield return Case("M/M/1 wait", faster, root) with { Quick = true };
        yield return Case("M/M/1 wait, no controls", faster.VarianceReduction(false), root);
        yield return Case("M/M/1 share late, as a condition", desk.Seek(Late(5).AtMost(0.5 * Math.Exp(-2.5))).By(Lambda, 0.1, 2), 0.5);

        // With 2 erlangs, 4 servers make 4/23 of the arrivals wait. The limits lie just above that and just below.
        var team = Model.Queue().ArrivalRate(2).ServiceRate(1).Servers(Agents);
        SeekStudy Staffing(double limit) => team.Seek(Late(0).AtMost(limit)).By(Agents, 1, 10);
        yield return Case("servers, 2% inside the limit", Staffing(1.02 * 4 / 23), 4) with { IsGenerous = true };
        var tied = Staffing(0.9999 * 4 / 23).Customers(3e5);
        yield return Case("servers, 0.01% outside the limit, 300,000 customers", tied, 5) with { IsGenerous = true };
    }

    private static Block Pair(string first, string second) =>
        Block.Series(Block.Part(first, Dist.Exponential(mean: 1 / FailureRate)), Block.Part(second, Dist.Exponential(mean: 1 / FailureRate)));

    private static CoverageCase Case(string name, SeekStudy study, double truth) =>
        new($"Seek, {name}", () => [truth], seed => [study.Seed(seed).Threads(1).Run().Solution]);
}
