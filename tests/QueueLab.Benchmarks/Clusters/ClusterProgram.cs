using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using static QueueLab.Benchmarks.Stopwatches;

namespace QueueLab.Benchmarks;

/// <summary>What a launcher starts, for the tests on real ranks and for the manual's figures.</summary>
internal static class ClusterProgram
{
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(0.8).ServiceRate(1).Discipline(Discipline.ShortestFirst);

    /// <summary>Gives the exit code.</summary>
    public static int Run(string[] words)
    {
        using var cluster = words is ["freezes"] ? Cluster.Join(longestSilence: TimeSpan.FromSeconds(3)) : Cluster.Join();
        switch (words)
        {
            case ["quick" or "all", var folder] when Directory.Exists(folder):
                // A launcher mixes the ranks' output, even within a line.
                File.WriteAllLines(Path.Combine(folder, $"{cluster.Rank}.txt"), Digests(words[0], cluster));
                return 0;
            case ["dies" or "freezes" or "throws" or "seed" or "leaves"]:
                GoWrong(words[0], cluster);
                return 0;
            case ["speed", var name] when ClusterTable.Studies.TryGetValue(name, out var study):
                double seconds = Seconds(() => study(cluster));
                Console.Write(cluster.IsFirst ? $"{name} on {cluster.Size}: {seconds:F1} s\n" : "");
                return 0;
            default:
                Console.Error.WriteLine(
                    "Usage: cluster quick FOLDER | all FOLDER | dies | freezes | throws | seed | leaves | shares | speed " +
                    string.Join('|', ClusterTable.Studies.Keys));
                return 2;
        }
    }

    /// <summary>Of the quick studies, or of all.</summary>
    public static string[] Digests(string which, Cluster cluster) =>
        [.. (which == "quick" ? ClusterStudies.Quick : ClusterStudies.All.Keys).Select(study => Digest(study, cluster))];

    private static string Digest(string study, Cluster cluster)
    {
        byte[] bits = Encoding.UTF8.GetBytes(ClusterStudies.Bits(ClusterStudies.All[study](cluster)));
        return $"{study}: {Convert.ToHexString(SHA256.HashData(bits))}";
    }

    /// <summary>The last rank spoils a study that would take hours.</summary>
    private static void GoWrong(string how, Cluster cluster)
    {
        bool isLast = cluster.Rank == cluster.Size - 1;
        long started = Stopwatch.GetTimestamp();
        void Spoil()
        {
            if (!isLast || Stopwatch.GetElapsedTime(started).TotalSeconds < 1)
            {
                return;
            }

            string signal = how switch
            {
                "dies" => "-KILL",
                "freezes" => "-STOP",
                _ => throw new FormatException("The last rank cannot go on."),
            };
            Process.Start("kill", [signal, $"{Environment.ProcessId}"]).WaitForExit();
        }

        var spoilt = Model.Custom(run =>
        {
            Spoil();
            return run.Draw(Dist.Uniform(0, 1));
        });

        // A test times the job's end from this line.
        Console.WriteLine("Starting.");
        _ = how switch
        {
            "seed" => Desk.Simulate(Measure.Wait).Customers(1e12).Seed(isLast ? 2 : 1).On(cluster).Run(),
            "leaves" => isLast ? null : Desk.Simulate(Measure.Wait).Customers(1e12).On(cluster).Run(),
            _ => spoilt.Simulate(Measure.Output).Replications(2e9).On(cluster).Run(),
        };
    }
}
