using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace QueueLab.Source.Tests;

public partial class VersionTests
{
    private static readonly string Version = typeof(Model).Assembly.GetName().Version.ToString(3);

    [Fact]
    public void The_manual_asks_for_the_version_that_is_built()
    {
        var pages = Files("", "*.md").Concat(Files("docs", "*.md")).Concat(Files("src", "*.md"));
        var requests = pages.SelectMany(page => Request().Matches(File.ReadAllText(page)).Select(match => (page, match))).ToArray();

        Assert.NotEmpty(requests);
        Assert.All(requests, request => Assert.Equal(Version, request.match.Groups["version"].Value));
    }

    [Fact]
    public void Every_notebook_asks_for_the_version_that_is_built() => Assert.All(Files("notebooks", "*.ipynb"), path =>
    {
        var sources = JsonNode.Parse(File.ReadAllText(path))["cells"].AsArray().Select(cell => $"{cell["source"]}");

        var versions = Request().Matches(string.Concat(sources)).Select(match => match.Groups["version"].Value);
        Assert.Equal([Version], versions.Distinct());
    });

    private static string[] Files(string folder, string pattern) => Directory.GetFiles(Path.Combine(Checkout.Root, folder), pattern);

    [GeneratedRegex(@"QueueLab(\.\w+)?(, |@)(?<version>\d+\.\d+\.\d+)")]
    private static partial Regex Request();
}
