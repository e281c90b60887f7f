namespace QueueLab;

/// <summary>The laws of the count and the wait in M/D/1, from sums of positive terms. Erlang's own series alternates, and loses its digits.</summary>
internal sealed class ConstantService(CountLaw present, double load, double service)
{
    // Under one customer arrives in a service, so more than so many is out of the question.
    private const int MostArrivals = 40;
    private const int Listed = 400;

    public CountLaw Present => present;

    /// <summary>As many departures leave n behind as lift the count from below n to n or more. The chances soon fall by a constant ratio.</summary>
    public static ConstantService? Of(double load, double service)
    {
        double[] arrivals = Poisson(load), atLeast = [.. arrivals.Select((_, k) => arrivals.Skip(k).Reverse().Sum())];
        List<double> chances = [1 - load];
        for (int n = 1; n < Listed && chances[^1] > 1e-200; n++)
        {
            double rising =
                Enumerable.Range(0, n).Sum(from => n - Math.Max(from - 1, 0) is var needed and < MostArrivals ? chances[from] * atLeast[needed] : 0);
            chances.Add(rising / arrivals[0]);
        }

        return chances[^1] / chances[^2] is var ratio and < 1 ? new(new([.. chances], ratio), load, service) : null;
    }

    /// <summary>Franx (2001): for t in the kth service time, P(W > t) = Σ P(j arrivals in kD - t) P(more than k - j present).</summary>
    public double WaitTail(double time)
    {
        double services = Math.Floor(time / service) + 1;
        return Poisson(load * (services - time / service)).Select((chance, j) => chance * (j < services ? present.Above(services - j) : 1)).Sum();
    }

    private static double[] Poisson(double mean)
    {
        double chance = Math.Exp(-mean);
        return [.. Enumerable.Range(0, MostArrivals).Select(k => chance *= k == 0 ? 1 : mean / k)];
    }
}
