namespace QueueLab;

/// <summary>One more way to look at a result: a view with a figure of its own, and nothing to ask of it.</summary>
internal sealed class Picture(View shown, Func<Figure?> draw) : Displayable
{
    internal override View Describe() => shown;

    internal override Figure? Draw() => draw();
}
