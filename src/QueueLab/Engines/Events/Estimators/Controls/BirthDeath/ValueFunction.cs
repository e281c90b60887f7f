using System.Runtime.CompilerServices;
using Values = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>
/// What each reward is still expected to gain in a chain, by the time and the number present: the solution of Poisson's
/// equation, or of the backward equation. Those who wait add their <see cref="LineValues"/> to it.
/// </summary>
/// <remarks>The constants set only the gain and the size of the tables.</remarks>
internal sealed class ValueFunction
{
    // The implicit steps in a period.
    private const int Steps = 4;

    // Numbers of servers that differ by less than this factor share their line's values.
    private const double LevelRatio = 1.06;

    // All cells of all lines. They then take 16 MB.
    private const int MostLineCells = 500_000;

    private readonly Period[] periods;

    /// <param name="chain">The station.</param>
    /// <param name="rewards">What is gained.</param>
    /// <param name="followsLine">Whether those who wait are to be followed, if the tables for that are not too large.</param>
    public ValueFunction(StationChain chain, Reward[] rewards, bool followsLine)
    {
        Chain = chain;
        var calendar = chain.Calendar;
        int Level(ChainPeriod period) => (int)Math.Round(Math.Log(Math.Max(1, period.Servers), LevelRatio));
        var levels = calendar.Periods.DistinctBy(Level).ToArray();
        FollowsLine = followsLine && (long)levels.Length * LineValues.Cells * chain.States <= MostLineCells;
        bool goByWait = rewards.Any(reward => reward.GoesByWait);
        var lines = levels.ToDictionary(
            Level, period => goByWait ? new LineValues(chain, rewards, Math.Max(1, period.Servers), FollowsLine) : null);

        periods = Array.ConvertAll(calendar.Periods, rates => new Period(chain, rates, rewards, lines[Level(rates)]));
        var values = new Values[chain.States];
        for (int lap = 0; lap < calendar.Laps; lap++)
        {
            for (int number = periods.Length - 1; number >= 0; number--)
            {
                periods[number].Solve(values);
            }
        }
    }

    public StationChain Chain { get; }

    /// <summary>Whether the lines' values are there for those who have waited already.</summary>
    public bool FollowsLine { get; }

    /// <param name="time">In mean service times.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period At(double time) => periods[Chain.Calendar.PeriodAt(time)];

    /// <summary>The values in the middle of one period.</summary>
    internal sealed class Period(StationChain chain, ChainPeriod rates, Reward[] rewards, LineValues? line)
    {
        // With one more at each end, on the straight line through the last two.
        private readonly Values[] padded = new Values[chain.States + 2];

        /// <summary>Null if no reward goes by the wait.</summary>
        public LineValues? Line => line;

        /// <summary>The share of the period in which each reward accrues.</summary>
        public Values Weight { get; } = Reward.Each(rewards, reward => reward.WeightIn(rates));

        public Values PerAbandoned { get; } = Reward.Each(rewards, reward => reward.PerAbandoned * reward.WeightIn(rates));

        public Values PerBlocked { get; } = Reward.Each(rewards, reward => reward.PerBlocked * reward.WeightIn(rates));

        /// <summary>From -1 to the number of states.</summary>
        public Values this[int present]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => padded[present + 1];
        }

        /// <summary>What someone who joins is expected to add themselves.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Values OfNewcomer(int present, int servers) =>
            line is null ? Values.Zero : Weight * line.At(Math.Max(0, present + 1 - servers), 0);

        /// <summary>Takes the values from the period's end to its start.</summary>
        public void Solve(Values[] values)
        {
            double step = rates.Length / Steps;
            var gains = Gains(step);
            for (int done = 1; done <= Steps; done++)
            {
                for (int n = 0; n < values.Length; n++)
                {
                    values[n] += gains[n];
                }

                chain.StepBack(rates, step, values);

                // Only differences matter, and the mean gain would soon swamp them.
                var origin = values[0];
                for (int n = 0; n < values.Length; n++)
                {
                    values[n] -= origin;
                }

                if (done == Steps / 2)
                {
                    values.CopyTo(padded, 1);
                }
            }

            padded[0] = 2 * padded[1] - padded[2];
            padded[^1] = 2 * padded[^2] - padded[^3];
        }

        /// <summary>What accrues in each state over some time.</summary>
        private Values[] Gains(double time)
        {
            var perWaiting = Reward.Each(rewards, reward => reward.PerWaiting);
            var perServing = Reward.Each(rewards, reward => reward.PerServing);
            bool goByCounts = rewards.Any(reward => reward.OfCounts is not null);
            Values OfCounts(int present, int waiting) =>
                Reward.Each(rewards, reward => reward.OfCounts?.Invoke(present, waiting) ?? 0);

            var gains = new Values[chain.States];
            for (int present = 0; present < gains.Length; present++)
            {
                int waiting = Math.Max(0, present - rates.Servers);
                double joining = chain.Joining(present, rates.Servers);
                var ofTime = waiting * perWaiting + (present - waiting) * perServing;
                ofTime += goByCounts ? OfCounts(present, waiting) : Values.Zero;
                var ofArrival = joining * OfNewcomer(present, rates.Servers) + (1 - joining) * PerBlocked;
                var ofEvents = chain.Offered(rates, present) * ofArrival + chain.Reneging(waiting) * PerAbandoned;
                gains[present] = time * (Weight * ofTime + ofEvents);
            }

            return gains;
        }
    }
}
