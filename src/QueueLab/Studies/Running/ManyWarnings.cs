namespace QueueLab;

internal static class ManyWarnings
{
    /// <summary>One warning of each kind from many settings: the first, with where it arose and how often.</summary>
    /// <param name="settings">Each one's name, which is found only if it is needed, and its warnings.</param>
    /// <param name="plural">What they are called, such as "cells".</param>
    public static IEnumerable<Warning> Summed(
        IEnumerable<(Func<string> Name, IEnumerable<Warning> Warnings)> settings, string plural)
    {
        var all = settings.SelectMany(setting =>
            setting.Warnings.DistinctBy(warning => warning.Id).Select(warning => (setting.Name, Warning: warning)));
        foreach (var kind in all.GroupBy(one => one.Warning.Id))
        {
            var (name, first) = kind.First();
            int count = kind.Count();
            yield return first.Of(count == 1 ? $"At {name()}" : $"In {Digits.Count(count)} {plural}, such as {name()}");
        }
    }
}
