using System.Runtime.Intrinsics;

namespace QueueLab;

/// <summary>Adds to a run's controls, one after another.</summary>
internal ref struct ControlWriter(Span<double> controls)
{
    private readonly Span<double> controls = controls;
    private int next;

    public void Add(double value) => controls[next++] += value;

    /// <summary>Adds the first so many values.</summary>
    public void Add(Vector256<double> values, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Add(values[i]);
        }
    }
}
