using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using QueueLab.Benchmarks.Hunter;

namespace QueueLab.Source.Tests;

/// <summary>The recipes' own code, as the page has it, against values that no simulation has a part in.</summary>
[Collection(nameof(Manual))]
[Trait("Category", "Full")]
public class RecipeTests
{
    private const string Page = "docs/process-recipes.md";

    // No chain here has a load above 0.6, and 0.6^60 is 5e-14.
    private const int MostPresent = 60;

    [Fact]
    public Task Conwip_agrees_with_its_chain()
    {
        const double Rate = 0.4;
        const int Cards = 3;

        // Those before the second machine include all who have no card yet.
        var chain = new MarkovChain<(int Before, int AtSecond)>((0, 0), s =>
        [
            ((s.Before + 1, s.AtSecond), s.Before < MostPresent ? Rate : 0),
            ((s.Before - 1, s.AtSecond + 1), s.Before > 0 && s.AtSecond < Cards ? 1 : 0),
            ((s.Before, s.AtSecond - 1), s.AtSecond > 0 ? 1 : 0),
        ]);

        return Check("leadTime", chain.SteadyMean(s => s.Before + s.AtSecond) / Rate, decimals: 3);
    }

    [Fact]
    public Task Assembly_agrees_with_its_chain()
    {
        const double Rate = 0.4;
        const double AssemblyRate = 2;
        const int Bin = 2;

        // A kind's parts are those in its bin, one that its feeder cannot put down, and one that is on the bench.
        static double Feeding(int orders, int parts) => parts < Bin + 1 + Math.Sign(orders) ? 1 : 0;
        var chain = new MarkovChain<(int Orders, int Frames, int Motors)>((0, 0, 0), s =>
        [
            (s with { Orders = s.Orders + 1 }, s.Orders < MostPresent ? Rate : 0),
            (s with { Frames = s.Frames + 1 }, Feeding(s.Orders, s.Frames)),
            (s with { Motors = s.Motors + 1 }, Feeding(s.Orders, s.Motors)),
            ((s.Orders - 1, s.Frames - 1, s.Motors - 1), s is ( > 0, > 0, > 0) ? AssemblyRate : 0),
        ]);

        return Check("assemblyTime", chain.SteadyMean(s => s.Orders) / Rate, decimals: 3);
    }

    [Fact]
    public Task Polling_agrees_with_the_formula_for_like_lines()
    {
        const double Rate = 0.5;
        const double Load = 0.5;
        const double MeanSquaredService = 2;
        const double Walk = 0.4;
        const int Lines = 3;

        return Check("pollingWait", (Rate * MeanSquaredService + Walk * (Lines - Load)) / (2 * (1 - Load)), decimals: 3);
    }

    /// <summary>
    /// The oldest request is first in both lines. By level crossing, the density of its age x is in proportion to
    /// exp(λx - ∫μ), where μ is the rate of service at each age. Requests leave at that density times μ.
    /// </summary>
    [Fact]
    public async Task Hedging_agrees_with_the_law_of_the_oldest_age()
    {
        const double Rate = 0.8;
        const double Hedge = 2;
        const double Oldest = 40;
        static double Early(double age) => Math.Exp(Rate * age - age);
        static double Late(double age) => 2 * Math.Exp(Rate * age - Hedge - 2 * (age - Hedge));
        static double Total(Func<double, double> value) =>
            Integrate.OnClosedInterval(age => value(age) * Early(age), 0, Hedge)
            + Integrate.OnClosedInterval(age => value(age) * Late(age), Hedge, Oldest);

        await Check("latency", Total(age => age) / Total(_ => 1), decimals: 3);
        await Check("wins", Integrate.OnClosedInterval(Late, Hedge, Oldest) / 2 / Total(_ => 1), decimals: 3);
    }

    [Fact]
    public Task Continuous_batching_agrees_with_its_chain_of_steps()
    {
        const double Rate = 0.15;
        const double LastToken = 0.125;
        const int Slots = 4;
        const int MostArrivals = 15;
        static double Step(int present) => 0.8 + 0.2 * Math.Min(present, Slots);
        static (int, double)[] AfterStep(int present) =>
        [
            .. from left in Enumerable.Range(0, Math.Min(present, Slots) + 1)
               from came in Enumerable.Range(0, MostArrivals)
               let chance = Binomial.PMF(LastToken, Math.Min(present, Slots), left) * Poisson.PMF(Rate * Step(present), came)
               select (Math.Min(present - left + came, MostPresent), chance),
        ];

        // An idle spell is a step too, which ends with the next arrival.
        var chain = new MarkovChain<int>(0, present => present == 0 ? [(1, 1)] : AfterStep(present));
        double time = chain.SteadyMean(present => present == 0 ? 1 / Rate : Step(present));
        double area = chain.SteadyMean(present => present == 0 ? 0 : Step(present) * (present + Rate * Step(present) / 2));

        return Check("responseTime", area / time / Rate, decimals: 2);
    }

    [Fact]
    public async Task The_inventory_agrees_with_a_uniform_position_less_the_demand_of_a_lead_time()
    {
        const double Demand = 2 * 2;
        int[] positions = [4, 5, 6, 7, 8, 9];
        static double OnHand(int position) => Enumerable.Range(0, position).Sum(sold => (position - sold) * Poisson.PMF(Demand, sold));

        await Check("meanStock", positions.Average(OnHand), decimals: 3);
        await Check("unfilled", positions.Average(position => 1 - Poisson.CDF(Demand, position - 1)), decimals: 3);
    }

    /// <summary>Four standard errors fail by chance once in 16,000 checks. At the default precision, one is under 1% of the value.</summary>
    private static async Task Check(string variable, double exact, int decimals)
    {
        var estimate = (Estimate)(await Manual.Run(Page)).GetVariable(variable).Value;
        string stated = $"**{exact.ToString($"F{decimals}", CultureInfo.InvariantCulture)}**";

        Assert.InRange(estimate.Value, exact - 4 * estimate.StandardError, exact + 4 * estimate.StandardError);
        Assert.InRange(estimate.StandardError, 0, 0.01 * exact);
        Assert.Empty(estimate.Warnings);
        Assert.True(Manual.Text(Page).Contains(stated, StringComparison.Ordinal), $"The page should state {stated} for {variable}.");
    }
}
