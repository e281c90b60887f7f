namespace QueueLab;

/// <summary>Settings for the whole notebook.</summary>
public static class NotebookOptions
{
    /// <summary>
    /// Whether a cell that ends in a Plotly.NET chart, such as <c>curve.Plot()</c>, is drawn by Plotly.NET.Interactive, which fetches
    /// plotly.js from the internet and shows nothing without it. The default is false. Results and reports always draw offline.
    /// </summary>
    public static bool UsePlotlyInteractive { get; set; }
}
