using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>Works in short passes (draw the gaps, draw the services, run the recursion), so any two laws combine at full speed.</summary>
internal sealed class LanesBlock<T>(LanesEngine engine, RandomLanes arrivals, RandomLanes service, Tally[][] tallies) : IRunBlock
    where T : struct, ILanes<T>
{
    private const int Row = Lanes.PerBlock;

    // Both inputs of a pass fit in the first-level cache.
    private const int StepsPerPass = 128;

    [ThreadStatic]
    private static AlignedBuffer? inputs;

    private readonly AlignedBuffer work = new(engine.Servers);
    private readonly double[] controlSums = new double[LanesControls.Sums * Row], backlog = new double[Row];

    public long Customers { get; private set; }

    public double Work => Customers * engine.CostPerStep;

    public long Advance(long steps, int runs, CancellationToken token)
    {
        Span<double> buffer = (inputs ??= new(3 * StepsPerPass)).Span;
        Span<double> sums = stackalloc double[3 * Row];
        long done = 0;
        while (done < steps && !token.IsCancellationRequested)
        {
            int pass = (int)Math.Min(StepsPerPass, steps - done);
            Span<double> gaps = buffer[..(pass * Row)], services = buffer.Slice(StepsPerPass * Row, pass * Row);
            engine.Gaps.Fill<T>(arrivals, gaps);
            engine.Services.Fill<T>(service, services);
            var kept = buffer.Slice(2 * StepsPerPass * Row, engine.Martingales is null ? 0 : pass * Row);
            gaps[..kept.Length].CopyTo(kept);
            if (engine.Servers == 1)
            {
                Recursions.OneServer<T>(gaps, services, work.Span, sums);
            }
            else
            {
                Recursions.ManyServers<T>(gaps, services, work.Span, sums);
            }

            if (engine.Martingales is { } martingales)
            {
                martingales.Add<T>(kept, services, leads: gaps, backlog, controlSums);
                Array.Clear(backlog);
                for (int server = 0; server < engine.Servers; server++)
                {
                    BatchProducts.AddScaled(backlog, 1, work.Span[(server * Row)..]);
                }
            }

            foreach (int probe in engine.Singly)
            {
                Observe(probe, leads: gaps, services, runs);
            }

            done += pass;
        }

        for (int run = 0; run < runs; run++)
        {
            engine.Report(done, sums[run], sums[Row + run], sums[2 * Row + run], tallies[run]);
        }

        Customers += done * runs;
        return done;
    }

    public void ReadControls(int run, Span<double> controls) => engine.Martingales?.Read(run, controlSums, backlog, controls);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe(int index, Span<double> leads, Span<double> services, int runs)
    {
        var probe = engine.Probes[index];
        var (subject, limit) = (probe.Subject, Tally.Threshold(probe.Limit));
        for (int run = 0; run < runs; run++)
        {
            var tally = tallies[run][index];
            for (int i = run; i < leads.Length; i += Row)
            {
                double wait = double.MaxNative(leads[i], 0);
                tally.Observe(subject is Subject.Wait ? wait : subject is Subject.TimeInSystem ? wait + services[i] : wait > limit ? 1 : 0);
            }
        }
    }
}
