using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>Works the console by the words on its pages, with the mouse or with the keyboard alone.</summary>
internal sealed class ConsoleUser(Browser browser, bool byKeyboard = false)
{
    /// <summary>More than any page has controls.</summary>
    private const int MostTabs = 300;

    public IPage Page => browser.Page;

    public Task Press(string name) => Use(Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).First);

    public Task Follow(string name) => Use(Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First);

    public Task Unfold(string title) => Use(Page.Locator("summary").GetByText(title, new() { Exact = true }));

    /// <summary>By how its label starts, since the label also holds the hint and any options.</summary>
    public ILocator Field(string label) => Page.GetByLabel(new Regex($"^{label}")).First;

    public async Task Fill(string label, string text)
    {
        if (!byKeyboard)
        {
            await Field(label).FillAsync(text);

            // After a screenshot resizes the window, Chromium scrolls back to a focused field, even during a click.
            await Field(label).BlurAsync();
            return;
        }
        await TabTo(Field(label));
        await Page.Keyboard.TypeAsync(text);
    }

    public async Task Choose(string label, string option)
    {
        if (byKeyboard)
            await Fill(label, option);
        else
            await Field(label).SelectOptionAsync(new SelectOptionValue { Label = option });
    }

    public async Task<byte[]> Download(string link)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Follow(link));
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    /// <summary>All that the chosen plan's workbook says.</summary>
    public async Task<string> WorkbookText() =>
        string.Concat(ResultFiles.Unpack(await Download("Download Excel")).Values.Select(Encoding.UTF8.GetString));

    /// <summary>With few plans to try, so that it is soon over.</summary>
    public async Task StartQuickly()
    {
        await Unfold("Advanced");
        await Fill("Plans to try", "20000");
        await Press("Start");
    }

    public async Task SignIn(string token)
    {
        await Fill("Token", token);
        await See("Token", "sign-in");
        await Press("Sign in");
    }

    /// <summary>Waits for a text, and checks that the page fits the screen and names every control.</summary>
    public async Task See(string text, string view)
    {
        var late = await Record.ExceptionAsync(() => Page.Locator("main").GetByText(text).First.WaitForAsync());
        Assert.True(
            late is null,
            $"'{text}' is not on the page:\n{await Shown()}\n{string.Join('\n', browser.Problems)}"
        );
        await browser.Screenshot($"console-{view}-{Page.ViewportSize!.Width}");
        var fits = await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth");
        Assert.True(fits, $"{view} is wider than the screen");
        var nameless = await Page.EvaluateAsync<string[]>(
            """
            [...document.querySelectorAll('input, select, button, a')]
              .filter(one => !(one.ariaLabel || one.labels?.length || one.matches('a, button') && one.textContent))
              .map(one => one.outerHTML)
            """
        );
        Assert.Empty(nameless);
        Assert.DoesNotMatch(@"(?<!\S)--[a-z]|undefined|NaN|\bnull\b|\[object", await Shown());
    }

    /// <summary>What is not folded away.</summary>
    public Task<string> Shown() => Page.Locator("main").InnerTextAsync();

    private async Task Use(ILocator control)
    {
        if (!byKeyboard)
        {
            await control.ClickAsync();
            return;
        }
        await TabTo(control);
        await Page.Keyboard.PressAsync("Enter");
    }

    private async Task TabTo(ILocator control)
    {
        for (var tabs = 0; !await control.EvaluateAsync<bool>("one => one === document.activeElement"); tabs++)
        {
            Assert.True(tabs < MostTabs, $"Tab does not reach {control}");
            await Page.Keyboard.PressAsync("Tab");
        }
    }
}
