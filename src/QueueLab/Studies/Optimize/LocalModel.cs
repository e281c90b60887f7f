namespace QueueLab;

/// <summary>The best move that a local model knows.</summary>
/// <param name="Move">In the stencil's steps.</param>
/// <param name="Outlook">What the model expects there.</param>
/// <param name="Gain">What the move is worth, as a share of the cost, with each condition at its price.</param>
internal sealed record ModelMove(double[] Move, Outlook Outlook, double Gain);

/// <summary>
/// The problem near a centre. Each probe has a quadratic, and the cost and the conditions are worked out from those, so
/// their arithmetic and their parameters are exact.
/// </summary>
internal sealed class LocalModel
{
    private readonly Landscape landscape;
    private readonly Dictionary<Probe, Quadratic> probes;
    private readonly bool[] canMove;

    public LocalModel(Landscape landscape, QuadraticStencil stencil, Sample centre, Sample?[] around)
    {
        this.landscape = landscape;
        Stencil = stencil;
        var known = stencil.Moves.Zip(around).Where(at => at.Second is not null).ToArray();
        int axes = stencil.Steps.Length;
        probes = centre.Probes.ToDictionary(
            probe => probe.Key,
            probe => new Quadratic(probe.Value, [.. known.Select(at => (at.First, at.Second!.Probes[probe.Key]))], axes));
        canMove = [.. Enumerable.Range(0, axes).Select(i => known.Any(at => at.First[i] != 0 && at.First.Count(part => part != 0) == 1))];
        double largestChange = known.Select(at => Math.Abs(at.Second!.Cost - centre.Cost)).DefaultIfEmpty().Max();
        CostSize = new[] { Math.Max(centre.CostSize, largestChange), 1 }.First(size => size > 0);
    }

    public QuadraticStencil Stencil { get; }

    public double CostSize { get; }

    private Problem Problem => landscape.Problem;

    /// <summary>Keeps the shape, and takes the level from better runs nearby.</summary>
    public void PassThrough(Sample sample)
    {
        foreach (var (probe, quadratic) in probes)
        {
            quadratic.PassThrough(Stencil.To(sample.Setting), sample.Probes[probe].Value);
        }
    }

    /// <summary>The best move within some steps of the centre.</summary>
    /// <param name="reach">How many.</param>
    /// <param name="margins">How far each limited measure is to keep from its limit.</param>
    public ModelMove Best(double reach, double[] margins)
    {
        double[] Functions(double[] move)
        {
            var (outlook, values) = At(move);
            var limits = Problem.Limits.Select((limit, i) => landscape.Excess(i, outlook.Limited[i] + limit.ForbiddenSide * margins[i]));

            // The solver ends on a condition's edge, give or take its rounding. This puts it inside.
            var formulas = Problem.FormulaExcesses(values).Select(excess => excess + Problem.Rounding / 10);
            return [outlook.Cost / CostSize, .. limits, .. formulas];
        }

        (double, double)[] bounds =
            [.. canMove.Select((can, i) => can ? (Math.Max(-reach, Stencil.Room(i).Down), Math.Min(reach, Stencil.Room(i).Up)) : (0, 0))];
        double[] penalties =
            [.. Problem.Limits.Select(_ => SmallProgram.Penalty), .. Problem.Formulas.Select(_ => SmallProgram.Penalty * SmallProgram.Penalty)];
        var (best, prices) = new SmallProgram(Functions, bounds, penalties).Solve();
        double Priced(double[] move) => Functions(move).Zip([1, .. prices], (value, price) => value * price).Sum();
        return new(best, At(best).Outlook, Priced(new double[best.Length]) - Priced(best));
    }

    private (Outlook Outlook, ParameterValues Values) At(double[] move)
    {
        double[] setting = Stencil.At(move);
        var values = Problem.Box.Values(setting);
        double ValueOf(Measure measure) => Problem.Evaluate(measure, values, probe => probes[probe].At(move));
        double[] limited = [.. Problem.Limits.Select(limit => ValueOf(limit.Measure))];
        return (new(setting, ValueOf(Problem.Cost), limited, new double[limited.Length]), values);
    }
}
