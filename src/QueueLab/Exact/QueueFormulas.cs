using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>What one piece of theory says of one system. Throughout the formulas, NaN stands for a value that is not known.</summary>
internal delegate double Formula(Probe probe);

/// <summary>Finds a formula that holds for a queue or network.</summary>
internal static class QueueFormulas
{
    // Each gives null for a system that it does not describe. The cheap ones come first.
    private static readonly Func<QueueTraffic, Formula?>[] Families =
    [
        FlowFormulas.For, SteadyBirthDeath.For, SingleServerFormulas.For, RenewalFormulas.For, FixedPatienceFormulas.For,
        OpenNetworkFormulas.For, ClosedNetworkFormulas.Means, ClosedNetworkFormulas.Laws,
        InfiniteServerTransient.For, TransientBirthDeath.For, FirstCustomersChain.For,
    ];

    // A table or chart asks many things of one system, which is solved once.
    private static readonly ConditionalWeakTable<QueueTraffic, Lazy<Formula?>[]> Solved = [];

    public static double? Value(QueueTraffic traffic, Probe probe) => Solved
        .GetValue(traffic, key => [.. Families.Select(family => new Lazy<Formula?>(() => family(key)))])
        .Select(formula => formula.Value?.Invoke(probe))
        .FirstOrDefault(value => double.IsFinite(value ?? double.NaN)) is { } found
        ? Math.Clamp(found, 0, probe.IsShare ? 1 : double.MaxValue) // Rounding must not carry a value out of its range.
        : null;
}
