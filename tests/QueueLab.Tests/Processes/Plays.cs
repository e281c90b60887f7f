using System.Globalization;

namespace QueueLab.Tests;

/// <summary>Small process models whose customers come at given times.</summary>
internal static class Plays
{
    /// <summary>Notes some words, with the time.</summary>
    public delegate void Say(object words);

    public static QueueModel Plain => Model.Queue();

    public static ProcessModel At(double[] times, Func<ProcessRun, Func<Actor, Story>> setUp) =>
        Model.Process(sim => sim.Source("c", Model.Queue().Replay(times), setUp(sim)));

    /// <summary>With one station, which is named "a".</summary>
    public static ProcessModel At(double[] times, QueueModel queue, Func<Actor, Resource, Story> story) =>
        At(times, sim =>
        {
            var a = sim.Station("a", queue);
            return me => story(me, a);
        });

    /// <summary>With two, named "a" and "b".</summary>
    public static ProcessModel At(
        double[] times, QueueModel first, QueueModel second, Func<Actor, Resource, Resource, Story> story) =>
        At(times, sim =>
        {
            var a = sim.Station("a", first);
            var b = sim.Station("b", second);
            return me => story(me, a, b);
        });

    /// <summary>What the stories say in one run, as in "got at 2, left at 3".</summary>
    public static void Says(string expected, double[] times, Func<ProcessRun, Say, Func<Actor, Story>> setUp)
    {
        List<string> said = [];
        var model = At(times, sim =>
        {
            said.Clear();
            return setUp(sim, words => said.Add(string.Create(CultureInfo.InvariantCulture, $"{words} at {sim.Now}")));
        });
        model.Trace();
        Assert.Equal(expected, string.Join(", ", said));
    }

    /// <summary>Tries a station for a time, and is cancelled if that takes longer than a limit.</summary>
    public static async Story TryWithin(this Actor me, double limit, Resource station, double time) =>
        await me.Within(limit, async part => await part.TryUse(station, time));
}
