using static QueueLab.Tests.KnownQueues;

namespace QueueLab.Tests;

public class CompareTests
{
    private static readonly QueueModel Fast = Markov(1.6, 2), Pair = Markov(1.6, 1).Servers(2);
    private static readonly QueueModel Roomy = Fast.WaitingRoom(10_000), Day = Fast.Until(9);

    [Fact]
    public void The_lowest_service_level_is_not_shown_as_the_best()
    {
        var day = Model.Queue().ArrivalRate(0.9).ServiceRate(1).Until(20);
        Fact Verdict(Measure measure) =>
            measure.Compare(("one", day), ("three", day.Servers(3))).Replications(200).Run().Describe().Facts[0];

        Assert.Equal(new("Smallest", "one"), Verdict(Measure.ServiceLevel(0.5)));
        Assert.Equal(new("Best", "three"), Verdict(Measure.Late(0.5)));
    }

    [Fact]
    public void Common_random_numbers_sharpen_the_difference_and_name_the_best()
    {
        var result = Measure.TimeInSystem.Compare(("fast", Fast), ("pair", Pair)).VarianceReduction(false).Run();
        var difference = result.Difference("pair", "fast");
        Verify.Agrees(5 / 18.0, difference);
        Assert.True(difference.StandardError < result["fast"].StandardError / 5);
        Assert.Equal(("fast", -difference.High), (result.Best, result.Difference("fast", "pair").Low));
        Assert.Equal("pair", (-Measure.TimeInSystem).Compare(("fast", Fast), ("pair", Pair)).Run().Best);
    }

    [Fact]
    public void A_model_differs_from_itself_by_exactly_nothing_on_either_engine() =>
        Assert.All([(Fast, Fast), (Roomy, Roomy), (Day, Day)], pair =>
        {
            var result = Measure.Wait.Compare(("one", pair.Item1), ("other", pair.Item2)).Run();
            Assert.Equal((0, 0, null), (result.Difference("one", "other").Low, result.Difference("one", "other").High, result.Best));
        });

    [Fact]
    public void Models_that_take_the_same_paths_differ_by_0_with_an_allowance() =>
        Assert.All([(Fast, Roomy), (Day, Fast.Until(9))], pair =>
        {
            var result = Measure.Wait.Compare(("one", pair.Item1), ("other", pair.Item2)).Run();
            var difference = result.Difference("one", "other");
            Assert.Equal((0, -difference.High, null), (difference.Value, difference.Low, result.Best));
            Assert.Equal(["rare-difference"], result.WarningIds);
        });

    [Fact]
    public void Replications_are_shared_out_to_the_last() =>
        Assert.Equal(2002, Measure.Wait.Compare(("fast", Fast.Until(3)), ("pair", Pair.Until(3))).Replications(2003).Run().Replications);

    [Fact]
    public void Rules_with_one_mean_have_no_best() =>
        Assert.Null(Measure.Wait.Compare(("first", Fast), ("last", Fast.Discipline(Discipline.LastCome))).Confidence(0.9999).Customers(1e6).Run().Best);

    [Fact]
    public void More_alternatives_widen_each_interval()
    {
        (string, Model)[] all = [("a", Fast), ("b", Pair), ("c", Fast.ServiceRate(3)), ("d", Fast.ServiceRate(4))];
        var difference = Measure.Wait.Compare(all).Customers(4e6).Run().Difference("a", "b");

        // Six pairs share the 5%, which puts the quantile at 2.64 or more.
        Assert.InRange(Math.Min(difference.High - difference.Value, difference.Value - difference.Low) / difference.StandardError, 2.64, 2.75);
    }

    [Fact]
    public void Bad_alternatives_are_refused_by_name()
    {
        Verify.Refuses<ArgumentException>(() => Measure.Wait.Compare(("a", Fast)), "alternatives is 1");
        Verify.Refuses<ArgumentException>(() => Measure.Wait.Compare(("a", Fast), ("a", Pair)), "named \"a\"");
        Verify.Refuses<ArgumentException>(() => Measure.Wait.Compare(("a", Fast), ("b", Pair.Until(3))), "has an end");
        Verify.Refuses<InvalidOperationException>(() => Measure.Wait.Compare(("a", Fast), ("b", Pair.Servers(1))), "In \"b\"", "load of 1.6");
        Verify.Refuses<ArgumentException>(() => Measure.Wait.Compare(("a", Fast), ("b", Pair)).Customers(1e5).Run()["c"], "\"c\"", "\"a\", \"b\"");
    }
}
