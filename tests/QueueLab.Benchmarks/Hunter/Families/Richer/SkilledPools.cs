namespace QueueLab.Benchmarks.Hunter;

/// <summary>Juniors serve one class, and a senior helps them when the other has nobody waiting.</summary>
internal sealed class SkilledPools() : Family("richer: skills")
{
    public override double ShareAtDefaults => 0.3;

    public override Problem Draw(Dice dice)
    {
        int juniors = dice.Whole(1, 3);
        int room = dice.Whole(1, 6);
        double speed = dice.Between(0.3, 1.2);
        double otherRate = dice.Between(0.2, 0.9);
        var (measure, value) = dice.Pick<(Code<Measure>, Func<Centre, double>)>(
            (new(() => Measure.QueueLength.OfClass("a")), s => s.WaitingA),
            (new(() => Measure.Blocked.OfClass("a")), s => s.WaitingA == room ? 1 : 0),
            (new(() => Measure.Utilization.InPool("senior")), s => s.Senior == Centre.Idle ? 0 : 1));
        double Truth(double x) => Centre.Chain(x, otherRate, juniors, speed, room).SteadyMean(value);
        var dial = Shapes.RateDial(dice.Between(0.3, 0.8), 1.5 * juniors, Truth) with { Studies = Dial.WithWhatIf };
        var rate = dial.Parameter;
        return new(
            new(() => Model.Queue().ServiceRate(1).Discipline(Discipline.Priority)
                .Class("a", c => c.ArrivalRate(rate).WaitingRoom(room))
                .Class("b", c => c.ArrivalRate(otherRate).WaitingRoom(room))
                .Pool("juniors", p => p.Servers(juniors).Serves("a"))
                .Pool("senior", p => p.Servers(1).Serves("b").Serves("a", speed: speed))),
            measure,
            dial);
    }

    /// <summary>Those of each class who wait, the busy juniors, and the class that the senior is serving.</summary>
    private sealed record Centre(int WaitingA, int WaitingB, int Juniors, char Senior)
    {
        public const char Idle = '-';

        private Centre SeniorFreed =>
            WaitingB > 0 ? this with { WaitingB = WaitingB - 1, Senior = 'b' }
            : WaitingA > 0 ? this with { WaitingA = WaitingA - 1, Senior = 'a' }
            : this with { Senior = Idle };

        private Centre JuniorFreed =>
            WaitingA > 0 ? this with { WaitingA = WaitingA - 1 } : this with { Juniors = Juniors - 1 };

        public static MarkovChain<Centre> Chain(double rateA, double rateB, int juniors, double speed, int room) =>
            new(new(0, 0, 0, Idle), s =>
            [
                (s.WithA(juniors), s.WaitingA < room ? rateA : 0),
                (s.WithB(), s.WaitingB < room ? rateB : 0),
                (s.JuniorFreed, s.Juniors),
                (s.SeniorFreed, s.Senior switch { 'a' => speed, 'b' => 1, _ => 0 }),
            ]);

        private Centre WithA(int juniors) =>
            Juniors < juniors ? this with { Juniors = Juniors + 1 }
            : Senior == Idle ? this with { Senior = 'a' }
            : this with { WaitingA = WaitingA + 1 };

        private Centre WithB() => Senior == Idle ? this with { Senior = 'b' } : this with { WaitingB = WaitingB + 1 };
    }
}
