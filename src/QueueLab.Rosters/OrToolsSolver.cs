using Google.OrTools.LinearSolver;

namespace QueueLab;

/// <summary>Solves linear programmes with OR-Tools: by Glop, or in whole numbers by SCIP.</summary>
internal static class OrToolsSolver
{
    // A judgement: the search ends after so many nodes, which on the benchmark's centre leaves a gap under 1%. A limit on
    // time would make the answer depend on the machine.
    private const string SearchLimits = "limits/totalnodes = 30\nseparating/maxroundsroot = 5\nseparating/maxrounds = 0\nbranching/pscost/priority = 100000\npresolving/maxrestarts = 0";

    /// <inheritdoc cref="ProgramSolver"/>
    public static ProgramSolution? Solve(LinearProgram program, CancellationToken token)
    {
        using var solver = Solver.CreateSolver(program.IsWhole ? "SCIP" : "GLOP");
        Variable[] amounts = [.. program.Least.Select(least => solver.MakeVar(least, double.PositiveInfinity, program.IsWhole, ""))];
        foreach (var (weights, bound) in program.Rows)
        {
            var row = solver.MakeConstraint(bound, double.PositiveInfinity);
            foreach (var (amount, weight) in amounts.Zip(weights).Where(term => term.Second > 0))
            {
                row.SetCoefficient(amount, weight);
            }
        }

        // The solvers' tolerances are absolute, so the costs are given in a unit of their own.
        double unit = program.Costs.Min();
        foreach (var (amount, cost) in amounts.Zip(program.Costs))
        {
            solver.Objective().SetCoefficient(amount, Math.Round(cost / unit, 9));
        }

        if (program.IsWhole)
        {
            solver.SetSolverSpecificParametersAsString(SearchLimits);
        }

        if (program is { IsWhole: true, Hint: { } hint })
        {
            solver.SetHint([.. amounts], hint);
        }

        using var stopping = token.Register(() => solver.InterruptSolve());
        var status = token.IsCancellationRequested ? Solver.ResultStatus.NOT_SOLVED : solver.Solve();
        if (token.IsCancellationRequested)
        {
            return null;
        }

        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            throw new InvalidOperationException($"OR-Tools found no roster, though more people would always do: {status}.");
        }

        double[] found = [.. amounts.Select(amount => Math.Round(amount.SolutionValue(), program.IsWhole ? 0 : 6))];
        return new(found, unit * (program.IsWhole ? solver.Objective().BestBound() : solver.Objective().Value()));
    }
}
