using Microsoft.CodeAnalysis;

namespace QueueLab.Source.Tests;

internal static class Checkout
{
    public static string Root { get; } = Find(new(AppContext.BaseDirectory));

    /// <summary>The framework, and every package that the tests have.</summary>
    public static MetadataReference[] References(Func<string, bool> wanted) =>
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => wanted(Path.GetFileName(path)))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static string Find(DirectoryInfo folder) => folder.GetFiles("QueueLab.slnx").Length > 0 ? folder.FullName : Find(folder.Parent);
}
