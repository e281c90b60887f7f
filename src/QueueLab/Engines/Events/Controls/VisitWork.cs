using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Features = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>What a visit by one class to one station adds to each feature.</summary>
internal sealed class VisitWork
{
    private readonly Features fadeStart, fadeSlope;

    public VisitWork(Feature[] features, QueueTraffic traffic, int index, int @class)
    {
        var (at, station) = (traffic.Stations[index], traffic.System.Stations[index]);
        Features Each(Func<Feature, double> value) => Feature.Each(features, value);
        Whole = Each(feature => at.Work > 0 && feature.Stations.Contains(index) ? 1 / at.MeanService : 0);
        Weight = Whole * Each(feature => station.Priority[@class] <= feature.LastClass ? 1 : 0);
        fadeSlope = Each(feature => feature.Fade is var (from, to) ? 1 / (to - from) : 0);
        fadeStart = Each(feature => feature.Fade is var (from, to) ? to / (to - from) : 1);

        // A service that cannot be interrupted holds up every job, whatever its class or size.
        Serving = station.Discipline == Discipline.PreemptivePriority ? Weight : Whole;
        IsSeenOnArrival = !station.Discipline.IsBlindToSize;
        if (station.Service[@class] is not { Mean: > 0 } law)
        {
            return;
        }

        var fades = Vector256.GreaterThan(Weight * fadeSlope, Features.Zero);
        var (mean, square) = Vector256.AnyWhereAllBitsSet(fades) ? FadedMoments(law.Sampler(), fades) : default;
        Mean = Vector256.ConditionalSelect(fades, mean, Weight * law.Mean);
        Variance = Vector256.ConditionalSelect(fades, square - mean * mean, Mean * Mean * law.Scv);
    }

    /// <summary>Whether the size matters from the arrival on. Otherwise it counts as drawn when service starts, which leaves less noise.</summary>
    public bool IsSeenOnArrival { get; }

    /// <summary>For each unit of the station's work that holds up all its jobs.</summary>
    public Features Whole { get; }

    /// <summary>For each unit of work that waits, before any fading.</summary>
    public Features Weight { get; }

    /// <summary>For each unit of work that is left in service.</summary>
    public Features Serving { get; }

    public Features Mean { get; }

    public Features Variance { get; }

    /// <summary>What the later visits add, on average.</summary>
    public Features Onward { get; set; }

    public Features Ahead => Mean + Onward;

    /// <summary>For each way on, and last for leaving: how far its later visits are from that average.</summary>
    public Features[] Ways { get; set; } = [];

    /// <summary>For each unit of work that waits, in a job of some size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Features Waiting(double size) => Weight * Vector256.ClampNative(fadeStart - fadeSlope * size, Features.Zero, Features.One);

    /// <summary>
    /// The moments of what the sampler really draws, by the trapezium rule over its words. A piece is halved until its width times
    /// its rise is below 10^-8, so a step in the law costs no more than that.
    /// </summary>
    private (Features Mean, Features Square) FadedMoments(Sampler sampler, Features fades)
    {
        Features mean = default, square = default;
        Features At(ulong word) => sampler.At(word) is var size ? Waiting(size) * size & fades : default;
        void Add(ulong first, ulong last, double width, Features left, Features right)
        {
            if (width > 1e-3 || Vector256.GreaterThanAny(Vector256.Abs(right - left) * width, Vector256.Create(1e-8)))
            {
                ulong middle = first + (last - first) / 2;
                var between = At(middle);
                Add(first, middle, width / 2, left, between);
                Add(middle, last, width / 2, between, right);
                return;
            }

            (mean, square) = (mean + (left + right) * (width / 2), square + (left * left + right * right) * (width / 2));
        }

        Add(0, ulong.MaxValue, 1, At(0), At(ulong.MaxValue));
        return (mean, square);
    }
}
