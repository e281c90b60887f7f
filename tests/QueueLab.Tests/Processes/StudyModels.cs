namespace QueueLab.Tests;

/// <summary>Process models whose answers are in the textbooks.</summary>
internal static class StudyModels
{
    public static readonly Parameter Rate = new("rate", 0.5);
    public static readonly Parameter Pace = new("pace", 1);
    public static readonly QueueModel Arrivals = Model.Queue().ArrivalRate(Rate);
    public static readonly Dist Work = Dist.Exponential(rate: Pace);

    /// <summary>M/M/1, whose service is drawn in the story.</summary>
    public static ProcessModel OneDesk { get; } = DeskWith(Work);

    /// <summary>M/M/∞, in which the number present at time t is Poisson with the mean rate × (1 - exp(-t)).</summary>
    public static ProcessModel Park { get; } =
        Model.Process(sim => sim.Source("visitor", Arrivals, async me => await me.Delay(Work)));

    public static ProcessModel DeskWith(Dist work) => Model.Process(sim =>
    {
        var desk = sim.Station("desk", Model.Queue());
        sim.Source("job", Arrivals, async me => await me.Use(desk, work));
    });

    /// <summary>Servers of rate 1 in a line, which a share of the jobs go down again.</summary>
    public static ProcessModel Line(int stations, double back = 0) => Model.Process(sim =>
    {
        var line = sim.Stations("desk", stations, Model.Queue().ServiceRate(1));
        sim.Source("job", Arrivals, async me =>
        {
            do
            {
                foreach (var desk in line)
                {
                    await me.Use(desk);
                }
            }
            while (me.Chance(back));
        });
    });

    /// <summary>
    /// Copies of a job start together and the first to end cancels the rest, so they are one server with all their
    /// rates.
    /// </summary>
    public static ProcessModel Hedged(int copies) => Model.Process(sim =>
    {
        var shards = sim.Stations("shard", copies, Model.Queue().ServiceRate(1));
        sim.Source("job", Arrivals, async me => await me.Any(1, shards, async (part, shard) => await part.Use(shard)));
    });
}
