namespace QueueLab.Notebook.Tests;

[Collection(nameof(Packages))]
public class DisplayTests(Packages packages)
{
    private const string Curve = "desk.Curve(Measure.Wait).Over(rate, 0.3, 0.8).Customers(1e6).Run()";

    [Theory]
    [InlineData(Curve, "<queuelab-chart .*<img alt=\"Wait against")]
    [InlineData($"{Curve}.Plot()", "<queuelab-chart ")]
    [InlineData($"Report.Titled(\"Desk\").Add({Curve})", "<h1>Desk</h1>.*<queuelab-chart ")]
    [InlineData("desk", "M/M/1 queue")]
    [InlineData("desk.Simulate(Measure.Wait)", "Plan: ")]
    [InlineData("new[] { desk, desk.Servers(2) }", "M/M/1 queue.*M/M/2 queue")]
    [InlineData("Enumerable.Range(1, int.MaxValue).Select(n => desk.Servers(n))", "M/M/20 queue.*Only the first 20")]
    [InlineData("desk.Simulate(Measure.Wait).Customers(1e5).Repeat(3)", "3 repeats of .*Claimed variance")]
    [InlineData("new List<Estimate> { null }", "null")]
    [InlineData("new List<Estimate>()", "An empty list")]
    public async Task A_cell_shows_its_value_with_no_set_up(string code, string pattern)
    {
        string html = await (await packages.KernelAsync()).ShowAsync(code);

        Assert.Matches($"(?s)^<div class=\"ql .*{pattern}", html);
    }

    [Fact]
    public async Task A_result_also_shows_as_plain_text()
    {
        Assert.StartsWith("Wait against arrival rate", await (await packages.KernelAsync()).ShowAsync(Curve, "text/plain"));
    }

    [Fact]
    public async Task One_setting_hands_charts_to_Plotly_Interactive()
    {
        var kernel = await packages.KernelAsync();

        string online = await kernel.ShowAsync($"NotebookOptions.UsePlotlyInteractive = true; {Curve}.Plot()");
        string offline = await kernel.ShowAsync($"NotebookOptions.UsePlotlyInteractive = false; {Curve}.Plot()");

        Assert.Contains("Plotly.newPlot", online);
        Assert.DoesNotContain("<queuelab-chart", online);
        Assert.Contains("<queuelab-chart", offline);
    }

    [Fact]
    public async Task Running_the_first_cell_again_keeps_the_chart_script()
    {
        Assert.Contains("customElements.define", await (await packages.KernelAsync()).ShowAsync(Packages.Reference));
    }

    [Theory]
    [InlineData("Dist.Exponential(0.5)", "Dist.Exponential(mean: 0.5)")]
    [InlineData("Dist.LogNormal(1, 2)", "Dist.LogNormal(mean: 1, sd: 2)")]
    [InlineData("Dist.Gamma(2, 3)", "Dist.Gamma(shape: 2, scale: 3)")]
    public async Task A_law_compiles_only_with_named_arguments(string positional, string named)
    {
        var kernel = await packages.KernelAsync();

        Assert.Matches("CS0619.*Name the argument", (await kernel.RunAsync(positional)).Failure);
        Assert.Null((await kernel.RunAsync(named)).Failure);
    }
}
