using Microsoft.Playwright;

namespace RailGrid.Tests;

/// <summary>What a reader does with a report.</summary>
internal static class ReportReader
{
    public static async Task<Browser> OpenReport(string path)
    {
        var browser = await Browser.Open();
        try
        {
            await browser.OpenReport(path);
            return browser;
        }
        catch
        {
            await browser.DisposeAsync();
            throw;
        }
    }

    public static async Task OpenReport(this Browser browser, string path, string plan = "")
    {
        await browser.Page.GotoAsync("about:blank");
        await browser.Page.GotoAsync($"{new Uri(path).AbsoluteUri}#{plan}");
        await browser.Page.WaitForSelectorAsync("main:not([aria-busy])");
        Assert.Empty(browser.Problems);
    }

    public static Task Shows(this IPage page, string plan) => page.WaitForSelectorAsync($"main[data-plan='{plan}']");

    public static Task Choose(this IPage page, string menu, string text) =>
        page.Locator($"select[name='{menu}']").SelectOptionAsync(new SelectOptionValue { Label = text });

    public static Task Press(this IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    /// <summary>With the mouse, wherever the mark is drawn.</summary>
    public static Task ClickPoint(this IPage page, string name) =>
        page.Locator($"[data-point='{name}']").ClickAsync(new() { Force = true });

    public static async Task<string[]> Texts(this IPage page, string selector) =>
        [.. await page.Locator(selector).AllTextContentsAsync()];

    public static Task<string[][]> Rows(this IPage page, string within) =>
        page.Locator($"{within} tbody tr")
            .EvaluateAllAsync<string[][]>("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))");

    /// <summary>A figure of the chosen plan, by the start of its heading.</summary>
    public static async Task<double> Figure(this IPage page, string heading) =>
        double.Parse(
            (await page.Rows("#figures")).First(row => row[0].StartsWith(heading, StringComparison.Ordinal))[1]
        );

    /// <summary>
    /// At laptop and phone width: nothing sticks out, no figure is missing, and every chart has been drawn.
    /// </summary>
    public static async Task AssertTidy(this Browser browser, string screenshot)
    {
        foreach (var width in new[] { 390, 1280 })
        {
            await browser.Page.SetViewportSizeAsync(width, 800);
            await browser.Page.WaitForFunctionAsync(
                "() => [...document.querySelectorAll('figure')]"
                    + ".every(figure => figure.querySelector('svg')?.viewBox.baseVal.width === figure.clientWidth)"
            );
            Assert.Equal(width, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
            Assert.DoesNotMatch(@"\b(NaN|undefined|null|Infinity)\b", await browser.Page.InnerHTMLAsync("main"));
            await browser.Screenshot($"{screenshot}-{width}");
        }
        Assert.Empty(browser.Problems);
    }

    /// <summary>A result's file, by column. None of the examples' cells is quoted.</summary>
    public static Dictionary<string, string>[] Sheet(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(row => row.Split(','))];
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }
}
