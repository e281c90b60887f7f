namespace QueueLab;

/// <summary>A service that is under way.</summary>
internal readonly record struct RunningService(double Start, double Due);

/// <summary>The services under way at a first-come queue, in a binary heap by their ends.</summary>
internal sealed class BusyServers(int servers)
{
    private readonly RunningService[] heap = new RunningService[servers];

    public int Count { get; private set; }

    /// <summary>The next to end. There must be one.</summary>
    public RunningService First => heap[0];

    /// <summary>The first is the next to end.</summary>
    public ReadOnlySpan<RunningService> All => heap.AsSpan(0, Count);

    public void Clear() => Count = 0;

    public void Add(RunningService service)
    {
        int place = Count++;
        while (place > 0 && heap[(place - 1) / 2].Due > service.Due)
        {
            heap[place] = heap[(place - 1) / 2];
            place = (place - 1) / 2;
        }

        heap[place] = service;
    }

    public void RemoveFirst() => ReplaceFirst(heap[--Count]);

    public void ReplaceFirst(RunningService service)
    {
        int place = 0;
        for (int child = 1; child < Count; child = 2 * place + 1)
        {
            if (child + 1 < Count)
            {
                child += heap[child + 1].Due < heap[child].Due ? 1 : 0;
            }

            if (heap[child].Due >= service.Due)
            {
                break;
            }

            heap[place] = heap[child];
            place = child;
        }

        heap[place] = service;
    }
}
