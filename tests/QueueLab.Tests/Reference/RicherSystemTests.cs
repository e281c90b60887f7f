using QueueLab.Benchmarks;

namespace QueueLab.Tests;

public class RicherSystemTests
{
    private const int Seeds = 40;

    public static TheoryData<string> Names => [.. RicherSystems.All.Select(system => system.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Category", "Full")]
    public void Every_known_value_is_met(string name)
    {
        var system = RicherSystems.All.Single(system => system.Name == name);
        var result = system.Model.Simulate(system.Values.Select(value => value.Measure)).Customers(1e6).Run();

        Assert.Empty(result.Warnings);
        foreach (var (measure, truth) in system.Values)
        {
            Verify.Agrees(truth, result[measure]);
            if (system.Model.TryExact(measure, out double exact))
            {
                Verify.Close(truth, exact, 1e-7);
            }
        }
    }

    // There are 1,120 studies, so even if each one's values all missed together, the share has a standard error of 0.65
    // points. A true 95% falls below 92% less than once in 100,000.
    [Fact]
    [Trait("Category", "Full")]
    public void Their_intervals_hold() =>
        Assert.InRange(RicherCases.All().Average(study => study.Measure(Seeds).Average()), 0.92, 0.98);
}
