using ResInv.Core;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Tests.Support;
using ResInv.Workflows.Projects;

namespace ResInv.Tests.Projects;

public sealed class RunTests : IDisposable
{
    private readonly Workspace _work = new();

    private string Output => _work["results"];

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AProjectGivesWhatTheSingleCommandsGive()
    {
        string square = _work.Write("square.csv", SmallSite.Square);
        Workspace.Succeed(
            "run",
            _work.Lines(1, "azimuth = 20\ninversion = { robust = true }\n[[square]]\nfile = \"square.csv\""),
            "--no-figures"
        );
        Workspace.Succeed(
            "invert",
            _work["data/line1.ohm"],
            "--square",
            square,
            "--azimuth",
            "20",
            "--robust",
            "--out",
            _work["single"],
            "--no-figures"
        );
        Workspace.Succeed("storage", _work["single"], "--site", _work["site.toml"], "--out", _work["single"], "--no-figures");
        SmallSite.AssertSameTables(_work["single"], _work["results/line1"]);
    }

    [Theory]
    [InlineData("joint")]
    [InlineData("stack")]
    public void AVolumeEqualsTheCommandsAndFollowsItsLines(string method)
    {
        _work.Lines(2);
        string lines = _work.Write("lines.csv", "file,x1,y1,x2,y2\ndata/line1.ohm,0,0,22,0\ndata/line2.ohm,0,2,22,2\n");
        string project = _work.Write(
            "project.toml",
            $"[[volume]]\nlines = \"lines.csv\"\nmethod = \"{method}\"\ninversion = {{ max_iterations = 1, cell_size = 2 }}"
        );
        _work.Write(method == "joint" ? "results/lines/checkpoint.bin" : "results/lines/checkpoint-lines/1/checkpoint.bin", "\u0003old");
        Assert.Equal([".", "lines"], SmallSite.Redone(project, Output));
        Workspace.Succeed(
            "volume",
            lines,
            "--method",
            method,
            "--max-iterations",
            "1",
            "--cell-size",
            "2",
            "--out",
            _work["single"],
            "--no-figures"
        );
        SmallSite.AssertSameTables(_work["single"], _work["results/lines"]);

        Assert.Empty(SmallSite.Redone(project, Output));
        _work.Line("data/line2.ohm", 99);
        Assert.Contains("to do", Workspace.Succeed("run", project, "--check", "--no-figures").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void ARerunRedoesOnlyWhatChanged()
    {
        string project = _work.Lines(2);
        Assert.Equal([".", "line1", "line1/storage", "line2", "line2/storage"], SmallSite.Redone(project, Output));

        File.AppendAllText(project, "# A remark\n");
        File.SetLastWriteTimeUtc(_work["data/line1.ohm"], DateTime.UtcNow.AddDays(1));
        Assert.Empty(SmallSite.Redone(project, Output));

        _work.Write("site.toml", SmallSite.Site.Replace("10.0", "12.0", StringComparison.Ordinal));
        Assert.Contains("storage to do", Workspace.Succeed("run", project, "--check", "--no-figures").Output, StringComparison.Ordinal);
        Assert.Equal([".", "line1/storage", "line2/storage"], SmallSite.Redone(project, Output));

        _work.Line("data/line2.ohm", 99);
        Assert.Equal([".", "line2", "line2/storage"], SmallSite.Redone(project, Output));

        File.AppendAllText(project, "[[survey]]\nfile = \"data/line1.ohm\"\ninversion = { blocky = true }\n");
        Assert.Equal([".", "line1", "line1/storage"], SmallSite.Redone(project, Output));

        File.Delete(_work["results/line2/storage/porosity.csv"]);
        Assert.Equal(["line2/storage"], SmallSite.Redone(project, Output));

        Workspace.Succeed("invert", _work["data/line1.ohm"], "--out", _work["results/line2"], "--no-figures");
        Assert.Equal(["line2"], SmallSite.Redone(project, Output));
    }

    [Fact]
    public void AMovedProjectIsStillUpToDate()
    {
        _work.Write("project.toml", "title = \"Site\"\n" + File.ReadAllText(_work.Lines(1)));
        SmallSite.Redone(_work.Folder, Output);
        Directory.CreateDirectory(_work["moved"]);
        Array.ForEach(["data", "results", "site.toml", "project.toml"], name => Directory.Move(_work[name], _work[$"moved/{name}"]));
        Assert.Empty(SmallSite.Redone(_work["moved"], _work["moved/results"]));
    }

    [Fact]
    public void BadSurveysFailAloneAndAreReported()
    {
        string project = _work.Lines(3, "[[survey]]\nfile = \"data/line3.ohm\"\ninversion = { cell_size = 1e-7 }");
        _work.Write("data/line2.ohm", File.ReadAllText(_work["data/line2.ohm"])[..300]);
        Outcome outcome = Workspace.Resinv("run", project, "--no-figures", "--json");
        Assert.Equal(2, outcome.ExitCode);
        Assert.StartsWith(
            $"error: line2: {Path.Combine(_work.Folder, "data/", "line2.ohm")}, line ",
            outcome.Error,
            StringComparison.Ordinal
        );
        Assert.Contains("'cell_size'", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(["done", "failed", "failed"], Json.Parse(outcome.Output).List<JsonMap>("results").Select(row => row.Text("status")));
        Assert.Contains(ResultFolder.Read(Output).Sections, section => section.Title == "Failures" && section.Tables[0].Rows.Count == 2);
        Assert.Equal(2, Workspace.Resinv("run", project, "--no-figures").ExitCode);

        Assert.Equal([".", "line2", "line2/storage", "line3", "line3/storage"], SmallSite.Redone(_work.Lines(3), Output));
        Assert.Equal(0, SmallSite.Summary(Output).Number("failed"));
    }

    [Fact]
    public void CheckingWritesNothing()
    {
        string project = _work.Lines(1, "[[square]]\nfile = \"square.csv\"");
        _work.Write("square.csv", SmallSite.Square);
        _work.Write("data/empty.ohm", "");
        Outcome outcome = Workspace.Resinv("run", project, "--check", "--json");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(Json.Parse(outcome.Output).List<JsonMap>("results"), row =>
            row.Text("name") == "empty" && row.Text("status") == "failed"
        );
        Assert.False(Directory.Exists(Output));
    }

    [Fact]
    public void FiguresAreAddedLaterAndUsersTextStaysText()
    {
        string project = _work.Lines(1, "name = \"=1+1\"\n[[monitoring]]\nbaseline = \"data/line1.ohm\"\ndates = \"later.ohm\"");
        _work.Line("later.ohm", 2, 130);
        _work.Write("project.toml", "title = \"<script>alert(1)</script>\"\n" + File.ReadAllText(project));
        SmallSite.Redone(project, Output);
        Workspace.Succeed("run", project, "--threads", "3");
        string html = File.ReadAllText(_work["results/report.html"]);
        Assert.DoesNotContain("<script>alert", html, StringComparison.Ordinal);
        Assert.Contains("Change: monitoring", html, StringComparison.Ordinal);
        Assert.Contains("\n'=1+1-line1,", File.ReadAllText(_work["results/results.csv"]), StringComparison.Ordinal);
        Assert.All(["overview.png", "monitoring/later/change.png", "monitoring/later/storage/change.png"], name =>
            Assert.True(new FileInfo(Path.Combine(Output, name)).Length > 5000)
        );
        Assert.Empty(SmallSite.Redone(project, Output));
    }

    [Fact]
    public void ADateFollowsItsBaselineAndItsTemperature()
    {
        Array.ForEach([1, 2, 3], n => _work.Line($"dates/day{n}.ohm", n, 70 + (30 * n)));
        _work.Write("site.toml", SmallSite.Site);
        string project = _work.Write("project.toml", "site = \"site.toml\"\n[[monitoring]]\nname = \"m\"\ndates = \"dates/*\"\n");
        string[] all = [".", "m/baseline", "m/baseline/storage", "m/day2", "m/day2/storage", "m/day3", "m/day3/storage"];
        Assert.Equal(all, SmallSite.Redone(project, Output));
        double[] lost =
        [
            .. ((string[])["day2", "day3"]).Select(day =>
                -SmallSite.Summary(_work[$"results/m/{day}/storage"]).Number("stored_water_change")
            ),
        ];
        Assert.InRange(lost[0], 0.1 * lost[1], 0.9 * lost[1]);

        File.AppendAllText(project, "temperatures = { day3 = 10.0 }\n");
        Assert.Equal([".", "m/day3/storage"], SmallSite.Redone(project, Output));
        _work.Line("dates/day1.ohm", 9);
        Assert.Equal(all, SmallSite.Redone(project, Output));

        _work.Write("dates/day1.ohm", "?");
        Assert.Contains("day2: it needs m/baseline", Workspace.Resinv("run", project, "--no-figures").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void InitWritesAProjectThatRunsAndNeverOverwritesOne()
    {
        _work.Line("a/line #1.ohm", 1);
        _work.Line("b/line #1.csv", 2);
        _work.Write("b/line #1_topo.csv", "x,z\n0,100\n30,104\n");
        _work.Write("squares.txt", SmallSite.Square);
        _work.Write("ground.toml", SmallSite.Site);
        _work.Write("notes.txt", "Rain all day.\n");
        Outcome outcome = Workspace.Succeed("init", _work.Folder);
        Assert.Contains("Found 2 surveys, 1 square sounding, 1 site file.", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("notes.txt is not used", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("_topo.csv is not used", outcome.Error, StringComparison.Ordinal);

        Assert.Equal(
            [".", "a-line #1", "a-line #1/storage", "b-line #1", "b-line #1/storage", "squares"],
            SmallSite.Redone(_work.Folder, Output)
        );
        Assert.InRange(ResultFolder.Read(_work["results/b-line #1"]).Model!.Cells[0].Z, 95, 105);

        string written = File.ReadAllText(_work["project.toml"]);
        Assert.Equal(2, Workspace.Resinv("init", _work.Folder).ExitCode);
        Assert.Equal(written, File.ReadAllText(_work["project.toml"]));

        // Results are not taken for data.
        File.Delete(_work["project.toml"]);
        Workspace.Succeed("init", _work.Folder);
        Assert.Equal(written, File.ReadAllText(_work["project.toml"]));
    }

    [Fact]
    public void InitListsManyFilesByAPatternAndRefusesAFolderWithoutData()
    {
        Assert.Equal(2, Workspace.Resinv("init", _work.Folder).ExitCode);
        Assert.Empty(Directory.GetFileSystemEntries(_work.Folder));
        File.Delete(_work.Lines(15));
        Workspace.Succeed("init", _work.Folder);
        Assert.Contains("file = \"data/*.ohm\"", File.ReadAllText(_work["project.toml"]), StringComparison.Ordinal);
        Assert.Equal(15, Workspace.Succeed("run", _work.Folder, "--check").Output.Split("to do").Length - 1);
    }

    [Fact]
    public void InitFindsEverySurveyThatCanBeReadByItself()
    {
        string folder = Needs.Shared("field");
        var found = new FolderContents(folder);
        Assert.InRange(found.Surveys.Count, 40, 1000);
        Assert.NotEmpty(found.Volumes);
        Assert.All(found.Unused, file => Assert.Throws<InvalidInputException>(() => SurveyFile.Read(file.File)));
    }

    [Fact]
    public void TheBundledSiteIsSound() =>
        Workspace.Succeed("run", Needs.Bundled("examples/site/project.toml"), "--check", "--out", Output);
}
