using System.Diagnostics;
using System.Globalization;

namespace QueueLab.Benchmarks;

/// <summary>Another simulator, as a program that takes "WORKLOAD CUSTOMERS" and prints its CPU seconds as its fourth word.</summary>
internal sealed class Peer(string program)
{
    /// <summary>Compiles the C source that QUEUELAB_BASELINE names, or gives null if it is not set.</summary>
    public static Peer CompileBaseline()
    {
        if (Environment.GetEnvironmentVariable("QUEUELAB_BASELINE") is not { Length: > 0 } source)
        {
            return null;
        }

        string program = Path.Combine(AppContext.BaseDirectory, "baseline");
        Output("gcc", "-O3", "-march=native", "-o", program, source, "-lm");
        return new(program);
    }

    public double Seconds(string workload, double customers) =>
        double.Parse(Output(program, workload, customers.ToString(CultureInfo.InvariantCulture)).Split(' ')[3], CultureInfo.InvariantCulture);

    private static string Output(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} ended with code {process.ExitCode}.");
    }
}
