namespace QueueLab.Reports.Tests;

public class DecisionFigureTests
{
    private static readonly Parameter Rate = new("rate", 0.5);
    private static readonly Parameter Servers = new("servers", 1);
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Rate).ServiceRate(1).Servers(Servers);

    [Fact]
    public void Every_number_in_a_picture_is_finite()
    {
        var unstable = Desk.Sweep(Measure.Wait, Measure.Late(0)).Over(Rate, [0.3, 1.5]).Over(Servers, [1, 2]);
        var result = unstable.Customers(1e5).Run();
        var lone = Desk.Sweep(Measure.Wait).Over(Rate, [0.3]).Customers(2e4).Run();
        double[][] points = [[0.1], [0.2], [0.3], [0.4], [0.5]];
        var fits = new[] { -1.0, 0, 1 }.Select(flat => Metamodel.Kriging(Rate).Fit(points, points.Select(_ => flat)));
        Displayable[] subjects =
        [
            .. Decisions.Named("name"), .. fits,
            result, result.Against(Measure.Wait, Measure.Late(0)), lone, lone.Against(Measure.Wait, Measure.Wait),
        ];

        Figure[] figures = [.. subjects.Select(subject => subject.Draw()).OfType<Figure>()];

        Assert.Equal(16, figures.Length);
        Assert.All(figures, AssertFinite);
    }

    [Fact]
    public void A_study_that_was_stopped_at_once_draws_no_number_that_it_lacks()
    {
        var stop = new CancellationToken(canceled: true);
        var day = Desk.Until(time: 10);
        var sweep = day.Sweep(Measure.Wait).Over(Rate, [0.3, 0.5]).Run(stop);
        var surface = day.Surface(Measure.Wait).Over(Rate, 0.3, 0.5).Run(stop);
        var search = day.Minimize(Measure.Wait).SubjectTo(Measure.Late(0).AtMost(0.5)).By(Rate, 0.3, 0.5).Run(stop);
        var staff = day.Staff(Measure.Late(0).AtMost(0.5)).Every(5).Run(stop);
        Displayable[] blank = [sweep, sweep.Against(Measure.Wait, Measure.Wait), surface, surface.Slice(Rate), search];

        Assert.All(blank, subject => Assert.Null(subject.Draw()));
        Assert.All(blank.Append(staff), subject => Assert.NotEmpty(subject.ToTable().ToCsv()));
        Assert.Equal("not known", search.ToTables()[1].Rows[1].Text("Certainty"));
        Assert.Contains("So far", search.ToTable().Columns);
        Assert.Contains("from a search that did not finish", staff.ToString());
        AssertFinite(staff.Draw());
    }

    [Fact]
    public void A_sweep_s_line_breaks_at_a_cell_with_no_value_and_a_cross_marks_it()
    {
        double[] rates = [0.2, 0.3, 1.5, 0.3, 0.2];
        var sweep = Desk.Sweep(Measure.Wait)
            .Over("step", [1, 2, 3, 4, 5], (model, i) => model.With(Rate, rates[i - 1]));

        var series = sweep.Customers(1e5).Run().Draw()!.Panels[0].Series;

        Assert.Equal([[1, 2], [4, 5]], series.OfType<LineSeries>().Select(line => line.X));
        Assert.Equal([3], series.Single(one => one.Name == "No value").X);
    }

    [Fact]
    public void A_sweep_s_slider_shows_each_cell_once_under_its_own_levels()
    {
        var ones = new Parameter("ones", 0);
        var tens = new Parameter("tens", 0);
        var hundreds = new Parameter("hundreds", 0);
        var model = Model.Custom(run =>
            run.Record("sum", run.Value(ones) + 10 * run.Value(tens) + 100 * run.Value(hundreds)));
        var result = model.Sweep(Measure.Output.Named("sum"))
            .Over(ones, [2, 1]).Over(tens, [1, 2]).Over(hundreds, Enumerable.Range(1, 7)).Replications(2000).Run();

        var frames = result.Draw()!.Slider!.Frames;

        Assert.Equal(7, frames.Count);
        Assert.Contains("At hundreds = 1", Rendered.SvgTexts(result));
        Assert.All(frames, (frame, i) =>
        {
            var second = frame.Series[0].OfType<PointSeries>().Single(points => points.Name == "tens = 2");
            Assert.Equal($"hundreds = {i + 1}", frame.Label);
            Assert.Equal([100 * i + 121, 100 * i + 122], second.Y.Select(value => Math.Round(value, 6)));
        });
    }

    private static void AssertFinite(Figure figure)
    {
        var framed = (figure.Slider?.Frames ?? []).SelectMany(frame => frame.Series).SelectMany(series => series);
        var series = figure.Panels.SelectMany(panel => panel.Series).Concat(framed);
        var scales = figure.Panels.Select(panel => panel.YScale).Append(figure.XScale).OfType<Scale>();

        Assert.All(series.SelectMany(Numbers), number => Assert.True(double.IsFinite(number), figure.Title));
        Assert.All(scales, scale => Assert.True(double.IsNormal(scale.To - scale.From), figure.Title));
        Assert.Equal(1, figure.Panels.Sum(panel => panel.Height), 1e-12);
        Assert.DoesNotContain("NaN", SvgFigure.Render(figure));
    }

    private static IEnumerable<double> Numbers(Series series) => series.GetType().GetProperties()
        .Where(property => property.PropertyType == typeof(double[]))
        .SelectMany(property => (double[])property.GetValue(series)!);
}
