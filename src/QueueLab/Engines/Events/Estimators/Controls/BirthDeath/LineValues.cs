using System.Runtime.CompilerServices;
using Values = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>
/// What a customer in a chain's first-come line is expected to add to each reward, by their place and the time that they
/// have waited. Place 1 is the head of the line, and at place 0 their service starts.
/// </summary>
internal sealed class LineValues
{
    /// <summary>The waits are cut into so many. That sets only the gain.</summary>
    public const int Cells = 64;

    private const int StepsPerCell = 4;

    // So that a limit of 0 has cells too, all of them beyond it.
    private const double LeastSpan = 1e-6;

    private readonly Values[] values;
    private readonly Values[] ofAbandoning;
    private readonly int places;
    private readonly int lastCell;
    private readonly double perCell;

    /// <param name="chain">Its rates of abandoning.</param>
    /// <param name="rewards">What is added.</param>
    /// <param name="servers">Those on duty, who are taken to stay.</param>
    /// <param name="keepsAll">Whether to keep more than a newcomer's values.</param>
    public LineValues(StationChain chain, Reward[] rewards, double servers, bool keepsAll)
    {
        double cell = Math.Max(LeastSpan, rewards.Max(reward => reward.LongestWait)) / Cells;
        double step = cell / StepsPerCell;
        perCell = 1 / cell;
        places = chain.States + 1;
        lastCell = keepsAll ? Cells : 0;
        values = new Values[(lastCell + 1) * places];
        ofAbandoning = new Values[lastCell + 1];
        var row = new Values[places];

        // The backward equation in the time waited, by implicit steps. Past the last cell nothing changes any more.
        for (int number = Cells; number >= 0; number--)
        {
            double hazard = chain.PatienceHazard(number * cell, (number + 1) * cell) / cell;
            for (int part = StepsPerCell - 1; part >= 0; part--)
            {
                double wait = number * cell + (part + 0.5) * step;
                double inertia = number == Cells ? 0 : 1 / step;
                var leaving = Reward.Each(rewards, reward => reward.OfAbandoning?.Invoke(wait) ?? 0);
                row[0] = Reward.Each(rewards, reward => reward.OfServed?.Invoke(wait) ?? 0);
                for (int place = 1; place < places; place++)
                {
                    double advancing = servers + chain.Reneging(place - 1);
                    var sum = inertia * row[place] + advancing * row[place - 1] + hazard * leaving;
                    row[place] = sum * (1 / (inertia + advancing + hazard));
                }

                ofAbandoning[Math.Min(number, lastCell)] = leaving;
            }

            row.CopyTo(values, Math.Min(number, lastCell) * places);
        }

        values[0] = Reward.Each(rewards, reward => reward.OfServed?.Invoke(0) ?? 0);
    }

    public int LastPlace => places - 1;

    /// <summary>The number of the cell that is nearest to a wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(double wait) => double.ConvertToIntegerNative<int>(double.MinNative(wait * perCell + 0.5, lastCell));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Values At(int place, int cell) => values[cell * places + place];

    /// <summary>What one adds who abandons now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Values OfAbandoning(int cell) => ofAbandoning[cell];

    /// <summary>The sum over the places in line, each with a share, for one wait.</summary>
    public Values Mean(ReadOnlySpan<double> shares, double wait)
    {
        var sum = Values.Zero;
        for (int place = 1; place < places; place++)
        {
            sum += shares[place] * At(place, CellOf(wait));
        }

        return sum;
    }
}
