using System.Diagnostics;

namespace QueueLab;

/// <summary>What one feature does at one station as a run goes. It overrides what it needs to be told.</summary>
/// <remarks>Its state refers to stays, servers and events by their numbers, so that it can be copied.</remarks>
internal abstract class Behaviour(Feature feature, GeneralStation station, bool isBackground = false)
    : EventTarget(station.Run.Events, isBackground)
{
    /// <summary>The one class that its feature is for; null for all.</summary>
    public int? Class { get; } = feature.Class;

    /// <summary>Whether, with nobody present, it is as it was at the start.</summary>
    public abstract bool IsAtRest { get; }

    /// <summary>Whether it is to be told that the station has <see cref="Settled"/>.</summary>
    public virtual bool Settles => false;

    /// <summary>What is left of each of its clocks that run on while the system is empty and at rest.</summary>
    public virtual IEnumerable<(InputKind Kind, double Left)> BackgroundClocks => [];

    protected GeneralStation Station => station;

    /// <summary>A run starts, with nobody present and every server idle.</summary>
    public abstract void Restart();

    /// <summary>Takes the state of the same behaviour in another run.</summary>
    public abstract void CopyFrom(Behaviour other);

    /// <summary>The station has changed, and every service that can start has started.</summary>
    public virtual void Settled()
    {
    }

    public override void Fire(int token) => throw new UnreachableException($"{GetType().Name} has no events.");

    /// <summary>The stream of an input that the feature has declared.</summary>
    protected VariateStream Stream(InputKind kind) =>
        station.Stream(feature.RandomInputs.Single(input => input.Kind == kind), Class);

    /// <summary>A stream for the random choices that the feature has declared.</summary>
    protected VariateStream Uniforms() => feature.Effects.HasFlag(Effects.ChoosesAtRandom)
        ? station.Run.Streams.Uniforms(station.StreamName(feature.Name, Class))
        : throw new UnreachableException($"The feature \"{feature.Name}\" has not declared that it chooses at random.");
}

/// <summary>A behaviour of those who come and wait. What it knows of each is in their stay.</summary>
internal abstract class CustomerBehaviour(Feature feature, GeneralStation station) : Behaviour(feature, station)
{
    public override bool IsAtRest => true;

    /// <summary>Whether it is to be told of a class.</summary>
    public virtual bool Concerns(int @class) => (Class ?? @class) == @class;

    public override void Restart()
    {
    }

    public override void CopyFrom(Behaviour other)
    {
    }

    /// <summary>A customer comes, and false turns them away. It is asked even if something else already has.</summary>
    public virtual bool Arriving(Stay stay) => true;

    /// <summary>They are now in line, or at a server.</summary>
    public virtual void Joined(Stay stay)
    {
    }

    /// <summary>The same for one who was waiting in another class.</summary>
    public virtual void Reclassified(Stay stay, int before)
    {
    }
}

/// <summary>A behaviour of one pool's servers.</summary>
internal abstract class ServerBehaviour(Feature feature, GeneralStation station, ServerPool servers, bool isBackground = false)
    : Behaviour(feature, station, isBackground)
{
    public ServerPool Servers => servers;

    /// <summary>A service starts or resumes, at a server of its own.</summary>
    public virtual void ServiceStarted(Stay stay)
    {
    }

    /// <summary>It is finished or interrupted. The customer still holds their server.</summary>
    public virtual void ServiceStopped(Stay stay)
    {
    }

    /// <summary>A server has just been freed, after finishing a service of some class.</summary>
    public virtual void Vacated(Server server, int @class)
    {
    }

    /// <summary>A server has been withdrawn without notice, as by a failure.</summary>
    public virtual void ServerLost(Server server)
    {
    }
}
