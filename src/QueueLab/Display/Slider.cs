namespace QueueLab;

/// <summary>
/// Lets the reader step through versions of a figure, on its axes. Where no script runs, the figure's own series are shown instead.
/// </summary>
/// <param name="Backdrop">For each panel, what is drawn under every frame.</param>
/// <param name="Frames">In order.</param>
/// <param name="Start">The frame to show first.</param>
/// <param name="Plays">Whether the frames are even steps of time, and so get a play button.</param>
internal sealed record Slider(IReadOnlyList<Series[]> Backdrop, IReadOnlyList<Frame> Frames, int Start = 0, bool Plays = false);

/// <summary>One position of a slider.</summary>
/// <param name="Label">What stands beside the slider.</param>
/// <param name="Series">For each panel, what is drawn over the backdrop.</param>
internal sealed record Frame(string Label, IReadOnlyList<Series[]> Series);
