using Horizons = System.Runtime.Intrinsics.Vector256<float>;

namespace QueueLab;

/// <summary>
/// How each draw moves the softmaxes of the network's lines, which a <see cref="LineGuess"/> shapes.
/// Stations go by their position: line by line, and along the flow.
/// </summary>
internal sealed class PassagePlan
{
    // Long services matter most, so the softmax is expanded about one that is so many standard deviations long.
    private const double Lead = 2.2;

    public PassagePlan(FirstComeNetwork network, BacklogPlan plan)
    {
        int[][] lines = StationLines.Of(network);
        int[] stations = [.. lines.SelectMany(line => line)];
        int[] columns = Array.ConvertAll(stations, station => Array.IndexOf(plan.Stations, station));
        Start = Array.ConvertAll(columns, column => plan.Start[column]);
        Moves = new PassageMove[plan.Draws.Count][];
        foreach (var draw in plan.Draws.Where(draw => draw.Kind is not DrawKind.Service))
        {
            Moves[draw.Number] = Array.ConvertAll(columns, i => new PassageMove(draw.Jump[i], draw.Drift[i]));
        }

        var guesses = Array.ConvertAll(lines, line => new LineGuess(network.Traffic, line));
        double[] horizons = LineGuess.HorizonsOf(guesses);
        Lines = new PassageLine[lines.Length];
        Offsets = new Horizons[stations.Length];
        int first = 0;
        for (int i = 0; i < lines.Length; i++)
        {
            var sharpness = guesses[i].Softmax(horizons, Offsets.AsSpan(first));
            Lines[i] = new(first, first + lines[i].Length, (float)guesses[i].Flow, sharpness);
            first += lines[i].Length;
        }

        Services = new PassageService[network.Legs.Count];
        for (int leg = 0; leg < Services.Length; leg++)
        {
            int position = Array.IndexOf(stations, network.Legs[leg].At.Station);
            Services[leg] = position < 0
                ? PassageService.None
                : ServiceAt(position, plan.Draws[leg].Drift[columns[position]], network.Legs[leg].Service);
        }
    }

    /// <summary>By position: the backlog before the first gaps are drawn.</summary>
    public double[] Start { get; }

    /// <summary>By the draw of a gap or a coin, and then by position.</summary>
    public PassageMove[][] Moves { get; }

    public PassageLine[] Lines { get; }

    /// <summary>By position: the logarithm of a station's weight at a backlog of 0. The arrivals' is 0.</summary>
    public Horizons[] Offsets { get; }

    /// <summary>By leg.</summary>
    public PassageService[] Services { get; }

    private PassageService ServiceAt(int position, double perTime, Law law)
    {
        int line = 0;
        while (Lines[line].End <= position)
        {
            line++;
        }

        double variance = law.Mean * perTime * (law.Mean * perTime) * law.Scv;
        return new(position, line, perTime, law.Mean, variance, Lead * Math.Sqrt(variance));
    }
}

/// <summary>One station's part of a <see cref="BacklogDraw"/>.</summary>
internal readonly record struct PassageMove(double Jump, double Drift);

/// <summary>Stations that share a softmax.</summary>
/// <param name="First">The position of the first.</param>
/// <param name="End">One past that of the last.</param>
/// <param name="Flow">Its customers for each arrival to the system.</param>
/// <param name="Sharpness">1 over the softmax's temperature.</param>
internal readonly record struct PassageLine(int First, int End, float Flow, Horizons Sharpness);

/// <summary>How a leg's services move their station's backlog.</summary>
/// <param name="Position">That of the station; negative if it has no backlog.</param>
/// <param name="Line">The number of its line.</param>
/// <param name="PerTime">The backlog that a unit of a server's time makes.</param>
/// <param name="Mean">The mean service time.</param>
/// <param name="Variance">That of the jump which a service makes.</param>
/// <param name="Lead">The jump about which the softmax is expanded.</param>
internal readonly record struct PassageService(
    int Position, int Line, double PerTime, double Mean, double Variance, double Lead)
{
    public static PassageService None => default(PassageService) with { Position = -1 };
}
