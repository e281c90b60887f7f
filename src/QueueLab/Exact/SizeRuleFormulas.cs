namespace QueueLab;

/// <summary>
/// M/G/1 under rules that go by a job's size. The integrals run over a job's rank among all sizes, not over the size,
/// which is also right where sizes tie and the earlier arrival goes first.
/// </summary>
internal static class SizeRuleFormulas
{
    public static double MeanWait(Discipline rule, double rate, Law service)
    {
        double load = rate * service.Mean, residual = rate * Delay.Of(service).Moment(2) / 2;
        double Expect(Func<LawTable.Slice, double, double> wait) =>
            LawTable.Of(service)?.Slices.Sum(job => job.Weight * wait(job, rate * job.MeanBelow)) ?? double.NaN;

        // Phipps (1956), and Schrage and Miller (1966), whose time from first start to finish is integrated by parts.
        return rule == Discipline.ShortestFirst ? Expect((_, smaller) => residual / Math.Pow(1 - smaller, 2))
            : rule == Discipline.LongestFirst ? Expect((_, smaller) => residual / Math.Pow(1 - load + smaller, 2))
            : rule == Discipline.ShortestRemaining ? Expect((job, smaller) =>
                rate * (job.SquareBelow - job.Tail * job.Value * job.Value) / (2 * Math.Pow(1 - smaller, 2)) + job.Value * smaller / (1 - smaller))
            : double.NaN;
    }
}
