namespace QueueLab.Tests;

public class AsyncVoidTests
{
    /// <summary>An exception that left one of these lambdas would end the program, so they catch it for the test to see.</summary>
    [Fact]
    public async Task Calls_in_async_void_lambdas_are_refused_without_throwing_in_them()
    {
        List<Exception> thrown = [];
        var model = Model.Process(sim =>
        {
            List<Resource> shards = [.. sim.Stations("shard", 3, Model.Queue().ServiceRate(1))];
            sim.Source("query", Model.Queue().Replay([0]), async me =>
            {
                shards.ForEach(async shard =>
                {
                    try
                    {
                        await me.Use(shard);
                    }
                    catch (InvalidOperationException error)
                    {
                        thrown.Add(error);
                    }
                });
                await me.Delay(1);
            });
        });

        // On the test's own thread, xUnit would wait for ever for the lambdas to end.
        await Task.Run(() => Verify.Refuses<InvalidOperationException>(() => model.Trace(), "Use was awaited in an async function"));
        Assert.Empty(thrown);
    }
}
