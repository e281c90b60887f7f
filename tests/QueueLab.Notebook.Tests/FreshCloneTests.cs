using System.Net;
using System.Text.RegularExpressions;

namespace QueueLab.Notebook.Tests;

/// <summary>The README's first command: a release build, and each notebook on a kernel of its own.</summary>
[Trait("Category", "Full")]
public class FreshCloneTests(FreshClone clone, Browser browser) : CourseChecks, IClassFixture<FreshClone>, IClassFixture<Browser>
{
    [Theory]
    [MemberData(nameof(Notebooks.CourseNames), MemberType = typeof(Notebooks))]
    public Task A_notebook_runs_whole_dumps_no_object_and_tells_nothing_of_the_machine(string name) =>
        CheckRanWholeAsync(name);

    [Fact]
    public async Task Every_link_leads_somewhere_and_the_index_leads_to_every_lesson()
    {
        string folder = await WrittenAsync();
        string[] lessons = [.. Notebooks.Course.Select(path => Path.ChangeExtension(Path.GetFileName(path), ".html"))];
        string[] Links(string page) =>
        [
            .. Regex.Matches(Regex.Replace(File.ReadAllText(Path.Combine(folder, page)), "(?s)<script>.*?</script>", ""), "<a [^>]*href=\"([^\"]*)\"")
                .Select(link => Uri.UnescapeDataString(WebUtility.HtmlDecode(link.Groups[1].Value)).Split('#')[0]),
        ];

        Assert.Empty(lessons.Except(Links("index.html")));
        Assert.All(lessons, lesson => Assert.Contains("index.html", Links(lesson)));
        Assert.All(lessons.Append("index.html").SelectMany(Links), link => Assert.True(File.Exists(Path.Combine(folder, link)), link));
        Assert.All(lessons.SelectMany(Links), link => Assert.EndsWith(".html", link));
    }

    [Theory]
    [InlineData("inside")]
    [InlineData("outside")]
    public void A_notebook_of_the_first_release_finds_today_s_packages(string name)
    {
        string page = File.ReadAllText(Path.Combine(clone.Written, name + ".html"));

        Assert.Contains($"<span>QueueLab.Interactive, {Build.Version}</span>", page);
        Assert.Contains(">Exponential(mean: 7)", page);
        Assert.DoesNotContain(Sandbox.Prefix, page);
    }

    [SkippableTheory]
    [MemberData(nameof(Notebooks.CourseNames), MemberType = typeof(Notebooks))]
    public async Task A_notebook_draws_every_chart_offline_and_fits_a_phone(string name)
    {
        await using var page = await browser.OpenAsync(Path.Combine(clone.Written, name + ".html"), onPhone: true);
        int charts = (await page.TextsAsync("queuelab-chart")).Length;

        await page.ChartsDrawnAsync(charts);

        Assert.NotEqual(0, charts);
        Assert.Equal(390, await page.WidthAsync());
        Assert.Empty(page.Faults);
    }

    [SkippableFact]
    public async Task The_index_fits_a_phone()
    {
        await using var page = await browser.OpenAsync(Path.Combine(clone.Written, "index.html"), onPhone: true);

        Assert.Equal(390, await page.WidthAsync());
    }

    protected override Task<string> WrittenAsync() => Task.FromResult(clone.Written);
}
