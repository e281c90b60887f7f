namespace QueueLab;

/// <summary>Boxes and arrows, as yet without places.</summary>
internal sealed record FlowGraph(FlowNode[] Nodes, FlowArrow[] Arrows);

/// <param name="Lines">A heading, then up to three short lines.</param>
/// <param name="Note">What to tell a reader who points at it.</param>
/// <param name="Fill">How full to draw its gauge, from 0 to 1; null for none.</param>
/// <param name="IsMarked">Whether it stands out.</param>
internal sealed record FlowNode(string[] Lines, string Note, double? Fill, bool IsMarked);

/// <summary>An arrow between two nodes, by their numbers. A null end lies outside.</summary>
internal sealed record FlowArrow(int? From, int? To, string Label);
