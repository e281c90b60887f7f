using CsCheck;
using QueueLab.Benchmarks;
using static QueueLab.Measure;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

/// <summary>How ranks share a study. <see cref="MpiTests"/> has real ones.</summary>
public class ClusterTests
{
    private static readonly string[] Quick =
        [.. ClusterStudies.Quick, "replications left over", "an obstacle to scores", "a law that one rank meets", "repeats in several waves"];

    public static TheoryData<string> QuickStudies => [.. Quick];

    public static TheoryData<string> OtherStudies => [.. ClusterStudies.All.Keys.Except(Quick)];

    [Theory]
    [MemberData(nameof(QuickStudies))]
    public void Every_rank_gets_the_bits_of_one_machine(string name)
    {
        using var alone = Cluster.Join();
        string expected = ClusterStudies.Bits(ClusterStudies.All[name](alone));

        var ranks = ThreadRanks.Run(3, cluster => ClusterStudies.Bits(ClusterStudies.All[name](cluster)));

        Assert.All(ranks, rank => Assert.Equal((expected, null), rank));
    }

    [Theory]
    [MemberData(nameof(OtherStudies))]
    [Trait("Category", "Full")]
    public void So_it_does_in_every_kind_of_study(string name) => Every_rank_gets_the_bits_of_one_machine(name);

    [Fact]
    public void Without_a_launcher_it_is_a_cluster_of_one()
    {
        var study = Desk.Simulate(Wait).Customers(1e5);
        using var cluster = Cluster.Join();

        Assert.Equal((0, 1, true), (cluster.Rank, cluster.Size, cluster.IsFirst));
        Assert.Equal(ClusterStudies.Bits(study.Run()), ClusterStudies.Bits(study.On(cluster).Run()));

        cluster.Dispose();
        Assert.Contains("before Dispose", Assert.Throws<ObjectDisposedException>(() => study.On(cluster).Run()).Message);
        Assert.Equal("cluster", Assert.Throws<ArgumentNullException>(() => study.On(null)).ParamName);
    }

    /// <summary>One study is shared by its blocks, two by teams, and twelve whole.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(12)]
    public void Each_replication_runs_once_and_the_ranks_have_equal_parts(int repeats)
    {
        var ranks = ThreadRanks.Run(4, cluster =>
        {
            int played = 0;
            var study = Counted(() => Interlocked.Increment(ref played)).Replications(6400).On(cluster);
            _ = repeats == 1 ? study.Run() : study.Repeat(repeats)[0];
            return played;
        });

        // Each also makes a spot check of up to 16, or two in a team.
        Assert.All(ranks, rank => Assert.InRange(rank.Value - repeats * 6400 / 4, 1, 32));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(12)]
    public void An_exception_on_one_rank_is_thrown_on_all_and_they_can_go_on(int repeats)
    {
        var ranks = ThreadRanks.Run(3, cluster =>
        {
            var endless = Counted(() => _ = cluster.Rank == 2 ? throw new FormatException("Bad <row>.") : 0).Replications(2e9).On(cluster);
            var thrown = Record.Exception(() => repeats == 1 ? endless.Run() : endless.Repeat(repeats));
            return (Thrown: thrown, Next: Counted(() => { }).Replications(100).On(cluster).Run().Replications);
        });

        Assert.All(ranks, rank => Assert.Equal("Bad <row>.", Assert.IsType<FormatException>(rank.Value.Thrown).Message));
        Assert.All(ranks, rank => Assert.Equal(100, rank.Value.Next));
        Assert.Contains("on rank 2", ranks[1].Value.Thrown.StackTrace);
    }

    [Fact]
    public void A_storys_exception_keeps_its_time_its_seed_and_its_cause()
    {
        var ranks = ThreadRanks.Run(2, cluster =>
        {
            bool isArmed = false;
            var study = ClusterStudies.Story(() => _ = isArmed ? throw new OddException() : 0).Simulate(Wait).Seed(7);
            isArmed = cluster.Rank == 1;
            return study.On(cluster).Run();
        });

        var (copy, original) = (Assert.IsType<StoryException>(ranks[0].Thrown), Assert.IsType<StoryException>(ranks[1].Thrown));
        Assert.Equal((original.Time, 7), (copy.Time, copy.Seed));
        Assert.Equal("OddException: Odd.", Assert.IsType<InvalidOperationException>(copy.InnerException).Message);
    }

    /// <summary>Many blocks refuse, each in its own words.</summary>
    [Fact]
    public void A_refusal_is_the_one_that_a_single_machine_gives()
    {
        var study = Model.Custom(run => run.Draw(Dist.Exponential(mean: run.Draw(Dist.Uniform(0, 1)) - 0.01))).Simulate(Output).Replications(1e4);
        var expected = Record.Exception(() => study.Run());

        var ranks = ThreadRanks.Run(3, cluster => study.On(cluster).Run());

        Assert.True(Refusal.Is(expected));
        Assert.All(ranks, rank => Assert.Equal(
            (expected.GetType(), expected.Message, true), (rank.Thrown.GetType(), rank.Thrown.Message, Refusal.Is(rank.Thrown))));
    }

    [Theory]
    [InlineData("seed", "but rank 1 starts \"M/M/1 queue at load 0.5\" with seed 2")]
    [InlineData("measure", "another model, other data")]
    [InlineData("digit", "another model, other data")]
    [InlineData("digit in repeats", "another model, other data")]
    [InlineData("arithmetic", "another model, other data")]
    [InlineData("repeats", "but rank 1 runs 5 parts")]
    [InlineData("absence", "rank 1 has left the cluster")]
    public void Ranks_whose_plans_differ_refuse(string difference, string words)
    {
        var ranks = ThreadRanks.Run<object>(2, cluster =>
        {
            bool Differs(string how) => cluster.Rank == 1 && difference.StartsWith(how, StringComparison.Ordinal);
            var study = Model.Queue().ArrivalRate(Differs("digit") ? 0.5 + 1e-12 : 0.5).ServiceRate(1)
                .Simulate(Differs("measure") ? InSystem : new Parameter("price", Differs("arithmetic") ? 2 : 1) * Wait).Seed(Differs("seed") ? 2 : 1).Customers(5e4).On(cluster);
            return Differs("absence") ? null : difference.EndsWith("repeats", StringComparison.Ordinal) ? study.Repeat(Differs("repeats") ? 5 : 4) : study.Run();
        });

        Assert.All(ranks.Take(difference == "absence" ? 1 : 2), rank => Assert.Contains(words, rank.Thrown?.Message));
    }

    /// <summary>Neither difference shows in a model's description.</summary>
    [Theory]
    [InlineData("a log", 1)]
    [InlineData("code", 1)]
    [InlineData("code", 4)]
    public void Ranks_whose_data_or_code_differ_refuse(string what, int repeats)
    {
        var ranks = ThreadRanks.Run<object>(2, cluster =>
        {
            var study = what == "a log"
                ? Model.Queue().Replay([0, 1 + cluster.Rank, 3, 4]).ServiceRate(0.5).Simulate(Wait)
                : Model.Custom(run => run.Draw(Dist.Empirical([1, 2, 3 + cluster.Rank]))).Simulate(Output);
            study = study.Replications(100).On(cluster);
            return repeats == 1 ? study.Run() : study.Repeat(repeats);
        });

        Assert.All(ranks, rank => Assert.Contains("get different numbers from the same seed", rank.Thrown?.Message));
    }

    [Fact]
    public void Ranks_that_fail_differently_all_throw_the_like_of_the_first()
    {
        var ranks = ThreadRanks.Run(2, cluster => Counted(
            () => throw (cluster.Rank == 0 ? new RowException("7") : new FormatException("Other."))).On(cluster).Run());

        Assert.Equal("Row 7 is bad.", Assert.IsType<RowException>(ranks[0].Thrown).Message);
        Assert.Equal("RowException: Row 7 is bad.", ranks[1].Thrown.Message);
    }

    /// <summary>The other rank's round would take hours.</summary>
    [Fact]
    [Trait("Category", "Full")]
    public void A_refusal_does_not_wait_for_a_long_round_elsewhere()
    {
        using var refused = new ManualResetEventSlim();
        var ranks = ThreadRanks.Run(2, cluster =>
        {
            int played = 0;
            return Model.Custom(run =>
            {
                if (cluster.Rank == 0 && Interlocked.Increment(ref played) > 1_000_000)
                {
                    refused.Set();
                    return double.NaN;
                }

                if (refused.IsSet)
                {
                    Thread.Sleep(100);
                }

                return run.Draw(Dist.Uniform(0, 1));
            }).Simulate(Output).Replications(1e9).On(cluster).Run();
        });

        Assert.All(ranks, rank => Assert.Contains("NaN", rank.Thrown?.Message));
    }

    [Fact]
    public void Ranks_of_different_builds_cannot_join()
    {
        var ranks = ThreadRanks.Run(3, cluster => cluster.Size, build: rank => rank == 2 ? "version 9" : "version 1");

        Assert.All(ranks, rank => Assert.StartsWith("Rank 0 runs version 1, but rank 2 runs version 9.", rank.Thrown?.Message));
    }

    [Theory]
    [InlineData("Simulate")]
    [InlineData("Sweep in teams")]
    [InlineData("Sweep")]
    public void A_cancellation_on_one_rank_gives_all_the_same_partial_result(string study)
    {
        var ranks = ThreadRanks.Run(3, cluster =>
        {
            using var stop = new CancellationTokenSource();
            int played = 0;
            var model = Model.Custom(run =>
            {
                if (cluster.Rank == 1 && Interlocked.Increment(ref played) == 200_000)
                {
                    stop.Cancel();
                }

                return run.Value(Rate) * run.Draw(Dist.Uniform(0, 1));
            });
            StudyResult result = study == "Simulate"
                ? model.Simulate(Output).Replications(2e9).On(cluster).Run(stop.Token)
                : model.Sweep(Output).Over(Rate, Grid.Even(1, 2, study == "Sweep" ? 7 : 2)).Replications(2e9).On(cluster).Run(stop.Token);
            Verify.Warns(result.Warnings, "interrupted");
            Assert.InRange(result.Replications, 100_000, 1_900_000_000);
            return ClusterStudies.Bits(result);
        });

        Assert.All(ranks, rank => Assert.Equal((ranks[0].Value, null), rank));
    }

    [Fact]
    public void One_study_at_a_time_runs_on_a_cluster()
    {
        using var cluster = Cluster.Join();
        var inner = Desk.Simulate(Wait).On(cluster);

        var thrown = Assert.Throws<InvalidOperationException>(() => Counted(() => inner.Run()).On(cluster).Run());

        Assert.Contains("one after another", thrown.Message);
    }

    [Fact]
    public void Messages_of_any_lengths_arrive_whole_in_pieces_of_any_size() => Gen.Select(Gen.Byte.Array[0, 40].Array[1, 4], Gen.Int[1, 50]).Holds(
        (pair, _) =>
        {
            var (messages, mostAtOnce) = pair;
            var ranks = ThreadRanks.Each(messages.Length, own => own.Gather(messages[own.Rank], mostAtOnce));
            Assert.All(ranks, rank => Assert.Equal(messages, rank.Value));
        },
        cases: 20);

    [Fact]
    public void Odd_doubles_keep_their_bits()
    {
        double[] odd = [-0.0, double.Epsilon, double.MaxValue, double.NegativeInfinity, double.NaN, 0.1 + 0.2];
        Ratio[] sent = Array.ConvertAll(odd, value => new Ratio(value, 1));

        var packed = Wire.Decode<Ratio[]>(Wire.Encode(sent));
        var singly = Array.ConvertAll(sent, ratio => Wire.Decode<Ratio>(Wire.Encode(ratio)));

        Assert.All([packed, singly], arrived => Assert.Equal(
            odd.Select(BitConverter.DoubleToInt64Bits), arrived.Select(ratio => BitConverter.DoubleToInt64Bits(ratio.Numerator))));
    }

    [Fact]
    public void Ranks_divide_only_the_cores_that_they_share()
    {
        Greeting[] all = [new("", "a 0-7", 8), new("", "a 0-7", 8), new("", "b 0-5", 6), new("", "c 0", 1), new("", "c 0", 1)];

        Assert.Equal([4, 4, 6, 1, 1], all.Select((_, rank) => new Cores(all, rank).Own));
        Assert.Equal(6, new Cores(all, 4).Most);
    }

    [Theory]
    [InlineData("", null, null)]
    [InlineData("SLURM_NTASKS=8", null, null)]
    [InlineData("SLURM_STEP_NUM_TASKS=1", null, null)]
    [InlineData("QUEUELAB_MPI_LIBRARY=own.so", null, null)]
    [InlineData("PMI_SIZE=3", 3, "libmpi.so.12")]
    [InlineData("OMPI_COMM_WORLD_SIZE=4 PMIX_RANK=0 SLURM_STEP_NUM_TASKS=2", 4, "libmpi.so.40")]
    [InlineData("SLURM_STEP_NUM_TASKS=8 PMIX_RANK=0", 8, "libmpi.so.40")]
    [InlineData("PMIX_RANK=0", null, "libmpi.so.40")]
    [InlineData("PMI_SIZE=3 QUEUELAB_MPI_LIBRARY=own.so", 3, "own.so")]
    public void The_launcher_is_known_by_its_variables(string variables, int? ranks, string library)
    {
        var set = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

        var launcher = Launcher.Find(set.GetValueOrDefault);

        Assert.Equal((ranks, library), (launcher?.Ranks, launcher?.Libraries[0]));
    }

    private static SimulationStudy Counted(Action eachReplication) => Model.Custom(run =>
    {
        eachReplication();
        return run.Draw(Dist.Uniform(0, 1));
    }).Simulate(Output);

    private sealed class RowException(string row) : Exception($"Row {row} is bad.");

    private sealed class OddException() : Exception("Odd.");
}
