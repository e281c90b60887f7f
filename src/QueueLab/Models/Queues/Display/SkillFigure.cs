namespace QueueLab;

/// <summary>A lone queue with pools, as a diagram: its classes, each with arrows to the pools that serve it.</summary>
internal sealed class SkillFigure(Traffic traffic)
{
    private readonly Station station = traffic.System.Stations[0];
    private readonly int[] classes = [.. traffic.Stations[0].Classes];

    private QueueSystem System => traffic.System;

    /// <summary>Null without pools, or where it would be a tangle.</summary>
    public Figure? Draw(string heading)
    {
        if (station.Pools is [] || classes is [] || classes.Length + station.Pools.Length > FlowGraph.MostNodes)
        {
            return null;
        }

        FlowNode[] nodes = [.. classes.Select(ClassBox), .. station.Pools.Select(PoolBox)];
        FlowArrow[] arrows = [.. station.Pools.SelectMany(Skills)];
        return arrows.Length > FlowGraph.MostArrows
            ? null
            : FlowDiagram.Of($"{heading}: classes and the pools that serve them", new(nodes, arrows));
    }

    private static FlowNode Box(params string?[] parts)
    {
        string[] lines = [.. parts.OfType<string>()];
        return new(lines, string.Join(", ", lines), Fill: null, IsMarked: false);
    }

    private static string? SpeedOf(double speed) => speed == 1 ? null : $"speed {Digits.Of(speed, 3)}";

    private static FlowNode PoolBox(SkillPool pool) =>
        Box(pool.Name, LoadView.Servers(pool.Servers), SpeedOf(pool.Speed));

    private FlowNode ClassBox(int @class)
    {
        Source[] sources = [.. System.Sources.Where(source => source.Class == @class)];
        string unnamed = classes.Length > 1 ? "others" : "customers";
        var box = Box(
            System.Classes[@class] is { Length: > 0 } name ? name : unnamed,
            sources is [] ? null : NetworkFigure.Arrivals(System, sources),
            station.Find<WaitingChange>(@class) is { } change ? $"→ {change.To}" : null);
        return box with { IsCustomers = true };
    }

    /// <summary>Under a priority rule, a pool's arrows are numbered in the order that it tries them.</summary>
    private IEnumerable<FlowArrow> Skills(SkillPool pool, int place)
    {
        int Rank(int @class) => pool.Skills is []
            ? station.Priority[@class]
            : Array.FindIndex(pool.Skills, skill => skill.Class == System.Classes[@class]);

        int[] served = [.. classes.Where(k => pool.SpeedOn(System.Classes[k]) > 0).OrderBy(Rank)];
        foreach (var (turn, @class) in served.Index())
        {
            string?[] lines =
            [
                station.Discipline.NeedsClasses && served.Length > 1 ? $"priority {Digits.Count(turn + 1)}" : null,
                pool.Skills is [] ? null : SpeedOf(pool.Skills[Rank(@class)].Speed),
            ];
            yield return new(Array.IndexOf(classes, @class), classes.Length + place, [.. lines.OfType<string>()]);
        }
    }
}
