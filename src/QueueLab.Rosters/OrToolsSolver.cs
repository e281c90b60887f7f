using Google.OrTools.LinearSolver;

namespace QueueLab;

/// <summary>Solves linear programmes with OR-Tools: by Glop, or in whole numbers by SCIP.</summary>
/// <remarks>The constants are judgements.</remarks>
internal static class OrToolsSolver
{
    // A limit on time would make the answer depend on the machine, so the search ends after some nodes: the work over
    // the size of the matrix. The benchmark's centre gets the fewest, and ends about 2% above the bound. Twenty times
    // as many found rosters that were at most 1% cheaper.
    private const long Work = 1_500_000;
    private const long FewestNodes = 30;

    // Cuts, strong branching and restarts would take most of so short a search. Ctrl+C belongs to the host.
    private static readonly string[] SearchSettings =
    [
        "separating/maxroundsroot = 5",
        "separating/maxrounds = 0",
        "branching/pscost/priority = 100000",
        "presolving/maxrestarts = 0",
        "misc/catchctrlc = FALSE",
    ];

    /// <inheritdoc cref="ProgramSolver"/>
    public static ProgramSolution? Solve(LinearProgram program, CancellationToken token)
    {
        using var solver = Solver.CreateSolver(program.IsWhole ? "SCIP" : "GLOP");

        // The solvers' tolerances are absolute, so the costs are given in a unit of their own.
        double unit = program.Costs.Min();
        var amounts = Declare(solver, program, unit);
        if (program.IsWhole)
        {
            LimitSearch(solver, program, amounts);
        }

        using var stopping = token.Register(() => solver.InterruptSolve());
        var status = token.IsCancellationRequested ? Solver.ResultStatus.NOT_SOLVED : solver.Solve();
        if (token.IsCancellationRequested)
        {
            return null;
        }

        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            throw new InvalidOperationException($"OR-Tools found no roster, though more people would do: {status}.");
        }

        double[] found = [.. amounts.Select(amount => Math.Round(amount.SolutionValue(), program.IsWhole ? 0 : 6))];
        return new(found, unit * (program.IsWhole ? solver.Objective().BestBound() : solver.Objective().Value()));
    }

    private static Variable[] Declare(Solver solver, LinearProgram program, double unit)
    {
        Variable AtLeast(double least) => solver.MakeVar(least, double.PositiveInfinity, program.IsWhole, "");
        Variable[] amounts = Array.ConvertAll(program.Least, AtLeast);
        foreach (var (weights, bound) in program.Rows)
        {
            var row = solver.MakeConstraint(bound, double.PositiveInfinity);
            foreach (var (amount, weight) in amounts.Zip(weights).Where(term => term.Second > 0))
            {
                row.SetCoefficient(amount, weight);
            }
        }

        foreach (var (amount, cost) in amounts.Zip(program.Costs))
        {
            solver.Objective().SetCoefficient(amount, Math.Round(cost / unit, 9));
        }

        return amounts;
    }

    private static void LimitSearch(Solver solver, LinearProgram program, Variable[] amounts)
    {
        long nodes = Math.Max(FewestNodes, Work / Math.Max(1, program.Rows.LongLength * amounts.Length));
        string limit = FormattableString.Invariant($"limits/totalnodes = {nodes}");
        if (!solver.SetSolverSpecificParametersAsString(string.Join('\n', [limit, .. SearchSettings])))
        {
            throw new InvalidOperationException("This version of OR-Tools does not take the limits on its search.");
        }

        if (program.Hint is { } hint)
        {
            solver.SetHint([.. amounts], hint);
        }
    }
}
