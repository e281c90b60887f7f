using System.IO.Compression;

namespace QueueLab.Notebook.Tests;

[Collection(nameof(Packages))]
public class PackageTests(Packages packages)
{
    [Fact]
    public async Task A_program_outside_the_checkout_runs_the_main_job()
    {
        File.WriteAllText(Path.Combine(packages.UserFolder, "desk.cs"), $"""
            #:package QueueLab.Reports@{Packages.Version}
            #:property PublishAot=false
            using QueueLab;

            var rate = new Parameter("arrival rate", 0.8);
            var desk = Model.Queue().ArrivalRate(rate).Service(Dist.Exponential(mean: 1));
            var curve = desk.Curve(Measure.Wait).Over(rate, 0.5, 0.95).Run();
            Console.WriteLine(curve);
            Console.WriteLine("Wait at 0.9: " + Math.Round(curve.At(0.9).Value));
            Report.Titled("Desk").Add(curve).Add(curve.Plot()).Save("desk.html");
            """);

        string output = (await Command.RunAsync(packages.UserFolder, "dotnet", "run", "desk.cs")).Passed();

        Assert.Contains("Wait against arrival rate, M/M/1 queue", output);
        Assert.Contains("Wait at 0.9: 9", output);
        Assert.Contains("<queuelab-chart", File.ReadAllText(Path.Combine(packages.UserFolder, "desk.html")));
    }

    [Theory]
    [InlineData("QueueLab.Reports", "QueueLab")]
    [InlineData("QueueLab.Interactive", "QueueLab.Reports")]
    public void Packages_that_share_internals_pin_each_other(string package, string dependency)
    {
        using var archive = ZipFile.OpenRead(Path.Combine(Packages.Feed, $"{package}.{Packages.Version}.nupkg"));
        using var manifest = new StreamReader(archive.GetEntry($"{package}.nuspec")!.Open());

        Assert.Contains($"id=\"{dependency}\" version=\"[{Packages.Version}]\"", manifest.ReadToEnd());
    }
}
