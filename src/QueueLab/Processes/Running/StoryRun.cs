using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A time that a story has drawn or given.</summary>
/// <param name="Value">0 or more.</param>
/// <param name="Stream">Where it was drawn; null if it was given.</param>
internal readonly record struct Duration(double Value, CodeStream? Stream = null);

/// <summary>
/// The stories of one run. Code never runs in the midst of an event: a strand whose call is done is made ready, and goes on
/// once the event is over.
/// </summary>
internal sealed partial class StoryRun : Director
{
    private const int NoStrand = -1;

    private readonly Script script;
    private readonly CodeDraws draws;
    private readonly EventList clock;
    private readonly Dictionary<string, int> classes;
    private readonly ResourceRun[] desks;
    private readonly Func<Actor, Story>[] stories;
    private readonly int[] arrivals;
    private readonly List<Strand> strands = [];
    private readonly Stack<int> freeStrands = [];
    private readonly Stack<Journey> freeJourneys = [];
    private readonly Queue<int> ready = [];
    private readonly Queue<Fork> decided = [];
    private int liveJourneys;
    private bool isSettingUp;

    public StoryRun(Script script, NetworkRun network)
    {
        this.script = script;
        Network = network;
        clock = network.Events;
        draws = new(script.Values, script.Read) { Drawn = script.Drawn, Listener = network.Options.Ledger };
        classes = network.System.Classes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        desks = [.. network.System.Stations.Select((_, index) => new ResourceRun(this, index))];
        stories = new Func<Actor, Story>[network.System.Sources.Length];
        arrivals = new int[stories.Length];
        Levels = network.Recorder.LevelsOfJourneys();
        Notes = script.Notes;
        Log = script.Log;
        Controls = script.ControlPlan is { } plan ? new(plan, network) : null;
        Guard = new(this, script.Pulse, script.CallsPerCustomer);
        Visits = new(this);
        JointVisits = new(this);
        Timers = new(this);
        Conditions = new(this);
        Outputs = new(this, script.IsRegenerative);
    }

    public NetworkRun Network { get; }

    public double Now => clock.Now;

    /// <summary>Rises with each start, so that what is left of an earlier replication can be told.</summary>
    public long Replication { get; private set; }

    /// <summary>The number of the strand whose code is running.</summary>
    public int Running { get; private set; } = NoStrand;

    /// <summary>The time averages of the whole system.</summary>
    public Levels Levels { get; }

    /// <summary>Is given in a rehearsal.</summary>
    public RehearsalNotes? Notes { get; }

    /// <summary>Is given in a trace.</summary>
    public StoryLog? Log { get; }

    public CountControls? Controls { get; }

    public FramePool Frames { get; } = new();

    /// <summary>Marks a function that a cancellation has passed through. It is never thrown.</summary>
    public Exception Cancellation { get; } = new BranchCancelledException();

    public Guard Guard { get; }

    public Visits Visits { get; }

    public JointVisits JointVisits { get; }

    public Timers Timers { get; }

    public Conditions Conditions { get; }

    public Outputs Outputs { get; }

    public IReadOnlyList<Strand> Strands => strands;

    public IReadOnlyList<ResourceRun> Desks => desks;

    public Journey? RunningJourney => Running == NoStrand ? null : strands[Running].Journey;

    public override bool IsAtRest => liveJourneys == 0;

    public Strand StrandAt(int index) => strands[index];

    /// <summary>-1 for one that the run does not tell apart.</summary>
    public int NumberOfClass(string name) => classes.GetValueOrDefault(name, -1);

    public ResourceRun DeskAt(int index, string name) => index < desks.Length && desks[index].Name == name
        ? desks[index]
        : throw Mistakes.NotRepeated($"the station \"{name}\" is not in every run, or not in the same place");

    public override void Start(StreamKey key)
    {
        Replication++;
        Running = NoStrand;
        liveJourneys = 0;
        ready.Clear();
        decided.Clear();
        freeStrands.Clear();
        for (int index = strands.Count - 1; index >= 0; index--)
        {
            strands[index].Abandon();
            freeStrands.Push(index);
        }

        Array.Clear(arrivals);
        draws.Restart(key.Then("stories"));
        Network.Options.Ledger?.Replication = key;
        Guard.Restart();
        Visits.Restart();
        JointVisits.Restart();
        Timers.Restart();
        Conditions.Restart();
        SetUp();
        AfterEvent();
    }

    public override void Enter(SourceRun source, long number, bool isMeasured)
    {
        int index = source.Row ?? arrivals[source.Index];
        arrivals[source.Index]++;
        var journey = NewJourney();
        journey.Open(stories[source.Index], source, index, number, isMeasured);
        Controls?.Entered(journey);
        var strand = NewStrand(journey, fork: null, branch: 0);
        Log?.Add(strand, $"arrives as {journey.ClassName}");

        // Those who come in one event, as in a batch, take their first steps in order once it is over.
        MakeReady(strand);
    }

    public void StartProcess(Func<Actor, Story> story)
    {
        if (script.IsRegenerative)
        {
            throw Guard.Fail(Refusal.Operation(
                "The model is declared Regenerative, but a process made by Start goes on while the system is empty. Leave out one of them."));
        }

        var journey = NewJourney();
        journey.Open(story, source: null, index: 0, number: 0, isMeasured: false);
        MakeReady(NewStrand(journey, fork: null, branch: 0));
    }

    /// <summary>Gives a strand that has not begun.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strand NewStrand(Journey journey, Fork? fork, int branch)
    {
        var strand = freeStrands.TryPop(out int index) ? strands[index] : MakeStrand();
        strand.Open(journey, fork, branch);
        journey.Strands++;
        Notes?.Moves.Open(strand);
        return strand;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeReady(Strand strand) => ready.Enqueue(strand.Index);

    /// <summary>A fork has what it waits for. It is joined once every strand that is ready has had its turn.</summary>
    public void Decide(Fork fork) => decided.Enqueue(fork);

    public override void AfterEvent()
    {
        do
        {
            while (ready.TryDequeue(out int index))
            {
                Step(strands[index]);
            }
        }
        while (JoinFork() || JointVisits.StartOne() || Conditions.WakeOne());

        Guard.CountEvent();
    }

    /// <summary>A strand's function has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ended(Strand strand)
    {
        var journey = strand.Journey;
        if (strand.Fork is { } fork)
        {
            fork.BranchEnded(strand);
        }
        else
        {
            journey.End();
        }

        freeStrands.Push(strand.Index);
        if (--journey.Strands == 0)
        {
            liveJourneys--;
            Network.Dismiss(journey.Customer);
            freeJourneys.Push(journey);
            Guard.NoteProgress();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndJourney(Journey journey, Stay accounts, VisitOutcome outcome)
    {
        Log?.Add(journey, Now, outcome);
        Notes?.NoteEnd(journey, outcome);
        Controls?.Left(journey);
        Network.EndJourney(accounts, outcome, journey.Source!);
    }

    /// <summary>What to throw for an exception from a strand's code.</summary>
    public Exception Blame(Strand? strand, Exception thrown)
    {
        var cause = Guard.Fault ?? thrown;
        if (cause is RunStoppedException or ThreadAbortException)
        {
            return cause;
        }

        string who = strand is null ? isSettingUp ? "The set-up function" : "A condition" : $"The story of {Name(strand)}";
        return Guard.Blamed(Refusal.Is(cause)
            ? Refusal.Operation($"{cause.Message} ({who}, at time {Digits.Of(Now)}.)", cause)
            : new StoryException(who, Now, cause));
    }

    public static string Name(Strand strand) => strand.Journey switch
    {
        { Source: null } => "a process made by Start",
        var journey => $"customer {Digits.Count(journey.Customer.Number)} ({journey.ClassName})",
    };

    public override Exception Stranded() => Deadlocks.Report(this);

    public override void AddControls(Span<double> controls) => Controls!.AddTo(controls);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Journey NewJourney()
    {
        liveJourneys++;
        return freeJourneys.TryPop(out var journey) ? journey : new(this);
    }

    private Strand MakeStrand()
    {
        Limits.RequireMemory(strands.Count);
        strands.Add(new(this, strands.Count));
        return strands[^1];
    }

    private bool JoinFork()
    {
        bool hasOne = decided.TryDequeue(out var fork);
        fork?.Join();
        return hasOne;
    }

    private void Step(Strand strand)
    {
        Running = strand.Index;
        Guard.EnterCode();
        try
        {
            strand.Step();
        }
        catch (Exception thrown) when (Guard.IsUnblamed(thrown))
        {
            throw Blame(strand, thrown);
        }

        Guard.LeaveCode();
        Running = NoStrand;
        if (Guard.Fault is { } fault)
        {
            throw Blame(strand, fault);
        }
    }

    private void SetUp()
    {
        var declared = new Declarations(script.Values);
        isSettingUp = true;
        Guard.EnterCode();
        try
        {
            script.SetUp(new(declared, draws, this));
        }
        catch (Exception thrown) when (Guard.IsUnblamed(thrown))
        {
            throw Blame(null, thrown);
        }

        Guard.LeaveCode();
        isSettingUp = false;
        declared.IsClosed = true;
        script.RequireSame(declared);
        for (int source = 0; source < script.Entrances.Length; source++)
        {
            stories[source] = declared.Sources[script.Entrances[source]].Story;
        }
    }
}
