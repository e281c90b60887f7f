using System.Text.Json.Nodes;
using QueueLab.Runner;

namespace QueueLab.Notebook.Tests;

[Collection(nameof(Packages))]
public class RunnerTests(Packages packages)
{
    [Theory]
    [InlineData("01-getting-started", "Getting started with QueueLab")]
    [InlineData("02-call-centre", "A call centre's day")]
    [InlineData("03-production-line", "A production line")]
    public void A_notebook_runs_whole_and_tells_nothing_of_the_machine(string name, string heading)
    {
        string path = Path.Combine(packages.Written, name + ".ipynb");
        var code = CodeCells(path);
        string[] outputs =
            [.. code.SelectMany(cell => cell["outputs"]!.AsArray()).Select(output => (string?)output!["data"]?["text/html"]).OfType<string>()];

        Assert.Equal(Enumerable.Range(1, code.Length), code.Select(cell => (int)cell["execution_count"]!));
        Assert.Single(outputs, html => html.Contains("customElements.define"));
        Assert.All(outputs.Skip(2), html => Assert.StartsWith("<div class=\"ql ", html));
        Assert.All([Packages.Root, ".nuget", "<progress", "Warning:"], unwanted => Assert.DoesNotContain(unwanted, File.ReadAllText(path)));
        Assert.Contains($">{heading}</h1>", File.ReadAllText(Path.ChangeExtension(path, ".html")));
    }

    /// <summary>These may show warnings on purpose: the papers' runs start empty, and the log is messy.</summary>
    [Theory]
    [InlineData("04-near-saturation")]
    [InlineData("05-which-study")]
    [InlineData("06-from-log-to-report")]
    [InlineData("07-martingale-controls")]
    [InlineData("08-cheng-kleijnen-1995")]
    [InlineData("09-cheng-kleijnen-1999")]
    [InlineData("10-cheng-kleijnen-melas")]
    [InlineData("11-arsham-kljajic")]
    [InlineData("12-ahmed-alkhamis")]
    public void A_later_notebook_runs_whole_and_dumps_no_object(string name)
    {
        string path = Path.Combine(packages.Written, name + ".ipynb");
        var code = CodeCells(path);

        Assert.Equal(Enumerable.Range(1, code.Length), code.Select(cell => (int)cell["execution_count"]!));
        Assert.All([Packages.Root, ".nuget", "<progress", "dni-treeview", "Only the first"],
            unwanted => Assert.DoesNotContain(unwanted, File.ReadAllText(path)));
    }

    [Fact]
    public void The_production_line_shows_its_deadlock()
    {
        Assert.Contains("deadlocked", File.ReadAllText(Path.Combine(packages.Written, "03-production-line.html")));
    }

    [Fact]
    public void A_notebook_outside_the_checkout_finds_the_packages_and_its_own_files()
    {
        string page = File.ReadAllText(Path.Combine(packages.Written, "outside.html"));

        Assert.Contains("Exponential(mean: 7)", page);
        Assert.DoesNotContain(Packages.Root, page);
    }

    [Theory]
    [InlineData("throw new Exception(\"out of coffee\");", "600", "out of coffee")]
    [InlineData("while (true) { System.Threading.Thread.Sleep(100); }", "3", "did not end within 3 seconds")]
    [InlineData("Environment.Exit(0);", "600", "The kernel ended")]
    public async Task A_failing_cell_is_named_and_ends_the_run(string code, string timeout, string reason)
    {
        string path = Path.Combine(packages.UserFolder, "failing.ipynb");
        Packages.WriteNotebook(path, "", code, "1 + 1");

        var run = await RunAsync(path, "--timeout", timeout, "--in-place");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains($"failing.ipynb failed at cell 2, which starts: {code}", run.Output);
        Assert.Contains(reason, run.Output);
        var cells = CodeCells(Path.Combine(packages.Written, "failing.ipynb"));
        Assert.Contains(reason, (string?)cells[1]["outputs"]![0]!["evalue"]);
        Assert.Null(cells[2]["execution_count"]);
        Assert.DoesNotContain("outputs", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("no notebook at \"missing.ipynb\"", "missing.ipynb")]
    [InlineData("LICENSE\" is not a notebook", "LICENSE")]
    [InlineData("--timeout is \"NaN\"", "notebooks", "--timeout", "NaN")]
    [InlineData("--timeout has no value", "notebooks", "--timeout")]
    [InlineData("--fast is not an option", "notebooks", "--fast")]
    public async Task Bad_arguments_are_refused(string message, params string[] arguments)
    {
        var run = await RunAsync(arguments);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Output);
    }

    [Fact]
    public async Task An_F_sharp_notebook_shows_its_results_and_is_saved_in_place_with_small_outputs()
    {
        string path = Path.Combine(packages.UserFolder, "fsharp.ipynb");
        Packages.WriteNotebook(
            path, Packages.Reference, "open QueueLab\nModel.Kendall(\"M/M/1\").ArrivalRate(0.5).ServiceRate(1.0).Until(9.0).Trace()");
        var notebook = JsonNode.Parse(File.ReadAllText(path))!;
        notebook["metadata"] = JsonNode.Parse("""{ "kernelspec": { "name": ".net-fsharp" } }""");
        File.WriteAllText(path, notebook.ToJsonString());

        (await RunAsync(path, "--in-place")).Passed();

        Assert.Contains("<queuelab-chart ", File.ReadAllText(Path.Combine(packages.Written, "fsharp.html")));
        Assert.Matches("(?s)<img [^>]*image/svg.*<table>", (string?)CodeCells(path)[1]["outputs"]![0]!["data"]!["text/html"]);
        Assert.DoesNotMatch("<script|<style|queuelab-chart", File.ReadAllText(path));
        Assert.InRange(new FileInfo(path).Length, 0, 50_000);
    }

    [Fact]
    public void Printed_text_is_joined_and_loses_the_machine_s_folders()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var outputs = new CellOutputs(packages.UserFolder);
        foreach (string text in new[] { $"{packages.UserFolder}/a.csv ", $"{home}/b.csv" })
        {
            outputs.Add("StandardOutputValueProduced",
                new JsonObject { ["formattedValues"] = new JsonArray(new JsonObject { ["mimeType"] = "text/plain", ["value"] = text }) });
        }

        Assert.Equal([new Printed("stdout", "./a.csv ~/b.csv")], outputs.All);
    }

    private static JsonNode[] CodeCells(string path) =>
        [.. JsonNode.Parse(File.ReadAllText(path))!["cells"]!.AsArray().OfType<JsonNode>().Where(cell => (string?)cell["cell_type"] == "code")];

    private Task<Command> RunAsync(params string[] arguments) =>
        Command.RunAsync(Packages.Root, "dotnet", [typeof(KernelProcess).Assembly.Location, "run", "--output", packages.Written, .. arguments]);
}
