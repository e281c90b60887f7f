using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A station where each server has one customer at a time, and the rest stand in line.</summary>
internal sealed class LineNode : Node
{
    private readonly Discipline rule;
    private readonly WaitingLine line;

    // Under a rule that interrupts: those in service, the first to be interrupted first.
    private readonly Heap? served;

    public LineNode(EventRun run, int index)
        : base(run, index)
    {
        rule = Station.Discipline;
        line = rule.Rank is not null ? new RankedLine() : rule == Discipline.Random ? new RandomLine(run.Lots($"order/{Station.Name}")) : new FirstComeLine();
        served = rule.Preempts ? new() : null;
    }

    private bool HasFreeServer
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Holding < OnDuty && (Workshop?.HasIdleMachine ?? true);
    }

    public override void Restart()
    {
        line.Clear();
        served?.Clear();
        base.Restart();
    }

    // Kept whole: inlined into the loop, it uses up the budget for inlining its own parts.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Complete(Customer customer)
    {
        Run.Tangents?.Complete(customer);
        Stop(customer);
        Run.Route(customer);
    }

    public override void Abandon(Customer customer)
    {
        line.Remove(customer);
        Run.Workload?.Abandon(customer);
        base.Abandon(customer);
    }

    public override void Release(Customer customer)
    {
        if (!double.IsNaN(customer.Started))
        {
            FreeServer(customer);
        }

        base.Release(customer);
    }

    public override void LoseServer(Customer? served)
    {
        if (served is not null)
        {
            Interrupt(served);
            Dispatch();
        }
    }

    protected override void Admit(Customer customer)
    {
        customer.Ticket = Run.NextTicket();
        if (rule.Rank is not null)
        {
            customer.Rank = RankOf(customer);
        }

        if (line.Count == 0 && HasFreeServer)
        {
            Start(customer);
            return;
        }

        line.Add(customer);
        if (served is not null || HasFreeServer)
        {
            Dispatch();
        }
    }

    protected override void Dispatch()
    {
        while (line.Count > 0 && (HasFreeServer || (served is not null && Preempt(served))))
        {
            var next = line.Take();
            Calendar.Cancel(next);
            Start(next);
        }
    }

    /// <summary>Frees a server if the head of the line outranks someone in service. A server whose shift has ended takes nobody new.</summary>
    private bool Preempt(Heap served)
    {
        if (served.Count == 0 || Holding > OnDuty)
        {
            return false;
        }

        var weakest = ((LinePlace)served.First!).Customer;
        double rank = rule.RankFallsWithService ? weakest.Time * (1 - Calendar.Tie) - Calendar.Now : weakest.Rank;
        if (((RankedLine)line).BestRank >= rank)
        {
            return false;
        }

        Interrupt(weakest);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start(Customer customer)
    {
        Holding++;
        bool isFirst = double.IsNaN(customer.Started);
        if (isFirst)
        {
            customer.Started = Calendar.Now;
        }

        Calendar.Set(customer, Calendar.Now + customer.Remaining, EventKind.Completion);
        served?.Add(customer.Place, rule.RankFallsWithService ? -customer.Time : -customer.Rank, -customer.Ticket);
        Workshop?.StartWork(customer);
        Run.Tangents?.Start(customer);
        Run.Workload?.Start(customer, isFirst);
        Count(customer.Class, 0, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Stop(Customer customer)
    {
        served?.Remove(customer.Place);
        Workshop?.StopWork(customer);
        Run.Workload?.Stop(customer);
        Count(customer.Class, 0, -1);
    }

    private void Interrupt(Customer customer)
    {
        Calendar.Cancel(customer);
        Stop(customer);
        FreeServer(customer);
        customer.Remaining = Math.Max(0, customer.Time - Calendar.Now);
        Run.Workload?.Interrupt(customer);
        customer.Rank = rule.Preempts ? RankOf(customer) : WaitingLine.Head;
        line.Add(customer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FreeServer(Customer customer)
    {
        Holding--;
        Workshop?.Free(customer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RankOf(Customer customer)
    {
        double rank = rule.Rank!(new(customer.Arrived, customer.Size, customer.Remaining, Run.System.Classes[customer.Class], Station.Priority[customer.Class], customer.Ticket));
        return double.IsNaN(rank) ? throw Unranked(customer) : rank;
    }

    private InvalidOperationException Unranked(Customer customer) =>
        new($"{Station.Title} got NaN from its rule, for a job of size {Digits.Of(customer.Size)}. Give every job a number.");
}
