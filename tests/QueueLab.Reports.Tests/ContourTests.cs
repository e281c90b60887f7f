using System.Globalization;

namespace QueueLab.Reports.Tests;

public class ContourTests
{
    private static readonly Parameter Rate = new("rate", 0.5);
    private static readonly Parameter Speed = new("speed", 1);

    /// <summary>The time in an M/M/1 queue, 1 / (speed - rate), given without noise on a grid.</summary>
    private static readonly Lazy<SurfaceFit> Times = new(() =>
    {
        double[] rates = [0.2, 0.45, 0.7, 0.95, 1.2];
        double[] speeds = [0.5, 0.75, 1, 1.25, 1.5];
        var stable = from rate in rates from speed in speeds where rate < speed select new[] { rate, speed };
        double[][] points = [.. stable];
        return Metamodel.Kriging(Rate, Speed).WithLoad(Rate / Speed)
            .Fit(points, points.Select(point => 1 / (point[1] - point[0])), new double[points.Length]);
    });

    [Fact]
    public void A_cone_s_level_line_is_one_closed_circle()
    {
        var line = Assert.Single(Of((x, y) => Math.Sqrt(x * x + y * y) - 2).At(-1.27));

        // Between points h apart, a line errs by at most h² / 8 of the curvature, which is under 1 / (0.73 - h) here.
        Assert.All(line, at => Assert.Equal(0.73, Math.Sqrt(at.X * at.X + at.Y * at.Y), 0.01 / 8 / 0.63));
        Assert.Equal(line[0], line[^1]);

        // Each chord is under √2 h long, so it subtends an angle under 0.2 and cuts off under 0.2² / 6 of its sector.
        // The error in the radius counts twice.
        double area = line.Zip(line.Skip(1), (a, b) => a.X * b.Y - a.Y * b.X).Sum() / 2;
        Assert.Equal(1, Math.Abs(area) / (Math.PI * 0.73 * 0.73), 0.04 / 6 + 2 * 0.002 / 0.73);
    }

    [Fact]
    public void A_level_line_next_to_a_pole_is_exact_and_stops_where_there_are_no_values()
    {
        var line = Assert.Single(Of((x, y) => y - x > 0.01 && x < 0.55 ? 1 / (y - x) : double.NaN).At(7));

        Assert.All(line, at => Assert.Equal(1 / 7.0, at.Y - at.X, 1e-12));
        Assert.Equal(-1, line.Min(at => at.X), 1e-12);
        Assert.Equal(0.5, line.Max(at => at.X), 1e-12);
    }

    [Fact]
    public void A_level_line_within_a_step_of_a_pole_is_unbroken()
    {
        static double Slack(double x, double y) => 0.013 + 0.7 * x - y;
        var contours = Of((x, y) => Slack(x, y) > 0 ? 1 / Slack(x, y) : double.PositiveInfinity);

        var line = contours.At(50).MaxBy(one => one.Length)!;

        // In the outer cells there is no edge to carry on from.
        Assert.All(line, at => Assert.Equal(1 / 50.0, Slack(at.X, at.Y), 1e-12));
        Assert.InRange(line.Min(at => at.X), -1, -0.9);
        Assert.InRange(line.Max(at => at.X), 0.9, 1);
    }

    [Fact]
    public void No_line_is_drawn_along_an_edge_where_the_values_stay_bounded() =>
        Assert.Empty(Of((x, _) => x < 0.55 ? 2 + x : double.PositiveInfinity).At(2.53));

    [Theory]
    [InlineData(0.001)]
    [InlineData(-0.001)]
    public void The_two_branches_at_a_saddle_keep_to_their_own_sides(double level)
    {
        var lines = Of((x, y) => (x - 0.05) * (y - 0.05)).At(level).ToArray();

        Assert.Equal(2, lines.Length);
        Assert.All(lines, line => Assert.Single(line.Select(at => (at.X > 0.05, at.Y > 0.05)).Distinct()));
    }

    [Theory]
    [InlineData(2.3, 24, new[] { 3, 5, 7, 10, 15, 20.0 })]
    [InlineData(0, 0.9, new[] { 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5 })]
    [InlineData(-0.25, 0.35, new[] { -0.2, -0.1, 0, 0.1, 0.2, 0.3 })]
    [InlineData(1000.1, 1000.45, new[] { 1000.15, 1000.2, 1000.25, 1000.3, 1000.35, 1000.4 })]
    [InlineData(4, 4, new double[0])]
    [InlineData(0, 0, new double[0])]
    [InlineData(double.NaN, double.PositiveInfinity, new double[0])]
    public void Levels_are_round_and_inside_the_values(double least, double most, double[] expected) =>
        Assert.Equal(expected, Contours.Levels([least, most]));

    [Fact]
    public void A_surface_s_lines_and_labels_are_where_it_has_their_values()
    {
        var series = Times.Value.Contours(Rate, Speed).Draw()!.Panels[0].Series;
        var labels = series.OfType<TextSeries>().Single();
        var lines = series.OfType<LineSeries>().SelectMany(line => line.X.Zip(line.Y, (x, y) => (x, y, line.Name)));

        // A level line is in the right cell of the picture's grid, whose steps are 1 / 32.
        Assert.InRange(labels.Texts.Length, 3, Series.Members);
        Assert.All(lines.Concat(labels.X.Zip(labels.Y, labels.Texts)), at =>
            Assert.Equal(1 / double.Parse(at.Item3, CultureInfo.InvariantCulture), at.Item2 - at.Item1, 1 / 32.0));
    }

    [Fact]
    public void The_shading_is_the_triangle_where_the_rate_passes_the_speed()
    {
        var series = Times.Value.Contours(Rate, Speed).Draw()!.Panels[0].Series;
        var band = Assert.Single(series.OfType<BandSeries>());

        // Its edges are found to a sixteenth of a step of 1 / 32.
        const double Fine = 1 / 512.0 + 1e-12;
        Assert.Equal("Unstable or invalid", band.Name);
        Assert.Equal(0.5, band.X[0], Fine);
        Assert.Equal(1.2, band.X[^1]);
        Assert.All(band.Low, low => Assert.Equal(0.5, low));
        Assert.All(band.X.Zip(band.High), at => Assert.Equal(at.First, at.Second, Fine));
    }

    [Fact]
    public void A_slice_is_shaded_wherever_it_has_no_line()
    {
        var series = Times.Value.Slice(Rate).Draw()!.Panels[0].Series;
        double[] Ends(string name) => series.Single(one => one.Name == name).X;

        // The highest load among the points is 1.2 / 1.25. Edges are found to a sixteenth of a step of 1 / 80.
        const double Fine = 1 / 1280.0 + 1e-12;
        Assert.Equal(0.96, Ends("Not covered")[0], Fine);
        Assert.Equal(1, Ends("Not covered")[1], Fine);
        Assert.Equal(1, Ends("Unstable or invalid")[0], Fine);
        Assert.Equal(1.2, Ends("Unstable or invalid")[1]);
    }

    [Fact]
    public void A_still_picture_says_where_the_other_parameters_are()
    {
        Assert.Contains("rate, at speed = 1.25", Rendered.SvgTexts(Times.Value.Slice(Rate).With(Speed, 1.25)));
        Assert.Contains("Result at speed = 1", Rendered.SvgTexts(Times.Value.Slice(Rate).Slider(Speed)));
    }

    /// <summary>On a grid from -1 to 1, with steps h of 0.1.</summary>
    private static Contours Of(Func<double, double, double> function)
    {
        double[] steps = [.. Enumerable.Range(-10, 21).Select(i => i / 10.0)];
        return new(steps, steps, [.. steps.Select(x => Array.ConvertAll(steps, y => function(x, y)))]);
    }
}
