using MathNet.Numerics;

namespace QueueLab;

internal sealed record BinomialLaw : BellCountLaw
{
    private readonly int trials;
    private readonly double chance;

    private BinomialLaw(int trials, double chance) => (this.trials, this.chance) = (trials, chance);

    public override double Mean => trials * chance;

    public override double Scv => (1 - chance) / Mean;

    protected override double Greatest => trials;

    public static Law Of(double trials, double probability)
    {
        int count = (int)Require.Whole(trials, 0, MostMean);
        Require.That(probability is >= 0 and <= 1, probability, nameof(probability), "Give a value from 0 to 1.");
        return count == 0 || probability is 0 or 1 ? new ConstantLaw(count * probability) : new BinomialLaw(count, probability);
    }

    public override double LogLaplace(double s) => trials * NearOne.Log1p(chance * NearOne.Expm1(-s));

    protected override double RelativeFactorialMoment(int order) => Enumerable.Range(0, order).Aggregate(1.0, (product, i) => product * (trials - i) / trials);

    protected override double LogMass(double count) => count > trials
        ? double.NegativeInfinity
        : SpecialFunctions.BinomialLn(trials, (int)count) + count * Math.Log(chance) + (trials - count) * NearOne.Log1p(-chance);

    protected override double Step(double count) => (trials - count) / (count + 1) * chance / (1 - chance);

    protected override double Above(double count)
    {
        // The smaller side is summed term by term: Math.NET's beta function cuts its fraction short for many trials.
        bool upper = count >= Mean;
        double k = upper ? count + 1 : count, sum = 0;
        for (double mass = Mass(k); mass > 1e-17 * sum && k >= 0; mass = upper ? mass * Step(k++) : mass / Step(--k))
        {
            sum += mass;
        }

        return upper ? sum : 1 - sum;
    }
}
