namespace QueueLab;

/// <summary>The pickers on all of a run's routes.</summary>
internal sealed class RoutePickers
{
    private readonly List<Picker> all = [];
    private readonly Dictionary<int, Picker> turns = [];

    public bool IsAtRest => all.TrueForAll(picker => picker.IsAtRest);

    /// <summary>A route has one round robin, whichever classes take it.</summary>
    public Picker Turns(int route) => turns.GetValueOrDefault(route) ?? (turns[route] = Add(new RoundRobin()));

    public Picker Add(Picker picker)
    {
        all.Add(picker);
        return picker;
    }

    public void Restart() => all.ForEach(picker => picker.Restart());

    public void CopyFrom(RoutePickers other)
    {
        for (int i = 0; i < all.Count; i++)
        {
            all[i].CopyFrom(other.all[i]);
        }
    }
}
