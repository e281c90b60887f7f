namespace QueueLab.Reports.Tests;

public class TeachingPictureTests
{
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(0.8).ServiceRate(1);

    [Fact]
    public void A_slider_picks_out_each_curve_and_a_still_picture_has_them_all()
    {
        var (rate, servers) = (new Parameter("rate", 0.5), new Parameter("servers", 1));
        var family = Desk.ArrivalRate(rate).Servers(servers).Curve(Measure.Wait).Over(rate, 0.5, 0.8).ForEach(servers, [1, 2]).Customers(1e6).Run();

        var frames = family.Draw().Slider!.Frames;

        Assert.Equal(["all curves", "servers = 1", "servers = 2"], frames.Select(frame => frame.Label));
        Assert.Equal(family[2].At(0.8).Value, frames[2].Series[0].OfType<LineSeries>().Single(line => line.Name == "servers = 2").Y[^1]);
        Assert.DoesNotContain(frames[2].Series[0], series => series.Name == "servers = 1");
        Assert.Superset(new HashSet<string> { "servers = 1", "servers = 2" }, Rendered.SvgTexts(family).ToHashSet());
        Assert.NotEmpty(Rendered.Traces(family, "servers = 2"));
    }

    [Theory]
    [InlineData(5, "1 present", "1")]
    [InlineData(25, "3 present", "3 1 2")]
    [InlineData(35, "3 present, 1 turned away so far", "3 1 2")]
    [InlineData(50, "2 present, 1 turned away so far", "1 3")]
    public void A_playback_shows_the_line_and_then_the_seats(int frame, string label, string customers)
    {
        var log = Model.Queue().Replay([0, 1, 2, 3], [10, 3, 5, 1]).Servers(2).WaitingRoom(1);

        var now = log.Trace().Playback(0, 20).Draw()!.Slider!.Frames[frame];

        Assert.EndsWith($": {label}", now.Label);
        Assert.Equal(customers, string.Join(' ', now.Series[0].OfType<TextSeries>().Single().Texts).Trim());
    }

    [Fact]
    public void The_warm_up_rises_to_the_steady_state_and_the_average_lags_behind()
    {
        var result = Desk.WarmUpCurve(Measure.Wait).Replications(4000).Run();

        var (windows, averages) = (result.ToTables()[0].Rows, result.ToTables()[1].Rows);

        Assert.InRange(windows[0].Number("Wait"), 0, 2);
        Assert.InRange(windows.Skip(20).Average(row => row.Number("Wait")), 3.8, 4.2);
        Assert.InRange(averages[4].Number("95% high"), 3, 3.8);
        Assert.Contains("Steady state", Rendered.SvgTexts(result));
    }

    [Fact]
    public void Naive_intervals_mostly_miss_and_honest_ones_hold()
    {
        var repeats = Desk.NaiveInterval(Measure.Wait).Customers(1e5).Repeat(100);

        double naive = repeats.Summarize(run => run.Naive, 4).Coverage!.Value, honest = repeats.Summarize(run => run.Honest, 4).Coverage!.Value;

        Assert.InRange(naive, 0.03, 0.3);
        Assert.InRange(honest, 0.88, 1);
        Assert.Equal(Math.Round(100 * (1 - naive)), repeats.Draw()!.Panels[0].Series.Single(series => series.Role == SeriesRole.Lost).X.Length);
    }

    [Fact]
    public void The_naive_interval_is_right_where_customers_are_independent()
    {
        var run = Desk.InfiniteServers().NaiveInterval(Measure.TimeInSystem).Customers(1e5).Run();

        Assert.Equal(run.Honest.Value, run.Naive.Value, 9);
        Assert.InRange(run.Naive.StandardError * Math.Sqrt(1e5), 0.97, 1.08);
    }

    [Fact]
    public void A_picture_that_has_no_meaning_is_refused()
    {
        var path = Desk.Until(time: 10).Trace();

        Assert.Throws<ArgumentException>("measure", () => Desk.NaiveInterval(Measure.QueueLength));
        Assert.Contains("use OverTime", Assert.Throws<InvalidOperationException>(() => Desk.Until(time: 10).WarmUpCurve(Measure.Wait)).Message);
        Assert.Throws<InvalidOperationException>(() => Desk.ArrivalRate(2).WarmUpCurve(Measure.Wait));
        Assert.Throws<ArgumentOutOfRangeException>("from", () => path.Playback(from: 1000));
        Assert.Throws<ArgumentOutOfRangeException>("to", () => path.Playback(from: 2, to: 2));
    }
}
