using System.Diagnostics;
using System.Globalization;

namespace QueueLab.Benchmarks;

/// <summary>Another simulator, as a program that takes "WORKLOAD CUSTOMERS" and prints its CPU seconds as its fourth word.</summary>
internal sealed class Peer(string program)
{
    /// <summary>Compiles the C source that QUEUELAB_BASELINE names, or gives null if it is not set.</summary>
    public static Peer Baseline() => Build("QUEUELAB_BASELINE", (source, program) => Output("gcc", "-O3", "-march=native", "-o", program, source, "-lm"));

    /// <summary>Builds the one-file Sim# program that QUEUELAB_SIMSHARP names, or gives null if it is not set.</summary>
    public static Peer SimSharp() => Build("QUEUELAB_SIMSHARP", (source, program) => Output("dotnet", "build", source, "-c", "Release", "-o", Path.GetDirectoryName(program)));

    public double Seconds(string workload, double customers) =>
        double.Parse(Output(program, workload, customers.ToString(CultureInfo.InvariantCulture)).Split(' ')[3], CultureInfo.InvariantCulture);

    private static Peer Build(string variable, Action<string, string> compile)
    {
        if (Environment.GetEnvironmentVariable(variable) is not { Length: > 0 } source)
        {
            return null;
        }

        string folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, variable)).FullName;
        string program = Path.Combine(folder, Path.GetFileNameWithoutExtension(source));
        compile(source, program);
        return new(program);
    }

    private static string Output(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} ended with code {process.ExitCode}.");
    }
}
