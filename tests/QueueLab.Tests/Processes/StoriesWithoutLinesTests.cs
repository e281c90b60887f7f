namespace QueueLab.Tests;

/// <summary>Theory vouches for the warm-up of a network in which nobody queues, and stories must be planned all the same.</summary>
public class StoriesWithoutLinesTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Customers_who_are_only_delayed_number_their_rate_times_their_time(bool hasIdleStation)
    {
        var model = Model.Process(sim =>
        {
            if (hasIdleStation)
            {
                sim.Station("idle", Model.Queue());
            }

            sim.Source("walker", Model.Queue().ArrivalRate(2), me => me.Delay(Dist.Exponential(mean: 1.5)));
        });

        Verify.Agrees(3, model.Simulate(Measure.InSystem).Customers(50_000).Run()[Measure.InSystem]);
    }
}
