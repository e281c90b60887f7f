using CsCheck;

namespace QueueLab.Tests;

internal static class Property
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first, so each case gets a stream by its number.</summary>
    public static void Holds<T>(this Gen<T> generator, Action<T> property, int cases = 100)
    {
        for (uint number = 1; number <= cases; number++)
        {
            generator.Sample(property, seed: new PCG(number, StreamKey.FromSeed(number).Hash).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>Evenly spread numbers. CsCheck's own doubles favour round values.</summary>
    public static Gen<double> Between(double from, double to) => Gen.Int[0, 1_000_000].Select(step => from + (to - from) * step / 1e6);
}
