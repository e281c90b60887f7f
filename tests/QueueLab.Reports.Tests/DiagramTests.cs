using System.Text.Json.Nodes;
using static QueueLab.Reports.Tests.Rendered;

namespace QueueLab.Reports.Tests;

public class DiagramTests
{
    private static readonly QueueModel Desk = Model.Queue().ServiceRate(1);

    private static readonly NetworkModel Shop = Model.Network()
        .Station("check", Desk.ServiceRate(2)).Station("weld", Desk.ServiceRate(0.4).Servers(2)).Station("cut", Desk.ArrivalRate(0.5))
        .Route("cut", "weld").Route("weld", "check").Route("check", "weld", 0.2);

    [Fact]
    public void A_network_shows_its_stations_loads_and_probabilities()
    {
        string[] expected =
        [
            "check",
            "1 server",
            "load 0.31",
            "weld",
            "2 servers",
            "load 0.78",
            "bottleneck",
            "cut",
            "1 server",
            "load 0.50",
            "rate 0.5",
            "0.2",
            "0.8 out",
        ];

        Assert.Equal(expected, SvgTexts(Shop));
        Assert.Equal(expected, Texts(Shop).Select(line => line.Text));
    }

    [Fact]
    public void Stations_stand_in_the_order_of_the_flow()
    {
        Assert.Equal(["cut", "weld", "check"], Texts(Shop).OrderBy(line => line.X).Select(line => line.Text).Intersect(["check", "weld", "cut"]));
    }

    [Fact]
    public void An_arrow_that_one_class_takes_has_its_name_and_a_shared_one_is_weighted()
    {
        var clinic = Model.Network()
            .Station("desk", Desk.Class("urgent", c => c.ArrivalRate(0.1)).Class("routine", c => c.ArrivalRate(0.3))).Station("ward", Desk)
            .Route("desk", "ward", ofClass: "urgent").Route("desk", "ward", 0.6, "routine");

        Assert.Superset(new HashSet<string> { "0.7", "routine 0.4 out" }, SvgTexts(clinic).ToHashSet());
    }

    [Fact]
    public void In_random_networks_no_boxes_overlap_and_no_arrow_crosses_one_or_leaves_the_page()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            int count = random.Next(1, 13);
            var network = Enumerable.Range(0, count).Aggregate(Model.Network(), (so, i) => so.Station($"s{i}", i % 5 == 0 ? Desk.ArrivalRate(0.1) : Desk));
            network = Enumerable.Range(0, 2 * count).Aggregate(network, (so, i) => so.Route($"s{i / 2}", $"s{random.Next(count)}", 0.4));
            var chart = Json(network);
            var traces = chart["data"]!.AsArray().OfType<JsonNode>().ToArray();
            var boxes = Bars(traces.Where(trace => (string?)trace["type"] == "bar")).Where(box => box.High - box.Low > 10).ToArray();
            var points = traces.Where(trace => (string?)trace["mode"] == "lines").SelectMany(trace => Numbers(trace["x"]).Zip(Numbers(trace["y"]))).ToArray();

            Assert.Equal(count, boxes.Length);
            Assert.All(
                boxes, box => Assert.Single(boxes, other => box.Left < other.Right && other.Left < box.Right && box.Low < other.High && other.Low < box.High));
            Assert.All(boxes, box => Assert.DoesNotContain(
                points, at => at.First > box.Left + 4 && at.First < box.Right - 4 && at.Second > box.Low + 4 && at.Second < box.High - 4));
            Assert.All(
                points, at => Assert.True(at is ( > 0, > 0) && at.First < (int)chart["layout"]!["width"]! && at.Second < (int)chart["layout"]!["height"]!));
        }
    }

    [Fact]
    public void A_large_network_shows_its_highest_loads()
    {
        var line = Enumerable.Range(1, 30).Aggregate(
            Model.Network().Station("s0", Desk.ArrivalRate(0.1)), (so, i) =>
                so.Station($"s{i}", Desk.Service(Dist.Constant(1 + i / 10.0))).Route($"s{i - 1}", $"s{i}"));

        Assert.Equal(0.4, Assert.Single(Numbers(Traces(line, "Bottleneck")[0]["x"])), 9);
        Assert.Equal(Enumerable.Range(11, 20).Select(i => $"s{i}").Order(), SvgTexts(line).Where(text => text.StartsWith('s')).Order());
    }

    [Fact]
    public void An_incomplete_network_has_no_picture()
    {
        NetworkModel[] networks = [Model.Network(), Model.Network().Station("cut", Desk), Shop.Station("weld", Model.Queue())];

        Assert.All(networks, network => Assert.Empty(Samples.Parse(network).Descendants("queuelab-chart")));
    }

    [Theory]
    [InlineData("<b>x</b>")]
    [InlineData("5% & $x_1$")]
    [InlineData("a_{1}^{2}")]
    public void A_station_s_name_stays_text(string name)
    {
        var network = Model.Network().Station(name, Desk.ArrivalRate(0.5));

        Assert.Contains(name, SvgTexts(network));
        Assert.Equal(name, System.Net.WebUtility.HtmlDecode(Texts(network)[0].Text));
        Assert.DoesNotMatch(
            "[<>$]",
            Texts(network)[0].Text + Json(network)["data"]!.AsArray().Select(trace => (string?)trace!["hovertext"]?[0]).First(note => note is not null));
    }

    [Fact]
    public void A_long_name_keeps_both_its_ends()
    {
        Assert.Matches("^Lathe.{0,6}….{0,6}7$", SvgTexts(Model.Network().Station($"Lathe {new string('x', 500)} 7", Desk.ArrivalRate(0.5)))[0]);
    }

    /// <summary>Plotly's lines of text, without the tag that makes a heading bold.</summary>
    private static (double X, string Text)[] Texts(Displayable subject) =>
    [
        .. Json(subject)["data"]!.AsArray().Where(trace => (string?)trace!["mode"] == "text").SelectMany(trace => Numbers(trace!["x"]).Zip(
            trace["text"]!.AsArray().Select(text => (string)text!).Select(text => text.StartsWith("<b>", StringComparison.Ordinal) ? text[3..^4] : text))),
    ];
}
