using static QueueLab.Reports.Tests.Rendered;

namespace QueueLab.Reports.Tests;

/// <summary>What a process model shows of itself.</summary>
public class ProcessModelTests
{
    private static readonly QueueModel EverySecond = Model.Queue().Arrivals(Dist.Constant(1));

    [Fact]
    public void Branches_and_joint_visits_stand_side_by_side()
    {
        var model = Model.Process(sim =>
        {
            var shards = sim.Stations("shard", 3, Model.Queue());
            Resource[] pair = [sim.Station("left", Model.Queue()), sim.Station("right", Model.Queue())];
            sim.Source("query", EverySecond, async me =>
            {
                await me.All(shards, async (part, shard) => await part.Use(shard, 0.25));
                await me.Use(pair, 0.5);
                if (me.Index % 4 == 0)
                {
                    me.GiveUp();
                }
            });
        }).FirstCustomers(100);

        // The source is ~0, the shards are 0, and the pair are 3 and 4.
        var moves = model.Profile.Rehearsal.Notes.Moves;
        Dictionary<Move, double> expected = new()
        {
            [new(~0, 0)] = 3,
            [new(0, 3)] = 1,
            [new(0, 4)] = 1,
            [new(3, null)] = 0.75,
            [new(4, null)] = 0.75,
            [new(3, null, VisitOutcome.Abandoned)] = 0.25,
            [new(4, null, VisitOutcome.Abandoned)] = 0.25,
        };
        Assert.Equal(expected, moves.Counts.ToDictionary(move => move.Key, move => move.Value / 100.0));
        Assert.Contains("0.25 abandoned", SvgTexts(model));
        Assert.Contains(SvgTexts(model), text => text.StartsWith("As seen in a trial run of 100 customers.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_thousand_stations_are_one_box_and_one_row()
    {
        var model = Model.Process(sim =>
        {
            var shards = sim.Stations("shard", 1000, Model.Queue().Service(Dist.Constant(500)));
            sim.Source("query", EverySecond, async me => await me.Use(shards[me.Index % 1000]));
        });

        var row = Assert.Single(model.ToTable().Rows);
        Assert.Equal(1000, row.Number("Copies"));
        Assert.Equal("about 0.50", row.Text("Load in a trial"));
        Assert.Contains("1,000 stations", SvgTexts(model));
        Assert.Single(SvgTexts(model), text => text.StartsWith("shard", StringComparison.Ordinal));
    }

    [Fact]
    public void A_load_that_may_depend_on_the_line_is_not_shown_but_measured()
    {
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().Service(Dist.Constant(2)));
            sim.Source("caller", EverySecond, async me => await me.Within(0.25, async call => await call.Use(desk)));
        }).Until(time: 100.5);

        var result = model.Simulate(Measure.TimeInSystem).Replications(20).Run();

        Assert.Equal("not known", model.ToTable().Rows[0].Text("Load in a trial"));
        Assert.Contains("load not known", SvgTexts(model));

        // 100 or 101 calls of 0.25 each, in 100.5.
        var fact = Assert.Single(result.Describe().Facts, fact => fact.Label.StartsWith("Utilization", StringComparison.Ordinal));
        Assert.Matches(@"^0\.2(48|5)", fact.Text);
    }

    [Fact]
    public void A_model_that_is_wrong_shows_why()
    {
        var empty = Model.Process(sim => sim.Station("desk", Model.Queue()));
        var throwing = Model.Process(sim => sim.Source("caller", EverySecond, async me =>
        {
            await me.Delay(1);
            throw new FormatException("my mistake");
        }));
        var untimed = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue());
            sim.Source("caller", EverySecond, async me => await me.Use(desk));
        });

        Assert.Contains("The process model has no source", empty.ToHtml());
        Assert.Matches("threw FormatException at time .*my mistake", throwing.ToHtml());
        Assert.Matches("Warning: The model cannot be run.*desk", untimed.ToString());
        Assert.Equal("desk", untimed.ToTable().Rows[0].Text("Station"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_station_that_stands_for_the_delays_is_never_named(bool hasDesk)
    {
        var steady = Model.Process(sim =>
        {
            var desk = hasDesk ? sim.Station("desk", Model.Queue().ServiceRate(4)) : null;
            var stroll = Dist.Exponential(mean: 2);
            sim.Source("walker", Model.Queue().ArrivalRate(1), async me =>
            {
                await me.Delay(stroll);
                if (desk is not null)
                {
                    await me.Within(1, async call => await call.Use(desk));
                }
            });
        });
        var day = steady.Until(time: 20);
        Displayable[] shown =
        [
            steady, day, day.Trace(), day.Trace().Playback(), day.Trace().Story(1),
            day.Simulate(Measure.InSystem),
            day.Simulate(Measure.InSystem).Replications(20).Run(),
        ];

        var texts = shown.SelectMany(one => (one.Draw() is null ? [] : SvgTexts(one)).Append(one.ToString()));
        Assert.All(texts, text => Assert.DoesNotContain("delays", text));
        Assert.Throws<InvalidOperationException>(() => day.Simulate(Measure.Wait.AtStation("delays")).Run());
    }
}
