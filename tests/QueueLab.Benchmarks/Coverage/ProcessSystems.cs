using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>The <see cref="RicherSystems"/> that only stories can say.</summary>
internal static class ProcessSystems
{
    private const string Feature = "processes";

    private static readonly QueueModel Queue = Model.Queue();
    private static readonly QueueModel Server = Queue.ServiceRate(1);
    private static readonly Dist Work = Dist.Exponential(mean: 1);

    public static IEnumerable<RicherSystem> All() =>
    [
        new(
            "fork and join", Feature, ForkJoin(),
            (TimeInSystem, 4.708333333), (InSystem, 3.295833333), (InSystem.AtStation("server"), 4.666666667),
            (2 * Utilization, 1.4)),
        new(
            "two tasks of three", Feature, Quorum(),
            (TimeInSystem, 1.759842352), (InSystem, 0.879921176), (InSystem.AtStation("server"), 3),
            (3 * Utilization, 1.5), (Output.Named("to the last"), 3.432578824)),
        new(
            "speed fixed at the start", Feature, SpeedFixedAtStart(),
            (InSystem, 4.535129661), (TimeInSystem, 3.239378329), (Wait, 2.57847919), (InSystem.Is(0), 0.074741204)),
        new(
            "CONWIP with loss", Feature, Conwip(),
            (TimeInSystem, 2.319477693), (InSystem.AtStation("first"), 0.72521276),
            (InSystem.AtStation("second"), 0.944186289), (3 * Utilization.AtStation("cards"), 1.66939905),
            (Blocked, 0.280269409)),
        new(
            "a thread pool", Feature, ThreadPool(),
            (TimeInSystem, 2.494447556), (InSystem.AtStation("cores"), 1.6),
            (InSystem.AtStation("database"), 1.224815671), (4 * Utilization.AtStation("threads"), 2.824815671),
            (Late(0).AtStation("threads"), 0.463577308), (Wait.AtStation("threads"), 0.728937761),
            (QueueLength.AtStation("threads"), 1.166300418)),
        new(
            "scaling with hysteresis", Feature, Hysteresis(),
            (Wait, 1.338685843), (TimeInSystem, 2.338685843), (InSystem, 3.040291596),
            (Output.Named("on"), 0.234678101), (Output.Named("starting"), 0.151283848),
            (Output.Named("orders"), 0.060720511)),
        new("gated polling", Feature, Polling(mostInVisit: int.MaxValue), OfPolling(wait: 2.625, waiting: 1.575)),
        new("polling, one at a time", Feature, Polling(mostInVisit: 1), OfPolling(wait: 4.2, waiting: 2.52))
        {
            Customers = 3e5, // At 1e5 the crowded start lasts too long, and every result says so.
        },
    ];

    private static ProcessModel ForkJoin() => Model.Process(sim =>
    {
        var servers = sim.Stations("server", 2, Server);
        sim.Source("job", Queue.ArrivalRate(0.7), async me =>
            await me.All(servers, async (task, server) => await task.Use(server)));
    });

    private static ProcessModel Quorum() => Model.Process(sim =>
    {
        var servers = sim.Stations("server", 3, Server);
        sim.Source("job", Queue.ArrivalRate(0.5), async me =>
        {
            double came = me.Now;
            int left = servers.Count;
            async Story Serve(Actor task, Resource server)
            {
                await task.Use(server);
                if (--left == 0)
                {
                    sim.Record("to the last", task.Now - came);
                }
            }

            await me.Any(2, servers, Serve, cancelRest: false);
        });
    });

    private static ProcessModel SpeedFixedAtStart() => Model.Process(sim =>
    {
        var server = sim.Station("server", Queue);
        sim.Source("customer", Queue.ArrivalRate(1.4), async me =>
        {
            using var held = await me.Take(server);
            double speed = Math.Min(2, 0.75 + 0.25 * server.Present);
            await me.Delay(me.Draw(Work) / speed);
        });
    });

    private static ProcessModel Conwip() => Model.Process(sim =>
    {
        var cards = sim.Station("cards", Queue.Servers(3).WaitingRoom(0));
        var first = sim.Station("first", Queue.ServiceRate(1.5));
        var second = sim.Station("second", Queue.ServiceRate(1.25));
        sim.Source("job", Queue.ArrivalRate(1), async me =>
        {
            using var card = await me.TryTake(cards);
            if (card is not null)
            {
                await me.Use(first);
                await me.Use(second);
            }
        });
    });

    private static ProcessModel ThreadPool() => Model.Process(sim =>
    {
        var threads = sim.Station("threads", Queue.Servers(4));
        var cores = sim.Station("cores", Server.Servers(4));
        var database = sim.Station("database", Queue.ServiceRate(2.5));
        sim.Source("request", Queue.ArrivalRate(1.6), async me =>
        {
            using var thread = await me.Take(threads);
            await me.Use(cores);
            await me.Use(database);
        });
    });

    private static ProcessModel Hysteresis() => Model.Process(sim =>
    {
        var pool = sim.Station("pool", Server);
        var startUp = Dist.Exponential(mean: 2);
        bool isOff = true;
        sim.Source("customer", Queue.ArrivalRate(1.3), async me =>
        {
            sim.Record("orders", isOff && pool.Present == 4 ? 1 : 0);
            await me.Use(pool);
        });
        sim.Start(async scaler =>
        {
            while (true)
            {
                await scaler.WaitUntil(() => pool.Present >= 5);
                isOff = false;
                sim.Track("starting", 1);
                bool hasStarted = await scaler.While(() => pool.Present > 1, async start => await start.Delay(startUp));
                sim.Track("starting", 0);
                if (hasStarted)
                {
                    pool.Servers = 3;
                    sim.Track("on", 1);
                    await scaler.WaitUntil(() => pool.Present <= 1);
                    pool.Servers = 1;
                    sim.Track("on", 0);
                }

                isOff = true;
            }
        });
    });

    private static (Measure, double)[] OfPolling(double wait, double waiting) =>
        [(Wait, wait), (QueueLength, waiting), (InSystem - QueueLength, 0.6), (Output.Named("cycle"), 1.875)];

    private static ProcessModel Polling(int mostInVisit) => Model.Process(sim =>
    {
        var queues = sim.Stations("queue", 3, Server);
        foreach (var queue in queues)
        {
            queue.Servers = 0;
            sim.Source($"to {queue.Name}", Queue.ArrivalRate(0.2), async me => await me.Use(queue));
        }

        async Story Visit(Actor server, Resource queue)
        {
            for (int left = Math.Min(queue.Waiting, mostInVisit); left > 0; left--)
            {
                // The first in line starts at once, and work in hand is finished.
                queue.Servers = 1;
                queue.Servers = 0;
                await server.WaitUntil(() => queue.Present == queue.Waiting);
            }

            await server.Delay(0.25);
        }

        sim.Start(async server =>
        {
            while (true)
            {
                double began = server.Now;
                foreach (var queue in queues)
                {
                    await Visit(server, queue);
                }

                sim.Record("cycle", server.Now - began);
            }
        });
    });
}
