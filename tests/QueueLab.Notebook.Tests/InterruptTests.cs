using System.Diagnostics;
using System.Globalization;

namespace QueueLab.Notebook.Tests;

[Collection(nameof(Packages))]
public class InterruptTests(Packages packages)
{
    [SkippableFact]
    public async Task A_short_run_shows_no_bar()
    {
        var (failure, outputs, bars) = await (await packages.KernelAsync()).RunAsync("""
            var clock = System.Diagnostics.Stopwatch.StartNew();
            desk.Simulate(Measure.Wait).Customers(1e5).Run();
            (clock.Elapsed.TotalSeconds < 1).ToString()
            """);

        Assert.Null(failure);
        Skip.If(outputs.OfType<Runner.Shown>().Last().Forms["text/plain"] == "False", "The machine is too busy for a short run.");
        Assert.Equal(0, bars);
    }

    [Fact]
    public async Task A_long_run_shows_a_throttled_bar_and_leaves_nothing()
    {
        var clock = Stopwatch.StartNew();
        var (failure, outputs, bars) = await (await packages.KernelAsync()).RunAsync(
            "desk.Simulate(Measure.Wait).Customers(1e13).Run(new System.Threading.CancellationTokenSource(4000).Token);");

        Assert.Null(failure);
        Assert.InRange(bars, 1, 4 * clock.Elapsed.TotalSeconds);
        Assert.Empty(outputs);
    }

    [Fact]
    public async Task Cancel_ends_the_runs_of_a_cell_and_keeps_the_variables()
    {
        var kernel = await packages.KernelAsync();

        await AssertStopsAsync(kernel, kernel.Cancel);
    }

    [SkippableFact]
    public async Task Under_Jupyter_SIGINT_ends_the_runs_and_keeps_the_kernel()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGINT to send.");

        // Over stdio the kernel has no handler of its own, so this stands for the one that it has under Jupyter.
        const string ShutDown = """
            using System.Runtime.InteropServices;
            var host = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Environment.Exit(1));
            """;
        using var kernel = await Session.StartAsync(packages.UserFolder, ShutDown, start =>
        {
            start.Environment["JPY_PARENT_PID"] = "1";
            if (IgnoresSigint())
            {
                start.ArgumentList.Insert(0, start.FileName);
                start.ArgumentList.Insert(0, "--default-signal=INT");
                start.FileName = "env";
            }
        });
        string id = await kernel.ShowAsync("Environment.ProcessId.ToString()", "text/plain");

        // The second shows that the handler stays.
        for (int i = 0; i < 2; i++)
        {
            await AssertStopsAsync(kernel, () => Process.Start("sh", ["-c", $"kill -INT {id}"]).Dispose());
        }
    }

    private static async Task AssertStopsAsync(Session kernel, Action stop)
    {
        await kernel.ShowAsync("var ended = new System.Threading.Tasks.TaskCompletionSource<long>();");

        var (failure, outputs, _) = await kernel.RunAsync(
            "ended.SetResult(Enumerable.Range(1, 2).Max(seed => desk.Simulate(Measure.Wait).Customers(1e10).Threads(1).Seed(seed).Run().Customers));", stop);

        // The kernel says "cancelled" without waiting, so only the count shows that the work stopped.
        Assert.Contains("cancelled", failure);
        Assert.Empty(outputs);
        Assert.InRange(long.Parse(await kernel.ShowAsync("(await ended.Task).ToString()", "text/plain"), CultureInfo.InvariantCulture), 1, 9e9);
        Assert.Contains("M/M/1 queue", await kernel.ShowAsync("desk"));
    }

    // What a script starts in the background ignores SIGINT, and so do its children.
    private static bool IgnoresSigint() => OperatingSystem.IsLinux()
        && (Convert.ToUInt64(File.ReadLines("/proc/self/status").First(line => line.StartsWith("SigIgn:", StringComparison.Ordinal))[7..].Trim(), 16) & 2) != 0;
}
