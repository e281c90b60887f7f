using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>
/// Sets what each episode drew beside what it measured. An episode is a replication, or in steady state a regenerative cycle.
/// An engine gives its draws to the evidence, and says when an episode opens and closes. One thread uses a ledger at a time.
/// </summary>
internal abstract class Ledger(Variation variation) : ICustomWitness
{
    private readonly List<Evidence> evidence = [];
    private Ratio[] totals = [];
    private Objection? objection;

    /// <summary>In order of first use.</summary>
    public IReadOnlyList<Evidence> Evidence => evidence;

    protected Variation Variation => variation;

    /// <summary>Null for a law that no parameter moves.</summary>
    public Evidence? EvidenceOf(DrawSite site) => variation.Laws.GetValueOrDefault(site) is { } law ? EvidenceOf(law) : null;

    public IDrawWitness? WitnessOf(Dist dist)
    {
        if (FirstVaried(dist.Uses) is not { } parameter)
        {
            return null;
        }

        var law = variation.LawOf(dist);
        int moving = law is null ? -1 : Array.IndexOf(law.KeepsSupport, false);
        objection ??= law is null ? new(parameter, "the model's code builds too many different laws from it")
            : moving >= 0 ? new(variation.Parameters[moving], Obstacles.MovesSupport)
            : null;
        return objection is null ? EvidenceOf(law!) : null;
    }

    public void NoteRead(ReadOnlySpan<Parameter> uses) =>
        objection ??= FirstVaried(uses) is { } parameter
            ? new(parameter, "the model's code reads it with run.Value, and not only through the laws of its draws")
            : null;

    /// <summary>Counts the episode's totals from here.</summary>
    public void Rebase(Tally[] tallies)
    {
        totals = totals.Length == tallies.Length ? totals : new Ratio[tallies.Length];
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] = tallies[i].Total;
        }
    }

    public void Open(Tally[] tallies)
    {
        Rebase(tallies);
        foreach (var one in CollectionsMarshal.AsSpan(evidence))
        {
            one.Clear();
        }
    }

    /// <summary>An objection is thrown only here, since a custom model's code might catch it.</summary>
    public void Close(Tally[] tallies)
    {
        if (objection is not null)
        {
            throw objection;
        }

        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] = tallies[i].Total - totals[i];
        }

        Enter(CollectionsMarshal.AsSpan(evidence), totals, tallies);
    }

    /// <summary>Takes one episode: its draws, and what it added to each tally.</summary>
    protected abstract void Enter(ReadOnlySpan<Evidence> drawn, Ratio[] measured, Tally[] tallies);

    private Evidence EvidenceOf(VariedLaw law)
    {
        foreach (var known in evidence)
        {
            if (known.Law == law)
            {
                return known;
            }
        }

        evidence.Add(new(law));
        return evidence[^1];
    }

    private Parameter? FirstVaried(ReadOnlySpan<Parameter> uses)
    {
        foreach (var use in uses)
        {
            if (variation.Parameters.Contains(use))
            {
                return use;
            }
        }

        return null;
    }
}

/// <summary>A custom model has shown, as it ran, that likelihoods cannot follow a parameter.</summary>
internal sealed class Objection(Parameter parameter, string reason) : Exception(reason)
{
    public Parameter Parameter => parameter;
}
