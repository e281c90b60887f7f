using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Horizons = System.Runtime.Intrinsics.Vector256<float>;

namespace QueueLab;

/// <summary>
/// One run's martingales of a <see cref="PassagePlan"/>: each deviation times the softmax's slope in its direction, and
/// each centred square times the curvature. Slopes and curvatures may be crude, so they are in single precision.
/// </summary>
/// <remarks>
/// A float's bits, read as an integer, are nearly linear in its logarithm (Schraudolph 1999). That gives an exponential
/// which is good to 3%, and the same on every machine. Exponents are kept in the unit of those bits.
/// </remarks>
internal sealed class PassageSums
{
    private const float BitsOfOne = 127 << 23;
    private const float BitsPerUnit = (float)((1 << 23) / 0.6931471805599453);

    // Weights lie within 2^±40, so that their ratios and the squares of those stay among the normal floats.
    private const float LeastBits = (127 - 40) << 23;
    private const float MostBits = (127 + 40) << 23;

    private readonly PassageService[] services;
    private readonly PassageMove[][] moves;
    private readonly PassageLine[] lines;
    private readonly Softmax[] softmaxes;
    private readonly Backlog[] stations;
    private readonly double[] sums = new double[4 * Horizons.Count];

    // The sums of this burst: for services, and for gaps and coins.
    private Horizons serviceSlopes;
    private Horizons serviceCurvatures;
    private Horizons otherSlopes;
    private Horizons otherCurvatures;

    public PassageSums(PassagePlan plan)
    {
        services = plan.Services;
        moves = plan.Moves;
        lines = plan.Lines;
        softmaxes = new Softmax[lines.Length];
        stations = new Backlog[plan.Start.Length];
        for (int number = 0; number < lines.Length; number++)
        {
            softmaxes[number].Total = Horizons.One;
            softmaxes[number].OfArrivals = Horizons.One;
            softmaxes[number].Origin = Vector256.Create(BitsOfOne);
            var line = lines[number];
            for (int i = line.First; i < line.End; i++)
            {
                stations[i].Time = plan.Start[i];
                stations[i].Slope = line.Sharpness * BitsPerUnit;
                stations[i].Intercept = plan.Offsets[i] * BitsPerUnit;
            }
        }
    }

    /// <summary>For each horizon, the four sums and an end term.</summary>
    public static int Controls => 5 * Horizons.Count;

    /// <summary>
    /// With u the logarithm of a line's total weight, a horizon's value is u + tail × u² / 2. The last stands for all
    /// longer ones, and so grows as the square of a long backlog. Without that, runs that had met no long spell of
    /// congestion came out low, and 12% of their intervals missed.
    /// </summary>
    private static Horizons Tail
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.Create(0f, 0, 0, 0, 0, 0, 0, 1);
    }

    /// <summary>A service moves only its own station's backlog. A segment's stations are next in one line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddServices(int firstLeg, ReadOnlySpan<LegState> legs)
    {
        var own = services.AsSpan(firstLeg, legs.Length);
        if (own[0].Position < 0)
        {
            return;
        }

        var all = stations.AsSpan(own[0].Position, legs.Length);
        ref var softmax = ref softmaxes[own[0].Line];
        var total = softmax.Total;
        var slopes = Horizons.Zero;
        var curvatures = Horizons.Zero;
        for (int i = 0; i < legs.Length; i++)
        {
            ref var service = ref own[i];
            ref var station = ref all[i];
            double jump = (legs[i].Service - service.Mean) * service.PerTime;
            double before = Math.FusedMultiplyAdd(legs[i].Idle, service.PerTime, station.Time);
            var others = Vector256.MaxNative(total - station.Weight, softmax.OfArrivals);
            var intercept = station.Intercept + softmax.Origin;
            var weight = station.WeightAt(before + service.Lead, intercept);
            total = others + station.MoveTo(before + jump, intercept);

            // Taylor's terms about the lead, less their means.
            var whole = others + weight;
            var share = weight / whole;
            var growth = Growth(whole, softmax.Origin);
            var bend = Vector256.Create((float)(jump * (jump - 2 * service.Lead) - service.Variance));
            slopes = Vector256.FusedMultiplyAdd(share * growth, Vector256.Create((float)jump), slopes);
            curvatures = Vector256.FusedMultiplyAdd((growth + (Tail - growth) * share) * share, bend, curvatures);
        }

        softmax.Total = total;
        ref var line = ref lines[own[0].Line];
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
            ref var softmax = ref softmaxes[number];
            var growth = Growth(softmax.Total, softmax.Origin);
            var origin = softmax.Origin - (BitsOf(softmax.Total) - Vector256.Create(BitsOfOne));
            var before = softmax.OfArrivals;
            var after = FromBits(origin);
            var first = Horizons.Zero;
            var second = Horizons.Zero;
            softmax.Origin = origin;
            softmax.OfArrivals = after;
            for (int end = line.End; i < end; i++)
            {
                ref var station = ref all[i];
                var (jump, drift) = own[i];
                var step = Vector256.Create((float)jump);
                var moment = station.Weight * step;
                before += station.Weight;
                first += moment;
                second = Vector256.FusedMultiplyAdd(moment, step, second);
                double time = Math.FusedMultiplyAdd(jump, deviation, station.Time + drift);
                after += station.MoveTo(time, station.Intercept + origin);
            }

            // The slope of u goes with the mean jump under the softmax, and its curvature with the variance.
            var perWeight = Horizons.One / before;
            var mean = first * perWeight;
            slopes += mean * growth * line.Flow;
            var curvature = second * perWeight * growth + mean * mean * (Tail - growth);
            curvatures += curvature * (line.Sharpness * line.Flow);
            softmax.Total = after;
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

    /// <summary>Writes the sums, and then the values as end terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<double> controls)
    {
        var value = Horizons.Zero;
        for (int number = 0; number < lines.Length; number++)
        {
            var u = (BitsOf(softmaxes[number].Total) - softmaxes[number].Origin) / BitsPerUnit;
            value += (u + Tail * u * u / 2) / lines[number].Sharpness * lines[number].Flow;
        }

        sums.CopyTo(controls);
        for (int horizon = 0; horizon < Horizons.Count; horizon++)
        {
            controls[sums.Length + horizon] = value[horizon];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Horizons FromBits(Horizons bits)
    {
        bits = Vector256.ClampNative(bits, Vector256.Create(LeastBits), Vector256.Create(MostBits));
        return Vector256.ConvertToInt32Native(bits).AsSingle();
    }

    /// <summary>The derivative of a horizon's value with respect to its u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Horizons Growth(Horizons total, Horizons origin) =>
        Vector256.FusedMultiplyAdd(BitsOf(total) - origin, Tail / BitsPerUnit, Horizons.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Horizons BitsOf(Horizons weight) => Vector256.ConvertToSingle(weight.AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Keep(ref Horizons latest, int row)
    {
        for (int horizon = 0; horizon < Horizons.Count; horizon++)
        {
            sums[row * Horizons.Count + horizon] += latest[horizon];
        }

        latest = Horizons.Zero;
    }

    /// <summary>One line's sum of weights, and the arrivals' part of it.</summary>
    private struct Softmax
    {
        public Horizons Total;
        public Horizons OfArrivals;

        /// <summary>The bits for an exponent of 0. It moves so as to keep the total near 1.</summary>
        public Horizons Origin;
    }

    /// <summary>A station's backlog, and its weight in the softmax, whose exponent is linear in it.</summary>
    private struct Backlog
    {
        public Horizons Weight;
        public Horizons Slope;
        public Horizons Intercept;
        public double Time;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Horizons WeightAt(double time, Horizons intercept) =>
            FromBits(Vector256.FusedMultiplyAdd(Slope, Vector256.Create((float)time), intercept));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Horizons MoveTo(double time, Horizons intercept)
        {
            Time = time;
            return Weight = WeightAt(time, intercept);
        }
    }
}
