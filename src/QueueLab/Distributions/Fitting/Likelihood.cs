using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace QueueLab;

/// <summary>The likelihood of a sample, and the search for its maximum.</summary>
internal sealed class Likelihood
{
    private readonly (double Low, double High, int Count)[] cells;
    private readonly bool isQuick;
    private readonly int complete;

    /// <param name="sample">The data.</param>
    /// <param name="isQuick">For one of many resamples, whose fit need only be good to a small part of its standard error.</param>
    public Likelihood(TimeSample sample, bool isQuick)
    {
        (this.isQuick, complete, Guess) = (isQuick, sample.Complete, new(sample));
        cells =
        [
            .. sample.Times.GroupBy(time => time.IsCensored).SelectMany(kind => Pool([.. kind], isQuick ? 25 : 500))
                .Select(time => (sample.Cell(time).Low, sample.Cell(time).High, time.Count)),
        ];
    }

    public FirstGuess Guess { get; }

    /// <summary>
    /// The log-likelihood. A rounded time counts as the mean density over its cell, and a censored one as the chance of a longer
    /// time.
    /// </summary>
    public double Of(Dist dist)
    {
        var law = dist.Bind(ParameterValues.Defaults);
        double sum = 0;
        foreach (var (low, high, count) in cells)
        {
            sum += count * (low == high ? law.LogDensity(low) : OfCell(law, low, high));
        }

        return double.IsFinite(sum) ? sum : double.NegativeInfinity;
    }

    /// <summary>The likeliest law of a family, by Nelder and Mead's method, started again until it gains nothing.</summary>
    /// <param name="dimensions">How many numbers pick a law.</param>
    /// <param name="family">Gives a law for any numbers. Zeros give a fair guess, and a step of 1 is a long one.</param>
    public Maximum Maximize(int dimensions, Func<Vector<double>, Dist> family)
    {
        var at = Vector<double>.Build.Dense(dimensions);
        double best = Of(family(at)), gain = double.PositiveInfinity;
        for (int round = 0; round < (isQuick ? 1 : 8) && gain > 1e-6 && double.IsFinite(best); round++)
        {
            // Math.NET's tolerance is relative, so it is given a value near 1 that has no unit. The best point is kept here, since it may throw.
            double before = best;
            var objective = ObjectiveFunction.Value(point =>
            {
                double value = Of(family(point));
                (at, best) = value > best ? (point.Clone(), value) : (at, best);
                return Math.Exp(Math.Min((before - value) / complete, 100));
            });
            try
            {
                var steps = Vector<double>.Build.Dense(dimensions, round % 2 == 0 ? 0.2 : -0.07);
                NelderMeadSimplex.Minimum(objective, at.Clone(), steps, isQuick ? 1e-4 / complete : 1e-13, (isQuick ? 60 : 200) * dimensions);
            }
            catch (MaximumIterationsException)
            {
                // The next round goes on from the best point.
            }

            gain = best - before;
        }

        return new(family(at), best, IsSettled: gain < 0.01);
    }

    private static double OfCell(Law law, double low, double high)
    {
        double above = law.Survival(low);
        if (double.IsInfinity(high))
        {
            return Math.Log(Math.Max(above, double.Epsilon));
        }

        // In a narrow cell or a far tail, the difference has lost its digits.
        double chance = above - law.Survival(high);
        return chance < 1e-7 * above + 1e-300 && law.LogDensity((low + high) / 2) is > double.NegativeInfinity and var density
            ? density
            : Math.Log(chance / (high - low));
    }

    /// <summary>
    /// Replaces runs of neighbours by their mean, so that the cost grows only with the logarithm of the sample. A run holds at most
    /// 1 / fineness of the times between it and the nearer end, so nothing changes in the tails, or below 4 × fineness different times.
    /// </summary>
    private static IEnumerable<Recorded> Pool(Recorded[] times, int fineness)
    {
        for (int first = 0, size; first < times.Length; first += size)
        {
            size = Math.Max(1, Math.Min(first, times.Length - first) / fineness);
            var run = new ArraySegment<Recorded>(times, first, size);
            int count = run.Sum(time => time.Count);
            yield return size == 1 ? run[0] : run[0] with { Time = run.Sum(time => time.Time * time.Count) / count, Count = count };
        }
    }
}

/// <summary>A family's likeliest law, and whether the search for it came to rest.</summary>
internal sealed record Maximum(Dist Law, double LogLikelihood, bool IsSettled);
