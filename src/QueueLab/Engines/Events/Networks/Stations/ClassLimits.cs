namespace QueueLab;

/// <summary>Counts each class at a station, and holds it to its own room and capacity.</summary>
internal sealed class ClassLimits
{
    private readonly long[] rooms;
    private readonly long[] capacities;
    private readonly int[] present;
    private readonly int[] atServers;

    private ClassLimits(Station station)
    {
        rooms = [.. station.Service.Select((_, k) => station.Find<ClassRoom>(k)?.Places ?? (long)int.MaxValue)];
        capacities = [.. station.Service.Select((_, k) => station.Find<ClassCapacity>(k)?.Places ?? (long)int.MaxValue)];
        present = new int[rooms.Length];
        atServers = new int[rooms.Length];
    }

    /// <summary>Null if no class has a limit of its own.</summary>
    public static ClassLimits? For(Station station) =>
        station.Features.Any(feature => feature is ClassRoom or ClassCapacity) ? new(station) : null;

    /// <summary>For a separate line, which must count the classes that only its whole station limits.</summary>
    public static ClassLimits Counting(Station line) => new(line);

    public int Waiting(int @class) => present[@class] - atServers[@class];

    public bool IsAtCapacity(int @class) => present[@class] >= capacities[@class];

    /// <param name="class">The arrival's.</param>
    /// <param name="unused">The places at servers that it may take besides its room.</param>
    public bool IsRoomFull(int @class, int unused) => Waiting(@class) >= rooms[@class] + unused;

    public void CountPresent(Stay stay, int change) => present[stay.Class] += change;

    public void CountAtServers(Stay stay, int change) => atServers[stay.Class] += change;

    public void Clear()
    {
        Array.Clear(present);
        Array.Clear(atServers);
    }

    public void CopyFrom(ClassLimits other)
    {
        other.present.CopyTo(present, 0);
        other.atServers.CopyTo(atServers, 0);
    }
}
