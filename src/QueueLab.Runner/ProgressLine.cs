using System.Diagnostics;

namespace QueueLab.Runner;

/// <summary>One notebook's line of progress. A terminal is told which cell is running; a log gets a dot for each.</summary>
internal sealed class ProgressLine
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly string name;

    public ProgressLine(string name) => Console.Write($"{this.name = name} ");

    public void Show(int cell, int cells) => Console.Write(Console.IsOutputRedirected ? "." : $"\r{name} cell {cell} of {cells}");

    public void End(string page) => Console.WriteLine(FormattableString.Invariant($" {clock.Elapsed.TotalSeconds:F0} s, {page}"));
}
