using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Horizons = System.Runtime.Intrinsics.Vector256<float>;

namespace QueueLab;

/// <summary>
/// One run's martingales of a <see cref="PassagePlan"/>: each deviation times the softmax's slope in its direction, and
/// each centred square times the curvature. Slopes and curvatures may be crude, so they are in single precision.
/// </summary>
internal sealed class PassageSums
{
    // A float's bits, read as an integer, are nearly linear in its logarithm (Schraudolph 1999). That is good to 3%.
    private const float BitsOfOne = 127 << 23;
    private const float BitsPerUnit = (float)((1 << 23) / 0.6931471805599453);

    // Weights lie from 2^-24 to 2^64, so that neither their sums nor their ratios leave the normal floats.
    private const float LeastBits = (127 - 24) << 23;
    private const float MostBits = (127 + 64) << 23;

    private readonly PassageService[] services;
    private readonly PassageLine[] lines;
    private readonly PassageMove[][] moves;
    private readonly Backlog[] stations;

    // For each line, the weights of its stations and of its arrivals.
    private readonly Horizons[] totals;

    private readonly double[] sums = new double[4 * Horizons.Count];

    // The sums of this burst: for services, and for gaps and coins.
    private Horizons serviceSlopes;
    private Horizons serviceCurvatures;
    private Horizons otherSlopes;
    private Horizons otherCurvatures;

    public PassageSums(PassagePlan plan)
    {
        services = plan.Services;
        lines = plan.Lines;
        moves = plan.Moves;
        totals = new Horizons[lines.Length];
        stations = new Backlog[plan.Start.Length];
        foreach (var line in lines)
        {
            for (int i = line.First; i < line.End; i++)
            {
                stations[i].Time = plan.Start[i];
                stations[i].Slope = line.Sharpness * BitsPerUnit;
                stations[i].Intercept = plan.Offsets[i] * BitsPerUnit + Vector256.Create(BitsOfOne);
            }
        }
    }

    /// <summary>For each horizon, the four sums and an end term.</summary>
    public static int Controls => 5 * Horizons.Count;

    /// <summary>A service moves only its own station's backlog. A segment's stations are next in one line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddServices(int firstLeg, ReadOnlySpan<LegState> legs)
    {
        var own = services.AsSpan(firstLeg, legs.Length);
        if (own[0].Position < 0)
        {
            return;
        }

        int number = own[0].Line;
        var all = stations.AsSpan(own[0].Position, legs.Length);
        var total = totals[number];
        var slopes = Horizons.Zero;
        var curvatures = Horizons.Zero;
        for (int i = 0; i < legs.Length; i++)
        {
            ref var service = ref own[i];
            ref var station = ref all[i];
            double jump = Math.FusedMultiplyAdd(legs[i].Service, service.PerTime, -service.Mean);
            double before = Math.FusedMultiplyAdd(legs[i].Idle, service.PerTime, station.Time);
            var others = Vector256.MaxNative(total - station.Weight, Horizons.One);
            var weight = station.WeightAt(before + service.Lead);
            total = others + station.MoveTo(before + jump);

            // Taylor's terms about the lead, less their means.
            var share = weight / (others + weight);
            float bend = (float)(jump * (jump - 2 * service.Lead) - service.Variance);
            slopes = Vector256.FusedMultiplyAdd(share, Vector256.Create((float)jump), slopes);
            curvatures = Vector256.FusedMultiplyAdd((Horizons.One - share) * share, Vector256.Create(bend), curvatures);
        }

        totals[number] = total;
        ref var line = ref lines[number];
        serviceSlopes += slopes * line.Flow;
        serviceCurvatures += curvatures * line.Sharpness * line.Flow;
    }

    /// <summary>A gap or a coin moves them all. It is given as its d, and d² less its mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddEverywhere(int draw, double deviation, double square)
    {
        var slopes = Horizons.Zero;
        var curvatures = Horizons.Zero;
        var own = moves[draw];
        var all = stations.AsSpan(0, own.Length);
        int i = 0;
        for (int number = 0; number < lines.Length; number++)
        {
            ref var line = ref lines[number];
            var before = Horizons.One;
            var after = Horizons.One;
            var first = Horizons.Zero;
            var second = Horizons.Zero;
            for (int end = line.End; i < end; i++)
            {
                ref var station = ref all[i];
                var (jump, drift) = own[i];
                var step = Vector256.Create((float)jump);
                var moment = station.Weight * step;
                before += station.Weight;
                first += moment;
                second = Vector256.FusedMultiplyAdd(moment, step, second);
                after += station.MoveTo(Math.FusedMultiplyAdd(jump, deviation, station.Time + drift));
            }

            // The slope is the mean jump under the softmax, and the curvature goes with its variance.
            var perWeight = Horizons.One / before;
            var mean = first * perWeight;
            slopes += mean * line.Flow;
            curvatures += (second * perWeight - mean * mean) * (line.Sharpness * line.Flow);
            totals[number] = after;
        }

        otherSlopes += slopes * (float)deviation;
        otherCurvatures += curvatures * (float)square;
    }

    /// <summary>Moves the latest sums into double precision. It must come often, and before a reading.</summary>
    public void EndBurst()
    {
        Keep(ref serviceSlopes, row: 0);
        Keep(ref otherSlopes, row: 1);
        Keep(ref serviceCurvatures, row: 2);
        Keep(ref otherCurvatures, row: 3);
    }

    /// <summary>Writes the sums, and then the softmax itself as end terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<double> controls)
    {
        var value = Horizons.Zero;
        for (int number = 0; number < lines.Length; number++)
        {
            var bits = Vector256.ConvertToSingle(totals[number].AsInt32());
            var logarithm = (bits - Vector256.Create(BitsOfOne)) / BitsPerUnit;
            value += logarithm / lines[number].Sharpness * lines[number].Flow;
        }

        sums.CopyTo(controls);
        for (int horizon = 0; horizon < Horizons.Count; horizon++)
        {
            controls[sums.Length + horizon] = value[horizon];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Keep(ref Horizons latest, int row)
    {
        for (int horizon = 0; horizon < Horizons.Count; horizon++)
        {
            sums[row * Horizons.Count + horizon] += latest[horizon];
        }

        latest = Horizons.Zero;
    }

    /// <summary>A station's backlog, and its weight in the softmax, whose bits are linear in it.</summary>
    private struct Backlog
    {
        public Horizons Weight;
        public Horizons Slope;
        public Horizons Intercept;
        public double Time;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Horizons WeightAt(double time)
        {
            var bits = Vector256.FusedMultiplyAdd(Slope, Vector256.Create((float)time), Intercept);
            bits = Vector256.ClampNative(bits, Vector256.Create(LeastBits), Vector256.Create(MostBits));
            return Vector256.ConvertToInt32Native(bits).AsSingle();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Horizons MoveTo(double time)
        {
            Time = time;
            return Weight = WeightAt(time);
        }
    }
}
