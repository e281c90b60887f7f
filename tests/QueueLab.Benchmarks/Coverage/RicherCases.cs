namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for every known value of the <see cref="RicherSystems"/>.</summary>
internal static class RicherCases
{
    public static IEnumerable<CoverageCase> All() => RicherSystems.All.Select(system =>
    {
        var study = system.Model.Simulate(system.Values.Select(value => value.Measure))
            .Customers(system.Customers)
            .Threads(1);
        IEnumerable<Estimate> Estimates(int seed)
        {
            var result = study.Seed(seed).Run();
            return system.Values.Select(value => result[value.Measure]);
        }

        return new CoverageCase(
            $"Richer systems, {system.Feature}: {system.Name}, {system.Customers:0e0}",
            () => system.Values.Select(value => value.Truth),
            Estimates);
    });
}
