using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace QueueLab;

/// <summary>
/// Plotly.NET asks for a later FSharp.Core than the notebook kernel has already loaded, and would throw at its first chart.
/// This answers with the loaded one. Where the right version is found, as in any ordinary program, it is never asked.
/// </summary>
internal static class FSharpCoreShim
{
    private const string Name = "FSharp.Core";

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "It must precede any use of Plotly.NET, with no set-up call.")]
    internal static void Install() => AssemblyLoadContext.Default.Resolving += (context, wanted) =>
        wanted is { Name: Name, Version: not null } ? context.LoadFromAssemblyName(new(Name)) : null;
}
