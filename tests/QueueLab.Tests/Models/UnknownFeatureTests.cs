using static QueueLab.Measure;

namespace QueueLab.Tests;

/// <summary>
/// A feature that no method has heard of: a doorman who turns away a share of the arrivals. M/M/1 behind him is M/M/1 at
/// a lower rate, so any method that overlooked him would be far out.
/// </summary>
public class UnknownFeatureTests
{
    private static readonly Parameter Rate = new("rate", 0.8);
    private static readonly Parameter Share = new("share turned away", 0.5);
    private static readonly QueueModel Plain = Model.Queue().ArrivalRate(Rate).ServiceRate(1);
    private static readonly QueueModel Guarded = Plain.WithFeature(new Doorman.Spec(Share));

    static UnknownFeatureTests() => Behaviours.Pair<Doorman>((feature, station) => new DoormanBehaviour(feature, station));

    [Fact]
    public void It_is_simulated()
    {
        var result = Guarded.Simulate(Wait, Blocked).Run();
        Verify.Agrees(0.4 / 0.6, result[Wait]);
        Verify.Agrees(0.5, result[Blocked]);
        Assert.Empty(result.Warnings);
        Assert.Contains("doorman", result.Methods, StringComparison.Ordinal);
    }

    [Fact]
    public void It_runs_on_a_general_station_with_no_lanes_and_no_controls()
    {
        IEngine EngineOf(Model model) => Engine.For(model, [Wait.Probe], new() { Controls = true });
        StationRun StationOf(Model model) => new NetworkRun(((IQueueing)model).Traffic.System, [Wait.Probe], new()).Stations[0];

        Assert.IsType<LanesEngine>(EngineOf(Plain));
        Assert.IsType<SimpleStation<FirstComeLine>>(StationOf(Plain));
        Assert.Equal(0, Assert.IsType<EventsEngine>(EngineOf(Guarded)).Controls);
        Assert.IsAssignableFrom<GeneralStation>(StationOf(Guarded));
    }

    [Fact]
    public void Its_warm_up_comes_from_a_pilot()
    {
        Assert.DoesNotContain("pilot", Plain.Simulate(Wait).ToString(), StringComparison.Ordinal);
        Assert.Contains("a pilot will find", Guarded.Simulate(Wait).ToString(), StringComparison.Ordinal);

        // Only a pilot that has seen the queue settle, and empty often, leads to cycles.
        Assert.Contains("regenerative cycles", Guarded.Simulate(Wait).Run().Methods, StringComparison.Ordinal);
    }

    [Fact]
    public void Its_load_is_unknown_so_drift_is_watched_in_place_of_a_refusal()
    {
        Assert.Null(Guarded.Profile.Load.Value);
        Verify.Agrees(0.6 / 0.4, Guarded.With(Rate, 1.2).Simulate(Wait).Run()[Wait]);
        Verify.Warns(Guarded.With(Rate, 2.2).Simulate(Wait).Customers(1e6).Run().Warnings, "drifting");
    }

    [Fact]
    public void It_gets_no_formula()
    {
        Measure[] measures = [Wait, TimeInSystem, InSystem, QueueLength, Throughput, Blocked, Late(1), Wait.Quantile(0.9)];
        Model InNetwork(QueueModel first) => Model.Network().Station("a", first).Station("b", Model.Queue().ServiceRate(2)).Route("a", "b");
        Func<QueueModel, Model>[] families =
        [
            queue => queue,
            queue => queue.Servers(3).WaitingRoom(2),
            queue => queue.Service(Dist.Constant(1)),
            queue => queue.Arrivals(Dist.Erlang(phases: 2, mean: 2)),
            queue => queue.Patience(Dist.Constant(1)),
            queue => queue.Discipline(Discipline.ShortestRemaining),
            queue => queue.InfiniteServers().Until(5),
            queue => queue.Population(3, Dist.Exponential(rate: Rate)),
            InNetwork,
        ];
        Assert.All(families, family =>
        {
            Assert.Contains(measures, measure => family(Plain).TryExact(measure, out _));
            Assert.DoesNotContain(measures, measure => family(Guarded).TryExact(measure, out _));
        });
    }

    [Fact]
    public void Its_derivatives_come_from_differences()
    {
        // The wait is x / (1 - x) at x = rate × (1 - share).
        var result = Guarded.Sensitivity(Wait).To(Rate, Share).UntilPrecision(0.05).Run();
        Verify.Agrees(0.5 / 0.36, result.Derivative(Rate));
        Verify.Agrees(-0.8 / 0.36, result.Derivative(Share));
        Assert.All([Rate, Share], parameter => Assert.Equal(GradientMethod.CentralDifferences, result.MethodFor(parameter)));
    }

    [Theory]
    [InlineData(GradientMethod.Pathwise, "first-come")]
    [InlineData(GradientMethod.ScoreFunction, "doorman")]
    public void Single_run_derivatives_decline_it(GradientMethod method, string reason) =>
        Verify.Refuses<Exception>(() => Guarded.Sensitivity(Wait).To(Rate).Using(method).Run(), reason);

    private sealed record Doorman(double Share) : Feature
    {
        public override string Name => "a doorman";

        public override Effects Effects => Effects.TurnsAway | Effects.ChoosesAtRandom;

        public override bool Regenerates => true;

        public override IEnumerable<RandomInput> RandomInputs => [];

        public override IEnumerable<FixedInput> FixedInputs => [new("the doorman's share", Share)];

        public sealed record Spec(Quantity Share) : FeatureSpec
        {
            public override string Label => "Doorman";

            public override IEnumerable<Parameter> Parameters => Share.Parameters;

            public override string Show(ParameterValues values) => Share.Show(values);

            public override Feature Bind(ParameterValues values) => new Doorman(Share.Evaluate(values));

            public override string ClashWith(ServiceMode mode) => null;
        }
    }

    private sealed class DoormanBehaviour : CustomerBehaviour
    {
        private readonly double share;
        private readonly VariateStream uniforms;

        public DoormanBehaviour(Doorman doorman, GeneralStation station)
            : base(doorman, station)
        {
            share = doorman.Share;
            uniforms = Uniforms();
        }

        public override bool Arriving(Stay stay) => uniforms.Next() >= share;
    }
}
