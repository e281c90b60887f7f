using System.Runtime.Intrinsics;
using Backlogs = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>How each draw moves the first few backlogs, which fit in one register.</summary>
internal sealed class QuadraticPlan
{
    public const int MostVariables = 4;

    /// <summary>The values of <see cref="DrawKind"/>.</summary>
    public const int Kinds = 3;

    public QuadraticPlan(BacklogPlan plan)
    {
        Variables = Math.Min(plan.Stations.Length, MostVariables);
        Start = FirstOf(plan.Start);
        Moves = new Move[plan.Draws.Count];
        foreach (var draw in plan.Draws)
        {
            Moves[draw.Number] = new(FirstOf(draw.Jump), FirstOf(draw.Drift), draw.Centring, draw.Jump[^1], draw.Kind);
        }
    }

    public int Variables { get; }

    public Backlogs Start { get; }

    /// <summary>By draw.</summary>
    public Move[] Moves { get; }

    /// <summary>As <see cref="QuadraticSums.Read"/> lists them.</summary>
    public int Controls => 1 + (Kinds + 3) * Variables + Variables * (Variables + 1);

    private Backlogs FirstOf(double[] columns) =>
        Vector256.Create([.. columns.AsSpan(0, Variables), .. new double[MostVariables]]);

    /// <summary>A <see cref="BacklogDraw"/>, with its jump in the service at all stations as the work.</summary>
    public readonly record struct Move(Backlogs Jump, Backlogs Drift, Centring Centring, double Work, DrawKind Kind);
}
