using System.Collections;

namespace QueueLab;

/// <summary>A list whose items are made as they are read, for tables too long to hold as text.</summary>
internal sealed class MappedList<TSource, TItem>(IReadOnlyList<TSource> source, Func<TSource, TItem> map) : IReadOnlyList<TItem>
{
    public int Count => source.Count;

    public TItem this[int index] => map(source[index]);

    public IEnumerator<TItem> GetEnumerator() => source.Select(map).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
