using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;
using Microsoft.CodeAnalysis.CSharp.Scripting;
using Microsoft.CodeAnalysis.Scripting;

namespace QueueLab.Source.Tests;

/// <summary>Reads and runs the manual's pages. A run changes the current folder, so its tests share one collection.</summary>
internal static partial class Manual
{
    private static readonly ConcurrentDictionary<string, Task<ScriptState>> Runs = new();

    public static ScriptOptions Options { get; } = ScriptOptions.Default
        .WithReferences(Checkout.References(name => name.StartsWith("QueueLab", StringComparison.Ordinal) || IsLibrary().IsMatch(name)))
        .WithImports("System", "System.Collections.Generic", "System.IO", "System.Linq", "QueueLab");

    public static string Text(string page) => File.ReadAllText(Path.Combine(Checkout.Root, page));

    public static MarkdownDocument Read(string page) => Markdown.Parse(
        Text(page),
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build());

    public static IEnumerable<string> Samples(string page) =>
        Read(page).Descendants<FencedCodeBlock>().Where(block => block.Info is "csharp").Select(block => block.Lines.ToString());

    /// <summary>Gives a page's variables, once its stated answers have been checked. A page runs only once.</summary>
    public static Task<ScriptState> Run(string page) => Runs.GetOrAdd(page, RunSamples);

    /// <summary>Samples run one after another, as cells do, in an empty folder. The kernel's own commands are tested with the kernel.</summary>
    private static async Task<ScriptState> RunSamples(string page)
    {
        var folder = Directory.CreateTempSubdirectory();
        Environment.CurrentDirectory = folder.FullName;
        try
        {
            var state = await CSharpScript.RunAsync("", Options);
            foreach (string sample in Samples(page).Select(sample => KernelCommand().Replace(sample, "")))
            {
                state = await state.ContinueWithAsync(sample);
                StatedAnswers.Check(sample, state);
                Assert.DoesNotContain("NaN", state.ReturnValue?.ToString() ?? "", StringComparison.Ordinal);
            }

            return state;
        }
        finally
        {
            Environment.CurrentDirectory = Checkout.Root;
            folder.Delete(recursive: true);
        }
    }

    [GeneratedRegex(@"^#(r |!|:).*$", RegexOptions.Multiline)]
    private static partial Regex KernelCommand();

    [GeneratedRegex(@"^(System|Plotly|FSharp|DynamicObj|netstandard)")]
    private static partial Regex IsLibrary();
}
