using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace QueueLab.Source.Tests;

public class PublicSurfaceTests
{
    /// <summary>What a notebook or a program is likely to have open beside QueueLab.</summary>
    private static readonly string[] Neighbours =
    [
        "System", "System.Collections", "System.Collections.Generic", "System.Diagnostics", "System.IO", "System.Linq", "System.Net.Http", "System.Text",
        "System.Threading", "System.Threading.Tasks", "MathNet.Numerics", "MathNet.Numerics.Distributions", "Plotly.NET", "Plotly.NET.CSharp",
    ];

    [Fact]
    public void Users_need_one_namespace_whose_names_clash_with_none_beside_it()
    {
        Type[] ours = [.. new[] { typeof(Model), typeof(Report), typeof(NotebookOptions), typeof(Cluster) }.SelectMany(type => type.Assembly.ExportedTypes)];
        var everything = CSharpCompilation.Create("Neighbours", references: Checkout.References(_ => true)).GlobalNamespace;
        string[] taken =
        [
            .. Neighbours
                .Select(name => name.Split('.').Aggregate(everything, (outer, part) => outer.GetNamespaceMembers().Single(inner => inner.Name == part)))
                .SelectMany(space => space.GetTypeMembers())
                .Where(type => type.DeclaredAccessibility is Accessibility.Public)
                .Select(type => type.MetadataName),
        ];

        Assert.Contains("Chart", taken);
        Assert.All(ours, type => Assert.Equal("QueueLab", type.Namespace));
        Assert.Empty(ours.Select(type => type.Name).Intersect(taken));
    }
}
