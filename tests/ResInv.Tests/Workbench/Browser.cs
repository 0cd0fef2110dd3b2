using System.Collections.Concurrent;
using Microsoft.Playwright;
using ResInv.Tests.Support;

namespace ResInv.Tests.Workbench;

/// <summary>One Chromium for all the tests of a class.</summary>
public sealed class Browser : IAsyncDisposable
{
    private IPlaywright? _playwright;
    private IBrowser? _chromium;

    /// <summary>Opens a workbench's page in a laptop's window.</summary>
    internal async Task<Tab> Open(Bench bench)
    {
        string program = Needs.Program("chromium", "chromium");
        _playwright ??= await Playwright.CreateAsync();
        _chromium ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        var tab = new Tab(
            await _chromium.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1366, Height = 700 },
                }
            ),
            bench.Origin
        );
        await tab.Page.GotoAsync(bench.Address.AbsoluteUri);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await (_chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}

/// <summary>A page, as a user works it. It records every error in its console, and every request to another host.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private static readonly float Patience = (float)Bench.Patience.TotalMilliseconds;

    public Tab(IPage page, string origin)
    {
        Page = page;
        page.SetDefaultTimeout(Patience);
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Console += (_, message) => Record(message.Type == "error", message.Text);
        page.Request += (_, request) =>
            Record(
                !request.Url.Replace("blob:", "", StringComparison.Ordinal).StartsWith(origin + "/", StringComparison.Ordinal),
                request.Url
            );
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Faults { get; } = [];

    public Task Press(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();

    public async Task Type(string label, string text)
    {
        await Page.GetByLabel(label).First.FillAsync(text);
        await Page.Keyboard.PressAsync("Enter");
    }

    public Task Shows(string selector, string text) =>
        Assertions.Expect(Page.Locator(selector)).ToContainTextAsync(text, new() { Timeout = Patience });

    /// <summary>Drops a file on the window.</summary>
    public Task Drop(string name, string text) =>
        Page.EvaluateAsync(
            """
            ([name, text]) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], name));
              document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
            }
            """,
            (string[])[name, text]
        );

    /// <summary>
    /// Presses the mouse on a plot at the first place, and releases it at the last. Places are shares of its width and height.
    /// </summary>
    public async Task Stroke(string plot, params (float X, float Y)[] places)
    {
        await Page.Locator($"#{plot} .plot").WaitForAsync();
        LocatorBoundingBoxResult box = (await Page.Locator($"#{plot} .plot").BoundingBoxAsync())!;
        foreach ((int n, (float x, float y)) in places.Index())
        {
            await Page.Mouse.MoveAsync(box.X + (x * box.Width), box.Y + (y * box.Height));
            await (n == 0 ? Page.Mouse.DownAsync() : Task.CompletedTask);
        }

        await Page.Mouse.UpAsync();
    }

    /// <summary>Does something, and waits until another section is drawn.</summary>
    public async Task NewSection(Func<Task> action)
    {
        string? before = await Page.Locator("#section").GetAttributeAsync("data-version");
        await action();
        await Page.WaitForSelectorAsync($"#section[data-version]:not([data-version='{before}'])");
    }

    public async Task<byte[]> Download(string button)
    {
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Press(button));
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    public ValueTask DisposeAsync() => new(Page.CloseAsync());

    private void Record(bool isFault, string what)
    {
        if (isFault)
        {
            Faults.Enqueue(what);
        }
    }
}
