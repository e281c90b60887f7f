using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Variables = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>
/// One run's state variables and martingale controls. Between draws the variables move at a steady speed, and each draw makes
/// them jump by an amount whose mean is zero. The controls sum those jumps: alone, squared, and times each variable as it
/// was before.
/// </summary>
internal sealed class Workload : PathObserver
{
    private const int LineBytes = 64;

    private readonly WorkloadPlan plan;
    private readonly EventList clock;
    private readonly VisitWork[] visits;
    private readonly int classes;

    // The state lies on a cache line's boundary. As fields, its vectors would straddle lines and take twice the time.
    private readonly byte[] memory = GC.AllocateArray<byte>(Unsafe.SizeOf<State>() + LineBytes, pinned: true);
    private readonly nint padding;
    private Variables inflow;

    public Workload(WorkloadPlan plan, EventList clock, int classes)
    {
        this.plan = plan;
        this.clock = clock;
        this.classes = classes;
        visits = plan.Visits;
        inflow = plan.Clock;
        padding = -Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (LineBytes - 1);
    }

    public Variables Now => Own.At(clock.Now);

    private ref State Own
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<byte, State>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(memory), padding));
    }

    public override void Restart(Tally[] tallies) => Own = new() { Level = plan.Start, Speed = inflow, Floor = plan.Floor };

    public override IDrawListener? ListenerOf(DrawSite site)
    {
        if (plan.Effect(site) is not var (law, jump) || Centring.Of(law) is not { } centring)
        {
            return null;
        }

        // At a constant rate, the next arrival's work flows in as the gap runs down.
        var owed = plan.IsSteady(site) ? jump : default;
        inflow -= owed * centring.PerMean;
        bool areGaps = site.Kind == InputKind.Interarrival || site.Kind == Population.Input;
        return new Draws(this, centring, jump, owed, areGaps);
    }

    /// <summary>An arrival brings the mean work of their whole journey.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(int station, int @class) => Own.Level += Of(station, @class).Ahead;

    public override void Joined(Stay stay)
    {
        if (Of(stay).IsSeenOnArrival)
        {
            SeeSize(stay);
        }
    }

    /// <summary>Someone joins a station whose rule goes by size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SeeSize(Stay stay)
    {
        ref var own = ref Own;
        var visit = Of(stay);
        var jump = visit.Waiting(stay.Size) * stay.Size - visit.Mean;
        own.Services.Add(jump, visit.Variance, own.At(stay.Arrived));
        own.Level += jump;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Started(Stay stay, bool isFirst)
    {
        ref var own = ref Own;
        var visit = Of(stay);
        var counted = visit.Mean;
        if (isFirst && !visit.IsSeenOnArrival)
        {
            own.Services.Add(visit.Weight * stay.Size - counted, visit.Variance, own.At(clock.Now));
        }
        else
        {
            counted = visit.Waiting(stay.Size) * stay.Remaining;
        }

        own.Level += visit.Serving * stay.Due - counted;
        own.Speed -= visit.Serving;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Finished(Stay stay)
    {
        ref var own = ref Own;
        var serving = Of(stay).Serving;
        own.Level -= serving * stay.Due;
        own.Speed += serving;
    }

    public override void Interrupted(Stay stay)
    {
        Finished(stay);
        Own.Level += Of(stay).Waiting(stay.Size) * stay.Remaining;
    }

    public override void SharingChanged(int station, int servers)
    {
        var change = Of(station, 0).Whole * servers;
        Own.Level += change * clock.Now;
        Own.Speed -= change;
    }

    public override void TurnedAway(Stay stay) => Own.Level -= Of(stay).Ahead;

    public override void Reneged(Stay stay)
    {
        var visit = Of(stay);
        Own.Level -= visit.IsSeenOnArrival ? visit.Waiting(stay.Size) * stay.Size + visit.Onward : visit.Ahead;
    }

    /// <summary>A way on has been chosen, and along it a station or none. A route with no choice changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Route(Stay stay, int way, StationRun? to)
    {
        ref var own = ref Own;
        var visit = Of(stay);
        own.Others.Add(visit.Ways[way], own.At(clock.Now));
        own.Level += (to is null ? default : Of(to.Index, stay.Class).Ahead) - visit.Onward;
    }

    /// <summary>Adds the controls as they stand. Gaps and routes share their products, since both only bring work.</summary>
    /// <param name="controls">As many as the plan says.</param>
    /// <param name="customers">
    /// The run's. They count as they leave, so the time that those present have spent is an end term.
    /// </param>
    public void AddTo(ref ControlWriter controls, CustomerPool customers)
    {
        ref var own = ref Own;
        controls.Add(own.Gaps.Jumps, plan.Rows);
        controls.Add(own.Services.Jumps, plan.Rows);
        controls.Add(own.Others.Jumps, plan.Rows);
        controls.Add(own.Gaps.Squares, plan.Rows);
        controls.Add(own.Services.Squares, plan.Rows);
        for (int column = 0; column < plan.Columns; column++)
        {
            controls.Add(own.Gaps.Products[column] + own.Others.Products[column], plan.Rows);
            controls.Add(own.Services.Products[column], plan.Rows);
        }

        if (plan.HasEndTerms)
        {
            AddEndTerms(ref controls, customers);
        }
    }

    private void AddEndTerms(ref ControlWriter controls, CustomerPool customers)
    {
        var spent = Variables.Zero;
        foreach (var stay in customers.Taken)
        {
            if (stay.Customer.IsMeasured)
            {
                spent += Of(stay).Weight * (clock.Now - stay.Customer.Entered);
            }
        }

        var now = Now;
        controls.Add(now, plan.Columns);
        controls.Add(spent, plan.Rows);
        for (int column = 0; column < plan.Columns; column++)
        {
            controls.Add(now * now[column], column + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VisitWork Of(Stay stay) => Of(stay.Station, stay.Class);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VisitWork Of(int station, int @class) => visits[station * classes + @class];

    private struct State
    {
        public Variables Level, Speed, Floor;
        public Sums Gaps, Services, Others;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Variables At(double time) => Vector256.MaxNative(Level + Speed * time, Floor);
    }

    [InlineArray(StateVariable.Most)]
    private struct Matrix
    {
        private Variables first;
    }

    private struct Sums
    {
        public Variables Jumps, Squares;

        // A column for each variable.
        public Matrix Products;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Variables jump, Variables variance, Variables before)
        {
            Squares += jump * jump - variance;
            Add(jump, before);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Variables jump, Variables before)
        {
            Jumps += jump;
            Products[0] += jump * Vector256.Shuffle(before, Vector256.Create(0L));
            Products[1] += jump * Vector256.Shuffle(before, Vector256.Create(1L));
            Products[2] += jump * Vector256.Shuffle(before, Vector256.Create(2L));
            Products[3] += jump * Vector256.Shuffle(before, Vector256.Create(3L));
        }
    }

    private sealed class Draws(Workload workload, Centring centring, Variables effect, Variables owed, bool areGaps)
        : IDrawListener
    {
        private readonly Variables variance = effect * effect * centring.Scv;

        public void Add(double draw)
        {
            ref var own = ref workload.Own;
            ref var sums = ref areGaps ? ref own.Gaps : ref own.Others;
            double means = draw * centring.PerMean;
            sums.Add(effect * (means - 1), variance, own.At(workload.clock.Now));
            own.Level += owed * means;
        }
    }
}
