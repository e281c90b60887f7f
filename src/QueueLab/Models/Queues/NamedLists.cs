namespace QueueLab;

internal static class NamedLists
{
    /// <summary>The list with an entry in place of the one of that name, or else at its end.</summary>
    public static (string Name, T Item)[] With<T>(this (string Name, T Item)[] list, string name, T item)
    {
        int index = Array.FindIndex(list, entry => entry.Name == name);
        return index < 0 ? [.. list, (name, item)] : [.. list[..index], (name, item), .. list[(index + 1)..]];
    }
}
