namespace QueueLab;

/// <summary>Works in short passes (draw the gaps, draw the services, run the recursion), so any two laws combine at full speed.</summary>
internal sealed class LanesBlock<T>(LanesEngine engine, RandomLanes arrivals, RandomLanes service) : IRunBlock
    where T : struct, ILanes<T>
{
    private const int Row = Lanes.PerBlock;

    // Both inputs of a pass fit in the first-level cache.
    private const int StepsPerPass = 128;

    [ThreadStatic]
    private static AlignedBuffer? inputs;

    private readonly AlignedBuffer work = new(engine.Servers);

    public long Advance(long customers, Span<Ratio> batch, CancellationToken token)
    {
        Span<double> buffer = (inputs ??= new(2 * StepsPerPass)).Span;
        Span<double> sums = stackalloc double[3 * Row];
        long done = 0;
        while (done < customers && !token.IsCancellationRequested)
        {
            int steps = (int)Math.Min(StepsPerPass, customers - done);
            Span<double> gaps = buffer[..(steps * Row)], services = buffer.Slice(StepsPerPass * Row, steps * Row);
            engine.Gaps.Fill<T>(arrivals, gaps);
            engine.Services.Fill<T>(service, services);
            if (engine.Servers == 1)
            {
                Recursions.OneServer<T>(gaps, services, work.Span, sums);
            }
            else
            {
                Recursions.ManyServers<T>(gaps, services, work.Span, sums);
            }

            done += steps;
        }

        for (int run = 0; run < Row; run++)
        {
            engine.Report(done, sums[run], sums[Row + run], sums[2 * Row + run], run, batch);
        }

        return done;
    }
}
