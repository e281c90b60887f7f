namespace QueueLab;

internal enum BudgetUnit
{
    /// <summary>Replications, or in steady state the arrivals that runs are ordered to make.</summary>
    Steps,

    Customers,

    /// <inheritdoc cref="IEngine.CostPerStep"/>
    Work,
}

/// <summary>One limit on a study's effort. A price is what one step takes from it.</summary>
internal readonly record struct BudgetLimit(BudgetUnit Unit, double Amount)
{
    /// <summary>As foreseen.</summary>
    public double Price(Scenario scenario) => Unit switch
    {
        BudgetUnit.Work => scenario.CostPerStep,
        BudgetUnit.Customers when scenario.Profile.IsTerminating => scenario.CustomersPerReplication,
        _ => 1,
    };

    /// <summary>As counted, once there are steps to count.</summary>
    public double Price(RunSet set) => Unit switch
    {
        BudgetUnit.Work => set.CostPerStep,
        BudgetUnit.Customers when set.Scenario.Options.Rare is not null && set.Steps > 0 =>
            set.Customers / (double)set.Steps,
        BudgetUnit.Customers when set.Scenario.Profile.IsTerminating && set.Steps > 0 =>
            Math.Max(1, set.Customers / (double)set.Steps),
        _ => Price(set.Scenario),
    };

    /// <summary>
    /// The steps that it is foreseen to buy. Work is a rough guess, so the dearest scenario sets its price.
    /// </summary>
    public double Steps(IReadOnlyList<Scenario> scenarios)
    {
        double[] prices = [.. scenarios.Select(Price)];
        return Amount / (Unit is BudgetUnit.Work ? prices.Max() : prices.Average());
    }

    /// <summary>What some runs have taken, with the pilots that were thrown away.</summary>
    public double Spent(IEnumerable<RunSet> sets) => Unit switch
    {
        BudgetUnit.Work => sets.Sum(set => (set.Steps + PilotSteps(set.Scenario)) * set.CostPerStep),
        BudgetUnit.Customers => sets.Sum(set => set.CustomersWithPilot),
        _ => sets.Sum(set => set.Steps),
    };

    public static double PilotSteps(Scenario scenario) =>
        scenario.PilotCustomers / (scenario.Profile.IsTerminating ? scenario.CustomersPerReplication : 1);
}
