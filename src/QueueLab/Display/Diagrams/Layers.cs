namespace QueueLab;

/// <summary>A place in a layer: a node, an arrow's end outside, or a point that a long arrow passes through.</summary>
internal sealed class Slot(int layer, int? node = null)
{
    public int Layer => layer;

    public int? Node => node;

    /// <summary>Its neighbours in the layer before, one for each arrow.</summary>
    public List<Slot> Before { get; } = [];

    public List<Slot> After { get; } = [];

    /// <summary>The distance of its middle from the axis of the flow.</summary>
    public double Across { get; set; }
}

/// <summary>Puts a graph's nodes in layers along the flow, and orders each layer so that few arrows cross. This is Sugiyama's scheme.</summary>
internal sealed class Layers
{
    private const int Sweeps = 4;

    public Layers(FlowGraph graph)
    {
        int[] depths = Depths(graph);
        Nodes = [.. depths.Select((depth, i) => new Slot(depth, i))];
        Paths = [.. graph.Arrows.Select(arrow => Path(
            arrow.From is { } from ? Nodes[from] : new(depths[arrow.To!.Value] - 1), arrow.To is { } to ? Nodes[to] : new(depths[arrow.From!.Value] + 1)))];
        All = [.. Nodes.Union(Paths.SelectMany(path => path)).GroupBy(slot => slot.Layer).OrderBy(layer => layer.Key).Select(layer => layer.ToArray())];
    }

    public Slot[] Nodes { get; }

    /// <summary>For each arrow, a slot in every layer from its tail to its head. A loop has only one.</summary>
    public Slot[][] Paths { get; }

    public Slot[][] All { get; }

    /// <summary>Sweeps to and fro, drawing each slot towards its neighbours in the layer just placed.</summary>
    /// <param name="breadth">The room that a slot needs across the flow.</param>
    public void Arrange(Func<Slot, double> breadth)
    {
        Array.ForEach(All, layer => Place(layer, _ => [], breadth));
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Array.ForEach([.. All.Reverse()], layer => Place(layer, slot => slot.After, breadth));
            Array.ForEach(All, layer => Place(layer, slot => slot.Before, breadth));
        }
    }

    /// <summary>Slots that would overlap are packed together. Nodes outweigh the rest, so that a line of them stays straight.</summary>
    private static void Place(Slot[] layer, Func<Slot, List<Slot>> neighbours, Func<Slot, double> breadth)
    {
        static double Weight(Slot slot) => slot.Node is null ? 1e-3 : 1;
        static double Mean(IEnumerable<Slot> slots, Func<Slot, double> of) => slots.Sum(slot => Weight(slot) * of(slot)) / slots.Sum(Weight);

        var wishes = layer.ToDictionary(slot => slot, slot => neighbours(slot) is [_, ..] near ? Mean(near, other => other.Across) : slot.Across);
        Stack<Slot[]> packs = [];
        foreach (var next in layer.OrderBy(slot => Math.Round(wishes[slot] / 8)).ThenBy(slot => slot.Across).ToArray())
        {
            Slot[] pack = [next];
            next.Across = wishes[next];
            while (packs.TryPeek(out var last) && pack[0].Across - last[^1].Across < (breadth(last[^1]) + breadth(pack[0])) / 2)
            {
                pack = [.. packs.Pop(), .. pack];
                for (int i = 1; i < pack.Length; i++)
                {
                    pack[i].Across = pack[i - 1].Across + (breadth(pack[i - 1]) + breadth(pack[i])) / 2;
                }

                double shift = Mean(pack, slot => wishes[slot] - slot.Across);
                Array.ForEach(pack, slot => slot.Across += shift);
            }

            packs.Push(pack);
        }
    }

    /// <summary>The longest way to each node, leaving out the arrows that close a loop.</summary>
    private static int[] Depths(FlowGraph graph)
    {
        var next = graph.Arrows.Where(arrow => arrow.To is not null).ToLookup(arrow => arrow.From, arrow => arrow.To!.Value);
        HashSet<int> seen = [];
        List<int> order = [];
        void Visit(int node)
        {
            if (seen.Add(node))
            {
                next[node].ToList().ForEach(Visit);
                order.Insert(0, node);
            }
        }

        next[null].Concat(Enumerable.Range(0, graph.Nodes.Length)).ToList().ForEach(Visit);
        int[] depths = new int[graph.Nodes.Length];
        foreach (var (i, node) in order.Index())
        {
            depths[node] = order.Take(i).Where(earlier => next[earlier].Contains(node)).Select(earlier => depths[earlier] + 1).DefaultIfEmpty().Max();
        }

        return depths;
    }

    private static Slot[] Path(Slot tail, Slot head)
    {
        if (tail.Layer >= head.Layer)
        {
            return tail == head ? [tail] : [.. Path(head, tail).Reverse()];
        }

        Slot[] path = [tail, .. Enumerable.Range(tail.Layer + 1, head.Layer - tail.Layer - 1).Select(layer => new Slot(layer)), head];
        foreach (var (earlier, later) in path.Zip(path.Skip(1)))
        {
            earlier.After.Add(later);
            later.Before.Add(earlier);
        }

        return path;
    }
}
