using System.Diagnostics;
using QueueLab.Benchmarks;

namespace QueueLab.Tests;

/// <summary>The benchmark program on real ranks.</summary>
public sealed class MpiTests : IDisposable
{
    private const string Mpich = "mpiexec.mpich";
    private const string OpenMpi = "mpiexec.openmpi";

    // Only a hang takes this long.
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(4);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    [SkippableTheory]
    [InlineData(Mpich, 3, "quick")]
    public async Task Every_rank_writes_the_bits_of_one_machine(string launcher, int ranks, string studies)
    {
        var job = await Launch(launcher, ranks, [studies, folder.FullName]);

        using var alone = Cluster.Join();
        string[] expected = ClusterProgram.Digests(studies, alone);
        Assert.True(job.ExitCode == 0, job.Errors);
        Assert.Equal(ranks, folder.GetFiles().Length);
        Assert.All(folder.GetFiles(), file => Assert.Equal(expected, File.ReadAllLines(file.FullName)));
    }

    [SkippableTheory]
    [Trait("Category", "Full")]
    [InlineData(Mpich, 1, "quick")]
    [InlineData(Mpich, 2, "quick")]
    [InlineData(Mpich, 5, "quick")]
    [InlineData(Mpich, 3, "all")]
    [InlineData(OpenMpi, 5, "quick")]
    [InlineData(OpenMpi, 3, "all")]
    public Task So_it_does_with_either_library_and_any_number(string launcher, int ranks, string studies) =>
        Every_rank_writes_the_bits_of_one_machine(launcher, ranks, studies);

    /// <summary>The study would take hours. Ten seconds is the promise, and it takes some two.</summary>
    [SkippableTheory]
    [Trait("Category", "Full")]
    [InlineData(Mpich, "dies", "BAD TERMINATION")]
    [InlineData(Mpich, "throws", "The last rank cannot go on.")]
    [InlineData(Mpich, "seed", "with seed 2")]
    [InlineData(Mpich, "leaves", "rank 2 has left the cluster")]
    [InlineData(Mpich, "freezes", "has not answered for 3 seconds")]
    [InlineData(OpenMpi, "dies", "signal 9")]
    [InlineData(OpenMpi, "throws", "The last rank cannot go on.")]
    [InlineData(OpenMpi, "seed", "with seed 2")]
    public async Task A_rank_that_goes_wrong_ends_the_job_with_a_message(string launcher, string how, string words)
    {
        var job = await Launch(launcher, ranks: 3, [how]);

        Assert.NotEqual(0, job.ExitCode);
        Assert.Contains(words, job.Output + job.Errors);
        Assert.InRange(job.SinceFirstLine.TotalSeconds, 0, 10);
    }

    [SkippableTheory]
    [Trait("Category", "Full")]
    [InlineData("missing.so", "no library for MPI 3 was found as missing.so")]
    [InlineData("libmpi.so.40", "The launcher started 2 ranks, but libmpi.so.40 sees 1")]
    public async Task A_library_that_does_not_suit_the_launcher_is_refused(string library, string words)
    {
        _ = Find(OpenMpi);

        var job = await Launch(Mpich, ranks: 2, ["quick", folder.FullName], library);

        Assert.NotEqual(0, job.ExitCode);
        Assert.Contains(words, job.Errors);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static string Find(string launcher)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "This machine cannot show it: the tests on real ranks are for Linux.");
        string found = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, launcher)).FirstOrDefault(File.Exists);
        Skip.If(found is null, $"{launcher} is not on PATH. Install Debian's mpich and openmpi-bin to test on real ranks.");
        return found;
    }

    private static async Task<Job> Launch(string launcher, int ranks, string[] command, string library = "")
    {
        // Open MPI must be told that ranks may outnumber cores, and may run as root.
        string[] options = launcher == OpenMpi ? ["--oversubscribe", "--allow-run-as-root"] : [];
        string[] program = ["dotnet", typeof(ClusterProgram).Assembly.Location, "cluster", .. command];
        var start = new ProcessStartInfo(Find(launcher), [.. options, "-n", $"{ranks}", .. program])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
            Environment = { [Launcher.LibraryVariable] = library },
        };
        using var process = Process.Start(start);
        using var hang = new CancellationTokenSource(Hang);
        using var ending = hang.Token.Register(() => process.Kill(entireProcessTree: true));
        var errors = process.StandardError.ReadToEndAsync();
        string first = await process.StandardOutput.ReadLineAsync();
        var sinceFirstLine = Stopwatch.StartNew();
        string rest = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new(process.ExitCode, $"{first}\n{rest}", await errors, sinceFirstLine.Elapsed);
    }

    private sealed record Job(int ExitCode, string Output, string Errors, TimeSpan SinceFirstLine);
}
