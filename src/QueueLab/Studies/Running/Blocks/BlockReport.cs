namespace QueueLab;

/// <summary>All that a study learns of a block. It holds only values, so it can be sent to another machine.</summary>
internal sealed record BlockReport
{
    public static BlockReport NotStarted { get; } = new();

    /// <summary>The steps that each run has made, warm-up included.</summary>
    public long Position { get; init; }

    /// <summary>The steps made for <see cref="BlockOrder.ExtraRuns"/>.</summary>
    public long ExtraSteps { get; init; }

    /// <inheritdoc cref="IRunBlock.Customers"/>
    public long Customers { get; init; }

    /// <inheritdoc cref="IRunBlock.Work"/>
    public double Work { get; init; }

    /// <summary>By run, and then by probe. Null until the warm-up is over.</summary>
    public TallyReport[][]? Tallies { get; init; }

    /// <summary>All that each run has measured, if the runs are watched.</summary>
    public Stretch[]? Whole { get; init; }

    /// <summary>The first quarter to half of that.</summary>
    public Stretch[]? Early { get; init; }

    /// <inheritdoc cref="IRunBlock.IsMidCycle"/>
    public bool IsMidCycle { get; init; }

    /// <summary>Null without controls, or until a step is measured.</summary>
    public ControlReport? Controls { get; init; }

    /// <summary>For reweighting, the cycles that have ended since the block's last report.</summary>
    public CycleLog[] NewCycles { get; init; } = [];

    /// <inheritdoc cref="IRunBlock.ParametersRead"/>
    public ParameterRead[]? ParametersRead { get; init; }

    /// <inheritdoc cref="IRunBlock.DrawnLaws"/>
    public DrawnLaw[] DrawnLaws { get; init; } = [];

    /// <inheritdoc cref="IRunBlock.ReportRare"/>
    public RareReport? Rare { get; init; }

    /// <inheritdoc cref="IRunBlock.Obstacle"/>
    public LikelihoodObstacle? Obstacle { get; init; }
}

/// <summary>A block's part in the regression on controls.</summary>
/// <param name="Products">Those of each run that helps to fit the coefficients.</param>
/// <param name="Totals">Each run's measured steps, and then its controls.</param>
internal sealed record ControlReport(ProductSums[] Products, double[][] Totals);
