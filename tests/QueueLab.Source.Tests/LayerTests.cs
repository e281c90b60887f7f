using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace QueueLab.Source.Tests;

/// <summary>All of the library is in one namespace, so only the compiler can tell which folder a name comes from.</summary>
public class LayerTests
{
    /// <summary>As in the manual's page on the architecture. A folder uses only those in the rows below its own.</summary>
    private static readonly string[][] Rows =
    [
        ["Examples"],
        ["Studies"],
        ["Processes"],
        ["Engines", "Exact", "Designs"],
        ["Data"],
        ["Models", "Metamodels"],
        ["Distributions"],
        ["Statistics", "Sampling"],
        ["Parameters"],
        ["Display"],
    ];

    private static readonly string Library = Path.Combine(Checkout.Root, "src", "QueueLab");

    private static readonly Lazy<SemanticModel[]> Files = new(Compile);

    [Fact]
    public void Folders_depend_one_way_only()
    {
        var uses = Files.Value.SelectMany(Uses).Distinct().ToArray();
        Assert.Equal(Rows.SelectMany(row => row).Order(), Files.Value.Select(file => Folder(file.SyntaxTree.FilePath)).Distinct().Order());
        Assert.Contains(uses, use => (Folder(use.File), use.Folder) is ("Studies", "Engines"));
        string[] upward = [.. uses.Where(use => Row(use.Folder) <= Row(Folder(use.File)))
            .Select(use => $"{Path.GetRelativePath(Library, use.File)} uses {use.Name} from {use.Folder}")];
        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

    [Fact]
    public void The_event_kernel_uses_nothing_else_in_the_library()
    {
        string kernel = Path.Combine(Library, "Engines", "Events", "Kernel");
        var declarations = Files.Value.Where(file => Path.GetDirectoryName(file.SyntaxTree.FilePath) == kernel)
            .SelectMany(Symbols)
            .SelectMany(symbol => symbol.Locations.Where(place => place.IsInSource));
        Assert.Equal([kernel], declarations.Select(place => Path.GetDirectoryName(place.SourceTree.FilePath)).Distinct());
    }

    private static SemanticModel[] Compile()
    {
        SyntaxTree[] files =
        [
            .. Directory.GetFiles(Library, "*.cs", SearchOption.AllDirectories)
                .Where(path => Folder(path) is not ("bin" or "obj"))
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
        ];
        string[] implicitly = ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks"];
        var compilation = CSharpCompilation.Create(
            "Layers",
            [.. files, CSharpSyntaxTree.ParseText(string.Concat(implicitly.Select(name => $"global using {name};")))],
            Checkout.References(name => !name.StartsWith("QueueLab", StringComparison.Ordinal)));
        return [.. files.Select(file => compilation.GetSemanticModel(file))];
    }

    private static IEnumerable<ISymbol> Symbols(SemanticModel model) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = model.GetSymbolInfo(name).Symbol
        where symbol is not (null or INamespaceSymbol) && !name.IsVar
        select symbol;

    private static IEnumerable<(string File, string Name, string Folder)> Uses(SemanticModel model) =>
        from symbol in Symbols(model)
        let folders = symbol.Locations.Where(place => place.IsInSource).Select(place => Folder(place.SourceTree.FilePath)).ToArray()
        where folders.Length > 0 && !folders.Contains(Folder(model.SyntaxTree.FilePath))
        select (model.SyntaxTree.FilePath, symbol.Name, folders.MaxBy(Row));

    private static string Folder(string path) => Path.GetRelativePath(Library, path).Split(Path.DirectorySeparatorChar)[0];

    private static int Row(string folder) => Array.FindIndex(Rows, row => row.Contains(folder));
}
