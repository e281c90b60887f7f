using System.Text.Json;
using System.Xml.Linq;

namespace QueueLab.Notebook.Tests;

/// <summary>
/// Runs build.cs once, which packs in a folder of its own and runs every notebook, and one from outside the checkout.
/// Then offers the packages to a user's folder, and to one kernel there.
/// </summary>
public sealed class Packages : IAsyncLifetime
{
    public const string Version = "0.1.0";
    public const string Reference = $"#r \"nuget: QueueLab.Interactive, {Version}\"";

    private readonly DirectoryInfo temporary = Directory.CreateTempSubdirectory("queuelab-");
    private Task<Session>? shared;

    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    public static string Feed => Path.Combine(Root, "artifacts", "packages");

    /// <summary>Outside the checkout, with a NuGet.config as the manual gives it.</summary>
    public string UserFolder => temporary.CreateSubdirectory("my queues").FullName;

    /// <summary>Where the notebooks were written.</summary>
    public string Written => temporary.CreateSubdirectory("written").FullName;

    public static void WriteNotebook(string path, params string[] cells) => File.WriteAllText(path, JsonSerializer.Serialize(new
    {
        cells = cells.Select(source => new { cell_type = "code", metadata = new { }, source }),
        nbformat = 4,
    }));

    public async Task InitializeAsync()
    {
        string outside = temporary.CreateSubdirectory("no config").FullName;
        File.WriteAllText(Path.Combine(outside, "mean.txt"), "7");
        WriteNotebook(Path.Combine(outside, "outside.ipynb"), Reference, """Dist.Exponential(mean: int.Parse(System.IO.File.ReadAllText("mean.txt")))""");
        string[] notebooks = [Path.Combine(Root, "notebooks"), "outside.ipynb"];
        (await Command.RunAsync(outside, "dotnet", ["run", Path.Combine(Root, "build.cs"), "--", .. notebooks, "--output", Written])).Passed();

        new XElement("configuration", new XElement("packageSources", new XElement("add", new XAttribute("key", "queuelab"), new XAttribute("value", Feed))))
            .Save(Path.Combine(UserFolder, "NuGet.config"));
    }

    /// <summary>For the tests that leave a kernel as they found it.</summary>
    internal Task<Session> KernelAsync() => shared ??= Session.StartAsync(UserFolder);

    public async Task DisposeAsync()
    {
        if (shared is { IsCompletedSuccessfully: true })
        {
            (await shared).Dispose();
        }

        temporary.Delete(recursive: true);
    }

    private static string FindRoot(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "build.cs")) ? folder.FullName : FindRoot(folder.Parent!);
}

[CollectionDefinition(nameof(Packages))]
public sealed class PackagesDefinition : ICollectionFixture<Packages>;
