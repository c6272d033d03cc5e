using System.Collections.Concurrent;
using PuppeteerSharp;

namespace GridTwin.Tests;

/// <summary>A page in a real Chromium, which keeps every error that the page reports.</summary>
internal sealed class Browser(IBrowser chromium, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Errors { get; } = [];

    public static async Task<Browser> Open(string url, int width = 1200)
    {
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var chromium = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Repository.Tool("chromium", "chromium-browser", "google-chrome"),
                Args =
                [
                    .. asRoot,
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                ],
                DefaultViewport = new() { Width = width, Height = 900 },
                Timeout = 120_000,
            }
        );
        var browser = new Browser(chromium, await chromium.NewPageAsync());
        browser.Page.DefaultTimeout = 120_000;
        browser.Page.PageError += (_, error) => browser.Errors.Enqueue(error.Message);
        browser.Page.Console += (_, entry) => browser.Errors.Enqueue(entry.Message.Text);
        await browser.Page.GoToAsync(url);
        return browser;
    }

    public Task<T> Value<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    public Task Until(string expression) => Processes.Until(() => Value<bool>($"Boolean({expression})"));

    public ValueTask DisposeAsync() => chromium.DisposeAsync();
}
