namespace QueueLab;

/// <summary>A source's customers go where the user's code takes them, so no method may assume anything of their routes.</summary>
/// <param name="IsRegenerative">Whether the user has declared that the code remembers nothing once the system is empty.</param>
internal sealed record Stories(bool IsRegenerative) : Feature
{
    public override string Name => "stories";

    public override Effects Effects => Effects.None;

    public override bool Regenerates => IsRegenerative;

    public override IEnumerable<RandomInput> RandomInputs => [];

    public override IEnumerable<FixedInput> FixedInputs => [];
}
