namespace QueueLab;

/// <summary>
/// First-come waits for exponential servers, with or without exponential patience. One who joins behind j others, and is served,
/// has waited through stages of rates cμ + θ, cμ + 2θ, ... cμ + (j + 1)θ (Riordan 1962).
/// </summary>
internal sealed class StagedWaits
{
    private const int MostStages = 100_000;
    private const int MostTerms = 1_000_000;

    private readonly double serviceRate, capacity, impatience, atOnce;

    // Among those who are served: the share who joined behind j others, and behind j or more.
    private readonly double[] behind, behindAtLeast;

    /// <param name="joining">The share of all arrivals who find n present, and join.</param>
    /// <param name="servers">c.</param>
    /// <param name="serviceRate">μ.</param>
    /// <param name="impatience">θ, the rate at which each one in line abandons.</param>
    public StagedWaits(double[] joining, int servers, double serviceRate, double impatience)
    {
        (this.serviceRate, capacity, this.impatience) = (serviceRate, servers * serviceRate, impatience);
        double[] queueing = [.. joining.Skip(servers)], served = [.. queueing.Select((share, j) => share * capacity / Rate(j))];
        double unhindered = joining.Take(servers).Sum(), delayed = served.Sum();
        Abandoned = queueing.Select((share, j) => share * (j + 1) * impatience / Rate(j)).Sum();
        double total = unhindered + delayed;
        atOnce = unhindered / total;
        behind = [.. served.Take(Array.FindLastIndex(served, share => share > 1e-30 * delayed) + 1).Select(share => share / total)];
        behindAtLeast = new double[behind.Length + 1];
        for (int j = behind.Length - 1; j >= 0; j--)
        {
            behindAtLeast[j] = behindAtLeast[j + 1] + behind[j];
        }
    }

    /// <summary>As a share of all arrivals.</summary>
    public double Abandoned { get; }

    public Delay Wait => new(Moment, time => time > 0 && behind.Length > MostStages
        ? double.NaN
        : StagesDone(time).Take(behind.Length).Select((chance, j) => chance * behindAtLeast[j]).Sum());

    public Delay Stay => Wait.Plus(Delay.Of(new ExponentialLaw(1 / serviceRate)), time =>
        behind.Length > MostStages ? double.NaN : Wait.Tail(time) + (InServiceByStages(time) ?? InServiceBySeries(time)));

    private double Rate(int stage) => capacity + (stage + 1) * impatience;

    /// <summary>With one more stage X of rate r, E[(W + X)^k] = E[W^k] + (k / r) E[(W + X)^(k - 1)].</summary>
    private double Moment(int order)
    {
        double[] moments = [1, .. new double[order]];
        double sum = 0;
        for (int j = 0; j < behind.Length; j++)
        {
            for (int k = 1; k <= order; k++)
            {
                moments[k] += k / Rate(j) * moments[k - 1];
            }

            sum += behind[j] * moments[order];
        }

        return sum;
    }

    /// <summary>The chances that 0, 1, 2, ... stages are over by a time: negative binomial, or Poisson where nobody abandons.</summary>
    private IEnumerable<double> StagesDone(double time)
    {
        double span = impatience > 0 ? -NearOne.Expm1(-impatience * time) / impatience : time, log = -Rate(0) * time;
        for (int done = 0; done < int.MaxValue; done++)
        {
            yield return Math.Exp(log);
            double step = Rate(done) * span / (done + 1);
            if (step < 1 && log < -700)
            {
                break;
            }

            log += Math.Log(step);
        }
    }

    /// <summary>
    /// The chance of being in service at a time after arrival, by partial fractions, one stage at a time.
    /// Each stage magnifies the rounding, so this is null where waits are long.
    /// </summary>
    private double? InServiceByStages(double time)
    {
        double serving = Math.Exp(-serviceRate * time), sum = atOnce * serving, growth = 1, error = 0;
        using var done = StagesDone(time).GetEnumerator();
        for (int j = 0; j < behind.Length; j++)
        {
            double factor = Rate(j) / (Rate(j) - serviceRate);
            (serving, growth) = (factor * (serving - (done.MoveNext() ? done.Current : 0)), growth * factor);
            (sum, error) = (sum + behind[j] * serving, error + behind[j] * growth);
        }

        return error < 1e3 ? sum : null;
    }

    /// <summary>The same chance, by letting the stages run on through the service, which each then ends with the chance μ / rate.</summary>
    private double InServiceBySeries(double time)
    {
        double serving = atOnce, sum = 0;
        int stage = 0;
        foreach (double chance in StagesDone(time).TakeWhile(_ => stage < MostTerms && (stage < behind.Length || serving > 1e-30)))
        {
            sum += chance * serving;
            serving = serving * (1 - serviceRate / Rate(stage)) + (stage < behind.Length ? behind[stage] : 0);
            stage++;
        }

        return stage < MostTerms ? sum : double.NaN;
    }
}
