namespace QueueLab;

/// <summary>
/// The chance that a block still works at a time. It asks about each part or standby at most once on any path, as a binary
/// decision diagram (Bryant 1986), so shared parts are counted rightly. One thread uses it at a time.
/// </summary>
internal sealed class SystemSurvival
{
    private const int Fails = 0, Works = 1;
    private const int MostUnits = 1000, MostSteps = 200_000, MostInTurn = 16;
    private const double MostCost = 2e6;

    private readonly Diagram diagram;
    private readonly List<Func<double, double>> units = [];
    private readonly List<Decision> decisions = [new(int.MaxValue, Fails, Fails), new(int.MaxValue, Works, Works)];
    private readonly Dictionary<Decision, int> numbers = [];
    private readonly Dictionary<(int, int, int), int> choices = [];
    private readonly Dictionary<int, int> built = [];
    private readonly int root;
    private readonly int[] needed;
    private readonly double[] alive, chances;
    private bool gaveUp;

    private SystemSurvival(Diagram diagram, int place)
    {
        this.diagram = diagram;
        root = Build(place);
        (needed, alive, chances) = (Reachable(), new double[units.Count], new double[decisions.Count]);
        chances[Works] = 1;
        Cost += 4 * needed.Length;
    }

    /// <summary>About how many nanoseconds <see cref="At"/> takes.</summary>
    public double Cost { get; private set; }

    /// <summary>Null if the block is too large, or holds a standby whose survival has no formula.</summary>
    public static SystemSurvival? Of(Diagram diagram, int place) =>
        new SystemSurvival(diagram, place) is { gaveUp: false, Cost: <= MostCost } survival ? survival : null;

    public double At(double time)
    {
        for (int unit = 0; unit < alive.Length; unit++)
        {
            alive[unit] = units[unit](time);
        }

        foreach (int number in needed)
        {
            var (unit, ifAlive, ifDead) = decisions[number];
            chances[number] = alive[unit] * chances[ifAlive] + (1 - alive[unit]) * chances[ifDead];
        }

        return chances[root];
    }

    private int Build(int place)
    {
        if (gaveUp || built.ContainsKey(place))
        {
            return built.GetValueOrDefault(place);
        }

        var element = diagram.Elements[place];
        return built[place] = element.Life is { } life ? Unit(life.ExactSurvival, life.SurvivalCost)
            : element.IsStandby ? Standby(element)
            : AtLeast((int)element.Number, Array.ConvertAll(element.Inputs, Build));
    }

    private int Standby(Element standby)
    {
        if (standby.Number == 0 || standby.Inputs.Length == 1)
        {
            return Build(standby.Inputs[0]);
        }

        gaveUp |= standby.Inputs.Length > MostInTurn ||
            !standby.Inputs.All(input => diagram.Uses(input) == 1 && diagram.Elements[input].Life is { IsExponential: true });
        double[] rates = gaveUp ? [] : Array.ConvertAll(standby.Inputs, input => 1 / diagram.Elements[input].Life!.Mean);
        return Unit(time => ExponentialStandby.Survival(rates, standby.Number, time), 300 * rates.Length * rates.Length);
    }

    private int Unit(Func<double, double> survival, double cost)
    {
        units.Add(survival);
        (Cost, gaveUp) = (Cost + cost, gaveUp || units.Count > MostUnits);
        return Number(new(units.Count - 1, Works, Fails));
    }

    private int AtLeast(int k, int[] inputs)
    {
        // For each count, whether that many of the inputs from here on work. Only counts that can still matter are kept up.
        int[] enough = [Works, .. new int[k]];
        for (int i = inputs.Length - 1; i >= 0 && !gaveUp; i--)
        {
            for (int count = Math.Min(k, inputs.Length - i); count >= Math.Max(1, k - i); count--)
            {
                enough[count] = Choose(inputs[i], enough[count - 1], enough[count]);
            }
        }

        return enough[k];
    }

    /// <summary>The decision that is one or another, as a condition holds or not.</summary>
    private int Choose(int condition, int then, int otherwise)
    {
        gaveUp |= choices.Count > MostSteps;
        if (gaveUp || condition is Works or Fails || then == otherwise)
        {
            return condition == Works ? then : otherwise;
        }

        if (!choices.TryGetValue((condition, then, otherwise), out int number))
        {
            int unit = Math.Min(decisions[condition].Unit, Math.Min(decisions[then].Unit, decisions[otherwise].Unit));
            int Given(int from, bool isAlive) => decisions[from].Unit != unit ? from : isAlive ? decisions[from].IfAlive : decisions[from].IfDead;
            int Branch(bool isAlive) => Choose(Given(condition, isAlive), Given(then, isAlive), Given(otherwise, isAlive));
            choices[(condition, then, otherwise)] = number = Number(new(unit, Branch(true), Branch(false)));
        }

        return number;
    }

    private int Number(Decision decision)
    {
        if (decision.IfAlive != decision.IfDead && numbers.TryAdd(decision, decisions.Count))
        {
            decisions.Add(decision);
        }

        return decision.IfAlive == decision.IfDead ? decision.IfAlive : numbers[decision];
    }

    /// <summary>The decisions that the root leads to, each after those that it leads to.</summary>
    private int[] Reachable()
    {
        bool[] reached = new bool[decisions.Count];
        reached[root] = true;
        for (int number = root; number > Works; number--)
        {
            reached[decisions[number].IfAlive] |= reached[number];
            reached[decisions[number].IfDead] |= reached[number];
        }

        return [.. Enumerable.Range(Works + 1, decisions.Count - Works - 1).Where(number => reached[number])];
    }

    private readonly record struct Decision(int Unit, int IfAlive, int IfDead);
}
