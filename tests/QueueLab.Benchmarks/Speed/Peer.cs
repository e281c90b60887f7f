using System.Diagnostics;
using System.Globalization;

namespace QueueLab.Benchmarks;

/// <summary>Another simulator, as a command that takes "WORKLOAD CUSTOMERS" and prints its CPU seconds as its fourth word.</summary>
internal sealed class Peer(params string[] command)
{
    /// <summary>This program, started afresh.</summary>
    public static Peer FirstCall { get; } = new("dotnet", typeof(Peer).Assembly.Location, "first");

    /// <summary>Compiles the C source that QUEUELAB_BASELINE names, or gives null if it is not set.</summary>
    public static Peer Baseline() => Build("QUEUELAB_BASELINE", (source, program) => ["gcc", "-O3", "-march=native", "-o", program, source, "-lm"]);

    /// <summary>Builds the one-file Sim# program that QUEUELAB_SIMSHARP names, or gives null if it is not set.</summary>
    public static Peer SimSharp() =>
        Build("QUEUELAB_SIMSHARP", (source, program) => ["dotnet", "build", source, "-c", "Release", "-o", Path.GetDirectoryName(program)]);

    /// <summary>The script that QUEUELAB_SIMPY names, on the interpreter that QUEUELAB_PYTHON names, or null if there is no script.</summary>
    public static Peer SimPy() => Variable("QUEUELAB_SIMPY") is { } script ? new(Variable("QUEUELAB_PYTHON") ?? "python3", script) : null;

    public static string Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    public double Seconds(string workload, double customers) =>
        double.Parse(Output([.. command, workload, customers.ToString(CultureInfo.InvariantCulture)]).Split(' ')[3], CultureInfo.InvariantCulture);

    /// <summary>A variable may also name the program itself, already built.</summary>
    private static Peer Build(string variable, Func<string, string, string[]> compile)
    {
        string source = Variable(variable);
        if (Path.GetExtension(source) is not (".c" or ".cs"))
        {
            return source is null ? null : new(source);
        }

        string folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, variable)).FullName;
        string program = Path.Combine(folder, Path.GetFileNameWithoutExtension(source));
        Output(compile(source, program));
        return new(program);
    }

    private static string Output(string[] words)
    {
        using var process = Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true });
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{words[0]} ended with code {process.ExitCode}.");
    }
}
