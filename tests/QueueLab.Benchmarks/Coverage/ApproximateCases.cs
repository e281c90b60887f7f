using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>Studies that may see no event, or that rest on an approximation. Each truth is a closed form or a chain.</summary>
internal static class ApproximateCases
{
    private static readonly Parameter Rate = new("rate", 0.5);

    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Rate).ServiceRate(1);

    public static IEnumerable<HardCase> All() => [.. Differences(), .. Reweightings(), .. Quantiles(), .. Functions()];

    /// <summary>In M/M/1 at load 0.5, one who is let in waits for a geometric number of others, cut off at the capacity.</summary>
    public static double WaitWithRoom(int room) => 1 - (room + 1) / (Math.Pow(2, room + 1) - 1);

    /// <summary>A life that is exponential, or with some chance 50 more than an exponential with a mean of 1,000.</summary>
    public static CustomModel RareLife(Parameter chance)
    {
        var life = Dist.Mixture((1 - chance, Dist.Exponential(mean: 1)), (chance, Dist.Exponential(mean: 1000).Shift(50)));
        return Model.Custom(run => run.Draw(life, "life"));
    }

    public static double Rush(double time) => time % 60 < 10 ? 2.5 : 0.1;

    /// <summary>The mean number that an arrival finds in M(t)/M/1 under <see cref="Rush"/>, by Euler's steps of its chain.</summary>
    public static double WaitInRush()
    {
        const int Periods = 12, StepsPerPeriod = 30_000;
        const double Step = 60.0 / StepsPerPeriod;
        double[] chances = [1, .. new double[99]];
        double found = 0;
        for (int i = 0; i < Periods * StepsPerPeriod; i++)
        {
            double rate = Rush((i + 0.5) * Step), flowIn = 0;
            for (int n = 0; n < chances.Length - 1; n++)
            {
                // The mean of the counts before and after the step, which the flow out raises by its own size.
                double flowOut = Step * (rate * chances[n] - chances[n + 1]);
                found += i >= (Periods - 1) * StepsPerPeriod ? Step * rate * (n * chances[n] + flowOut / 2) : 0;
                chances[n] += flowIn - flowOut;
                flowIn = flowOut;
            }

            chances[^1] += flowIn;
        }

        return found / (2.5 * 10 + 0.1 * 50);
    }

    private static HardCase Case<TStudy, TResult>(
        string name, double truth, Study<TStudy, TResult> study, Func<TResult, Estimate> read, params string[] causes)
        where TStudy : Study<TStudy, TResult>
        where TResult : StudyResult =>
        new(name, truth, seed => study.Threads(1).Seed(seed).Run() is var result ? (read(result), result) : default, causes);

    private static IEnumerable<HardCase> Differences()
    {
        var rooms = Wait.Compare(("small", Desk.WaitingRoom(16)), ("large", Desk.WaitingRoom(30)));
        double gap = WaitWithRoom(16) - WaitWithRoom(30);
        yield return Case("Compare, rooms of 16 and 30", gap, rooms, result => result.Difference("small", "large"), "rare-difference");
        yield return Case("Compare, the same on 3e6", gap, rooms.Customers(3e6), result => result.Difference("small", "large"), "rare-difference")
            with
        { Seeds = 30, Quick = false };

        var room = new Parameter("room", 16);
        var onePlace = Desk.WaitingRoom(room).Sensitivity(Wait).To(room).FirstOrder().Customers(4e5);
        yield return Case("Sensitivity, to a room of 16", WaitWithRoom(17) - WaitWithRoom(16), onePlace, result => result.Derivative(room));

        var limit = new Parameter("limit", 10);
        var fined = Model.Custom(run => run.Draw(Dist.Exponential(mean: 1), "x") is var x && x > run.Value(limit) ? x + 10 : x);
        var slope = fined.Sensitivity(Output).To(limit).FirstOrder().Replications(2e4);
        yield return Case("Sensitivity, to a limit seldom passed", -10 * Math.Exp(-10), slope, result => result.Derivative(limit));

        // The slope of Erlang's C formula, over 19 less the rate.
        var demand = new Parameter("demand", 6.67);
        var idle = Model.Queue().ArrivalRate(demand).ServiceRate(1).Servers(19).Sensitivity(TimeInSystem).To(demand).FirstOrder();
        yield return Case("Sensitivity, where hardly anyone waits", 1.19328e-5, idle.Customers(4e4), result => result.Derivative(demand));

        var chance = new Parameter("chance", 1e-5);
        var scored = RareLife(chance).Sensitivity(Output).To(chance).FirstOrder().Replications(1e4);
        yield return Case("Sensitivity, to a chance of 1e-5", 1049, scored, result => result.Derivative(chance), "few-scores");

        // A room of r turns away 1 / (2^(r + 2) - 1), which is under 1e-7 from 22 on.
        var search = Desk.WaitingRoom(room).Seek(Blocked.AtMost(1e-7)).By(room, 1, 40).Customers(1e6);
        yield return Case("Seek, a loss of 1e-7", 22, search, result => result.Solution, "undecided") with { Seeds = 100 };
    }

    private static IEnumerable<HardCase> Reweightings()
    {
        const string Untrusted = "untrusted-reweighting";
        var chance = new Parameter("chance", 1e-5);
        var lives = RareLife(chance).WhatIf(Output).From(chance, 1e-5).Replications(1e4);
        yield return Case("WhatIf, a chance from 1e-5 to 0.2", 1 + 0.2 * 1049, lives, result => result.At(0.2), Untrusted);
        yield return Case("WhatIf, a chance from 1e-5 to 0.001", 1 + 0.001 * 1049, lives, result => result.At(0.001), Untrusted);

        var mean = new Parameter("mean", 1);
        var law = Dist.Exponential(mean: mean);
        var plain = Model.Custom(run => run.Draw(law, "x"));
        yield return Case("WhatIf, a mean from 1 to 1.65", 1.65, plain.WhatIf(Output).From(mean, 1).Replications(1e4), result => result.At(1.65), Untrusted);
        var tail = plain.WhatIf(Output.Exceeds(8)).From(mean, 1).Replications(1e4);
        yield return Case("WhatIf, the same for a share over 8", Math.Exp(-8 / 1.65), tail, result => result.At(1.65), Untrusted);
    }

    private static IEnumerable<HardCase> Quantiles()
    {
        // Below one service time, M/D/1 has P(W ≤ w) = (1 - λD) exp(λw). The density jumps just past this quantile.
        var time = new Parameter("service time", 1);
        var kinked = Desk.Service(Dist.Constant(time)).Sensitivity(Wait.Quantile(0.82)).To(time).FirstOrder();
        yield return Case("Sensitivity, a quantile at a kink", 2, kinked, result => result.Derivative(time), "long-step")
            with
        { Seeds = 30, Quick = false };
        yield return Case("Sensitivity, the same on 2e5", 2, kinked.Customers(2e5), result => result.Derivative(time), "long-step");

        var atZero = Desk.Seek(Wait.Quantile(0.8).AtMost(0)).By(Rate, 0.05, 0.9);
        yield return Case("Seek, a quantile of 0", 0.2, atZero, result => result.Solution);

        // M/M/1 has more than n present for a share of ρ^(n + 1).
        var count = InSystem.Quantile(0.9);
        var atThree = Desk.Seek(count.AtMost(3)).By(Rate, 0.05, 0.9);
        yield return Case("Seek, a count's quantile", Math.Pow(0.1, 0.25), atThree, result => result.Solution) with { Seeds = 100 };
        var stairs = Desk.Curve(count).Over(Rate, 0.1, 0.8).Customers(1e6);
        yield return Case("Curve, a count's quantile", 3, stairs, result => result.At(0.4675)) with { Seeds = 100 };

        // The jump is at 0.464159, and even controls cannot tell these two from it.
        var nearJump = count.Compare(("below", Desk.With(Rate, 0.46415)), ("above", Desk.With(Rate, 0.464165))).Customers(2e5);
        yield return Case("Compare, a count's quantile at its jump", 1, nearJump, result => result.Difference("above", "below"));
    }

    private static IEnumerable<HardCase> Functions()
    {
        var year = Desk.ArrivalRate(Schedule.Of(Rush)).Until(525_600).Simulate(Wait).Replications(16);
        yield return HardCase.Of("An hourly rush as a function, for a year", WaitInRush(), year, Wait) with { Seeds = 30, Quick = false };
    }
}
