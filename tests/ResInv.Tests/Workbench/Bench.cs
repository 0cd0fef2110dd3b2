using System.Net;
using System.Text;
using ResInv.Formats.Output;
using ResInv.Tests.Support;
using ResInv.Workbench;

namespace ResInv.Tests.Workbench;

/// <summary>A workbench on the folder "site" of a workspace, and a client that behaves as its page does.</summary>
internal sealed class Bench : IDisposable
{
    /// <summary>Only so that a deadlock fails its test.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly List<IDisposable> _streams = [];
    private WorkbenchServer? _server;

    public Bench() => Directory.CreateDirectory(Folder);

    public Workspace Work { get; } = new();

    public string Folder => Work["site"];

    public Uri Address => (_server ??= WorkbenchServer.Start(Folder)).Address;

    public string Token => Address.Query.Split('=')[1];

    public string Origin => Address.GetLeftPart(UriPartial.Authority);

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Patience };

    public string this[string name] => Path.Combine(Folder, name);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public HttpRequestMessage Request(HttpMethod method, string route, HttpContent? content = null) =>
        new(method, $"{Origin}/{Token}/{route}") { Content = content, Headers = { { "Origin", Origin } } };

    public async Task<(HttpStatusCode Status, string Text)> Send(HttpRequestMessage request)
    {
        using (request)
        {
            using HttpResponseMessage response = await Client.SendAsync(request, Cancellation);
            return (response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation));
        }
    }

    public Task<(HttpStatusCode Status, string Text)> Get(string route) => Send(Request(HttpMethod.Get, route));

    public Task<(HttpStatusCode Status, string Text)> Upload(string name, string text) =>
        Send(Request(HttpMethod.Put, $"file?name={Uri.EscapeDataString(name)}", new StringContent(text)));

    public async Task<JsonMap> State(string entry = "a") => Json.Parse((await Get($"state?entry={entry}")).Text);

    /// <summary>Sends an edit of the entry "a", made on the present revision unless it names one.</summary>
    public async Task<(HttpStatusCode Status, string Text)> TryEdit(string json)
    {
        JsonMap edit = new JsonMap { ["revision"] = (await State()).Text("revision"), ["entry"] = "a" }.With(Json.Parse(json));
        return await Send(Request(HttpMethod.Post, "edit", new StringContent(edit.ToString(), Encoding.UTF8)));
    }

    public async Task Edit(string json)
    {
        (HttpStatusCode status, string text) = await TryEdit(json);
        Assert.True(status == HttpStatusCode.OK, text);
    }

    /// <summary>Opens an entry as a page does, and gives the first state of it that meets a condition. It stays open.</summary>
    public async Task<JsonMap> Until(Func<JsonMap, bool> met, string entry = "a")
    {
        using HttpRequestMessage request = Request(HttpMethod.Get, $"events?entry={entry}");
        HttpResponseMessage response = await Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancellation);
        var reader = new StreamReader(await response.Content.ReadAsStreamAsync(Cancellation));
        _streams.AddRange([reader, response]);
        while (await reader.ReadLineAsync(Cancellation).AsTask().WaitAsync(Patience, Cancellation) is { } line)
        {
            if (line.Length > 0 && Json.Parse(line["data: ".Length..]) is var state && met(state))
            {
                return state;
            }
        }

        throw new IOException("The server ended the stream.");
    }

    /// <summary>The entry, once its run has ended.</summary>
    public async Task<JsonMap> Ended(string entry = "a") =>
        (await Until(state => state.Map("entry").Map("run")["ending"] is not null, entry)).Map("entry");

    /// <summary>Stops the server. The next request starts another.</summary>
    public void Stop()
    {
        _streams.ForEach(stream => stream.Dispose());
        _streams.Clear();
        _server?.Dispose();
        _server = null;
    }

    public void Dispose()
    {
        Stop();
        Client.Dispose();
        Work.Dispose();
    }
}
