using System.Diagnostics;

namespace QueueLab.Notebook.Tests;

/// <summary>A program that has run to its end.</summary>
public sealed record Command(int ExitCode, string Output)
{
    /// <summary>Only guards against a hang.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(10);

    public static Task<Command> RunAsync(string folder, string program, params string[] arguments) =>
        RunAsync(new(program, arguments) { WorkingDirectory = folder });

    public static async Task<Command> RunAsync(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);

        // A build server that outlives the command would hold its output open.
        (start.Environment["MSBUILDDISABLENODEREUSE"], start.Environment["UseSharedCompilation"]) = ("1", "false");
        using var process = Process.Start(start)!;
        try
        {
            string[] output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()).WaitAsync(Patience);
            await process.WaitForExitAsync().WaitAsync(Patience);
            return new(process.ExitCode, string.Concat(output));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public string Passed()
    {
        Assert.True(ExitCode == 0, Output);
        return Output;
    }
}
