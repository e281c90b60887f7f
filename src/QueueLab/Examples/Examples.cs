namespace QueueLab;

/// <summary>Ready-made models. They use the public API alone, so each also shows how to write one.</summary>
public static class Examples
{
    private const double CharactersSentPerUnitOfTime = 10;

    /// <summary>
    /// The packet assembler of Cheng and Kleijnen (1999), after Molloy (1989). Terminals gather characters into packets, which share one
    /// line that sends 10 characters in a unit of time. <see cref="Measure.Output"/> is a character's mean delay until its whole packet is sent.
    /// </summary>
    /// <remarks>The outputs "filling", "waiting" and "sending" are the three parts of that delay. A study's customers are packets.</remarks>
    /// <param name="terminals">From 1 to 1,000.</param>
    /// <param name="bufferSize">A packet closes when it holds so many characters, from 1 to 10,000.</param>
    /// <param name="controlProbability">It also closes with a control character, which each is with this chance.</param>
    /// <param name="overhead">The characters that are added to each packet; 0 or more.</param>
    /// <param name="rate">The characters that reach each terminal in a unit of time, as a Poisson stream.</param>
    public static CustomModel PacketAssembler(int terminals, int bufferSize, double controlProbability, double overhead, Quantity rate)
    {
        Require.Whole(terminals, 1, 1_000);
        Require.Whole(bufferSize, 1, 10_000);
        Require.That(controlProbability is >= 0 and <= 1, controlProbability, nameof(controlProbability), "Give a chance from 0 to 1.");
        Require.AtLeast(0, overhead);

        double Reaches(int length) => Math.Pow(1 - controlProbability, length - 1);
        int[] lengths = [.. Enumerable.Range(1, bufferSize)];
        var packetLength =
            Dist.Discrete(lengths.Select(length => (double)length), lengths.Select(length => Reaches(length) * (length < bufferSize ? controlProbability : 1)));
        var gap = Dist.Exponential(rate: rate);
        double capacity = CharactersSentPerUnitOfTime / terminals * packetLength.Mean / (packetLength.Mean + overhead);

        // The line settles as any queue does, in 5 (c²ₐ + c²ₛ)/2 over (1 - load)² packets. The terminals start in step, and soon drift apart.
        double mean = packetLength.Mean,
            variability = ((mean + packetLength.Variance) / (mean * mean) + packetLength.Variance / Math.Pow(mean + overhead, 2)) / 2;
        var idle = 1 - rate / capacity;
        return Model.Custom(run => Assemble(run, terminals, packetLength, gap, overhead))
            .SaturatesAt(rate, capacity).SteadyState(warmUp: 20 * terminals + 5 * Math.Max(variability, 0.25) / (idle * idle));
    }

    private static (double Delay, double Characters) Assemble(CustomRun run, int terminals, Dist packetLength, Dist gap, double overhead)
    {
        // Each terminal's next packet, by the time at which it closes.
        var packets = new PriorityQueue<(double Length, double Filling), double>();
        void Open(double now)
        {
            double length = run.Draw(packetLength, "length"), filling = 0;
            for (int held = 0; held < length; held++)
            {
                double wait = run.Draw(gap, "characters");
                (now, filling) = (now + wait, filling + held * wait);
            }

            packets.Enqueue((length, filling), now);
        }

        for (int terminal = 0; terminal < terminals; terminal++)
        {
            Open(0);
        }

        double lineFree = 0, characters = 0, filled = 0, waited = 0, sent = 0;
        for (long number = -run.WarmUp, end = run.Length; number < end && packets.TryDequeue(out var packet, out double closed); number++)
        {
            double wait = Math.Max(lineFree - closed, 0), sending = (packet.Length + overhead) / CharactersSentPerUnitOfTime;
            lineFree = closed + wait + sending;
            Open(closed);
            if (number >= 0)
            {
                (characters, filled) = (characters + packet.Length, filled + packet.Filling);
                (waited, sent) = (waited + packet.Length * wait, sent + packet.Length * sending);
            }
        }

        run.Record("filling", filled, characters);
        run.Record("waiting", waited, characters);
        run.Record("sending", sent, characters);
        return (filled + waited + sent, characters);
    }
}
