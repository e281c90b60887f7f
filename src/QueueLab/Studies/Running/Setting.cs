namespace QueueLab;

/// <summary>A model at one place where a study simulates, ready to run.</summary>
internal sealed class Setting
{
    public Setting(Model model, IReadOnlyList<Measure> measures)
    {
        (Model, Measures, Traffic) = (model, measures, model.Traffic());
        foreach (var measure in measures)
        {
            Traffic.RequireFinite(measure);
        }

        Engine = QueueLab.Engine.For(model, measures);
    }

    public Model Model { get; }

    public IReadOnlyList<Measure> Measures { get; }

    public Traffic Traffic { get; }

    public IEngine Engine { get; }

    /// <summary>A guess at one customer's variance over the squared mean, from M/M/1 (Whitt 1989).</summary>
    public double RelativeVariance => Math.Max(Traffic.Variability, 0.01) *
        (Measures.Any(measure => measure.GrowsWithLoad) ? 4 / (Math.Max(Traffic.Load, 1e-3) * Math.Pow(1 - Traffic.Load, 2)) : 2);
}
