using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>What stories have been seen to do.</summary>
internal sealed class RehearsalNotes
{
    /// <summary>Stands for the station in a place that is a delay.</summary>
    public const int InDelay = -2;

    // Code may name a class or an output for each customer.
    private const int MostNames = 200;
    private const int MostLaws = 64;

    // Customers fall into so many batches by their number, whose spread gives the error of a station's work.
    private const int Batches = 16;

    private readonly HashSet<CodeStream> streams = [];

    /// <summary>By place, and by the call site that drew the time. A site of null is for the station's own law, and for given times.</summary>
    public OrderedDictionary<(Place At, CodeStream? Site, bool IsLaw), TimesSeen> Times { get; } = [];

    /// <summary>For each station, its work in each batch of customers.</summary>
    public Dictionary<int, double[]> WorkInBatches { get; } = [];

    public Moves Moves { get; } = new();

    public List<string> Classes { get; } = [];

    public OrderedDictionary<string, OutputKind> Outputs { get; } = [];

    /// <summary>The first law of each call site.</summary>
    public List<Law> Laws { get; } = [];

    /// <summary>The stations whose servers the code has set.</summary>
    public HashSet<int> Steered { get; } = [];

    /// <summary>Whether the code goes by the state or gives up on branches, so that its work may depend on the congestion.</summary>
    public bool Adapts { get; private set; }

    public bool IsRandom { get; private set; }

    public bool SetsPriority { get; private set; }

    public long Ended { get; private set; }

    /// <summary>Of all that was seen, and when. Two runs that are alike have the same.</summary>
    public StreamKey Fingerprint { get; private set; }

    public void NoteAdapting() => Adapts = true;

    public void NoteServers(int station) => Steered.Add(station);

    public void NotePriority(int priority) => SetsPriority |= priority != 0;

    public void NoteChance(double chance) => IsRandom |= chance is > 0 and < 1;

    public void NoteClass(string name)
    {
        Fingerprint = Fingerprint.Then(name);
        if (Classes.Count < MostNames && !Classes.Contains(name))
        {
            Classes.Add(name);
        }
    }

    public void NoteOutput(string name, OutputKind kind, double value)
    {
        Stamp(value);
        if (Outputs.Count < MostNames)
        {
            Outputs.TryAdd(name, kind);
        }
    }

    public void NoteDraw(CodeStream stream)
    {
        IsRandom |= stream.Law!.Scv != 0;
        if (Laws.Count < MostLaws && streams.Add(stream))
        {
            Laws.Add(stream.Law);
        }
    }

    /// <summary>A law's mean stands for its draw, so that the work has no noise that the routes do not bring.</summary>
    public void NoteUse(Journey journey, Place at, CodeStream? site, Law? law, double size)
    {
        IsRandom |= law is { Scv: not 0 };
        NoteMove(journey, at.Station);
        AddTime(journey.Customer.Number, at, site, law, size).Count++;
    }

    public void NoteTake(Journey journey, Place at)
    {
        NoteMove(journey, at.Station);
        Seen(at, site: null, law: null).Count++;
    }

    public void NoteJoint(Journey journey, Place at, Duration? time)
    {
        if (time is { } given)
        {
            NoteUse(journey, at, given.Stream, given.Stream?.Law, given.Value);
        }
        else
        {
            NoteTake(journey, at);
        }
    }

    /// <summary>The hold of a Take has ended.</summary>
    public void NoteHold(Stay stay) => AddTime(stay.Customer.Number, new(stay.Station, stay.Class), site: null, law: null, stay.Size);

    public void NoteDelay(Journey journey, Duration time)
    {
        if (journey.IsCustomer)
        {
            AddTime(journey.Customer.Number, new(InDelay, 0), time.Stream, time.Stream?.Law, time.Value).Count++;
        }
    }

    public void NoteEnd(Journey journey, VisitOutcome outcome)
    {
        Ended++;
        Stamp(journey.Customer.Waited + (int)outcome);
        Moves.Leave(outcome);
    }

    private void NoteMove(Journey journey, int to)
    {
        if (journey.IsCustomer)
        {
            Moves.Visit(to);
        }
    }

    private TimesSeen AddTime(long customer, Place at, CodeStream? site, Law? law, double time)
    {
        Stamp(time + at.Station);
        var seen = Seen(at, site, law);
        double mean = law is { Mean: < double.PositiveInfinity } ? law.Mean : time;
        seen.Add(mean, time);

        // The work of a process that is no customer has no batch of its own, and goes round them.
        long batch = customer > 0 ? customer : seen.Timed;
        (CollectionsMarshal.GetValueRefOrAddDefault(WorkInBatches, at.Station, out _) ??= new double[Batches])[batch % Batches] += mean;
        return seen;
    }

    private TimesSeen Seen(Place at, CodeStream? site, Law? law)
    {
        var key = (at, site, law is not null);
        return Times.GetValueOrDefault(key) ?? (Times[key] = new(law));
    }

    private void Stamp(double value) => Fingerprint = Fingerprint.Then(BitConverter.DoubleToInt64Bits(value));
}

/// <summary>The times of one call site at one place.</summary>
/// <param name="first">The first law that they were drawn from, which stands for the rest; null if they were given, or held.</param>
internal sealed class TimesSeen(Law? first)
{
    private const int MostKept = 4000;

    private readonly List<double> kept = [];
    private double sum;

    /// <summary>The calls that were made.</summary>
    public long Count { get; set; }

    /// <summary>Those of them whose time is known. A hold may not have ended.</summary>
    public long Timed { get; private set; }

    public double Mean => Timed > 0 ? sum / Timed : 0;

    public void Add(double mean, double time)
    {
        Timed++;
        sum += mean;
        if (first is not { Mean: > 0 and < double.PositiveInfinity } && kept.Count < MostKept)
        {
            kept.Add(time);
        }
    }

    /// <summary>A law with their shape and their mean.</summary>
    public Law ToLaw()
    {
        var shape = first is { Mean: > 0 and < double.PositiveInfinity } ? first : kept.Exists(time => time > 0) ? new EmpiricalLaw(kept) : null;
        return shape is null || Mean == 0 ? new ConstantLaw(Mean) : new ScaledLaw(shape, Mean);
    }
}
