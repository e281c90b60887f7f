namespace QueueLab;

/// <summary>What the bases' runs may have missed of the draws at other values.</summary>
internal sealed class UnseenDraws
{
    private readonly List<(LawShift Shift, double PerCycle, bool IsMemoryless)> laws = [];

    /// <param name="bases">The runs.</param>
    /// <param name="places">The values at each base.</param>
    /// <param name="values">Where the answer is wanted.</param>
    public UnseenDraws(CycleSample[] bases, ParameterValues[] places, ParameterValues values)
    {
        int cycles = bases.Sum(sample => sample.Count);
        foreach (var same in bases.SelectMany(sample => sample.Draws).GroupBy(drawn => drawn.Law, drawn => drawn.Count))
        {
            Law[] drawn = [.. places.Select(same.Key.At)];
            var target = same.Key.At(values);
            if (!drawn.Any(law => law == target))
            {
                laws.Add((new(drawn, target, same.Sum()), same.Sum() / cycles, same.Key.IsMemoryless));
            }
        }
    }

    /// <summary>
    /// The least that E L² can be, since a cycle tells two laws apart no worse than one of its draws does. Exponential
    /// draws are left to their closed form, which knows that the end of a run cuts them short.
    /// </summary>
    public double SecondMoment => 1 + laws.Where(law => !law.IsMemoryless)
        .Select(law => Math.Min(1, law.PerCycle) * law.Shift.Divergence)
        .DefaultIfEmpty()
        .Max();

    /// <summary>
    /// What those draws might add to a measure, as a standard deviation. A share may change in every cycle that has
    /// one. Any other measure is taken to grow in proportion to its draws.
    /// </summary>
    public double Allowance(Measure measure, SampleMean mean) => measure.Term.IsShare
        ? laws.Sum(law => law.Shift.UnseenChance * law.PerCycle)
        : laws.Sum(law => law.Shift.UnseenShareOfMean) * Math.Abs(mean.Value);
}
