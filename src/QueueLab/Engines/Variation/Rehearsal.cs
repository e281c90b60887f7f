namespace QueueLab;

/// <summary>One replication of a custom model, thrown away. The laws that it draws from show how far their parameters can move.</summary>
internal sealed class Rehearsal : ICustomWitness
{
    private const int MostLaws = 64;

    private readonly List<Dist> laws = [];

    /// <summary>The model with those laws known, so that it is valid only where they are. Any other model knows its laws already.</summary>
    public static Model Of(Model model, CancellationToken token)
    {
        if (model is not CustomModel custom)
        {
            return model;
        }

        var rehearsal = new Rehearsal();
        new CustomRun(custom, [], givenWarmUp: 0) { Witness = rehearsal }.Play(default(StreamKey).Then("rehearsal"), [], token);
        return new CustomModel(custom.Parts with { KnownLaws = [.. rehearsal.laws] }, model.Values);
    }

    public IDrawWitness? WitnessOf(Dist dist)
    {
        // A law that is built in a loop must not crowd out another parameter's.
        if (dist.Parameters.Any(use => laws.Count < MostLaws || !laws.Exists(law => law.Parameters.Contains(use))))
        {
            laws.Add(dist);
        }

        return null;
    }

    public void NoteRead(ReadOnlySpan<Parameter> uses)
    {
    }
}
