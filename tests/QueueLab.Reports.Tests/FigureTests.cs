using System.Net;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Plotly.NET;
using Plotly.NET.CSharp;
using static QueueLab.Reports.Tests.Rendered;

namespace QueueLab.Reports.Tests;

public class FigureTests
{
    [Fact]
    public void Plotly_gets_the_data_of_every_kind_of_series()
    {
        var curve = Samples.Curve();
        var traces = Json(curve)["data"]!.AsArray().ToDictionary(trace => (string)trace!["name"]!, trace => trace!);
        Estimate[] At(string name) => [.. Numbers(traces[name]["x"]).Select(curve.At)];

        // The band goes out along its top and back along its bottom.
        var band = At("95% band");
        AssertClose(band.Select((at, i) => i < band.Length / 2 ? at.High : at.Low), traces["95% band"]["y"]);
        AssertClose(At("Fitted").Select(at => at.Value), traces["Fitted"]["y"]);
        AssertClose(Numbers(traces["Exact"]["x"]).Select(rate => rate / (1 - rate)), traces["Exact"]["y"]);
        AssertClose(At("Simulated").Select(at => at.High - at.Value), traces["Simulated"]["error_y"]!["array"]);
        AssertClose(At("Simulated").Select(at => at.Value - at.Low), traces["Simulated"]["error_y"]!["arrayminus"]);
        Assert.Equal(100, Numbers(traces["Effort"]["error_y"]!["arrayminus"]).Sum(), 6);
        Assert.Equal(["y", "y", "y", "y", "y2"], traces.Values.Select(trace => (string?)trace["yaxis"]));
    }

    [Theory]
    [InlineData("fr-FR")]
    [InlineData("sv-SE")]
    [InlineData("ar-SA")]
    [InlineData("tr-TR")]
    public void A_chart_is_the_same_in_every_culture(string culture)
    {
        var curve = Samples.Curve();

        Assert.Equal(Samples.In("en-US", curve.ToHtml), Samples.In(culture, curve.ToHtml));
    }

    [Fact]
    public void A_user_s_chart_keeps_its_decimal_points_in_French()
    {
        var points = new Trace2D("scatter");
        points.SetProperty("x", new[] { 0.5 });
        points.SetProperty("y", new[] { 1.25 });

        string html = Samples.In("fr-FR", () => Report.Titled("Point").Add(GenericChart.ofTraceObject(false, points)).ToHtml());

        Assert.Contains("\"x\":[0.5],\"y\":[1.25]", html);
    }

    [Theory]
    [MemberData(nameof(Samples.HostileNames), MemberType = typeof(Samples))]
    public void A_name_stays_text_in_Plotly(string name)
    {
        var layout = Json(Samples.Curve(name))["layout"]!;
        JsonNode?[] labels = [layout["title"]!["text"], layout["xaxis"]!["title"]!["text"]];

        Assert.All(labels.Select(label => (string)label!), label =>
        {
            Assert.DoesNotMatch(@"[<>$]|%\{", label);
            Assert.Contains(name, WebUtility.HtmlDecode(label));
        });
    }

    [Theory]
    [MemberData(nameof(Samples.HostileNames), MemberType = typeof(Samples))]
    public void A_name_stays_text_in_SVG(string name)
    {
        Assert.Contains(name, SvgTexts(Samples.Curve(name)));
    }

    [Fact]
    public void Letters_that_XML_cannot_hold_are_replaced()
    {
        Assert.Contains("a b\uFFFDc", SvgTexts(Samples.Curve("a\0b\uD800c")));
    }

    [Fact]
    public void The_legend_of_the_SVG_has_whole_names()
    {
        Assert.Superset(new HashSet<string> { "95% band", "Fitted", "Exact", "Simulated" }, SvgTexts(Samples.Curve()).ToHashSet());
        Assert.Empty(Svg(Samples.Curve()).Descendants().Where(element => element.Name.LocalName == "text").Ancestors().Attributes("clip-path"));
    }

    [Fact]
    public void A_study_interrupted_at_once_draws_without_its_empty_series()
    {
        var curve = Samples.Curve(token: new(canceled: true));

        Assert.Equal(["Exact", "Effort"], Json(curve)["data"]!.AsArray().Select(trace => (string?)trace!["name"]));
        Assert.Contains("Exact", SvgTexts(curve));
        Assert.DoesNotContain("Simulated", SvgTexts(curve));
        Assert.DoesNotContain("NaN", Svg(curve).ToString());
    }

    [Fact]
    public void A_study_with_nothing_to_draw_keeps_its_axes()
    {
        var rate = new Parameter("rate", 1);
        var curve = Model.Queue().ArrivalRate(rate).Service(Dist.Uniform(0, 2)).Servers(2).Curve(Measure.Wait).Over(rate, 1, 1.5).Run(new(canceled: true));

        Assert.Superset(new HashSet<string> { "rate", "Wait" }, SvgTexts(curve).ToHashSet());
    }

    [Fact]
    public void A_plot_can_be_restyled_with_Plotly()
    {
        var chart = Samples.Curve().Plot().WithXAxisStyle<double, double, string>(TitleText: "Demand");
        var axis = JsonNode.Parse(GenericChart.toFigureJson(chart))!["layout"]!["xaxis"]!;

        Assert.Equal(("Demand", "y2"), ((string?)axis["title"]!["text"], (string?)axis["anchor"]));
    }

    [Fact]
    public void Plot_says_what_to_do_where_there_is_no_picture()
    {
        var refusal = Assert.Throws<ArgumentException>(() => Dist.Exponential(mean: 2).Plot());

        Assert.Matches("Exponential.*no picture.*ToHtml", refusal.Message);
    }

    private static void AssertClose(IEnumerable<double> expected, JsonNode? actual) =>
        Assert.Equal(expected, Numbers(actual), (a, b) => Math.Abs(a - b) < 1e-9);
}
