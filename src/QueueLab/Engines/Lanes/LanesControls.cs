using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>A first-come queue's controls: each draw's deviation, alone, squared, and times the work that it meets.</summary>
internal sealed class LanesControls(PlainQueue queue, Centring gap, Centring service)
{
    /// <summary>The running sums, of which the end terms are not part.</summary>
    public const int Sums = 6;

    public const int Count = Sums + 2;

    private const int Row = Lanes.PerBlock;

    public static LanesControls? For(PlainQueue queue) =>
        Centring.Of(queue.Arrivals) is { } gap && Centring.Of(queue.Service) is { } service ? new(queue, gap, service) : null;

    /// <summary>Adds a pass to the sums. The backlog is the servers' free times, summed, at its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(Span<double> gaps, Span<double> services, Span<double> leads, Span<double> backlog, Span<double> sums)
        where T : struct, ILanes<T>
    {
        ref double gapRows = ref MemoryMarshal.GetReference(gaps), serviceRows = ref MemoryMarshal.GetReference(services);
        ref double leadRows = ref MemoryMarshal.GetReference(leads);
        for (int lane = 0; lane < Row; lane += T.Count)
        {
            T zero = T.All(0), work = T.Load(ref backlog[0], lane), a1 = zero, a2 = zero, a3 = zero, s1 = zero, s2 = zero, s3 = zero;
            for (int i = lane; i < gaps.Length; i += Row)
            {
                T gapNow = T.Load(ref gapRows, i), serviceNow = T.Load(ref serviceRows, i);
                T a = T.Fma(gapNow, T.All(gap.PerMean), T.All(-1)), s = T.Fma(serviceNow, T.All(service.PerMean), T.All(-1));
                (a1, a2, a3) = (a1 + a, a2 + T.Fma(a, a, T.All(-gap.Scv)), T.Fma(a, work, a3));
                work -= T.Fma(gapNow, T.All(queue.Servers), T.Min(T.Load(ref leadRows, i), zero));
                (s1, s2, s3) = (s1 + s, s2 + T.Fma(s, s, T.All(-service.Scv)), T.Fma(s, work, s3));
                work += serviceNow;
            }

            Recursions.AddTo(sums, lane, a1, a2, a3 * T.All(service.PerMean));
            Recursions.AddTo(sums[(3 * Row)..], lane, s1, s2, s3 * T.All(service.PerMean));
        }
    }

    public void Read(int run, ReadOnlySpan<double> sums, ReadOnlySpan<double> backlog, Span<double> totals)
    {
        for (int i = 0; i < Sums; i++)
        {
            totals[i] = sums[i * Row + run];
        }

        double work = backlog[run] * service.PerMean;
        (totals[Sums], totals[Sums + 1]) = (work, work * work);
    }
}
