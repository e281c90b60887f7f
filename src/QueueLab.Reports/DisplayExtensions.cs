using Plotly.NET;

namespace QueueLab;

/// <summary>Charts and HTML for models, studies and results.</summary>
public static class DisplayExtensions
{
    /// <summary>Gives the picture as a new Plotly.NET chart, to restyle, combine or add to a <see cref="Report"/>.</summary>
    /// <exception cref="ArgumentException">The object has no picture.</exception>
    public static GenericChart Plot(this Displayable subject) => PlotlyFigure.Render(
        Require.NotNull(subject).Draw() ?? throw new ArgumentException(
            $"subject is \"{subject.Describe().Title}\", which has no picture. Plot a result that has one, such as that of Curve(...).Over(...).Run(), or call ToHtml() for a table.",
            nameof(subject)));

    /// <summary>
    /// Gives HTML to put in a page: the tables, and the picture if there is one. It holds no script and needs no network.
    /// For a whole page with interactive charts, use a <see cref="Report"/>.
    /// </summary>
    public static string ToHtml(this Displayable subject) => Fragment.Of(Require.NotNull(subject)).Styled;
}
