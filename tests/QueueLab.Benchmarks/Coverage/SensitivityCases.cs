namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for derivatives and reweighting. Those that name no budget run at the default settings.</summary>
internal static class SensitivityCases
{
    private static readonly Parameter V = new("v", 0.5), Mu = new("μ", 1);
    private static readonly Dist Life = Dist.Exponential(rate: V);

    public static Parameter Lambda { get; } = new("λ", 0.9);

    public static QueueModel Desk { get; } = Model.Queue().ArrivalRate(Lambda).ServiceRate(Mu);

    /// <summary>The model of Ahmed and Alkhamis's Table 1.</summary>
    public static Model ShortDay { get; } = Desk.With(Mu, 2).Until(time: 3);

    public static Measure Present { get; } = Measure.InSystem.AtTime(3);

    public static IEnumerable<CoverageCase> All()
    {
        // Its mean life is 3 / (4v).
        var system = Model.Reliability(
            Block.Parallel(Block.Series(Block.Part("a", Life), Block.Part("b", Life)), Block.Series(Block.Part("c", Life), Block.Part("d", Life))));
        GradientMethod[] methods =
            [GradientMethod.Pathwise, GradientMethod.ScoreFunction, GradientMethod.PlainScoreFunction, GradientMethod.CentralDifferences];
        foreach (var method in methods)
        {
            var study = system.Sensitivity(Measure.Lifetime).Using(method);
            yield return Slopes($"lifetime, {method}", study, V, -3, 12);
            yield return Slopes($"lifetime, {method}, 10,000 replications", study.Replications(10_000), V, -3, 12) with { Quick = true };
        }

        // The wait is λ / (1 - λ).
        var wait = Desk.Sensitivity(Measure.Wait).To(Lambda);
        yield return Slopes("M/M/1 at 0.9", wait, Lambda, 100, 2000);
        foreach (var (servers, load) in new[] { (1, 0.5), (1, 0.9), (1, 0.98), (10, 0.9) })
        {
            var desk = Desk.Servers(servers).With(Lambda, servers * load);
            var study = desk.Sensitivity(Measure.Wait).To(Lambda).FirstOrder().Threads(1);
            yield return new(
                $"Sensitivity, M/M/{servers} at {Digits.Of(load)}, first order",
                () => [desk.ExactDerivative(Measure.Wait, Lambda)],
                seed => [study.Seed(seed).Run().Derivative(Lambda)])
            {
                Quick = (servers, load) is (1, 0.9),
            };
        }

        yield return Slopes("M/M/1 at 0.9, no controls, 1e7", wait.VarianceReduction(false).Customers(1e7), Lambda, 100, 2000);
        yield return Slopes("M/M/1 at 0.9, ScoreFunction, 1e7", wait.Using(GradientMethod.ScoreFunction).Customers(1e7), Lambda, 100, 2000);
        yield return Slopes("M/M/1 at 0.9, CentralDifferences", wait.Using(GradientMethod.CentralDifferences), Lambda, 100, 2000);
        yield return Slopes("M/M/1 at 0.5, 400,000", Desk.With(Lambda, 0.5).Sensitivity(Measure.Wait).To(Lambda).Customers(4e5), Lambda, 4, 16) with
        {
            Quick = true,
        };

        // One place and no room lose λ / (1 + λ).
        var loss = Desk.WaitingRoom(0).With(Lambda, 1).Sensitivity(Measure.Blocked).To(Lambda);
        yield return Slopes("loss in cycles, 100,000", loss.Customers(1e5), Lambda, 0.25, -0.25);

        var shift = ShortDay.WhatIf(Present);
        yield return Reweighted("two bases", ShortDay, Present, shift.From(Lambda, 1, 2), 1.1, 1.5, 1.9);
        yield return Reweighted("two bases, 2,000 replications", ShortDay, Present, shift.From(Lambda, 1, 2).Replications(2000), 1.1, 1.5, 1.9) with
        {
            Quick = true,
        };
        yield return Reweighted("one base, edge of trust, 2,000 replications", ShortDay, Present, shift.From(Lambda, 1).Replications(2000), 0.55, 1.47) with
        {
            Quick = true,
        };
        yield return Reweighted(
            "TwoPoint, 2,000 replications", ShortDay, Present, shift.From(Lambda, 1, 2).Using(WhatIfMethod.TwoPoint).Replications(2000), 1.4, 1.5);
        yield return Reweighted(
            "steady state, edge of trust, 200,000", Desk, Measure.Wait, Desk.WhatIf(Measure.Wait).From(Lambda, 0.6).Customers(2e5), 0.53, 0.65);
    }

    private static CoverageCase Slopes(string name, SensitivityStudy study, Parameter by, double first, double second) => new(
        $"Sensitivity, {name}", () => [first, second], seed =>
            study.Seed(seed).Threads(1).Run() is var result ? [result.Derivative(by), result.Derivative(by, by)] : []);

    /// <summary>An answer that is not trusted has an interval without ends, which must not pass for a hit. It is drawn again until it is trusted.</summary>
    private static CoverageCase Reweighted(string name, Model model, Measure measure, WhatIfStudy study, params double[] targets) => new(
        $"WhatIf, {name}",
        () => targets.Select(target => model.With(Lambda, target).Exact(measure)),
        seed => Enumerable.Range(0, 50)
            .Select(again => study.Seed(seed + 1_000_000L * again).Threads(1).Run())
            .Select(result => targets.Select(result.At).ToArray())
            .First(answers => answers.All(answer => double.IsFinite(answer.High))));
}
