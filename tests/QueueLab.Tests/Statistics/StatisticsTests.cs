using MathNet.Numerics.Statistics;

namespace QueueLab.Tests;

public class StatisticsTests
{
    [Theory]
    [InlineData(0.95, 1, 12.7062047362)]
    [InlineData(0.95, 15, 2.1314495456)]
    [InlineData(0.99, 255, 2.5952464)]
    [InlineData(0.9998, 1, 3183.0987571)]
    [InlineData(0.95, double.PositiveInfinity, 1.9599639845)]
    public void Students_quantile_matches_the_tables(double confidence, double freedom, double expected) =>
        Verify.Close(expected, Quantiles.StudentTwoSided(confidence, freedom), 1e-7);

    [Theory]
    [InlineData(0.1, 0.99, 6.07e-21, 1e-3)]
    [InlineData(1, 1e-15, 34.538776394910684, 1e-12)]
    [InlineData(5, 0.05, 18.307038053275146 / 2, 1e-10)]
    [InlineData(50, 0.99, 70.06489492539978 / 2, 1e-10)]
    public void The_gamma_quantile_holds_in_both_tails(double shape, double tail, double expected, double relative) =>
        Verify.Close(expected, Quantiles.GammaUpper(shape, tail), relative);

    [Theory]
    [InlineData(1e-20, 1e-20)]
    [InlineData(-0.02, -0.019801326693244698)]
    [InlineData(2, 6.38905609893065)]
    public void Functions_near_one_keep_their_digits(double x, double expm1)
    {
        Verify.Close(expm1, NearOne.Expm1(x), 1e-15);
        Verify.Close(x, NearOne.Log1p(expm1), 1e-15);
    }

    [Fact]
    public void An_average_is_the_ratio_of_totals_and_not_the_mean_of_ratios() => Assert.Equal(1.1, Reading.Of([new(2, 1), new(9, 9)]).Value);

    [Fact]
    public void Runs_of_equal_length_give_the_textbook_error_and_skewness()
    {
        double[] outputs = [16.1, 17.9, 26.3, 18.2, 17.0, 19.4];
        var mean = Mean(outputs);
        Verify.Close(outputs.StandardDeviation() / Math.Sqrt(6), mean.StandardError, 1e-12);
        Verify.Close(outputs.Skewness() / Math.Sqrt(6), mean.Skewness, 1e-12);
    }

    [Theory]
    [InlineData(0.6, 1.48715278, 0.0855407353, 1.27753691, 1.67526355)]
    [InlineData(0.9, 9.08977778, 0.389532757, 8.20525941, 10.6628683)]
    [InlineData(0.95, 19.15, 1.5008331, 15.2919857, 28.6953789)]
    public void The_band_matches_a_worked_example(double x, double value, double error, double low, double high)
    {
        SampleMean[] means =
        [
            Mean([0.93, 1.08, 0.98, 1.05, 0.97]), Mean([2.21, 2.52, 2.28, 2.4, 2.25, 2.31]),
            Mean([5.2, 6.6, 5.4, 5.5, 5.9]), Mean([16.1, 17.9, 26.3, 18.2, 17.0, 19.4]),
        ];
        var band = new LinearFit(Metamodel.Polynomial(3).WithPole(1), [0.5, 0.7, 0.85, 0.95], [1, 1, 1, 1]).At(x).Of(means).ToEstimate(0.95);
        Assert.Equal([value, error, low, high], [band.Value, band.StandardError, band.Low, band.High], (a, b) => Math.Abs(a / b - 1) < 1e-6);
    }

    [Theory]
    [InlineData(1e-20)]
    [InlineData(1e20)]
    public void A_root_is_found_in_any_unit(double unit) => Verify.Close(Math.Sqrt(2) * unit, Roots.Between(x => x * x - 2 * unit * unit, 3 * unit, 0), 1e-13);

    private static SampleMean Mean(double[] outputs) => Reading.Of([.. outputs.Select(output => new Ratio(output, 1))]).ToMean();
}
