using static QueueLab.Measure;

namespace QueueLab.Tests;

/// <summary>Against formulas differentiated and solved by hand.</summary>
public class DerivativeAndRootTests
{
    private static readonly Parameter Lambda = new("λ", 0.7), Mu = new("μ", 1), Agents = new("agents", 1);
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Lambda).ServiceRate(Mu).Servers(Agents);

    [Theory]
    [InlineData(0.7, 1)]
    [InlineData(0.9999, 1)]
    [InlineData(0.7e-9, 1e-9)]
    [InlineData(2e8, 1e9)]
    public void DerivativesHoldAtAnyLoadAndUnit(double lambda, double mu)
    {
        var desk = Desk.With(Lambda, lambda).With(Mu, mu);
        double gap = mu - lambda;
        Assert.Equal(1, desk.ExactDerivative(Wait, Lambda) * gap * gap, 1e-7);
        Assert.Equal(-1, desk.ExactDerivative(TimeInSystem, Mu) * gap * gap, 1e-7);
        Assert.Equal(2, desk.ExactDerivative(Wait, Lambda, Lambda) * gap * gap * gap, 1e-5);
        Assert.Equal(-2, desk.ExactDerivative(Wait, Lambda, Mu) * gap * gap * gap, 1e-5);
        Assert.Equal(1, desk.ExactRoot(TimeInSystem, 1 / gap, Mu, 0, 5 * mu) / mu, 1e-10);
    }

    [Fact]
    public void AParameterMayBeInTheMeasureAlone()
    {
        var price = new Parameter("price", 0);
        Assert.Equal(7.0 / 3, Desk.ExactDerivative(Wait * price, price), 1e-9);
        Assert.Equal(100.0 / 9, Desk.ExactDerivative(Wait * price, price, Lambda), 1e-5);
        Assert.Equal(3, Desk.ExactRoot(Wait * price, 7, price, 0, 10), 1e-10);
        Assert.Equal(0, Desk.ExactDerivative(Throughput, Mu));
    }

    [Fact]
    public void AtAnEdgeTheDerivativeIsOneSided()
    {
        // The mean is 1 + p.
        var p = new Parameter("p", 1);
        var life = Dist.Exponential(mean: 1);
        var pair = Model.Reliability(Block.Standby(p, Block.Part("a", life), Block.Part("b", life)));
        Assert.Equal(4, pair.ExactDerivative(Lifetime * Lifetime, p), 1e-5);
        Assert.Equal(2, pair.ExactDerivative(Lifetime * Lifetime, p, p), 1e-4);
    }

    [Fact]
    public void ThePapersQueueHasItsSlopesAndRoot()
    {
        var scale = new Parameter("v", 0.25);
        var queue = Model.Queue().ArrivalRate(1).Service(Dist.Erlang(phases: 2, mean: 2 * scale));
        Assert.Equal(6.5, queue.ExactDerivative(TimeInSystem, scale), 1e-6);
        Assert.Equal(48, queue.ExactDerivative(TimeInSystem, scale, scale), 1e-4);
        Assert.Equal(0.2379500648, queue.ExactRoot(TimeInSystem, 0.8, scale, 0, 1), 1e-10);
    }

    [Fact]
    public void ARootIsFoundWhereBothEndsLieAboveTheTarget() =>
        Assert.Equal(1.2, Desk.ExactRoot(TimeInSystem + Mu, 3.2, Mu, 0.8, 9), 1e-10);

    [Fact]
    public void RefusalsGiveTheReason()
    {
        Assert.Null(Desk.ExactDerivativeOrNull(Wait, Agents));
        Assert.Contains("whole numbers", Assert.Throws<NotSupportedException>(() => Desk.ExactDerivative(Wait, Agents)).Message);
        Assert.Contains("does not use", Assert.Throws<ArgumentException>(() => Desk.ExactDerivative(Wait, new Parameter("x", 1))).Message);
        Assert.Contains("stays above", Assert.Throws<InvalidOperationException>(() => Desk.ExactRoot(Wait, 0.01, Mu, 0.5, 2)).Message);
        Assert.Contains("no steady state", Assert.Throws<InvalidOperationException>(() => Desk.ExactRoot(Wait, 1, Mu, 0.1, 0.5)).Message);
        var general = Desk.Service(Dist.Erlang(phases: 2, mean: 1)).With(Agents, 2);
        Assert.Null(general.ExactDerivativeOrNull(Wait, Lambda));
        Assert.Throws<NotSupportedException>(() => general.ExactRoot(Wait, 1, Lambda, 0.1, 3));
        Assert.Throws<ArgumentOutOfRangeException>(() => Relaxation.WarmUpTime(1));
    }

    [Theory]
    [InlineData(0.1, 3.61, 6.33, 10.23, 14.12)]
    [InlineData(0.2, 5.01, 8.93, 14.53, 20.14)]
    [InlineData(0.3, 7.00, 12.64, 20.71, 28.79)]
    [InlineData(0.4, 10.06, 18.39, 30.31, 42.23)]
    [InlineData(0.5, 15.18, 28.05, 46.47, 64.89)]
    [InlineData(0.6, 24.70, 46.13, 76.79, 107.45)]
    [InlineData(0.7, 45.51, 85.87, 143.61, 201.36)]
    [InlineData(0.8, 105.78, 201.53, 338.52, 475.51)]
    [InlineData(0.9, 435.74, 838.10, 1413.7, 1989.4)]
    public void WarmUpTimesMatchArshamAndKljajicsTable3(double load, double at95, double at99, double at999, double at9999)
    {
        double[] shares = [0.95, 0.99, 0.999, 0.9999];
        var times = shares.Select(share => Relaxation.WarmUpTime(load, share));

        // The paper prints two decimals, but one from 1000 on.
        Assert.Equal([at95, at99, at999, at9999], times.Select(time => Math.Round(time, time < 1000 ? 2 : 1)));
    }
}
