using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>What each episode drew from one law: a few sums, or every draw where no sums will do.</summary>
internal sealed class DrawColumn(VariedLaw law)
{
    private readonly Detail detail = law.Detail;
    private readonly int width = law.Detail is Detail.Sum ? 2 : Expansion.SummedFeatures;
    private readonly List<double> numbers = [];
    private readonly List<int> ends = [];

    public VariedLaw Law => law;

    public long Size => numbers.Count;

    public ReadOnlySpan<double> this[int episode] => detail is Detail.Draws
        ? CollectionsMarshal.AsSpan(numbers)[(episode == 0 ? 0 : ends[episode - 1])..ends[episode]]
        : CollectionsMarshal.AsSpan(numbers).Slice(episode * width, width);

    public double Draws(int episode) => detail is Detail.Draws ? this[episode].Length : numbers[episode * width];

    public void Add(ReadOnlySpan<double> kept)
    {
        numbers.AddRange(kept);
        if (detail is Detail.Draws)
        {
            ends.Add(numbers.Count);
        }
    }

    public void AddEmpty(int episodes)
    {
        double[] none = new double[detail is Detail.Draws ? 0 : width];
        for (int i = 0; i < episodes; i++)
        {
            Add(none);
        }
    }

    public void Append(DrawColumn other)
    {
        int before = numbers.Count;
        ends.AddRange(other.ends.Select(end => before + end));
        numbers.AddRange(other.numbers);
    }

    /// <summary>Adds the log-likelihood ratio of each episode, from a first one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLogRatios(LogDensitySum ratio, int first, Span<double> logs)
    {
        if (detail is Detail.Sum)
        {
            var sums = CollectionsMarshal.AsSpan(numbers).Slice(2 * first, 2 * logs.Length);
            double perDraw = ratio.Form!.Weights[0], perSum = ratio.Form.Weights[1];
            for (int i = 0; i < logs.Length; i++)
            {
                logs[i] += perDraw * sums[2 * i] + perSum * sums[2 * i + 1];
            }

            return;
        }

        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] += ratio.Total(this[first + i], detail);
        }
    }
}
