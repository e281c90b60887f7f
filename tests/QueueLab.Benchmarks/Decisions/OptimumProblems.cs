using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>A search whose best cost is known.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Study">The search.</param>
/// <param name="BestCost">Gives the least cost of any feasible setting.</param>
/// <param name="Truth">Gives the true cost at an answer, and whether it is feasible.</param>
internal sealed record OptimumProblem(
    string Name,
    OptimizationStudy Study,
    Func<double> BestCost,
    Func<OptimizationResult, (double Cost, bool Feasible)> Truth);

/// <summary>Every true value here is worked out without the library.</summary>
internal static class OptimumProblems
{
    private static readonly Parameter A = new("rate of A", 1.5), B = new("rate of B", 1), C = new("rate of C", 0.5);

    private static readonly NetworkModel Fork = Model.Network()
        .Station("A", Model.Queue().ArrivalRate(1).ServiceRate(A))
        .Station("B", Model.Queue().ServiceRate(B))
        .Station("C", Model.Queue().ServiceRate(C))
        .Route("A", "B", 0.7).Route("A", "C", 0.3);

    /// <summary>Kleinrock's square-root assignment gives the best time, (Σ √λ)² over the spare capacity.</summary>
    public static OptimumProblem Rates { get; } = new(
        "rates",
        Fork.With(A, 1).With(B, 1).With(C, 1).Minimize(TimeInSystem).SubjectTo((A + B + C).AtMost(3))
            .By(A, 0.1, 3).By(B, 0.1, 3).By(C, 0.1, 3),
        () => Math.Pow(1 + Math.Sqrt(0.7) + Math.Sqrt(0.3), 2),
        best => (ForkTime(best), best[A] + best[B] + best[C] <= 3));

    public static OptimumProblem Cheapest { get; } = new(
        "cheapest",
        Fork.Minimize(A + 2 * B + 4 * C).SubjectTo(TimeInSystem.AtMost(5)).By(A, 0.1, 4).By(B, 0.1, 4).By(C, 0.1, 4),
        () => 3.6 + Math.Pow(1 + Math.Sqrt(1.4) + Math.Sqrt(1.2), 2) / 5,
        best => (best[A] + 2 * best[B] + 4 * best[C], ForkTime(best) <= 5));

    public static OptimumProblem[] All =>
    [
        Rates, Cheapest, Servers(), Buffers(), Inventory(),
        Mixed("mixed", millPrice: 2), Mixed("mixed, best in a corner", millPrice: 8),
    ];

    private static double ForkTime(OptimizationResult best) =>
        1 / (best[A] - 1) + 0.7 / (best[B] - 0.7) + 0.3 / (best[C] - 0.3);

    private static double WaitOf(double rate, double speed, int servers) =>
        rate < speed * servers
            ? Theory.ManyServerWait(servers, rate / (speed * servers)) / speed
            : double.PositiveInfinity;

    private static OptimumProblem Servers()
    {
        double[] speeds = [1, 0.5, 2, 0.8], prices = [3, 2, 5, 4], starts = [10, 14, 6, 10];
        Parameter[] counts = [.. starts.Select((start, i) => new Parameter($"servers {i + 1}", start))];
        var line = Model.Network();
        for (int i = 0; i < counts.Length; i++)
        {
            var queue = Model.Queue().ServiceRate(speeds[i]).Servers(counts[i]);
            line = i == 0
                ? line.Station("0", queue.ArrivalRate(4))
                : line.Station($"{i}", queue).Route($"{i - 1}", $"{i}");
        }

        var study = line.Minimize(3 * counts[0] + 2 * counts[1] + 5 * counts[2] + 4 * counts[3])
            .SubjectTo(Wait.AtMost(0.5));
        return new(
            "servers",
            counts.Aggregate(study, (all, count) => all.By(count, 1, 16)),
            () => 90,
            best => (counts.Select((count, i) => prices[i] * best[count]).Sum(),
                counts.Select((count, i) => WaitOf(4, speeds[i], (int)best[count])).Sum() <= 0.5));
    }

    private static OptimumProblem Buffers()
    {
        double[] speeds = [1.3, 1, 1.2];
        Parameter[] rooms = [new("room 1", 1), new("room 2", 1), new("room 3", 1)];
        var line = Model.Network()
            .Station("1", Model.Queue().ArrivalRate(1).ServiceRate(speeds[0]).WaitingRoom(rooms[0]))
            .Station("2", Model.Queue().ServiceRate(speeds[1]).WaitingRoom(rooms[1]))
            .Station("3", Model.Queue().ServiceRate(speeds[2]).WaitingRoom(rooms[2]))
            .Route("1", "2").Route("2", "3");
        var study = line.Minimize(Blocked).SubjectTo((rooms[0] + rooms[1] + rooms[2]).AtMost(12));
        return new(
            "buffers",
            rooms.Aggregate(study, (all, room) => all.By(room, 0, 12)),
            () => Loss(speeds, [5, 4, 3]),
            best => (Loss(speeds, [.. rooms.Select(room => (int)best[room])]), rooms.Sum(room => best[room]) <= 12));
    }

    /// <summary>A customer who is blocked after service counts at the next station, one past its room.</summary>
    private static double Loss(double[] speeds, int[] rooms)
    {
        int Places1(int second) => rooms[0] + 1 - (second > rooms[1] + 1 ? 1 : 0);
        bool IsFull((int First, int Second, int Third) at) => at.First >= Places1(Held(at));
        int Held((int First, int Second, int Third) at) => at.Second + (at.Third > rooms[2] + 1 ? 1 : 0);
        var chain = new Hunter.MarkovChain<(int First, int Second, int Third)>((0, 0, 0), at =>
        [
            (at with { First = at.First + 1 }, IsFull(at) ? 0 : 1),
            ((at.First - 1, at.Second + 1, at.Third), at.First > 0 && Held(at) <= rooms[1] + 1 ? speeds[0] : 0),
            ((at.First, at.Second - 1, at.Third + 1), at.Second > 0 && at.Third <= rooms[2] + 1 ? speeds[1] : 0),
            (at with { Third = at.Third - 1 }, at.Third > 0 ? speeds[2] : 0),
        ]);
        return chain.SteadyMean(at => IsFull(at) ? 1 : 0);
    }

    /// <summary>A replication runs from order to order, so the ratio of totals is the long-run cost.</summary>
    private static OptimumProblem Inventory()
    {
        Parameter reorder = new("s", 15), upTo = new("S", 60);
        var demand = Dist.Poisson(mean: 10);
        var model = Model.Custom(run =>
        {
            double level = run.Value(upTo), cost = 64, periods = 0;
            do
            {
                level -= run.Draw(demand);
                cost += level > 0 ? level : -9 * level;
                periods++;
            }
            while (level > run.Value(reorder));
            run.Record("cost", cost, periods);
        });
        return new(
            "(s, S)",
            model.Minimize(Output.Named("cost")).SubjectTo((upTo - reorder).AtLeast(1))
                .By(reorder, -10, 30).By(upTo, 1, 100).WholeNumbers(reorder).WholeNumbers(upTo),
            () => InventoryCost(6, 40),
            best => (InventoryCost((int)best[reorder], (int)best[upTo]), best[upTo] > best[reorder]));
    }

    /// <summary>By the renewal equation for the periods that start at each level (Zheng and Federgruen 1991).</summary>
    private static double InventoryCost(int reorder, int upTo)
    {
        double[] demand = [.. Enumerable.Range(0, 200).Select(k => MathNet.Numerics.Distributions.Poisson.PMF(10, k))];
        double[] visits = new double[upTo - reorder];
        for (int below = 0; below < visits.Length; below++)
        {
            double fromAbove = Enumerable.Range(1, below).Sum(k => demand[k] * visits[below - k]);
            visits[below] = ((below == 0 ? 1 : 0) + fromAbove) / (1 - demand[0]);
        }

        double OfPeriod(int level) => demand.Select((chance, k) => chance * Math.Max(level - k, 9 * (k - level))).Sum();
        return (64 + visits.Select((count, below) => count * OfPeriod(upTo - below)).Sum()) / visits.Sum();
    }

    /// <summary>Lathes and a mill share the work, from an unstable start. The best is from a fine grid.</summary>
    private static OptimumProblem Mixed(string name, double millPrice)
    {
        Parameter lathes = new("lathes", 1), speed = new("mill speed", 0.5), mix = new("share to the lathes", 0.5);
        var shop = Model.Network()
            .Station("saw", Model.Queue().ArrivalRate(2).ServiceRate(4))
            .Station("lathe", Model.Queue().ServiceRate(0.5).Servers(lathes))
            .Station("mill", Model.Queue().ServiceRate(speed))
            .Route("saw", "lathe", mix).Route("saw", "mill", 1 - mix);
        (double Cost, bool Feasible) Truth(int count, double mill, double share)
        {
            double atLathes = 2 + WaitOf(2 * share, 0.5, count);
            double atMill = 1 / mill + WaitOf(2 * (1 - share), mill, 1);
            double time = 0.5 + share * atLathes + (1 - share) * atMill;
            return (3 * count + millPrice * mill + 2 * mill * mill + 2 * time, time <= 3);
        }

        return new(
            name,
            shop.Minimize(3 * lathes + millPrice * speed + 2 * speed * speed + InSystem)
                .SubjectTo(TimeInSystem.AtMost(3)).By(lathes, 1, 8).By(speed, 0.3, 3).By(mix, 0, 1),
            () => (from count in Enumerable.Range(1, 8)
                   from mill in Enumerable.Range(0, 541)
                   from share in Enumerable.Range(0, 501)
                   select Truth(count, 0.3 + mill / 200.0, share / 500.0)).Where(at => at.Feasible).Min(at => at.Cost),
            best => Truth((int)best[lathes], best[speed], best[mix]));
    }
}
