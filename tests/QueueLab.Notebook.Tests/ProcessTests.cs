namespace QueueLab.Notebook.Tests;

/// <summary>Stories under the scripting compiler, whose cells are themselves async.</summary>
[Collection(nameof(Packages))]
public class ProcessTests(Packages packages)
{
    [Fact]
    public async Task A_story_can_await_a_helper_from_an_earlier_cell()
    {
        var kernel = await packages.KernelAsync();
        await kernel.ShowAsync("""
            async Story<double> TimeAt(Actor me, Resource station)
            {
                await me.Use(station, 2);
                return me.Now;
            }
            """);

        // The second comes at 1, is served from 2 to 4, and is then delayed for as long as the clock shows.
        string html = await kernel.ShowAsync("""
            Model.Process(sim =>
            {
                var till = sim.Station("till", Model.Queue());
                sim.Source("shopper", Model.Queue().Replay([0, 1]), async me => await me.Delay(await TimeAt(me, till)));
            }).Trace().Story(2)
            """);

        Assert.Matches(@"(?s)^<div class=""ql .*is delayed for 4<.*>8\.0*<.*leaves, served", html);
    }
}
