using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace RailGrid.Tests;

/// <summary>The system's Chromium with one page, kept from the network and watched for errors.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome", "chrome"];
    private readonly ConcurrentQueue<string> problems = new();
    private readonly IPlaywright playwright;
    private readonly IBrowser chromium;

    private Browser(IPlaywright playwright, IBrowser chromium, IPage page)
    {
        this.playwright = playwright;
        this.chromium = chromium;
        Page = page;
    }

    public IPage Page { get; }

    /// <summary>Console errors, page errors and requests to the outside, so far.</summary>
    public IReadOnlyList<string> Problems => [.. problems];

    public static async Task<Browser> Open(int width = 1280)
    {
        var program = (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in Programs
            select Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)
        ).FirstOrDefault(File.Exists);
        Places.Require(program is not null, "chromium on the PATH");

        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        var context = await chromium.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 800 },
                Locale = "en-GB",
            }
        );
        context.SetDefaultTimeout(120_000);
        var browser = new Browser(playwright, chromium, await context.NewPageAsync());
        await browser.Watch(context);
        return browser;
    }

    /// <summary>Saves the whole page, if <c>RAILGRID_SCREENSHOTS</c> names a folder.</summary>
    public async Task Screenshot(string name)
    {
        if (Environment.GetEnvironmentVariable("RAILGRID_SCREENSHOTS") is { Length: > 0 } folder)
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private static bool IsOutside(string address) =>
        address.Split(':', 2)[0] is not ("file" or "data" or "blob")
        && !(Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri.IsLoopback);

    /// <summary>The whole context, so that a page opened in a new tab is watched too.</summary>
    private async Task Watch(IBrowserContext context)
    {
        context.Console += (_, message) =>
        {
            if (message.Type == "error")
                problems.Enqueue($"console error: {message.Text} ({message.Location})");
        };
        context.WebError += (_, error) => problems.Enqueue($"page error: {error.Error}");
        await context.RouteAsync(IsOutside, route =>
        {
            problems.Enqueue($"outside request: {route.Request.Url}");
            return route.AbortAsync();
        });
    }
}
