using System.Collections.Concurrent;
using PuppeteerSharp;

namespace QueueLab.Notebook.Tests;

/// <summary>A file open in headless Chromium with no network, and all that went wrong there.</summary>
internal sealed class OfflinePage(IBrowser browser, IPage page) : IAsyncDisposable
{
    private const string Setting = "QUEUELAB_CHROMIUM";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    public IPage Page => page;

    /// <summary>Console errors, uncaught exceptions, dialogs and requests for anything but the file.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    public static async Task<OfflinePage> OpenAsync(string path, bool scripts = true, string theme = "light")
    {
        string? chromium = Environment.GetEnvironmentVariable(Setting) ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Skip.If(chromium is null, $"No Chromium is on PATH. Install it, or set {Setting} to a Chromium, Chrome or Edge program.");

        // Chromium's sandbox refuses to start as root.
        string[] sandbox = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Timeout = 120_000,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync", .. sandbox],
        });
        try
        {
            var opened = new OfflinePage(browser, await browser.NewPageAsync());
            await opened.LoadAsync(new Uri(path).AbsoluteUri, scripts, theme);
            return opened;
        }
        catch
        {
            await browser.DisposeAsync();
            throw;
        }
    }

    public Task ChartsDrawnAsync(int count) => page.WaitForExpressionAsync(
        $"[...document.querySelectorAll('queuelab-chart')].filter(chart => chart.querySelector('.trace path')).length == {count}");

    public Task<string[]> TextsAsync(string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(element => element.textContent)", selector);

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private async Task LoadAsync(string address, bool scripts, string theme)
    {
        page.DefaultTimeout = 120_000;
        page.PageError += (_, error) => Faults.Enqueue(error.Message);
        page.Console += (_, entry) => Note(entry.Message.Type == ConsoleType.Error, entry.Message.Text);
        page.Request += (_, sent) =>
            Note(!sent.Request.Url.StartsWith("data:", StringComparison.Ordinal) && !sent.Request.IsNavigationRequest, sent.Request.Url);
        page.Dialog += (_, opened) =>
        {
            Faults.Enqueue($"A dialog: {opened.Dialog.Message}");
            _ = opened.Dialog.Dismiss();
        };
        await page.SetOfflineModeAsync(true);
        await page.SetJavaScriptEnabledAsync(scripts);
        await page.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = theme }]);
        await page.GoToAsync(address);
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            Faults.Enqueue(text);
        }
    }
}
