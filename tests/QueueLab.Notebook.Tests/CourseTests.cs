namespace QueueLab.Notebook.Tests;

/// <summary>What the course must be like once it has run, whichever way that was.</summary>
public abstract class CourseChecks
{
    /// <summary>The folder of the written notebooks.</summary>
    protected abstract Task<string> WrittenAsync();

    protected async Task CheckRanWholeAsync(string name)
    {
        string path = Path.Combine(await WrittenAsync(), name + ".ipynb");
        var code = Notebooks.CodeCells(path);
        string[] unwanted = [Build.Root, Sandbox.Prefix, ".nuget", "<progress", "dni-treeview", "Only the first"];

        Assert.All(code.SelectMany(cell => cell["outputs"]!.AsArray()), output => Assert.True(output!["evalue"] is null, $"{output["evalue"]}"));
        Assert.Equal(Enumerable.Range(1, code.Length), code.Select(cell => (int)cell["execution_count"]!));
        Assert.All(unwanted, text => Assert.DoesNotContain(text, File.ReadAllText(path)));
    }

    /// <summary>Later ones show warnings on purpose: the papers' runs start empty, and the log is messy.</summary>
    [Theory]
    [InlineData("01-getting-started", "Getting started with QueueLab")]
    [InlineData("02-call-centre", "A call centre's day")]
    [InlineData("03-production-line", "A production line")]
    [InlineData("13-contact-centre", "Skills, wrap-up and redials")]
    [InlineData("15-emergency-department", "An emergency department")]
    [InlineData("16-fan-out", "Fan-out and autoscaling")]
    public async Task An_early_notebook_shows_only_results_and_no_warning(string name, string heading)
    {
        string path = Path.Combine(await WrittenAsync(), name + ".ipynb");
        var outputs = Notebooks.CodeCells(path).SelectMany(cell => cell["outputs"]!.AsArray());
        string[] shown = [.. outputs.Select(output => (string?)output!["data"]?["text/html"]).OfType<string>()];

        Assert.Single(shown, html => html.Contains("customElements.define"));
        Assert.All(shown.Skip(2), html => Assert.StartsWith("<div class=\"ql ", html));
        Assert.DoesNotContain("Warning:", File.ReadAllText(path));
        Assert.Contains($">{heading}</h1>", File.ReadAllText(Path.ChangeExtension(path, ".html")));
    }

    [Fact]
    public async Task The_web_service_is_warned_of_its_storm()
    {
        Assert.Contains(
            "a storm in which retries", File.ReadAllText(Path.Combine(await WrittenAsync(), "14-web-service.html")));
    }

    [Fact]
    public async Task The_production_line_shows_its_deadlock()
    {
        Assert.Contains("deadlocked", File.ReadAllText(Path.Combine(await WrittenAsync(), "03-production-line.html")));
    }
}

[Collection(nameof(Packages))]
public class CourseTests(Packages packages) : CourseChecks
{
    [Theory]
    [MemberData(nameof(Notebooks.QuickNames), MemberType = typeof(Notebooks))]
    public Task A_notebook_runs_whole_dumps_no_object_and_tells_nothing_of_the_machine(string name) =>
        CheckRanWholeAsync(name);

    protected override Task<string> WrittenAsync() => packages.CourseAsync();
}
