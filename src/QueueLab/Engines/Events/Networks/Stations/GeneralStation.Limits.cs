using System.Runtime.CompilerServices;

namespace QueueLab;

// When a station is full. A server who is on duty and not busy has a place besides the room, even while down or setting up.
internal abstract partial class GeneralStation
{
    // Long, so that adding the servers cannot overflow.
    private readonly long room;
    private readonly int capacity;
    private readonly bool losesWaiting;

    public sealed override bool IsStuck =>
        HeldBack == Present || (Present == HeldBack + Waiting && !losesWaiting && NoneInLineCanStart());

    /// <summary>Null if no class has a limit of its own.</summary>
    protected ClassLimits? ClassLimits { get; }

    protected bool IsOverCapacity => Present > capacity || balancer is { IsOverCapacity: true };

    protected bool IsAtCapacity => Present >= capacity || balancer is { IsAtCapacity: true };

    /// <summary>Those who need a place in the room, unless a server has one for them.</summary>
    protected virtual int Unseated => Waiting;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public sealed override bool IsFullFor(int @class) =>
        Present >= capacity || ClassLimits?.IsAtCapacity(@class) is true || IsRoomFullFor(@class);

    public sealed override bool StaysFullFor(int @class) =>
        Present >= capacity
        || ClassLimits?.IsAtCapacity(@class) is true
        || (!MayStartAtOnce(@class) && IsRoomFull(@class, EverUnused(@class)));

    public sealed override bool CanTake(Stay stay)
    {
        if (!IsFullFor(stay.NextClass))
        {
            return true;
        }

        if (Station.Find<Displacement>() is null)
        {
            return false;
        }

        // Their rank may go by their size, so it is drawn now and kept for their arrival.
        ref var onward = ref stay.Onward;
        onward = onward.IsPlanned ? onward : Onward.As(stay.Class);
        onward.Size = onward.GivenSize ?? DrawSize(onward.Class);
        return CanDisplace(stay, onward.Class, onward.Size);
    }

    /// <summary>Whether an arrival would interrupt a service, under a rule that then lets them in.</summary>
    protected virtual bool CanDisplace(Stay stay, int @class, double size) => false;

    protected bool IsAtCapacityOf(int @class) =>
        ClassLimits?.IsAtCapacity(@class) is true || balancer?.IsAtCapacityOf(@class) is true;

    /// <summary>Whether one more of a class would have neither a server nor a place to wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool IsRoomFullFor(int @class) =>
        (Unseated >= room || ClassLimits is not null) && !StartsAtOnce(@class) && IsRoomFull(@class, Unused(@class));

    /// <summary>Whether an arrival would go straight to a server, past any who wait for others.</summary>
    protected virtual bool StartsAtOnce(int @class) => false;

    /// <summary>Whether that will be so at some time, if the station is stuck.</summary>
    protected virtual bool MayStartAtOnce(int @class) => false;

    /// <summary>The places that a class may take at servers who are not busy.</summary>
    protected abstract int Unused(int @class);

    /// <summary>The most that there will ever be, if nobody is in service and those held back never leave.</summary>
    protected abstract int EverUnused(int @class);

    /// <summary>Given the same, whether everyone in line will stay there.</summary>
    protected virtual bool NoneInLineCanStart() => EverUnused(0) == 0 && !MayChangeClass();

    /// <summary>A change of class can free a place only where classes have places of their own.</summary>
    protected bool MayChangeClass() => ClassLimits is { } limits
        && Station.Features.Any(feature => feature is WaitingChange && limits.Waiting(feature.Class!.Value) > 0);

    private bool IsRoomFull(int @class, int unused) =>
        Unseated >= room + unused || ClassLimits?.IsRoomFull(@class, unused) is true;
}
