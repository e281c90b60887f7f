namespace QueueLab;

/// <summary>What kriging says of one place.</summary>
/// <param name="Mean">The best guess.</param>
/// <param name="Variance">Of its error, if the kernel is right.</param>
/// <param name="Error">A standard deviation that allows for a kernel that is not.</param>
/// <param name="Whitened">L⁻¹ times its covariances with the data, for its covariance with another place.</param>
internal sealed record Prediction(double Mean, double Variance, double Error, double[] Whitened);

/// <summary>Stochastic kriging (Ankenman, Nelson and Staum 2010): a Gaussian process through noisy means.</summary>
/// <remarks>The constants are judgements. The surfaces in the benchmark's "decisions" test those of the band.</remarks>
internal sealed class Kriging
{
    // Keeps the matrix well conditioned where the means have no noise.
    private const double Jitter = 1e-8;

    // The logarithms have normal priors with this deviation, about a smooth surface with a little noise.
    private const double PriorDeviation = 2;
    private const double PriorSignal = -1;
    private const double PriorNoise = -3;

    // Rprop's steps (Riedmiller and Braun 1993) go by signs alone, so that no last bit can change a fit.
    private const int ColdIterations = 40;
    private const int WarmIterations = 12;
    private const double ColdStep = 0.3;
    private const double WarmStep = 0.1;
    private const double StepGrowth = 1.2;
    private const double StepCut = 0.5;

    // The error that noise makes is known, but for its skew. That of interpolating rests on one kernel for all places,
    // so it is taken as so many times larger, and more again where so many neighbours are predicted badly.
    private const double NoiseAllowance = 1.3;
    private const double ShapeAllowance = 2.2;
    private const int Neighbours = 8;

    private readonly KrigingPoint[] points;
    private readonly double[] noises;
    private readonly double centre;
    private readonly Cholesky factor;
    private readonly double[][] inverse;
    private readonly double[] coefficients;

    private Kriging(KrigingPoint[] points, double[] values, double[]? given, CovarianceFunction kernel)
    {
        this.points = points;
        Kernel = kernel;
        noises = [.. points.Select((_, i) => (given?[i] ?? kernel.LearntNoise) + Jitter)];
        centre = values.Average();
        factor = new([.. points.Select((_, i) => LowerRow(i))]);
        inverse = factor.Inverse();
        double[] centred = [.. values.Select(value => value - centre)];
        coefficients = Array.ConvertAll(inverse, row => Cholesky.Dot(row, centred));
    }

    public CovarianceFunction Kernel { get; }

    /// <summary>Each mean less its prediction from the others, in standard deviations (Dubrule 1983).</summary>
    public double[] Residuals =>
        field ??= [.. coefficients.Select((coefficient, i) => coefficient / Math.Sqrt(inverse[i][i]))];

    /// <summary>Finds the likeliest kernel.</summary>
    /// <param name="points">Where the means are.</param>
    /// <param name="values">The means.</param>
    /// <param name="noises">Their variances; null to learn one for all.</param>
    /// <param name="start">The kernel of an earlier fit with the same inputs.</param>
    /// <param name="token">Ends the search with the kernel that it has reached.</param>
    public static Kriging Fit(
        KrigingPoint[] points,
        double[] values,
        double[]? noises,
        CovarianceFunction? start = null,
        CancellationToken token = default)
    {
        double[] prior = [PriorSignal, PriorNoise, .. points[0].Inputs.Select(_ => 0.0)];
        double[] steps = [.. prior.Select(_ => start is null ? ColdStep : WarmStep)];
        double[] before = new double[prior.Length];
        var fit = new Kriging(points, values, noises, start ?? new(prior));
        int iterations = start is null ? ColdIterations : WarmIterations;
        for (int left = iterations; left > 0 && !token.IsCancellationRequested; left--)
        {
            double[] logs = [.. fit.Kernel.Logs];
            double[] gradient = fit.LikelihoodGradient(learnsNoise: noises is null);
            for (int i = 0; i < logs.Length; i++)
            {
                double slope = gradient[i] - (logs[i] - prior[i]) / (PriorDeviation * PriorDeviation);
                double sign = Math.Sign(Math.Round(slope, 6));
                steps[i] *= (sign * before[i]) switch { > 0 => StepGrowth, < 0 => StepCut, _ => 1 };
                logs[i] += sign * Math.Min(steps[i], 1);
                before[i] = sign * before[i] < 0 ? 0 : sign;
            }

            fit = new(points, values, noises, new(logs));
        }

        return fit;
    }

    public double Mean(KrigingPoint at) => centre + Cholesky.Dot(Covariances(at), coefficients);

    public Prediction Predict(KrigingPoint at)
    {
        double[] covariances = Covariances(at);
        double[] whitened = factor.Whiten(covariances);
        double explained = Cholesky.Dot(whitened, whitened);
        double variance = Math.Max(Kernel.Covariance(at, at) - explained, Jitter / points.Length);
        double ofNoise = 0;
        for (int i = 0; i < points.Length; i++)
        {
            double weight = Cholesky.Dot(inverse[i], covariances);
            ofNoise += weight * weight * noises[i];
        }

        ofNoise = Math.Min(ofNoise, variance);
        double ofShape = ShapeAllowance * Misfit(at) * Math.Sqrt(variance - ofNoise);
        double error = double.Hypot(NoiseAllowance * Math.Sqrt(ofNoise), ofShape);
        return new(centre + Cholesky.Dot(covariances, coefficients), variance, error, whitened);
    }

    private double[] Covariances(KrigingPoint at) => Array.ConvertAll(points, point => Kernel.Covariance(at, point));

    private double[] LowerRow(int i)
    {
        double[] row = new double[i + 1];
        for (int j = 0; j <= i; j++)
        {
            row[j] = Kernel.Covariance(points[i], points[j]);
        }

        row[i] += noises[i];
        return row;
    }

    /// <summary>The root mean square of the nearest residuals, and at least 1.</summary>
    private double Misfit(KrigingPoint at)
    {
        double[] distances = Array.ConvertAll(points, point => Kernel.SquaredDistance(at, point));
        var nearest = Enumerable.Range(0, points.Length).OrderBy(i => distances[i]).Take(Neighbours);
        return Math.Sqrt(Math.Max(1, nearest.Average(i => Residuals[i] * Residuals[i])));
    }

    /// <summary>½ tr((α αᵀ - K⁻¹) ∂K), by Rasmussen and Williams (2006, equation 5.9).</summary>
    private double[] LikelihoodGradient(bool learnsNoise)
    {
        double[] gradient = new double[Kernel.Logs.Length];
        for (int i = 0; i < points.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Kernel.AddSlopes(points[i], points[j], coefficients[i] * coefficients[j] - inverse[i][j], gradient);
            }

            double own = (coefficients[i] * coefficients[i] - inverse[i][i]) / 2;
            Kernel.AddSlopes(points[i], points[i], own, gradient);
            gradient[1] += learnsNoise ? 2 * own * Kernel.LearntNoise : 0;
        }

        return gradient;
    }
}
