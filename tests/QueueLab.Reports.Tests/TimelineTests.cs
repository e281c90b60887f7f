using static QueueLab.Reports.Tests.Rendered;

namespace QueueLab.Reports.Tests;

public class TimelineTests
{
    [Fact]
    public void Waiting_service_and_losses_are_shown_apart_over_the_number_present()
    {
        var path = Model.Queue().Replay([0, 1, 2, 4], [5, 1, 1, 2]).WaitingRoom(1).Patience(Dist.Constant(2)).Trace();
        (double, double)[] Points(string name) => [.. Traces(path, name).SelectMany(trace => Numbers(trace["x"]).Zip(Numbers(trace["y"])))];

        Assert.Equal([(1, 3), (4, 5)], Bars(Traces(path, "Waiting")).Select(bar => (bar.Left, bar.Right)));
        Assert.Equal([(0, 5, 0.65, 1.35), (5, 7, 3.65, 4.35)], Bars(Traces(path, "In service")));
        Assert.Equal([(2, 3)], Points("Turned away"));
        Assert.Equal([(3, 2)], Points("Abandoned"));
        Assert.Equal([(0, 1), (1, 2), (2, 2), (3, 1), (4, 2), (5, 1)], Points("Present").Where((_, i) => i % 2 == 0));
        Assert.Superset(new HashSet<string> { "Waiting", "In service", "Turned away", "Abandoned", "Time" }, SvgTexts(path).ToHashSet());
    }

    [Fact]
    public void An_interrupted_service_is_only_as_thick_as_its_share()
    {
        var path = Model.Queue().Replay([0, 1], [3, 1]).Discipline(Discipline.ShortestRemaining).Trace();

        Assert.Equal([(0, 4, 0.65, 1.35)], Bars(Traces(path, "Held up after starting")));
        Assert.Equal([0.75, 1], Bars(Traces(path, "In service")).Select(bar => Math.Round((bar.High - bar.Low) / 0.7, 6)));
    }

    [Fact]
    public void Stations_have_colours_of_their_own_while_there_are_enough()
    {
        var step = Model.Queue().Service(Dist.Constant(1));
        var line =
            Enumerable.Range(1, 9).Aggregate(Model.Network().Station("s0", step.Replay([0])), (so, i) => so.Station($"s{i}", step).Route($"s{i - 1}", $"s{i}"));
        var bars = Json(line.Trace())["data"]!.AsArray().Where(trace => (string?)trace!["type"] == "bar").ToArray();

        Assert.Equal([.. Enumerable.Range(0, 7).Select(i => $"Served at s{i}"), "Served elsewhere"], bars.Select(trace => (string?)trace!["name"]));
        Assert.Distinct(bars.Select(trace => (string?)trace!["marker"]!["color"]));
    }

    [Fact]
    public void A_long_trace_gives_a_small_picture_that_says_what_it_shows()
    {
        // Under last come, first served the first customers stay to the end, so the count spans the whole run.
        var pile = Model.Queue().ArrivalRate(2).ServiceRate(1).Discipline(Discipline.LastCome).Until(time: 50_000).Trace();
        var loop = Model.Network().Station("a", Model.Queue().Replay([0]).ServiceRate(1)).Route("a", "a", 0.99999).Trace();

        Assert.InRange(pile.ToHtml().Length, 1, 200_000);
        Assert.InRange(Numbers(Traces(pile, "Present")[0]["y"]).Max(), 48_000, 52_000);
        Assert.Contains(SvgTexts(pile), text => text.Contains("customers 1 to 40"));
        Assert.Equal(600, Bars(Traces(loop, "Served at a")).Length);
        Assert.Contains(SvgTexts(loop), text => text.Contains("the first 600 visits"));
    }

    [Fact]
    public void A_trace_with_no_visits_has_no_picture()
    {
        Assert.Empty(Samples.Parse(Model.Queue().ArrivalRate(1e-9).ServiceRate(1).Until(time: 1).Trace()).Descendants("queuelab-chart"));
    }
}
