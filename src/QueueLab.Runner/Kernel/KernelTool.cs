using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace QueueLab.Runner;

/// <summary>The pinned version of .NET Interactive. It is run from NuGet's cache, so a notebook's folder needs no tool manifest.</summary>
internal static class KernelTool
{
    public const string NoTelemetry = "DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT";

    private const string Package = "microsoft.dotnet-interactive";

    private static readonly Lazy<string> Found = new(Find);

    /// <summary>The assembly to give to <c>dotnet</c>. It is fetched on first use.</summary>
    public static string Program => Found.Value;

    private static string Find()
    {
        string version = (string)JsonNode.Parse(Asset.Read("dotnet-tools.json"))!["tools"]![Package]!["version"]!;
        string cache = Dotnet("nuget", "locals", "global-packages", "--list", "--force-english-output").Split("global-packages:")[^1].Trim();
        string program = Path.Combine(cache, Package, version, "tools", "net10.0", "any", "Microsoft.DotNet.Interactive.App.dll");
        if (File.Exists(program))
        {
            return program;
        }

        Console.Error.WriteLine($"Fetching the kernel, .NET Interactive {version}.");
        string said = Dotnet("tool", "exec", $"{Package}@{version}", "--yes", "--", "--version");
        return File.Exists(program)
            ? program
            : throw new UsageException($"The kernel could not be fetched. Check your NuGet sources.\n{said.Trim()}");
    }

    private static string Dotnet(params string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { [NoTelemetry] = "1" },
            })!;
            var complaints = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : output + complaints.Result;
        }
        catch (Win32Exception failure)
        {
            throw new UsageException($"dotnet did not start. Install the .NET 10 SDK, and put it on PATH. {failure.Message}");
        }
    }
}
