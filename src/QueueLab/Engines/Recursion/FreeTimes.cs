using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// When a station's servers fall free. The first of them takes the next customer (Kiefer and Wolfowitz 1955).
/// </summary>
internal sealed class FreeTimes
{
    private readonly bool isSingle;

    // For several servers, each one's time by its leaf. One server needs none, and nor do infinitely many.
    private readonly double[] times = [];

#pragma warning disable IDE0044 // A readonly struct would be copied by every call that changes it.
    private TournamentTree order = new();
#pragma warning restore IDE0044

    public FreeTimes(Station station)
    {
        isSingle = station.MostServers == 1;
        if (!isSingle && !station.HasInfiniteServers)
        {
            times = new double[station.MostServers];
            Array.ForEach(times, _ => Set(order.TakeFreeLeaf(), 0));
        }
    }

    /// <summary>With infinitely many, it stays at the start of the run.</summary>
    public double First { get; private set; }

    /// <summary>The times that <see cref="MoveBack"/> has to change.</summary>
    public int Count => times.Length;

    /// <summary>Keeps the first server busy until a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Occupy(double until)
    {
        if (isSingle)
        {
            First = until;
        }
        else if (times.Length > 0)
        {
            Set(order.Root.Id, until);
        }
    }

    public void MoveBack(double shift)
    {
        First -= shift;
        for (int server = 0; server < times.Length; server++)
        {
            Set(server, times[server] - shift);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Set(int server, double time)
    {
        times[server] = time;
        order.Fill(server, Entry.Of(time, turn: 0, server));
        First = order.Root.Key;
    }
}
