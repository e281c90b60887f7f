namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for every known value of the <see cref="RicherSystems"/>.</summary>
internal static class RicherCases
{
    private const double QuickCustomers = 3e4;

    public static IEnumerable<CoverageCase> All() => RicherSystems.All.Select(Whole);

    /// <summary>One value each, on a budget that every test run can pay.</summary>
    public static IEnumerable<CoverageCase> Quick() =>
    [
        First("Simulate, a class's line, skills, 3e4", "skills, by priority"),
        First("Simulate, wait, batches in an oven, 3e4", "batches in an oven"),
        First("Simulate, losses, retrials after abandoning, 3e4", "retrials, after abandoning"),
    ];

    /// <summary>Pools the values of each feature's systems. False means that some feature is below 92%.</summary>
    public static bool PrintByFeature(int seeds)
    {
        Console.WriteLine("| Feature | Systems | Values | Worst | Pooled |\n| --- | --: | --: | --: | --: |");
        bool holds = true;
        foreach (var feature in RicherSystems.All.GroupBy(system => system.Feature))
        {
            double[] coverage = [.. feature.SelectMany(system => Whole(system).Measure(seeds))];
            Console.WriteLine(
                $"| {feature.Key} | {feature.Count()} | {coverage.Length} " +
                $"| {100 * coverage.Min():F1}% | {100 * coverage.Average():F1}% |");
            holds &= coverage.Average() >= 0.92;
        }

        return holds;
    }

    private static CoverageCase Whole(RicherSystem system) =>
        Case($"Richer systems, {system.Feature}: {system.Name}, {system.Customers:0e0}", system, system.Customers);

    private static CoverageCase First(string name, string systemName)
    {
        var system = RicherSystems.All.Single(system => system.Name == systemName);
        return Case(name, system with { Values = system.Values[..1] }, QuickCustomers) with { Quick = true };
    }

    private static CoverageCase Case(string name, RicherSystem system, double customers)
    {
        var study = system.Model.Simulate(system.Values.Select(value => value.Measure)).Customers(customers).Threads(1);
        IEnumerable<Estimate> Estimates(int seed)
        {
            var result = study.Seed(seed).Run();
            return system.Values.Select(value => result[value.Measure]);
        }

        return new(name, () => system.Values.Select(value => value.Truth), Estimates);
    }
}
