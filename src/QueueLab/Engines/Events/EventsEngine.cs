using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>Runs any queue or network, event by event.</summary>
internal sealed class EventsEngine(QueueTraffic traffic, IReadOnlyList<Probe> probes, bool wholeCycles) : IEngine
{
    private readonly StrongBox<int> allocated = new();
    private readonly double costPerEvent = 40 + 2 * probes.Count + 3 * Math.Log2(1 + traffic.Stations.Sum(station => Math.Min(station.Work, station.Station.MostServers)));

    public double CostPerStep => Digits.Significant(costPerEvent * traffic.EventsPerCustomer * (traffic.Ends ? traffic.CustomersPerReplication + 5 * traffic.Stations.Count : 1), 3);

    public IRunBlock Start(StreamKey key, int firstRun, Tally[][] tallies)
    {
        if (traffic.Ends)
        {
            return new ReplicationBlock(() => new Replicator(new(new(traffic.System, probes, new())), costPerEvent), key, firstRun, tallies);
        }

        EventLoop[] loops = [.. tallies.Select((own, run) => new EventLoop(new(traffic.System, probes, allocated), (key.Then(firstRun + run), own)))];
        return new SteadyBlock(loops, wholeCycles, traffic.System.Period ?? 0, CostPerStep);
    }

    private sealed class SteadyBlock(EventLoop[] loops, bool wholeCycles, double period, double cost) : IRunBlock
    {
        // A run may pass its count to finish a batch, a cycle or a period. Counting from the start keeps that from adding up.
        private long arrivals;

        public long Customers => loops.Sum(loop => loop.Run.Arrivals);

        public double Work => Customers * cost;

        public long Advance(long steps, int runs, CancellationToken token)
        {
            arrivals += steps;
            return loops.Take(runs).All(loop => loop.Continue(arrivals, wholeCycles, period, token)) ? steps : 0;
        }
    }

    private sealed class Replicator(EventLoop loop, double costPerEvent) : IReplicator
    {
        public long Customers { get; private set; }

        public double Work { get; private set; }

        public bool Replicate(StreamKey key, Tally[] tallies, CancellationToken token)
        {
            long before = loop.Events;
            bool finished = loop.Replicate(key, tallies, token);
            (Customers, Work) = (Customers + loop.Run.Arrivals, Work + costPerEvent * (loop.Events - before + 10 * loop.Run.Nodes.Length));
            return finished;
        }
    }
}
