namespace QueueLab;

/// <summary>
/// The calls of Chance in a rehearsal. A turn that it would hardly meet may rule the result, so a second rehearsal
/// takes such turns more often, and weighs all that follows by its likelihood ratio (importance sampling).
/// </summary>
/// <param name="tilts">By call site: the chance to which its rarer outcome is raised.</param>
/// <remarks>The constants are judgements.</remarks>
internal sealed class Turns(IReadOnlyDictionary<long, double> tilts)
{
    // A site is tilted if the rehearsal expects fewer of its rarer outcomes than the first, to make that the second.
    private const double FewTurns = 10;
    private const double TiltedTurns = 40;

    // Work with a smaller weight belongs to a rare turn.
    private const double RareWeight = 0.5;

    private readonly OrderedDictionary<long, Site> sites = [];

    // By the number of the customer, which is 0 for all the processes that are none.
    private readonly Dictionary<long, double> weights = [];

    public bool AreRandom => sites.Count > 0;

    /// <summary>The site whose rarer outcome comes most often; null if none comes often.</summary>
    public long? Commonest => sites
        .Where(site => site.Value.Expected >= FewTurns)
        .OrderByDescending(site => site.Value.Expected)
        .Select(site => (long?)site.Key)
        .FirstOrDefault();

    public static bool IsRare(double weight) => weight < RareWeight;

    /// <summary>Those for a second rehearsal; empty if it needs none.</summary>
    public Dictionary<long, double> Tilts() => sites
        .Where(site => site.Value.Expected < FewTurns)
        .Select(site => (site.Key, Chance: Math.Min(0.5, TiltedTurns / site.Value.Calls), site.Value))
        .Where(site => IsRare(site.Value.Expected / site.Value.Calls / site.Chance))
        .ToDictionary(site => site.Key, site => site.Chance);

    public void Restart() => weights.Clear();

    public double WeightOf(long customer) => weights.GetValueOrDefault(customer, 1);

    public bool Decide(long site, double chance, double uniform, long customer)
    {
        double rarer = Math.Min(chance, 1 - chance);
        if (rarer == 0)
        {
            return uniform < chance;
        }

        var seen = sites.GetValueOrDefault(site);
        sites[site] = new(seen.Calls + 1, seen.Expected + rarer);
        if (!tilts.TryGetValue(site, out double tilted) || tilted <= rarer)
        {
            return uniform < chance;
        }

        bool turns = uniform < tilted;
        double ratio = turns ? rarer / tilted : (1 - rarer) / (1 - tilted);

        // A process may go on for ever, so only its last call counts.
        weights[customer] = ratio * (customer > 0 ? WeightOf(customer) : 1);
        return turns == (chance < 0.5);
    }

    /// <param name="Calls">Those whose outcome was not certain.</param>
    /// <param name="Expected">The rarer outcomes among them.</param>
    private readonly record struct Site(long Calls, double Expected);
}
