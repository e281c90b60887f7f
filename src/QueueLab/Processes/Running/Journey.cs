using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// The accounts of one customer, which all their branches share. A process made by Start has them too, and counts in nothing.
/// </summary>
internal sealed class Journey
{
    private readonly StoryRun run;
    private readonly EventList clock;
    private readonly bool isCounted;

    // Carries the class and the totals in the form that the collectors read.
    private readonly Stay accounts;

    // The parts of the customer that are being served or delayed, and those of them plus any whose service is interrupted.
    private int served;
    private int underWay;
    private double since;
    private double serviceTime;
    private double timeUnderWay;
    private string? ownName;
    private int priority;

    public Journey(StoryRun run, Strand root)
    {
        this.run = run;
        clock = run.Network.Events;
        isCounted = run.Levels.AreObserved;
        Root = root;
        Customer = new();
        accounts = new(Stay.Nobody, Customer);
    }

    /// <summary>Runs the customer's own function. The two are reused together.</summary>
    public Strand Root { get; }

    /// <summary>The next that is not in use, while this is not.</summary>
    public Journey? NextFree { get; set; }

    public Func<Actor, Story> Story { get; private set; } = null!;

    /// <summary>Null for a process that is no customer.</summary>
    public SourceRun? Source { get; private set; }

    public bool IsCustomer => Source is not null;

    /// <inheritdoc cref="Actor.Index"/>
    public int Index { get; private set; }

    /// <summary>Whether the measures are still following the customer.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>The strands that have not ended.</summary>
    public int Strands { get; set; }

    /// <summary>How the journey ends, unless the story says otherwise.</summary>
    public VisitOutcome Outcome { get; set; }

    public Customer Customer { get; }

    public int Class { get; private set; }

    public string ClassName => ownName ?? run.Network.System.Classes[Class];

    public int Priority
    {
        get => priority;
        set
        {
            priority = value;
            run.Notes?.NotePriority(value);
        }
    }

    /// <summary>The time so far in which no part of the customer was served or delayed.</summary>
    public double Waited => clock.Now - Customer.Entered - serviceTime - (served > 0 ? clock.Now - since : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(Func<Actor, Story> story, SourceRun? source, int index, long number, bool isMeasured)
    {
        Story = story;
        Source = source;
        Index = index;
        IsOpen = source is not null;
        Outcome = VisitOutcome.Served;
        Strands = 0;
        served = 0;
        underWay = 0;
        serviceTime = 0;
        timeUnderWay = 0;
        ownName = null;
        priority = 0;
        Class = source?.Class ?? run.Network.System.LastDeclaredClass;
        accounts.Class = Class;
        var customer = Customer;
        customer.Number = number;
        customer.IsMeasured = isMeasured;
        customer.FirstGroup = source?.FirstGroup ?? 0;
        customer.Entered = clock.Now;
        customer.Retries = 0;
        Count(present: 1, serving: 0);
    }

    /// <summary>Makes a visit's own customer stand for this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Represent(Customer visitor)
    {
        visitor.Number = Customer.Number;
        visitor.IsMeasured = Customer.IsMeasured;
        visitor.FirstGroup = Customer.FirstGroup;
        visitor.Retries = 0;
        visitor.Priority = priority;
        visitor.ClassName = ownName;
    }

    public void SetClass(string name)
    {
        run.Notes?.NoteClass(name);
        int @class = run.NumberOfClass(name);
        SetClass(@class < 0 ? run.Network.System.LastDeclaredClass : @class);
        ownName = @class < 0 ? name : null;
    }

    public void SetClass(int @class)
    {
        Count(present: -1, serving: served > 0 ? -1 : 0);
        Class = @class;
        accounts.Class = @class;
        ownName = null;
        Count(present: 1, serving: served > 0 ? 1 : 0);
    }

    /// <summary>Some parts of the customer start or stop being served, and being under way.</summary>
    /// <param name="servedChange">In those that are served or delayed.</param>
    /// <param name="underWayChange">In those that have started and not ended.</param>
    /// <param name="exactly">The time since the last change, if that is known without the clock's rounding.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Change(int servedChange, int underWayChange, double exactly = double.NaN)
    {
        Accrue(exactly);
        bool wasServed = served > 0;
        served += servedChange;
        underWay += underWayChange;
        if (isCounted)
        {
            Count(present: 0, serving: (served > 0 ? 1 : 0) - (wasServed ? 1 : 0));
        }
    }

    /// <summary>Under sharing a service counts for the job's size, as far as no other part was served meanwhile.</summary>
    public void AddService(double size, double waitedBefore) => serviceTime += Math.Clamp(Waited - waitedBefore, 0, size);

    public void End(VisitOutcome? outcome = null)
    {
        if (!IsOpen)
        {
            return;
        }

        Accrue(exactly: double.NaN);
        Count(present: -1, serving: served > 0 ? -1 : 0);
        IsOpen = false;

        double now = clock.Now;
        double time = now - Customer.Entered;
        Customer.Served = serviceTime;
        Customer.Waited = time - serviceTime > Ties.Rounding(now) ? time - serviceTime : 0;
        Customer.WaitedToStart = time - timeUnderWay > Ties.Rounding(now) ? time - timeUnderWay : 0;
        run.EndJourney(this, accounts, outcome ?? Outcome);
    }

    /// <summary>Brings the totals up to now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accrue(double exactly)
    {
        double now = clock.Now;
        if (served + underWay > 0)
        {
            double passed = Math.Abs(now - since - exactly) <= Ties.Rounding(now) ? exactly : now - since;
            serviceTime += served > 0 ? passed : 0;
            timeUnderWay += underWay > 0 ? passed : 0;
        }

        since = now;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(int present, int serving)
    {
        if (isCounted && IsOpen)
        {
            run.Levels.Count(accounts, present, serving);
        }
    }
}
