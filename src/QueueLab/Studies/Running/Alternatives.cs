using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>Named models that one study takes side by side.</summary>
internal static class Alternatives
{
    public static (string Name, Model Model)[] Checked(
        IEnumerable<(string Name, Model Model)> models,
        int least,
        [CallerArgumentExpression(nameof(models))] string argument = "",
        int most = 100)
    {
        (string Name, Model Model)[] all = [.. Require.NotNull(models, argument)];
        Require.Whole(all.Length, least, most, $"the number of {argument}");
        var counts = all.CountBy(one => Require.Name(one.Name, argument));
        if (counts.FirstOrDefault(entry => entry.Value > 1).Key is { } twice)
        {
            throw Refusal.Argument($"Two {argument} are named \"{twice}\". Give each a name of its own.", argument);
        }

        bool IsTerminating(Model model) => Require.NotNull(model, argument).Profile.IsTerminating;
        bool[] areTerminating = [.. all.Select(one => Within(one.Name, () => IsTerminating(one.Model)))];
        int odd = Array.IndexOf(areTerminating, !areTerminating[0]);
        if (odd >= 0)
        {
            throw Refusal.Argument(
                $"Only one of \"{all[0].Name}\" and \"{all[odd].Name}\" has an end, so they answer different questions. " +
                "Give both an end, or neither.",
                argument);
        }

        return all;
    }

    /// <summary>Does something for one of them, and puts its name on any refusal.</summary>
    public static T Within<T>(string name, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InvalidOperationException refusal) when (Refusal.Is(refusal))
        {
            throw Refusal.Operation($"In \"{name}\": {refusal.Message}", refusal);
        }
        catch (ArgumentException refusal) when (Refusal.Is(refusal))
        {
            throw Refusal.Argument($"In \"{name}\": {refusal.Message}", refusal);
        }
    }
}
