using static QueueLab.Reports.Tests.Rendered;

namespace QueueLab.Reports.Tests;

/// <summary>The table, the timeline and the playback of logs that are worked by hand.</summary>
public class RichTraceTests
{
    // The first is served from 0 to 5. The second tries at 1 and 4, and is lost. The third tries at 3 and 6.
    private static readonly SamplePath Redials =
        Model.Queue().Replay([0, 1, 3], [5, 1, 2]).WaitingRoom(0).Retries(Dist.Constant(3), atMost: 1).Trace();

    [Fact]
    public void An_attempt_that_is_made_again_is_no_loss()
    {
        Assert.Equal([(1, 2), (3, 3)], Points(Redials, "Will try again"));
        Assert.Equal([(4, 2)], Points(Redials, "Turned away"));
        Assert.Equal([(1, 4), (3, 6)], Bars(Traces(Redials, "In orbit")).Select(bar => (bar.Left, bar.Right)));
        Assert.Equal([1, 1, 1, 2, 2], Redials.ToTables()[0].Rows.Select(row => row.Number("Attempt")));
        Assert.Equal(
            ["5: 2 served, 3 blocked", "3: 2 served, 1 blocked"], Redials.Describe().Facts.Select(fact => fact.Text));
    }

    [Fact]
    public void Those_between_visits_are_present()
    {
        Assert.Equal([(0, 1), (1, 2), (3, 3), (4, 2), (5, 1), (6, 1)], Steps(Redials, "Present"));
        Assert.Equal([(0, 0), (1, 1), (3, 2), (4, 1), (6, 0)], Steps(Redials, "Of those, between visits"));
    }

    [Theory]
    [InlineData(0, 3.5, "3 present", "1|2 3")]
    [InlineData(0, 4.5, "2 present, 1 turned away so far", "1|3")]
    [InlineData(3.25, 3.75, "3 present", "1|2 3")]
    public void A_playback_has_a_row_for_the_orbit(double from, double to, string label, string rows)
    {
        var last = Redials.Playback(from, to).Draw()!.Slider!.Frames[^1];

        Assert.EndsWith($": {label}", last.Label);
        Assert.Equal(rows, Rows(last));
    }

    [Fact]
    public void A_detour_and_a_dropped_service_have_marks_of_their_own()
    {
        var main = Model.Queue().Replay([0, 1], [5, 1]);
        var detour = Model.Network()
            .Station("main", main.WaitingRoom(0)).Station("spare", Model.Queue().Service(Dist.Constant(1)))
            .Route("main", "spare", r => r.When(VisitOutcome.Blocked).After(Dist.Constant(2))).Trace();
        var drop = main.Discipline(Discipline.LastCome.Preemptive(Preemption.Drop)).Trace();

        Assert.Equal([(1, 2)], Points(detour, "Sent on unserved"));
        Assert.Equal([(1, 3)], Bars(Traces(detour, "On a route")).Select(bar => (bar.Left, bar.Right)));
        Assert.Equal([(1, 1)], Points(drop, "Dropped from service"));
        Assert.Empty(Points(detour, "Turned away").Concat(Points(drop, "Turned away")));
    }

    [Fact]
    public void Pools_and_lines_have_columns_and_rows()
    {
        var log = Model.Queue().Replay([0, 1, 2], [10, 10, 10]);
        var pools = log.Pool("near", p => p).Pool("far", p => p).Trace();
        var lines = log.Servers(2).SeparateLines(Pick.RoundRobin).Trace();

        Assert.Equal(["near", "far", "near"], pools.ToTables()[0].Rows.Select(row => row.Text("Pool")));
        Assert.Equal([0, 1, 0], lines.ToTables()[0].Rows.Select(row => row.Number("Line")));
        Assert.Equal(2, Bars(Traces(pools, "Served by near")).Length);
        Assert.Equal("3 1|2", RowsAt(pools, 5));
        Assert.Equal("3 1|2", RowsAt(lines, 5));
        Assert.Equal("1 2 3", RowsAt(log.Servers(1000).SeparateLines(Pick.RoundRobin).Trace(), 5));
    }

    [Fact]
    public void A_batch_takes_one_seat()
    {
        var oven = Model.Queue().Replay([0, 1, 2, 3], [10, 1, 1, 1]).ServeInBatches(3, 3).Trace();

        Assert.Equal("4 ×3", RowsAt(oven, 5));
    }

    private static (double, double)[] Points(SamplePath path, string name) =>
        [.. Traces(path, name).SelectMany(trace => Numbers(trace["x"]).Zip(Numbers(trace["y"])))];

    private static IEnumerable<(double, double)> Steps(SamplePath path, string name) =>
        Points(path, name).Where((_, i) => i % 2 == 0);

    private static string RowsAt(SamplePath path, double time) =>
        Rows(path.Playback(0, time).Draw()!.Slider!.Frames[^1]);

    private static string Rows(Frame frame) =>
        string.Join('|', frame.Series[0].OfType<TextSeries>().Select(row => string.Join(' ', row.Texts).Trim()));
}
