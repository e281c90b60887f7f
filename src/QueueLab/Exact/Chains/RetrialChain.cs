namespace QueueLab;

/// <summary>
/// M/M/c/K with exponential patience, where one who is blocked or abandons may try again after an exponential time. The
/// state is the number at the station and the number in orbit, which is cut off where it is as good as never reached.
/// </summary>
internal sealed class RetrialChain
{
    private const int SmallestOrbit = 32;
    private const int LargestOrbit = 8192;

    // Updates of a rate, in one solution.
    private const double MostCost = 2e7;

    // The more there are in all, the faster they leave, so the chances go on falling past a cut that is this rare.
    private const double Negligible = 1e-18;

    private readonly int servers;
    private readonly int places;
    private readonly double arrivalRate;
    private readonly double serviceRate;
    private readonly double impatience;
    private readonly double retryRate;

    // The chances of trying again.
    private readonly double afterBlocking;
    private readonly double afterAbandoning;

    private RetrialChain(StationLoad at, int places, Law? patience, Retries[] retries)
    {
        this.places = places;
        servers = at.Station.MostServers;
        arrivalRate = at.Rate;
        serviceRate = 1 / at.MeanService;
        impatience = 1 / patience?.Mean ?? 0;
        retryRate = 1 / retries[0].Delays[0].Mean;
        afterBlocking = Array.Find(retries, own => own.After is VisitOutcome.Blocked)?.Probability ?? 0;
        afterAbandoning = Array.Find(retries, own => own.After is VisitOutcome.Abandoned)?.Probability ?? 0;
    }

    public static Formula? For(Traffic traffic)
    {
        if (traffic.IsTerminating || !traffic.IsPoisson ||
            traffic.Lone is not { MostPresent: { } places, Station.Discipline.IsImpartial: true } at ||
            at.Classes.ToArray() is not [var only] || !Premises.AreOneExponential(at.Services))
        {
            return null;
        }

        var patience = places > at.Station.MostServers ? at.Station.Patience(only) : null;
        bool CanHappen(Retries own) => own.After is VisitOutcome.Blocked || patience is not null;
        Retries[] retries = [.. at.FeaturesInUse.OfType<Retries>().Where(CanHappen)];
        if (patience is { IsExponential: false } || retries is [] || retries.Any(own => own.Most is not null) ||
            !Premises.AreOneExponential(retries.SelectMany(own => own.Delays)))
        {
            return null;
        }

        var chain = new RetrialChain(at, places, patience, retries);
        bool IsOfAll(Probe probe) => probe.Class is null || traffic.System.ClassOf(probe) == only;
        return chain.Solve() is { } chances
            ? probe => IsOfAll(probe) ? chain.Value(chances, probe) : double.NaN
            : null;
    }

    /// <summary>Null if the orbit outgrows every cut that can be afforded, as it does with no steady state.</summary>
    private double[]? Solve()
    {
        double costOfLevel = Math.Pow(places + 1.0, 3);
        for (int top = SmallestOrbit; top <= LargestOrbit && top * costOfLevel <= MostCost; top *= 2)
        {
            double[] chances = CutAt(top).Balance();
            if (chances[State(0, top)..].Sum() < Negligible)
            {
                return chances;
            }
        }

        return null;
    }

    private int State(int present, int orbit) => orbit * (places + 1) + present;

    private int Busy(int present) => Math.Min(present, servers);

    private int Waiting(int present) => present - Busy(present);

    /// <summary>One who would take the orbit past the top is lost.</summary>
    private BandedChain CutAt(int top)
    {
        var chain = new BandedChain(State(0, top + 1), places + 1);
        for (int orbit = 0; orbit <= top; orbit++)
        {
            int grown = Math.Min(orbit + 1, top);
            int shrunk = Math.Max(orbit - 1, 0);
            for (int present = 1; present <= places; present++)
            {
                double abandoning = Waiting(present) * impatience;
                double leaving = Busy(present) * serviceRate + abandoning * (1 - afterAbandoning);
                chain.Add(State(present - 1, orbit), State(present, orbit), arrivalRate);
                chain.Add(State(present - 1, orbit), State(present, shrunk), orbit * retryRate);
                chain.Add(State(present, orbit), State(present - 1, orbit), leaving);
                chain.Add(State(present, orbit), State(present - 1, grown), abandoning * afterAbandoning);
            }

            chain.Add(State(places, orbit), State(places, grown), arrivalRate * afterBlocking);
            chain.Add(State(places, orbit), State(places, shrunk), orbit * retryRate * (1 - afterBlocking));
        }

        return chain;
    }

    private double Value(double[] chances, Probe probe)
    {
        double Mean(Func<int, int, double> of) =>
            chances.Select((chance, i) => chance * of(i % (places + 1), i / (places + 1))).Sum();

        double Count(Func<int, int, int> count)
        {
            double[] law = new double[chances.Length / (places + 1) + places];
            for (int i = 0; i < chances.Length; i++)
            {
                law[count(i % (places + 1), i / (places + 1))] += chances[i];
            }

            return new CountLaw(law).Of(probe.Statistic);
        }

        // A journey takes in the orbit, begins with a Poisson arrival, and ends unserved only if no retry follows.
        bool isJourney = probe.Station is null;
        int Away(int orbit) => isJourney ? orbit : 0;
        double Attempting(int orbit) => arrivalRate + orbit * retryRate;
        double Beginning(int orbit) => isJourney ? arrivalRate : Attempting(orbit);
        double Ending(double retrying) => isJourney ? 1 - retrying : 1;
        double Share(Func<int, int, double> rate) => Mean(rate) / Mean((_, orbit) => Beginning(orbit));
        double Throughput() => Mean((present, _) => Busy(present)) * serviceRate;

        // Little's law gives the delay of the served only if nobody else spends any time.
        bool onlyServedStay = isJourney
            ? afterBlocking == 1 && (impatience == 0 || afterAbandoning == 1)
            : impatience == 0;
        double Wait() => Mean((present, orbit) => Waiting(present) + Away(orbit)) / Throughput();

        return probe.Observable switch
        {
            Observable.InOrbit => Count((_, orbit) => orbit),
            Observable.InSystem => Count((present, orbit) => present + Away(orbit)),
            Observable.QueueLength => Count((present, orbit) => Waiting(present) + Away(orbit)),
            _ when probe.Statistic != Statistic.Mean => double.NaN,
            Observable.Throughput => Throughput(),
            Observable.Utilization => Throughput() / serviceRate / servers,
            Observable.Attempts => Share((_, orbit) => Attempting(orbit)),
            Observable.Blocked =>
                Ending(afterBlocking) * Share((present, orbit) => present == places ? Attempting(orbit) : 0),
            Observable.Abandoned => Ending(afterAbandoning) * Share((present, _) => Waiting(present) * impatience),
            Observable.Late { Limit: 0 } => Share((present, orbit) => present >= Busy(places) ? Beginning(orbit) : 0),
            Observable.Wait when onlyServedStay => Wait(),
            Observable.TimeInSystem when onlyServedStay => Wait() + 1 / serviceRate,
            _ => double.NaN,
        };
    }
}
