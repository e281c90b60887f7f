namespace QueueLab;

/// <summary>The least cost of amounts that make each row's weighted sum at least its bound.</summary>
/// <param name="Costs">Of a unit of each amount; above 0.</param>
/// <param name="Rows">The weights are 0 or more, and each row has one above 0.</param>
/// <param name="Least">For each amount.</param>
internal sealed record LinearProgram(double[] Costs, (double[] Weights, double Bound)[] Rows, double[] Least)
{
    public bool IsWhole { get; init; }

    /// <summary>An earlier answer, which is kept if none is cheaper.</summary>
    public double[]? Hint { get; init; }
}

/// <param name="Amounts">They meet every row.</param>
/// <param name="Bound">No answer costs less.</param>
internal sealed record ProgramSolution(double[] Amounts, double Bound);

/// <summary>
/// Solves a programme within a limit on its own work, never on the clock. It gives null only if it is cancelled. The
/// solver is large, so it lives in a package of its own.
/// </summary>
internal delegate ProgramSolution? ProgramSolver(LinearProgram program, CancellationToken token);
