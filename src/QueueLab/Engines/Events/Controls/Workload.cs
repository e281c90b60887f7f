using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Features = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>
/// One run's features and martingale controls. Between draws the features move at a steady speed, and each draw makes them jump
/// by an amount whose mean is zero. The controls sum those jumps: alone, squared, and times each feature as it was before.
/// </summary>
internal sealed class Workload(WorkloadPlan plan, Calendar calendar, int classes)
{
    private readonly VisitWork[] visits = plan.Visits;
    private readonly Features floor = plan.Floor;

    // At time t the features are level + speed × t, or the floor if that is more.
    private Features level, speed, inflow = plan.Clock;

    // Customers count as they leave, so the time that those present have spent, present × t - entered, is an end term.
    private Features present, entered;
    private Sums gaps, services, others;

    public Features Now
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.MaxNative(level + speed * calendar.Now, floor);
    }

    public void Restart() =>
        (level, speed, present, entered, gaps, services, others) = (plan.Start, inflow, default, default, default, default, default);

    /// <summary>Null for a draw that is counted elsewhere, or not at all.</summary>
    public IDrawWitness? WitnessOf(DrawSite site)
    {
        if (plan.Effect(site) is not var (law, jump) || Centring.Of(law) is not { } centring)
        {
            return null;
        }

        // At a constant rate, the next arrival's work flows in as the gap runs down.
        var owed = plan.IsSteady(site) ? jump : default;
        inflow -= owed * centring.PerMean;
        return new Draws(this, centring, jump, owed, site.Kind is DrawKind.Gap or DrawKind.Think);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(Customer customer)
    {
        var visit = Of(customer);
        level += visit.Ahead;
        present += visit.Weight;
        entered += visit.Weight * customer.Entered;
        if (visit.IsSeenOnArrival)
        {
            Reveal(visit, visit.Waiting(customer.Size) * customer.Size);
        }
    }

    /// <summary>A service starts or goes on, and its alarm is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(Customer customer, bool isFirst)
    {
        var visit = Of(customer);
        var work = visit.Waiting(customer.Size) * customer.Remaining;
        if (isFirst && !visit.IsSeenOnArrival)
        {
            Reveal(visit, work);
        }

        level += visit.Serving * customer.Time - work;
        speed -= visit.Serving;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stop(Customer customer)
    {
        var serving = Of(customer).Serving;
        level -= serving * customer.Time;
        speed += serving;
    }

    /// <summary>A service that has stopped goes back to the line.</summary>
    public void Interrupt(Customer customer) => level += Of(customer).Waiting(customer.Size) * customer.Remaining;

    /// <summary>Under processor sharing, so many more servers are at work.</summary>
    public void Share(int station, int servers)
    {
        var change = visits[station * classes].Whole * servers;
        (level, speed) = (level + change * calendar.Now, speed - change);
    }

    public void Abandon(Customer customer) =>
        level -= Of(customer) is var visit && visit.IsSeenOnArrival ? visit.Waiting(customer.Size) * customer.Size : visit.Mean;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Route(Customer customer, int way) => others.Add(Of(customer).Ways[way], Now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release(Customer customer)
    {
        var visit = Of(customer);
        level -= visit.Onward;
        present -= visit.Weight;
        entered -= visit.Weight * customer.Entered;
    }

    /// <summary>Adds the controls as they stand. Gaps and routes share their products, since both only bring work.</summary>
    public void AddTo(Span<double> controls)
    {
        int next = 0;
        foreach (var sums in (ReadOnlySpan<Features>)[gaps.Jumps, services.Jumps, others.Jumps, gaps.Squares, services.Squares])
        {
            Put(controls, sums, plan.Rows);
        }

        for (int column = 0; column < plan.Columns; column++)
        {
            Put(controls, gaps.Products[column] + others.Products[column], plan.Rows);
            Put(controls, services.Products[column], plan.Rows);
        }

        if (plan.HasEndTerms)
        {
            Put(controls, Now, plan.Columns);
            Put(controls, present * calendar.Now - entered, plan.Rows);
            for (int column = 0; column < plan.Columns; column++)
            {
                Put(controls, Now * Now[column], column + 1);
            }
        }

        void Put(Span<double> target, Features values, int count)
        {
            for (int i = 0; i < count; i++)
            {
                target[next++] += values[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VisitWork Of(Customer customer) => visits[customer.Station * classes + customer.Class];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reveal(VisitWork visit, Features work)
    {
        var jump = work - visit.Mean;
        services.Add(jump, Now);
        services.Squares += jump * jump - visit.Variance;
        level += jump;
    }

    [InlineArray(Feature.Most)]
    private struct Matrix
    {
        private Features first;
    }

    private struct Sums
    {
        public Features Jumps, Squares;

        // A column for each feature.
        public Matrix Products;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Features jump, Features before)
        {
            Jumps += jump;
            Products[0] += jump * Vector256.Shuffle(before, Vector256.Create(0L));
            Products[1] += jump * Vector256.Shuffle(before, Vector256.Create(1L));
            Products[2] += jump * Vector256.Shuffle(before, Vector256.Create(2L));
            Products[3] += jump * Vector256.Shuffle(before, Vector256.Create(3L));
        }
    }

    private sealed class Draws(Workload workload, Centring centring, Features effect, Features owed, bool areGaps) : IDrawWitness
    {
        public void Add(double draw)
        {
            ref var sums = ref areGaps ? ref workload.gaps : ref workload.others;
            double means = draw * centring.PerMean, deviation = means - 1;
            sums.Add(effect * deviation, workload.Now);
            sums.Squares += effect * effect * (deviation * deviation - centring.Scv);
            workload.level += owed * means;
        }
    }
}
