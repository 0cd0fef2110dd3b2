using System.Net;
using ResInv.Formats.Output;
using ResInv.Tests.Projects;
using ResInv.Tests.Support;
using ResInv.Workflows.Projects;

namespace ResInv.Tests.Workbench;

/// <summary>The folder's files are the workbench's whole state.</summary>
public sealed class SessionTests : IDisposable
{
    private const string Survey = "# Our line\n[[survey]]\nfile = \"a.ohm\"   # from Monday\n";
    private const string Blocky = """{"op": "set", "name": "blocky", "text": "true"}""";

    /// <summary>Minutes of work, were it left to run.</summary>
    private const string Slow = "inversion = { dimension = 3, cell_size = 0.5, doi = true, uncertainty = true }\n";

    private readonly Bench _bench = new();
    private readonly string _project;

    public SessionTests()
    {
        _bench.Work.Line("site/a.ohm", 1);
        _project = _bench.Work.Write("site/project.toml", Survey);
    }

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task AnEditIsAnOrdinaryKeyAndCanBeUndone()
    {
        await _bench.Edit("""{"op": "set", "name": "lambda", "text": "2,5"}""");
        Assert.Equal(Survey + "inversion.lambda = 2.5\n", File.ReadAllText(_project));
        await _bench.Edit("""{"op": "undo"}""");
        Assert.Equal(Survey, File.ReadAllText(_project));
        await _bench.Edit("""{"op": "redo"}""");
        Assert.Equal(2.5, ProjectFile.Read(_project).Surveys[0].Job.Inversion.Lambda);
    }

    [Fact]
    public async Task ARefusalHasTheWordsOfTheCommandLineAndChangesNothing()
    {
        string words = Workspace
            .Resinv("invert", _bench["a.ohm"], "--out", _bench.Work["out"], "--error", "3")
            .Error.Split("--error")[1]
            .Trim();
        (HttpStatusCode status, string text) = await _bench.TryEdit("""{"op": "set", "name": "error", "text": "3"}""");
        Assert.Equal((HttpStatusCode.UnprocessableEntity, $"'error' {words}"), (status, Json.Parse(text).Text("error")));

        Assert.Contains(
            "water_resistivity",
            (await _bench.TryEdit("""{"op": "site", "changes": [{"key": "law", "value": "archie"}]}""")).Text,
            StringComparison.Ordinal
        );
        Assert.Equal(Survey, File.ReadAllText(_project));
        Assert.False(File.Exists(_bench["site.toml"]));
    }

    [Theory]
    [InlineData("\"*.ohm\"")]
    [InlineData("[\"a.ohm\", \"b.ohm\"]")]
    public async Task ASurveyThatSharesATableIsChangedAlone(string files)
    {
        _bench.Work.Line("site/b.ohm", 2);
        File.WriteAllText(_project, $"[[survey]]\nfile = {files}\n[survey.inversion]\nlambda = 7\n");
        await _bench.Edit(Blocky);
        await _bench.Edit("""{"op": "set", "name": "lambda", "text": "9", "entry": "b"}""");
        Assert.Equal(
            [("a", 7, "Blocky"), ("b", 9, "Smooth")],
            ProjectFile
                .Read(_project)
                .Surveys.Select(s => (s.Name, s.Job.Inversion.Lambda!.Value, s.Job.Inversion.ModelNorm.ToString()))
                .Order()
        );
    }

    [Fact]
    public async Task AUsersOwnListOfExclusionsIsCarriedOnAndLeftAsItIs()
    {
        string theirs = _bench.Work.Write("site/bad.txt", "1 4 2 3\n2 5 3 4\n");
        File.AppendAllText(_project, "quality = { exclude = \"bad.txt\" }\n");
        await _bench.Edit("""{"op": "exclude", "readings": [0], "leave": false}""");
        File.AppendAllText(_bench["a-excluded.csv"], "# loose cable\n");
        await _bench.Edit("""{"op": "exclude", "readings": [1, 4, 5], "electrodes": [12], "leave": true}""");
        await _bench.Edit("""{"op": "exclude", "readings": [4], "leave": false}""");
        Assert.Equal(["a,b,m,n", "2,5,3,4", "# loose cable", "6,9,7,8"], File.ReadAllLines(_bench["a-excluded.csv"]).Skip(1));
        Assert.Equal("1 4 2 3\n2 5 3 4\n", File.ReadAllText(theirs));

        // Of 18 Wenner readings, one of each of the three spacings ends on the last electrode.
        Assert.Equal(18 - 2 - 3, (await _bench.Ended()).Map("fit").Number("readings_used"));
    }

    [Fact]
    public async Task ASoundingCorrectsOnlyTheLineThatItIsGivenTo()
    {
        _bench.Work.Line("site/b.ohm", 2);
        _bench.Work.Write("site/square.csv", SmallSite.Square);
        await _bench.Edit("""{"op": "add", "files": ["b.ohm"]}""");
        await _bench.Edit("""{"op": "square", "file": "square.csv"}""");
        Assert.Equal([true, false], ProjectFile.Read(_project).Surveys.Select(survey => survey.Square is not null));
        Assert.Contains("azimuth", (await _bench.Ended()).Map("question").List<string>("settings"));

        await _bench.Edit("""{"op": "set", "name": "correction", "text": "published"}""");
        await _bench.Edit("""{"op": "set", "name": "azimuth", "text": "20"}""");
        Assert.Contains((await _bench.Ended()).Map("fit").List<string>("findings"), finding =>
            finding.Contains("corrected", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task AFileEditedOutsideIsFollowedAndNotOverwritten()
    {
        await _bench.Edit(Blocky);
        string seen = (await _bench.State()).Text("revision"),
            theirs = File.ReadAllText(_project) + "inversion.lambda = 40 # mine\n";
        File.WriteAllText(_project, theirs);
        Assert.Equal(
            HttpStatusCode.Conflict,
            (await _bench.TryEdit($$"""{"op": "set", "name": "lambda", "text": "5", "revision": "{{seen}}"}""")).Status
        );
        Assert.Equal(HttpStatusCode.Conflict, (await _bench.TryEdit("""{"op": "undo"}""")).Status);
        Assert.Equal(theirs, File.ReadAllText(_project));
        await _bench.Ended();
        Assert.Equal(40, SmallSite.Summary(_bench["results/a"]).Number("lambda"));

        File.WriteAllText(_project, theirs + "lamda = 3\n");
        JsonMap broken = (await _bench.Until(state => state["broken"] is not null)).Map("broken");
        Assert.StartsWith("project.toml, line 6: unknown key 'lamda'", broken.Text("error"), StringComparison.Ordinal);
        var mend = new JsonMap
        {
            ["op"] = "text",
            ["file"] = broken["file"],
            ["text"] = theirs,
            ["was"] = "an older text",
        };
        Assert.Equal(HttpStatusCode.Conflict, (await _bench.TryEdit(mend.ToString())).Status);
        mend["was"] = broken["text"];
        await _bench.Edit(mend.ToString());
        Assert.Equal("done", (await _bench.Ended()).Map("run").Text("ending"));
    }

    [Fact]
    public async Task ALongRunCanBeCancelledAndANewerEditReplacesIt()
    {
        File.AppendAllText(_project, Slow);
        await _bench.Until(state => state.Map("entry").Map("run").Text("progress").Length > 0);
        await _bench.Send(_bench.Request(HttpMethod.Post, "cancel?entry=a"));
        Assert.Equal("cancelled", (await _bench.Ended()).Map("run").Text("ending"));
        Assert.False(File.Exists(_bench["results/a/summary.json"]));
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await _bench.Get("download?entry=a&what=model.csv")).Status);

        await _bench.Send(_bench.Request(HttpMethod.Post, "start?entry=a"));
        await _bench.Until(state => state.Map("entry").Map("run").Text("progress").Length > 0);
        await _bench.Edit(
            new JsonMap
            {
                ["op"] = "text",
                ["file"] = "project.toml",
                ["text"] = Survey,
            }.ToString()
        );
        JsonMap fit = (await _bench.Ended()).Map("fit");
        Assert.Equal((2, null), (fit.Number("dimension"), fit["before"]));
    }

    [Fact]
    public async Task ANewServerGoesOnWhereTheLastStopped()
    {
        await _bench.Edit(Blocky);
        double chi2 = (await _bench.Ended()).Map("fit").Number("chi2");
        Dictionary<string, DateTime> written = SmallSite.Stamps(_bench["results"]);
        _bench.Stop();
        Assert.Equal(chi2, (await _bench.Ended()).Map("fit").Number("chi2"));
        Assert.Equal(written, SmallSite.Stamps(_bench["results"]));
    }
}
