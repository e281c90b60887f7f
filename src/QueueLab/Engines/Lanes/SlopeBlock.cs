using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>
/// A pathwise derivative is the difference to a shadow queue, whose draws are moved a ten-millionth of the way along their tangents.
/// Where the parameters only stretch the laws, one shadow serves them all: stretching gaps and services alike stretches every wait.
/// </summary>
internal sealed class SlopeBlock<T> : IRunBlock
    where T : struct, ILanes<T>
{
    private const int Row = Lanes.PerBlock, StepsPerPass = 64, Cells = StepsPerPass * Row;
    private const double Nudge = 1e-7;

    [ThreadStatic]
    private static AlignedBuffer? scratch;

    private readonly SlopeEngine engine;
    private readonly RandomLanes arrivals, service;
    private readonly Tally[][] tallies;
    private readonly AlignedBuffer work;
    private readonly (Tangent? Gap, Tangent? Service, double Step)[] directions;
    private readonly AlignedBuffer[] shadows;
    private readonly bool stretchesOnly;
    private readonly CycleScores<T>? scores;

    public SlopeBlock(SlopeEngine engine, RandomLanes arrivals, RandomLanes service, Tally[][] tallies)
    {
        (this.engine, this.arrivals, this.service, this.tallies, work) = (engine, arrivals, service, tallies, new(engine.Plain.Servers));
        var paths = engine.Tracking.Paths;
        Tangent? At(DrawSite site, int a) => paths!.Laws.GetValueOrDefault(site)?.Tangents[a];
        directions = [.. Enumerable.Range(0, paths?.Count ?? 0).Select(a => (At(SlopeEngine.Gaps, a), At(SlopeEngine.Services, a), paths!.Reaches[a] * Nudge))];
        stretchesOnly = directions.Length > 0 && directions.All(way => (way.Gap?.IsStretch ?? true) && (way.Service?.IsStretch ?? true));
        shadows = [.. directions.Take(stretchesOnly ? 1 : directions.Length).Select(_ => new AlignedBuffer(engine.Plain.Servers))];
        scores = engine.Tracking.Scores is null ? null : new(engine);
    }

    public long Customers { get; private set; }

    public double Work => Customers * engine.CostPerStep;

    public long Advance(long steps, int runs, CancellationToken token)
    {
        Span<double> buffer = (scratch ??= new(7 * StepsPerPass)).Span, sums = new double[(1 + shadows.Length) * 3 * Row];
        long done = 0;
        while (done < steps && !token.IsCancellationRequested)
        {
            int cells = (int)Math.Min(StepsPerPass, steps - done) * Row;
            Span<double> gaps = buffer[..cells], services = buffer.Slice(Cells, cells), leads = buffer.Slice(2 * Cells, cells), moved = buffer.Slice(3 * Cells, cells);
            engine.Plain.Gaps.Fill<T>(arrivals, gaps);
            engine.Plain.Services.Fill<T>(service, services);
            for (int k = 0; k < shadows.Length; k++)
            {
                var (gap, size, step) = directions[k];
                Move(gaps, stretchesOnly ? null : gap, step, 1, leads);
                Move(services, stretchesOnly ? null : size, step, stretchesOnly ? 1 + Nudge : 1, moved);
                Recur(leads, moved, shadows[k], sums[((k + 1) * 3 * Row)..]);
            }

            gaps.CopyTo(leads);
            Recur(leads, services, work, sums);
            scores?.Add(gaps, services, leads, buffer[(3 * Cells)..]);
            done += cells / Row;
        }

        for (int run = 0; run < runs; run++)
        {
            Report(done, run, sums);
        }

        scores?.Report(tallies.AsSpan(0, runs));
        Customers += done * runs;
        return done;
    }

    /// <summary>Each draw times a factor, plus a step along its tangent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Move(Span<double> draws, Tangent? tangent, double step, double factor, Span<double> moved)
    {
        if (tangent is { Form: null or { IsLinear: false } })
        {
            for (int i = 0; i < draws.Length; i++)
            {
                moved[i] = draws[i] + step * tangent.At(draws[i]);
            }

            return;
        }

        T slope = T.All(factor + step * (tangent?.Form!.Slope ?? 0)), shift = T.All(step * (tangent?.Form!.Constant ?? 0));
        ref double from = ref MemoryMarshal.GetReference(draws), to = ref MemoryMarshal.GetReference(moved);
        for (int i = 0; i < draws.Length; i += T.Count)
        {
            T.Store(T.Fma(T.Load(ref from, i), slope, shift), ref to, i);
        }
    }

    private void Recur(Span<double> gaps, Span<double> services, AlignedBuffer state, Span<double> sums)
    {
        if (engine.Plain.Servers == 1)
        {
            Recursions.OneServer<T>(gaps, services, state.Span, sums);
        }
        else
        {
            Recursions.ManyServers<T>(gaps, services, state.Span, sums);
        }
    }

    private void Report(long customers, int run, Span<double> sums)
    {
        double waited = sums[run], served = sums[Row + run], elapsed = sums[2 * Row + run];
        engine.Plain.Report(customers, waited, served, elapsed, tallies[run]);
        foreach (var (a, (gap, size, step)) in directions.Index())
        {
            var shadow = sums[((stretchesOnly ? 1 : a + 1) * 3 * Row + run)..];
            double byGaps = gap?.Form?.Slope ?? 0, byServices = size?.Form?.Slope ?? 0, stretched = (shadow[0] - waited) / Nudge;
            var (dWaited, dServed, dElapsed) = stretchesOnly
                ? (byServices * stretched + byGaps * (waited - stretched), byServices * served, byGaps * elapsed)
                : ((shadow[0] - waited) / step, (shadow[Row] - served) / step, (shadow[2 * Row] - elapsed) / step);

            // The totals are linear in the sums, so the same rule gives their derivatives.
            Tally[] slopes = [.. tallies[run].Select(_ => new Tally(Statistic.Mean, 1))];
            engine.Plain.Report(0, dWaited, dServed, dElapsed, slopes);
            foreach (var (tally, slope) in tallies[run].Zip(slopes))
            {
                tally.Slopes(engine.Tracking.Slots)[a] += slope.Total;
            }
        }
    }
}
