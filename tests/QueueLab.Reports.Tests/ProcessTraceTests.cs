using static QueueLab.Reports.Tests.Rendered;

namespace QueueLab.Reports.Tests;

/// <summary>The table, the timeline, the playback and the stories of processes that are worked by hand.</summary>
public class ProcessTraceTests
{
    // The first has the bed from 0 to 5: nurse and doctor until 2, and then a delay. The second has it from 5 to 10.
    private static readonly SamplePath Ward = Model.Process(sim =>
    {
        var bed = sim.Station("bed", Model.Queue());
        Resource[] staff = [sim.Station("nurse", Model.Queue()), sim.Station("doctor", Model.Queue())];
        sim.Source("patient", Model.Queue().Replay([0, 1]), async me =>
        {
            using var held = await me.Take(bed);
            await me.Use(staff, 2);
            await me.Delay(3);
        });
    }).Trace();

    // The visit wins at 2, which cancels the delay and the other visit. The customer then gives up at 3.
    private static readonly SamplePath Race = Model.Process(sim =>
    {
        var copies = sim.Stations("copy", 2, Model.Queue());
        sim.Source("read", Model.Queue().Replay([0]), async me =>
        {
            await me.Any(
                async part => await part.Use(copies[0], 2),
                async part => await part.Use(copies[1], 7),
                async part => await part.Delay(9));
            await me.Delay(1);
            me.GiveUp();
        });
    }).Trace();

    [Fact]
    public void A_hold_and_what_is_done_meanwhile_have_lanes_of_their_own()
    {
        Assert.Equal([(0, 5), (5, 10)], Spans(Ward, "Holds bed"));
        Assert.Equal([(0, 2), (5, 7)], Spans(Ward, "Served at doctor"));
        Assert.Equal([(2, 5), (7, 10)], Spans(Ward, "In a delay"));
        Assert.Equal([(1, 5)], Spans(Ward, "Waiting"));
        Assert.Equal([(0, 5), (1, 10)], Spans(Ward, "In the system"));

        var series = Ward.Draw()!.Panels[0].Series.OfType<BoxSeries>().Where(one => one.Name != "In the system");
        Box[] boxes = [.. series.SelectMany(one => one.Boxes)];
        Assert.All(boxes, box => Assert.Single(boxes, box.Overlaps));
        Assert.Equal(["hold", "hold", "joint", "joint", "joint", "joint"], Column(Ward, "Kind").Order());
    }

    [Fact]
    public void A_customer_is_present_once_however_many_visits_they_make()
    {
        Assert.Equal([(0, 1), (1, 2), (5, 1)], Points(Ward, "Present").Where((_, i) => i % 2 == 0));
        Assert.EndsWith(": 2 present", LastFrame(Ward, 1.5).Label);
        Assert.Equal("2 1|1|1", Rows(LastFrame(Ward, 1.5)));
        Assert.Equal("2 1|||1", Rows(LastFrame(Ward, 3)));
    }

    [Fact]
    public void A_cancelled_branch_is_cut_short_and_is_no_loss()
    {
        Assert.Equal(["1", "2"], Column(Race, "Branch"));
        Assert.Equal(["served", "cancelled"], Column(Race, "Outcome"));
        Assert.Equal([(0, 2), (0, 2)], Spans(Race, "Served at copy"));
        Assert.Equal([(0, 2), (2, 3)], Spans(Race, "In a delay"));
        Assert.Equal([2, 2], Points(Race, "Cancelled").Select(at => at.X));
        Assert.Equal([(3, 1)], Points(Race, "Abandoned"));
        Assert.Equal(["2: 1 served, 1 cancelled", "1: 1 abandoned"], Race.Describe().Facts.Select(fact => fact.Text));
        Assert.EndsWith(": 1 present", LastFrame(Race, 2.5).Label);
        Assert.EndsWith(": 0 present, 1 abandoned so far", LastFrame(Race, 3).Label);
    }

    [Fact]
    public void A_story_tells_each_step_with_its_time_and_branch()
    {
        var rows = Race.Story(1).ToTable().Rows;
        IEnumerable<string> Of(string branch) => rows.Where(row => row.Text("Branch") == branch)
            .Select(row => $"{row.Number("Time")} {row.Text("What happened")}");

        Assert.Equal(
            ["0 arrives as read", "0 starts 3 branches in Any", "2 is delayed for 1", "3 leaves, abandoned"], Of(""));
        Assert.Equal(["0 joins copy 1", "0 starts at copy 1", "2 finishes at copy 1"], Of("1"));
        Assert.Equal(["0 is delayed for 9", "2 is cancelled"], Of("3"));
    }

    [Fact]
    public void A_queue_s_story_comes_from_its_visits()
    {
        var redials = Model.Queue().Replay([0, 3], [5, 2]).WaitingRoom(0).Retries(Dist.Constant(3)).Trace();

        Assert.Equal(
            "Time,What happened\n3,joins the queue\n3,is blocked at the queue\n6,\"joins the queue, attempt 2\"\n"
            + "6,starts service\n8,finishes service\n",
            redials.Story(2).ToTable().ToCsv().ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_customer_who_never_came_has_no_story(long customer) => Assert.StartsWith(
        $"customer is {customer}. Customers count from 1, and the last in this trace is 2.",
        Assert.Throws<ArgumentOutOfRangeException>(() => Ward.Story(customer)).Message);

    [Fact]
    public void A_long_story_with_no_station_is_cut_short_in_view_and_whole_in_export()
    {
        var path = Model.Process(sim => sim.Source("walker", Model.Queue().Replay([0]), async me =>
        {
            for (int step = 0; step < 700; step++)
            {
                await me.Delay(1);
            }
        })).Trace();

        Assert.Equal("The first 100 of 702 steps", path.Story(1).Describe().Tables[0].Caption);
        Assert.Equal(702, path.Story(1).ToTable().Rows.Count);
        Assert.Equal(600, Spans(path, "In a delay").Length);
        Assert.EndsWith("from time 0 to 700", path.Playback().Describe().Title);
    }

    [Fact]
    public void A_large_group_shares_a_row_of_the_playback()
    {
        var path = Model.Process(sim =>
        {
            var shards = sim.Stations("shard", 20, Model.Queue());
            sim.Source("query", Model.Queue().Replay([0]), async me =>
                await me.All(shards, async (part, shard) => await part.Use(shard, 1)));
        }).Trace();

        Assert.Contains("shard, 20 together", SvgTexts(path.Playback()));
        Assert.Equal("1 1 1 1 1 1  +14", Rows(LastFrame(path, 0.5)));
    }

    private static IEnumerable<string> Column(SamplePath path, string name) =>
        path.ToTable().Rows.Select(row => row.Text(name));

    private static (double, double)[] Spans(SamplePath path, string name) =>
        [.. Bars(Traces(path, name)).Select(bar => (bar.Left, bar.Right))];

    private static (double X, double Y)[] Points(SamplePath path, string name) =>
        [.. Traces(path, name).SelectMany(trace => Numbers(trace["x"]).Zip(Numbers(trace["y"])))];

    private static Frame LastFrame(SamplePath path, double time) => path.Playback(0, time).Draw()!.Slider!.Frames[^1];

    private static string Rows(Frame frame) =>
        string.Join('|', frame.Series[0].OfType<TextSeries>().Select(row => string.Join(' ', row.Texts).Trim()));
}
