using System.Globalization;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

public class TextTests
{
    [Fact]
    public void Without_the_reports_package_the_html_is_the_text()
    {
        var desk = Model.Queue().ArrivalRate(new Parameter("a < b", 0.5)).ServiceRate(1);

        Assert.Equal(desk.ToString(), System.Xml.Linq.XElement.Parse(desk.ToHtml()).Value);
    }

    [Theory]
    [InlineData(9.034567, 0.07, "9.035 (95% interval 8.965 to 9.105)")]
    [InlineData(19.15, 3.9, "19.1 (95% interval 15.2 to 23.0)")]
    [InlineData(123456.7, 2500, "123500 (95% interval 121000 to 126000)")]
    [InlineData(3.21456e-9, 4e-11, "3.215e-9 (95% interval 3.175e-9 to 3.255e-9)")]
    [InlineData(0.0001, 0.5, "0.00 (95% interval -0.50 to 0.50)")]
    [InlineData(0.75, 0, "0.75 (95% interval 0.75 to 0.75)")]
    public void An_estimate_prints_the_digits_that_its_interval_supports(double value, double halfWidth, string text) =>
        Assert.Equal(text, new Estimate(value, halfWidth / 2, value - halfWidth, value + halfWidth, 0.95).ToString());

    [Fact]
    public void Tables_are_aligned_and_drop_empty_columns()
    {
        var table = Table.Of([("a\nb", 1.5), ("longer", 1000)], ("Name", row => row.Item1), ("None", _ => Cell.Empty), ("X", row => Cell.Of(row.Item2)));
        Assert.Equal(
            "Title\n\nName       X\n------  ----\na b      1.5\nlonger  1000\n\nWarning: Mind.",
            PlainText.Render(new("Title") { Tables = [table], Warnings = ["Mind."] }));
    }

    [Fact]
    public void Text_is_the_same_in_every_culture()
    {
        static string Everything(string culture)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = new(culture);
            try
            {
                var study = Desk.Service(Dist.Uniform(0.5, 1.5)).Curve(Measure.Wait).Over(Rate, 0.5, 0.9).Customers(1e6).Seed(-3);
                var curve = study.Run();
                return $"{Desk}{Dist.Weibull(1.5, 1.1)}{study}{curve}{curve.Design}{curve.At(0.95)}{Record.Exception(() => Desk.Servers(-1.5)).Message}";
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Assert.All(["fr-FR", "sv-SE", "ar-SA"], culture => Assert.Equal(Everything("en-US"), Everything(culture)));
    }

    [Fact]
    public void A_study_that_has_not_run_shows_its_plan_or_its_trouble()
    {
        Assert.Contains("256, each with a warm-up of 129", Desk.Simulate(Measure.Wait).VarianceReduction(false).ToString());
        Assert.Matches(
            @"0\.9500 +0\.950 +54\.2% +24 +2,005", Desk.Curve(Measure.Wait).Over(Rate, 0.5, 0.95).VarianceReduction(false).Customers(1e6).ToString());
        Assert.Contains("Warning: The budget of 10 customers", Desk.Simulate(Measure.Wait).Customers(10).ToString());
        Assert.Contains("has no arrivals", Model.Queue().ToString());
        Assert.Contains("1.2 (no steady state)", Desk.With(Rate, 1.2).ToString());
    }

    [Fact]
    public void The_exact_value_shows_only_where_there_is_one()
    {
        static CurveResult Run(Model model) => model.Curve(Measure.Wait).Over(Rate, 0.5, 0.9).Customers(1e6).Run();
        var (known, unknown) = (Run(Desk), Run(Desk.Service(Dist.Uniform(1, 3)).Servers(2)));
        Assert.Equal(
            ["95% band", "Fitted", "Exact", "Simulated", "Effort"], known.Draw().Panels.SelectMany(panel => panel.Series).Select(series => series.Name));
        Assert.Contains("Exact", known.ToString());
        Assert.DoesNotContain(unknown.Draw().Panels[0].Series, series => series.Role == SeriesRole.Exact);
        Assert.DoesNotContain("Exact", unknown.ToString());
    }
}
