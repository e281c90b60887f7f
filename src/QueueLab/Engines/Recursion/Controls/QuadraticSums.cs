using System.Runtime.CompilerServices;
using Backlogs = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>
/// The martingales of every quadratic in the first few backlogs (Henderson and Meyn 2003). Those rule a station's own
/// wait, and the whole network's where one bottleneck is near saturation.
/// </summary>
internal sealed class QuadraticSums(QuadraticPlan plan)
{
    private readonly QuadraticPlan.Move[] moves = plan.Moves;
    private readonly Sums[] sums = new Sums[plan.Moves.Length];
    private Backlogs backlogs = plan.Start;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddServices(int firstLeg, ReadOnlySpan<LegState> legs)
    {
        var ownMoves = moves.AsSpan(firstLeg, legs.Length);
        var ownSums = sums.AsSpan(firstLeg, legs.Length);
        var now = backlogs;
        for (int i = 0; i < legs.Length; i++)
        {
            ref var move = ref ownMoves[i];
            double deviation = legs[i].Service * move.Centring.PerMean - 1;
            var before = now + move.Drift * legs[i].Idle;
            ownSums[i].Add(before, deviation, deviation * deviation - move.Centring.Scv);
            now = before + move.Jump * deviation;
        }

        backlogs = now;
    }

    /// <summary>Adds a gap or a coin, given its d, and d² less its mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddEverywhere(int draw, double deviation, double square)
    {
        ref var move = ref moves[draw];
        var before = backlogs + move.Drift;
        sums[draw].Add(before, deviation, square);
        backlogs = before + move.Jump * deviation;
    }

    /// <summary>
    /// Writes the jumps in all service, those in each backlog by kind, and the squares of the services' jumps and of
    /// the others. Then comes the martingale of each product of two backlogs, and last the end terms.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<double> controls)
    {
        Span<Backlogs> jumps = stackalloc Backlogs[QuadraticPlan.Kinds];
        Span<Backlogs> squares = stackalloc Backlogs[2];
        Span<Backlogs> products = stackalloc Backlogs[plan.Variables];
        double work = 0;
        for (int draw = 0; draw < moves.Length; draw++)
        {
            var (jump, _, _, allService, kind) = moves[draw];
            var own = sums[draw];
            work += allService * own.Deviations;
            jumps[(int)kind] += jump * own.Deviations;
            squares[kind is DrawKind.Service ? 0 : 1] += jump * jump * own.Squares;
            for (int i = 0; i < products.Length; i++)
            {
                products[i] += jump * own.Products[i] + (own.Products + jump * own.Squares) * jump[i];
            }
        }

        controls[..plan.Controls].Clear();
        var writer = new ControlWriter(controls);
        writer.Add(work);
        foreach (var ofKind in jumps)
        {
            writer.Add(ofKind, plan.Variables);
        }

        writer.Add(squares[0], plan.Variables);
        writer.Add(squares[1], plan.Variables);
        for (int i = 0; i < products.Length; i++)
        {
            writer.Add(products[i], i + 1);
        }

        writer.Add(backlogs, plan.Variables);
        for (int i = 0; i < plan.Variables; i++)
        {
            writer.Add(backlogs * backlogs[i], i + 1);
        }
    }

    /// <summary>Over one source's draws: d times the backlogs before it, d, and d² less its mean.</summary>
    private struct Sums
    {
        public Backlogs Products;
        public double Deviations;
        public double Squares;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Backlogs before, double deviation, double square)
        {
            Products += before * deviation;
            Deviations += deviation;
            Squares += square;
        }
    }
}
