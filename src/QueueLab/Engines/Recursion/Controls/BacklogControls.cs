using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>One run's martingale controls. It gives each draw to both families of sums.</summary>
internal sealed class BacklogControls(BacklogPlan plan)
{
    private readonly BacklogDraw[] gaps = plan.Gaps;
    private readonly RouteCoin?[] coins = plan.Coins;
    private readonly QuadraticSums quadratics = new(plan.Quadratics);
    private readonly PassageSums? passages = plan.Passages is null ? null : new(plan.Passages);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddGap(int source, double gap)
    {
        var draw = gaps[source];
        Add(draw, gap * draw.Centring.PerMean - 1);
    }

    /// <summary>Adds the latest visits to a segment's legs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddServices(int firstLeg, ReadOnlySpan<LegState> legs)
    {
        quadratics.AddServices(firstLeg, legs);
        passages?.AddServices(firstLeg, legs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddWay(int leg, int way)
    {
        var coin = coins[leg];
        while (coin is not null)
        {
            int heads = way >= coin.Middle ? 1 : 0;
            Add(coin.Draw, heads - coin.Chance);
            coin = heads == 1 ? coin.AfterHeads : coin.AfterTails;
        }
    }

    /// <inheritdoc cref="PassageSums.EndBurst"/>
    public void EndBurst() => passages?.EndBurst();

    public void Read(Span<double> controls)
    {
        quadratics.Read(controls);
        passages?.Read(controls[plan.Quadratics.Controls..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(BacklogDraw draw, double deviation)
    {
        double square = deviation * deviation - draw.Centring.Scv;
        quadratics.AddEverywhere(draw.Number, deviation, square);
        passages?.AddEverywhere(draw.Number, deviation, square);
    }
}
