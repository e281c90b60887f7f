using System.Xml.Linq;
using static QueueLab.Reports.Tests.Rendered;

namespace QueueLab.Reports.Tests;

public class ResultFigureTests
{
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(0.5).ServiceRate(1);

    [Fact]
    public void Those_who_do_not_wait_have_a_panel_of_their_own()
    {
        var waits = Desk.Histogram(Measure.Wait).Customers(1e5).Run();
        var panels =
            Json(waits)["data"]!.AsArray().Where(trace => (string?)trace!["type"] == "bar").ToLookup(trace => (string?)trace!["yaxis"], trace => trace!);

        Assert.Equal(100 * waits.Shares[0].Value, Assert.Single(Bars(panels["y"])).High, 6);
        Assert.Equal(waits.Shares.Skip(1).Select(share => Math.Round(100 * share.Value, 9)), Bars(panels["y2"]).Select(bar => bar.High));
        Assert.Equal(
            waits.Shares.Skip(1).Select(share => 100 * share.High - 100 * share.Value), Numbers(Traces(waits, "95% interval")[0]["error_y"]!["array"]));
        Assert.Contains(SvgTexts(waits), text => text.StartsWith("No wait: ", StringComparison.Ordinal));
    }

    [Fact]
    public void A_count_has_its_bars_on_whole_numbers()
    {
        var counts = Desk.Histogram(Measure.InSystem).Customers(1e5).Run();

        Assert.Equal([0, 1, 2], Bars(Traces(counts, "Bins of 1")).Take(3).Select(bar => Math.Round((bar.Left + bar.Right) / 2, 6)));
    }

    [Fact]
    public void No_line_crosses_a_window_without_data()
    {
        var waits = Desk.ArrivalRate(Schedule.Steps((0, 1), (20, 0), (30, 1), (40, 0), (50, 1)))
            .Until(time: 70).OverTime(Measure.Wait, steps: 7).Replications(100).Run();

        Assert.Equal([[5, 15], [55, 65], [35]], Traces(waits, "Simulated").Select(trace => Numbers(trace["x"])));
        Assert.Single(Traces(waits, "Simulated"), trace => (bool)trace["showlegend"]!);
        Assert.Single(SvgTexts(waits), "Simulated");
    }

    [Theory]
    [MemberData(nameof(Samples.HostileNames), MemberType = typeof(Samples))]
    public void A_comparison_shows_values_and_differences_by_name(string name)
    {
        var choice = Measure.Wait.Compare((name, Desk), ("fast", Desk.ServiceRate(2))).Customers(1e5).Run();
        var points = Traces(choice, "Simulated, with 95% interval");
        var difference = choice.Difference(name, "fast");
        string tick = (string)Json(choice)["layout"]!["yaxis"]!["ticktext"]![0]!;

        Assert.Equal([[choice[name].Value, choice["fast"].Value], [difference.Value, 0]], points.Select(trace => Numbers(trace["x"])));
        Assert.Equal([difference.High - difference.Value, 0], Numbers(points[1]["error_x"]!["array"]));
        Assert.Superset(new HashSet<string> { name, "fast", "Difference from fast" }, SvgTexts(choice).ToHashSet());
        Assert.Equal(name, System.Net.WebUtility.HtmlDecode(tick).Trim());
        Assert.DoesNotMatch(@"[<>$]|%\{", tick);
    }

    [Fact]
    public void A_schedule_shows_its_steps_over_one_period()
    {
        var line = Assert.Single(Traces(Schedule.Steps((0, 2), (3, 5)).Repeat(10), "Value"));

        Assert.Equal([(0, 2), (3, 2), (3, 5), (10, 5)], Numbers(line["x"]).Zip(Numbers(line["y"])));
        Assert.Empty(Samples.Parse(Schedule.Of(time => time)).Descendants("queuelab-chart"));
    }

    [Fact]
    public void Studies_interrupted_at_once_still_show()
    {
        var stop = new CancellationToken(canceled: true);
        Displayable[] results =
        [
            Desk.Histogram(Measure.Wait).Run(stop), Desk.Until(time: 10).OverTime(Measure.Wait).Run(stop),
            Measure.Wait.Compare(("a", Desk), ("b", Desk.Servers(2))).Run(stop),
        ];

        Assert.All(results, result =>
            Assert.DoesNotMatch("NaN|Infinity", string.Concat(Samples.Parse(result).Descendants("queuelab-chart").Attributes("data-chart"))));
    }

    [Fact]
    public void Every_picture_is_the_same_in_every_culture()
    {
        var shop = Model.Network().Station("cut", Desk).Route("cut", "cut", 0.25).Until(time: 20.5);
        Displayable[] subjects =
        [
            shop, shop.Trace(), shop.Histogram(Measure.Wait).Replications(100).Run(),
            Measure.Wait.Compare(("a", shop), ("b", shop.Until(time: 9))).Replications(100).Run(),
        ];

        Assert.All(subjects, subject => Assert.Equal(Samples.In("en-US", subject.ToHtml), Samples.In("sv-SE", subject.ToHtml)));
    }
}
