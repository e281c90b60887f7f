namespace QueueLab.Tests;

/// <summary>Every study on every kind of model gives an answer, or a refusal that says why.</summary>
public class StudyMatrixTests
{
    private static readonly Parameter Rate = new("rate", 0.5);
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Rate).ServiceRate(1);
    private static readonly Dist Fitted = Dist.Empirical(Enumerable.Range(0, 60).Select(i => 0.4 + i / 50.0)), Life = Dist.Exponential(mean: Rate);
    private static readonly QueueModel Measured = Desk.Service(Fitted);
    private static readonly QueueModel Bursty =
        Measured.ArrivalRate(Schedule.Switching((0.5 * Rate, Dist.Exponential(mean: 4)), (2 * Rate, Fitted.Shift(1))));

    private static readonly Dist Pause = Dist.Exponential(mean: 0.5);
    private static readonly QueueModel TwoClasses = Model.Queue().Service(Fitted)
        .Class("a", c => c.ArrivalRate(Rate / 2))
        .Class("b", c => c.ArrivalRate(Rate / 2));

    private static readonly QueueModel Centre = TwoClasses.Capacity(4).WrapUp(Pause).Retries(Pause, probability: 0.5)
        .Pool("one", p => p.Serves("a"))
        .Pool("both", p => p.Serves("b").Serves("a", speed: 0.8));

    private static readonly NetworkModel Clinic = Model.Network()
        .Station("a", Measured.WaitingRoom(1))
        .Station("b", Model.Queue().ServiceRate(1))
        .Station("c", Model.Queue().ServiceRate(1))
        .Route("a", "b", r => r.When(VisitOutcome.Blocked).After(Pause))
        .Route("a", ["b", "c"], Pick.RoundRobin, r => r.Becomes("seen").KeepSize());

    /// <summary>All but the first are left to the slow checks.</summary>
    private static readonly Dictionary<string, (Model Model, Measure Measure)> Richer = new()
    {
        ["pools and retries"] = (Centre, Measure.Wait),
        ["pools and retries, with an end"] = (Centre.Until(time: 20), Measure.Wait),
        ["richer routes"] = (Clinic, Measure.Wait),
        ["richer routes, with an end"] = (Clinic.Until(time: 20), Measure.Wait),
        ["batch service"] = (Measured.ServeInBatches(1, 3).Vacations(Pause), Measure.Wait),
        ["separate lines"] = (TwoClasses.Servers(2).SeparateLines(Pick.Shortest).Changeover(Pause), Measure.Wait),
        ["limited sharing"] =
            (Measured.Discipline(Discipline.Sharing(limit: 2)).Speed(n => n > 2 ? 1.2 : 1), Measure.Wait),
        ["preemption"] = (
            TwoClasses.Discipline(Discipline.Priority.Preemptive(Preemption.Restart))
                .Class("b", c => c.Becomes("a", Pause)), Measure.Wait),
    };

    /// <summary>In each, the measure grows with the rate.</summary>
    private static readonly Dictionary<string, (Model Model, Measure Measure)> Models = new(Richer)
    {
        ["first come"] = (Measured, Measure.Wait),
        ["shortest first"] = (Measured.Discipline(Discipline.ShortestFirst), Measure.Wait),
        ["loss and patience"] = (Measured.WaitingRoom(3).Patience(Dist.Exponential(mean: 4)), Measure.Wait),
        ["network"] = (Model.Network().Station("a", Measured).Station("b", Model.Queue().ServiceRate(2)).Route("a", "b").Route("b", "a", 0.1), Measure.Wait),
        ["closed"] = (Model.Queue().Population(3, Dist.Exponential(rate: Rate)).Service(Fitted), Measure.Wait),
        ["repeating shifts"] = (Measured.Servers(Schedule.Every(5, [1, 2]).Repeat(10)), Measure.Wait),
        ["with an end"] = (Measured.Until(time: 20), Measure.Wait),
        ["switching"] = (Bursty, Measure.Wait),
        ["switching, with an end"] = (Bursty.Until(time: 20), Measure.Wait),
        ["replayed"] = (Model.Queue().Replay(Enumerable.Range(0, 20).Select(i => i * 2 + Math.Sin(i))).Service(Fitted).ArrivalRate(Rate), Measure.TimeInSystem),
        ["reliability"] = (Model.Reliability(Block.Parallel(Block.Part("a", Life), Block.Part("b", Fitted))), Measure.Lifetime),
        ["custom"] = (Model.Custom(run => run.Draw(Life) * run.Draw(Fitted)), Measure.Output),
        ["process"] = (StudyModels.DeskWith(Fitted).Regenerative(), Measure.Wait),
        ["process, with an end"] = (StudyModels.DeskWith(Fitted).Until(time: 20), Measure.Wait),
    };

    private static readonly Dictionary<string, Func<Model, Measure, object>> Studies = new()
    {
        ["Exact"] = (model, measure) => model.Exact(measure),
        ["Simulate"] = (model, measure) => Quick(model.Simulate(measure)),
        ["Repeat"] = (model, measure) => model.Simulate(measure).Customers(30_000).Repeat(3),
        ["Curve"] = (model, measure) => Quick(model.Curve(measure).Over(Rate, 0.4, 0.6), 200_000),
        ["Compare"] = (model, measure) => Quick(measure.Compare(("as it is", model), ("busier", model.With(Rate, 0.6)))),
        ["Sensitivity"] = (model, measure) => Quick(model.Sensitivity(measure).To(Rate), 200_000),
        ["WhatIf"] = (model, measure) => Quick(model.WhatIf(measure).From(Rate, 0.45, 0.55)),
        ["Seek"] = (model, measure) => Quick(model.Seek(measure, Quick(model.Simulate(measure))[measure].Value).By(Rate, 0.3, 0.7), 500_000),
        ["Sweep"] = (model, measure) => Quick(model.Sweep(measure).Over(Rate, [0.4, 0.6]), 120_000),
        ["Margin"] = (model, measure) =>
            Quick(measure.Compare(("as it is", model), ("busier", model.With(Rate, 0.6))).Margin(1), 500_000),
        ["Surface"] = (model, measure) => Quick(model.Surface(measure).Over(Rate, 0.4, 0.6), 3_000_000),
        ["Minimize"] = (model, measure) => Quick(model.Minimize(measure + 1 / Rate).By(Rate, 0.3, 0.6), 5_000_000),
        ["Staff"] = (model, measure) => Quick(Staffed(model, measure), 300_000),
        ["Histogram"] = (model, measure) => Quick(model.Histogram(measure)),
        ["OverTime"] = (model, measure) => Quick(model.OverTime(measure, steps: 4)),
        ["Trace"] = (model, _) => model.Trace(),
        ["WarmUpCurve"] = (model, measure) => Quick(model.WarmUpCurve(measure)),
        ["NaiveInterval"] = (model, measure) => Quick(model.NaiveInterval(measure)),
        ["Bootstrap"] = (model, measure) => Quick(model.WithInputUncertainty(Fitted).Simulate(measure), 3_000_000),
    };

    private static readonly string[] Ending =
        [.. Models.Keys.Where(kind => kind.EndsWith("with an end", StringComparison.Ordinal))];

    /// <summary>For a study, words of its refusal, and the models that get it. Every other cell has an answer.</summary>
    private static readonly (string Study, string Reason, string[] Models)[] Refusals =
    [
        ("Exact", "no formula", ["loss and patience", "network", "closed", "repeating shifts", "with an end", "replayed", "custom"]),
        ("Exact", "no formula", ["switching", "switching, with an end", .. Richer.Keys]),
        ("Exact", "no formula", ["process", "process, with an end"]),
        ("WhatIf", "never starts afresh", ["repeating shifts"]),
        ("WhatIf", "the times in the log", ["replayed"]),
        ("Staff", "has none", ["reliability", "custom"]),
        ("Staff", "no closing time", [.. Models.Keys.Except(Ending)]),
        ("Staff", "Add Shifts", ["pools and retries, with an end"]),
        ("OverTime", "no closing time", [.. Models.Keys.Except(Ending)]),
        ("Trace", "with an end", [.. Models.Keys.Except([.. Ending, "replayed"])]),
        ("WarmUpCurve", "no warm-up", [.. Ending, "replayed", "reliability", "custom"]),
        ("NaiveInterval", "customers' times", ["reliability", "custom"]),
    ];

    public static IEnumerable<object[]> Cells(bool slow) =>
        from study in Studies.Keys
        from kind in Models.Keys
        where study != "Bootstrap" || !Richer.Keys.Skip(2).Contains(kind) // Each takes seconds, and differs little.
        let isSlowSearch = study is "Curve" or "Seek" or "Sensitivity" or "Compare" && kind is not "first come"
        let isSlowDecision = study is "Sweep" or "Margin" or "Surface" or "Minimize"
            && kind is not ("first come" or "custom")
        where (study is "Bootstrap" or "WhatIf" || isSlowDecision
            || Richer.Keys.Skip(1).Contains(kind) || isSlowSearch) == slow
        select new object[] { study, kind };

    [Theory]
    [Trait("Category", "Full")]
    [MemberData(nameof(Cells), true)]
    public void So_does_a_slow_study(string study, string kind) => It_answers_or_says_why_not(study, kind);

    [Theory]
    [MemberData(nameof(Cells), false)]
    public void It_answers_or_says_why_not(string study, string kind)
    {
        var (model, measure) = Models[kind];
        if (Array.Find(Refusals, refusal => refusal.Study == study && refusal.Models.Contains(kind)).Reason is { } reason)
        {
            var refusal = Record.Exception(() => Studies[study](model, measure));
            Assert.True(refusal is ArgumentException or InvalidOperationException or NotSupportedException, $"Expected a refusal, but got {refusal}.");
            Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
            return;
        }

        object answer = Studies[study](model, measure);
        Assert.DoesNotContain("NaN", answer.ToString(), StringComparison.Ordinal);
        if (answer is StudyResult result)
        {
            Assert.NotEmpty(result.Findings());
            Assert.All(result.Findings(), finding => Assert.True(finding.Estimate.IsKnown, finding.Label));
            Assert.All(result.Draw()?.Panels.SelectMany(panel => panel.Series).SelectMany(series => series.X) ?? [], x => Assert.True(double.IsFinite(x)));
            Assert.NotEmpty(result.ToTable().Rows);

            // A staffed model has other servers than the one that was given.
            string named = result is StaffResult ? "Servers" : model.Summary;
            Assert.Contains(named, result.Methods, StringComparison.OrdinalIgnoreCase);
        }
    }

    private static StaffStudy Staffed(Model model, Measure measure)
    {
        var study = model.Staff(measure.AtMost(1)).Every(10);
        return model is NetworkModel ? study.AtStation("b") : study;
    }

    private static TResult Quick<TStudy, TResult>(Study<TStudy, TResult> study, double customers = 60_000)
        where TStudy : Study<TStudy, TResult>
        where TResult : StudyResult => study.Customers(customers).UntilPrecision(0.1).Run();
}
