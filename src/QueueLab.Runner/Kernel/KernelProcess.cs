using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace QueueLab.Runner;

/// <summary>The real kernel in a process of its own, driven as VS Code drives it: one line of JSON for each command and event.</summary>
internal sealed class KernelProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> complaints = new();
    private int commands;
    private bool ready;

    /// <param name="folder">Where cells run, and where the search for NuGet.config starts.</param>
    /// <param name="adjust">Changes how the process starts.</param>
    public KernelProcess(string folder, Action<ProcessStartInfo>? adjust = null)
    {
        var start = new ProcessStartInfo("dotnet", [KernelTool.Program, "stdio", "--working-dir", folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { [KernelTool.NoTelemetry] = "1" },
        };
        adjust?.Invoke(start);
        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => complaints.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
    }

    /// <summary>Runs one cell to its end, and passes on each event's type and content.</summary>
    /// <returns>Why it failed, or null if it did not. After a timeout the kernel is of no further use.</returns>
    public async Task<string?> RunAsync(string code, string language, TimeSpan timeout, Action<string, JsonNode> onEvent)
    {
        try
        {
            // Starting is not the cell's time.
            await StartedAsync().WaitAsync(TimeSpan.FromMinutes(2));
            string token = Send("SubmitCode", new() { ["code"] = code, ["targetKernelName"] = language });
            using var limit = new CancellationTokenSource(timeout);
            while (true)
            {
                var (type, content, about) = await ReadAsync().WaitAsync(limit.Token);
                if (about == token && type is "CommandSucceeded" or "CommandFailed")
                {
                    return type == "CommandFailed" ? (string?)content["message"] ?? "The cell failed." : null;
                }

                onEvent(type, content);
            }
        }
        catch (OperationCanceledException)
        {
            return FormattableString.Invariant($"It did not end within {timeout.TotalSeconds} seconds. Allow more with --timeout.");
        }
        catch (Exception failure) when (failure is IOException or TimeoutException)
        {
            string problem = ready ? "The kernel ended." : "The kernel did not start.";
            return string.Join('\n', [problem, .. complaints]).Trim();
        }
    }

    /// <summary>Does what VS Code's stop button does.</summary>
    public void Cancel() => Send("Cancel", []);

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(TimeSpan.FromSeconds(10));
        process.Dispose();
    }

    private async Task StartedAsync()
    {
        while (!ready)
        {
            ready = (await ReadAsync()).Type == "KernelReady";
        }
    }

    private string Send(string type, JsonObject command)
    {
        string token = $"runner{Interlocked.Increment(ref commands)}";
        process.StandardInput.WriteLine(new JsonObject { ["token"] = token, ["commandType"] = type, ["command"] = command }.ToJsonString());
        return token;
    }

    private async Task<(string Type, JsonNode Content, string? Token)> ReadAsync()
    {
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (Envelope(line) is { } envelope && (string?)envelope["eventType"] is { } type)
            {
                return (type, envelope["event"]!, (string?)envelope["command"]?["token"]);
            }
        }

        throw new EndOfStreamException();
    }

    // A program that a cell starts shares the kernel's output, so a line may hold anything.
    private static JsonObject? Envelope(string line)
    {
        try
        {
            return JsonNode.Parse(line) as JsonObject;
        }
        catch (System.Text.Json.JsonException)
        {
            return null;
        }
    }
}
