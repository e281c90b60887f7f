using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Scripting;

namespace QueueLab.Source.Tests;

/// <summary>What the compiler makes of the ways in which a story may be written, and of what the manual says of them.</summary>
public class StoryFormsTests
{
    private static readonly Parameter Two = new("two", 2);

    /// <summary>Two customers come at time 0, and the desk serves in 1. Each row has their mean time, worked by hand.</summary>
    private static readonly Dictionary<string, (double Time, Func<Resource, Actor, Story> Story)> Forms = new()
    {
        ["a literal 0"] = (0, (_, me) => me.Delay(0)),
        ["a literal 0 at a station"] = (0, (desk, me) => me.Use(desk, 0)),
        ["an int"] = (3, (_, me) => me.Delay(3)),
        ["a double"] = (0.75, (desk, me) => me.Use(desk, 0.5)),
        ["a parameter"] = (3, (desk, me) => me.Use(desk, Two)),
        ["arithmetic"] = (5, (_, me) => me.Delay(2 * Two + 1)),
        ["a law"] = (3, (desk, me) => me.Use([desk], Dist.Constant(Two))),
        ["functions"] = (1.75, (desk, me) => me.All(one => one.Use(desk), other => other.Delay(1.5))),
        ["items"] = (3, (_, me) => me.All([1, 3, 2], (part, time) => part.Delay(time))),
        ["a count and functions"] = (1, async (_, me) => await me.Any(1, [a => a.Delay(3), b => b.Delay(1)], cancelRest: false)),
        ["a hold from a helper"] = (3, (desk, me) => HoldForTwo(me, desk)),
        ["a hold that ends with its branch"] = (3.5, (desk, me) => TakeInBranch(me, desk)),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_form_takes_the_time_that_it_seems_to(string name)
    {
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().Service(Dist.Constant(1)));
            sim.Source("customer", Model.Queue().Replay([0, 0]), me => Forms[name].Story(desk, me));
        });

        Assert.Equal(Forms[name].Time, model.Simulate(Measure.TimeInSystem).Run()[Measure.TimeInSystem].Value, 1e-12);
    }

    [Theory]
    [InlineData("using var held = me.Take(desk);", "CS1674")]
    [InlineData("await me.All(me.Use(desk), me.Delay(1));", "CS1503")]
    [InlineData("await me.Within(1, part => part.TryUse(desk));", "CS0029")]
    public void A_form_that_would_mislead_does_not_compile(string statement, string error)
    {
        var script = CSharpScript.Create($"async Story Tell(Actor me, Resource desk) {{ {statement} }}", Manual.Options);

        Assert.Contains(script.Compile(), found => found.Severity is DiagnosticSeverity.Error && found.Id == error);
    }

    private static async Story HoldForTwo(Actor me, Resource desk)
    {
        async Story<Hold> Get() => await me.Take(desk);

        using var held = await Get();
        await me.Delay(2);
    }

    private static async Story TakeInBranch(Actor me, Resource desk)
    {
        await me.Within(5, async part =>
        {
            await part.Take(desk);
            await part.Delay(1);
        });
        await me.Use(desk, 1);
    }
}
