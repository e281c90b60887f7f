namespace QueueLab;

/// <summary>A surface's picture at some settings of the parameters that are on no axis.</summary>
/// <param name="XScale">The same for all.</param>
/// <param name="YLabel">The name of the upright axis.</param>
/// <param name="YScale">The same for all.</param>
/// <param name="Series">For each setting.</param>
internal sealed record SurfaceFrames(Scale XScale, string YLabel, Scale YScale, Series[][] Series);
