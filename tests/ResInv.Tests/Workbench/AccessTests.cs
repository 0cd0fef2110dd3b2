using System.Net;
using System.Net.NetworkInformation;
using ResInv.Formats.Output;
using ResInv.Tests.Projects;
using ResInv.Tests.Support;
using ResInv.Workbench.Editing;

namespace ResInv.Tests.Workbench;

/// <summary>Who may use the workbench, and which files it reaches. Each test starts its own server, beside its own "outside".</summary>
public sealed class AccessTests : IDisposable
{
    private const string Survey = "[[survey]]\nfile = \"a.ohm\"\n";

    private static readonly (HttpMethod, string)[] Routes =
    [
        (HttpMethod.Get, "main.js"),
        (HttpMethod.Get, "state"),
        (HttpMethod.Get, "events"),
        (HttpMethod.Get, "readings?entry=a"),
        (HttpMethod.Get, "model?entry=a"),
        (HttpMethod.Get, "download?entry=a&what=model.csv"),
        (HttpMethod.Put, "file?name=new.csv"),
        (HttpMethod.Post, "edit"),
        (HttpMethod.Post, "start?job=report"),
        (HttpMethod.Post, "cancel"),
    ];

    private readonly Bench _bench = new();

    public AccessTests()
    {
        _bench.Work.Line("site/a.ohm", 1);
        _bench.Work.Line("outside/b.ohm", 2);
        _bench.Work.Write("outside/topo.csv", "x,z\n0,0\n30,2\n");
        _bench.Work.Write("outside/base.csv", "x,depth\n0,1\n30,2\n");
        _bench.Work.Write("outside/site.toml", SmallSite.Site);
    }

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task ThePrintedAddressOpensThePageOnLoopbackAlone()
    {
        Assert.Equal(HttpStatusCode.OK, (await _bench.Send(new(HttpMethod.Get, _bench.Address))).Status);
        IPEndPoint[] listeners =
        [
            .. IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(at => at.Port == _bench.Address.Port),
        ];
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners).Address);

        string token = _bench.Token;
        _bench.Stop();
        Assert.Matches("^[0-9a-f]{32}$", token);
        Assert.NotEqual(token, _bench.Token);
    }

    [Theory]
    [InlineData("token")]
    [InlineData("no token")]
    [InlineData("host")]
    [InlineData("host's port")]
    [InlineData("origin")]
    [InlineData("origin's port")]
    [InlineData("null origin")]
    public async Task EveryRequestNeedsTheTokenTheHostAndTheOrigin(string wrong)
    {
        foreach ((HttpMethod method, string route) in Routes.Prepend((HttpMethod.Get, "")))
        {
            HttpRequestMessage request = _bench.Request(method, route);
            string token =
                wrong == "token" ? new string('0', 32)
                : wrong == "no token" ? ""
                : _bench.Token;
            request.RequestUri = new Uri(
                route.Length == 0 ? $"{_bench.Origin}/?token={token}" : $"{_bench.Origin}/{$"{token}/{route}".TrimStart('/')}"
            );
            request.Headers.Host =
                wrong == "host" ? $"elsewhere.invalid:{_bench.Address.Port}"
                : wrong == "host's port" ? "127.0.0.1:1"
                : null;
            request.Headers.Remove("Origin");
            request.Headers.Add(
                "Origin",
                wrong switch
                {
                    "origin" => "http://elsewhere.invalid",
                    "origin's port" => "http://127.0.0.1:1",
                    "null origin" => "null",
                    _ => $"http://{request.Headers.Host ?? _bench.Address.Authority}",
                }
            );
            (HttpStatusCode status, string text) = await _bench.Send(request);
            Assert.True(status == HttpStatusCode.Forbidden, $"{route}: {status}");
            Assert.DoesNotContain(_bench.Token, text, StringComparison.Ordinal);
        }

        Assert.Equal([_bench["a.ohm"]], Directory.GetFileSystemEntries(_bench.Folder));
    }

    [Fact]
    public async Task AChangeWithoutAnOriginIsRefused()
    {
        HttpRequestMessage request = _bench.Request(HttpMethod.Put, "file?name=new.csv");
        request.Headers.Remove("Origin");
        Assert.Equal(HttpStatusCode.Forbidden, (await _bench.Send(request)).Status);
    }

    [Theory]
    [InlineData("[[survey]]\nname = \"a\"\nfile = \"../outside/b.ohm\"")]
    [InlineData("[[survey]]\nfile = \"../outside/*.ohm\"")]
    [InlineData("[[survey]]\nname = \"a\"\nfile = \"linked/b.ohm\"")]
    [InlineData("[[survey]]\nname = \"a\"\nfile = \"twice.ohm\"")]
    [InlineData("[[survey]]\nfile = \"*/b.ohm\"")]
    [InlineData(Survey + "topography = \"linked/topo.csv\"")]
    [InlineData(Survey + "site = \"../outside/site.toml\"")]
    [InlineData(Survey + "site = \"reaching.toml\"")]
    [InlineData("[[volume]]\nname = \"a\"\nlines = \"lines.csv\"")]
    [InlineData("out = \"../outside\"\n" + Survey)]
    [InlineData("out = \"linked/results\"\n" + Survey)]
    [InlineData("out = \"prepared\"\n" + Survey)]
    public async Task AProjectReachesNothingOutsideTheFolder(string project)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs a privilege there.");
        Directory.CreateSymbolicLink(_bench["linked"], "../outside");
        File.CreateSymbolicLink(_bench["twice.ohm"], "linked/../outside/b.ohm");
        Directory.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(_bench["prepared"]).FullName, "a"), _bench.Work["outside"]);
        _bench.Work.Write("site/reaching.toml", SmallSite.Site + "[[unit]]\nname = \"top\"\nbottom = \"../outside/base.csv\"\n");
        _bench.Work.Write("site/lines.csv", "file,x1,y1,x2,y2\na.ohm,0,0,22,0\n../outside/b.ohm,0,2,22,2\n");
        _bench.Work.Write("site/project.toml", project);
        string[] before = Outside();

        JsonMap state = await _bench.Until(state => state["broken"] is not null || state.Map("entry").Map("run")["ending"] is not null);
        Assert.Contains(
            "leads outside",
            state.Map("broken").Text("error") + state.Map("entry").Map("run").Text("error"),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("water_resistivity", state.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain(state.List<string>("files"), file =>
            file.StartsWith("linked", StringComparison.Ordinal) || file == "twice.ohm"
        );
        await _bench.Send(_bench.Request(HttpMethod.Post, "start?job=report"));
        await _bench.Until(state => state.Map("report")["ending"] is not null);
        Assert.Equal(before, Outside());
    }

    [Theory]
    [InlineData("""{"op": "add", "files": ["../outside/b.ohm"]}""")]
    [InlineData("""{"op": "set", "name": "topography", "text": "../outside/topo.csv"}""")]
    [InlineData("""{"op": "square", "file": "../outside/b.ohm"}""")]
    [InlineData("""{"op": "site-file", "file": "../outside/site.toml"}""")]
    [InlineData("""{"op": "site", "changes": [{"table": "water_table", "key": "file", "file": "../outside/base.csv"}]}""")]
    [InlineData("""{"op": "text", "file": "../outside/site.toml", "text": ""}""")]
    [InlineData("""{"op": "text", "file": "a.ohm", "text": ""}""")]
    public async Task AnEditReachesNeitherOutsideNorADataFile(string edit)
    {
        string project = _bench.Work.Write("site/project.toml", Survey),
            data = File.ReadAllText(_bench["a.ohm"]);
        string[] before = Outside();
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await _bench.TryEdit(edit)).Status);
        Assert.Equal(before, Outside());
        Assert.Equal((Survey, data), (File.ReadAllText(project), File.ReadAllText(_bench["a.ohm"])));
        Assert.Equal(2, Directory.GetFileSystemEntries(_bench.Folder).Length);
    }

    [Fact]
    public async Task OnlyAResultsOwnFilesCanBeDownloaded()
    {
        _bench.Work.Write("site/project.toml", Survey);
        await _bench.Ended();
        Assert.StartsWith("x,y,z", (await _bench.Get("download?entry=a&what=model.csv")).Text, StringComparison.Ordinal);
        foreach (
            string query in (string[])
                ["entry=a&what=../../../outside/topo.csv", "entry=../../outside&what=model.csv", "entry=a&what=init&format=html"]
        )
        {
            Assert.Equal(HttpStatusCode.UnprocessableEntity, (await _bench.Get($"download?{query}")).Status);
        }

        Assert.Equal(HttpStatusCode.NotFound, (await _bench.Get("a.ohm")).Status);
    }

    [Fact]
    public async Task AnUploadStaysInTheFolderAndReplacesNothing()
    {
        foreach (
            string name in (string[])["../outside/new.csv", "..\\new.csv", _bench.Work["new.csv"], ".hidden", "", "Project.toml", "NUL.csv"]
        )
        {
            Assert.Equal(HttpStatusCode.UnprocessableEntity, (await _bench.Upload(name, "1")).Status);
        }

        HttpRequestMessage above = _bench.Request(HttpMethod.Put, "file?name=new.csv&folder=..%2Foutside", new StringContent("1"));
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await _bench.Send(above)).Status);

        string data = File.ReadAllText(_bench["a.ohm"]);
        Assert.Equal("a.ohm", Json.Parse((await _bench.Upload("a.ohm", data)).Text).Text("file"));
        Assert.Equal("a-2.ohm", Json.Parse((await _bench.Upload("a.ohm", "other")).Text).Text("file"));
        Assert.Equal(data, File.ReadAllText(_bench["a.ohm"]));
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(_bench["dangling.csv"], _bench.Work["outside/new.csv"]);
            Assert.Equal("dangling-2.csv", Json.Parse((await _bench.Upload("dangling.csv", "1")).Text).Text("file"));
        }

        Assert.False(File.Exists(_bench.Work["outside/new.csv"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AnUploadHasALimit(bool chunked)
    {
        HttpRequestMessage request = _bench.Request(
            HttpMethod.Put,
            "file?name=huge.csv",
            new ByteArrayContent(new byte[Uploads.MostBytes + 1])
        );
        (request.Headers.ExpectContinue, request.Headers.TransferEncodingChunked) = (true, chunked);
        try
        {
            Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await _bench.Send(request)).Status);
        }
        catch (HttpRequestException) when (chunked)
        {
            // The server may hang up before the last bytes are sent.
        }

        Assert.Equal([_bench["a.ohm"]], Directory.GetFileSystemEntries(_bench.Folder));
    }

    [Fact]
    public void ABadFolderOrPortIsBadInput()
    {
        Assert.Equal(2, Workspace.Resinv("serve", _bench["missing"], "--no-browser").ExitCode);
        Outcome taken = Workspace.Resinv("serve", _bench.Folder, "--no-browser", "--port", $"{_bench.Address.Port}");
        Assert.Equal(2, taken.ExitCode);
        Assert.Contains("--port", taken.Error, StringComparison.Ordinal);
    }

    private string[] Outside() =>
        [.. Directory.GetFileSystemEntries(_bench.Work["outside"]).Order().Select(path => $"{path} {File.GetLastWriteTimeUtc(path):O}")];
}
