using System.Text.Json;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;
using ResInv.Formats;
using ResInv.Formats.Lines;
using ResInv.Formats.Results;
using ResInv.Tests.Support;
using ResInv.Workflows;

namespace ResInv.Tests.Volumes;

public sealed class VolumeCommandTests : IDisposable
{
    private const string Cross = "file,x1,y1,x2,y2\na.ohm,100,200,111,200\nb.csv,105,205,105,195\n";
    private readonly Workspace _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("joint")]
    [InlineData("stack")]
    public void CrossingLinesInTwoFormatsRecoverALayeredEarth(string method)
    {
        (JsonElement summary, string messages) = _folder.Volume(Layered(), "--method", method);
        List<Dictionary<string, string>> cells = Lines.Rows(_folder["out/model.csv"]),
            fit = Lines.Rows(_folder["out/fit.csv"]);
        Assert.Equal(
            (cells.Count, fit.Count, method),
            ((int)summary.Number("cells"), (int)summary.Number("readings_used"), summary.GetProperty("method").GetString())
        );
        Assert.All(cells, cell => Assert.True(cell.Number("resistivity") > 0 && cell.Number("coverage") > 0));
        Assert.Equal(method == "stack", summary.Number("masked_cells") > 0);

        // The summary's misfit, overall and of each line, is that of fit.csv.
        Assert.InRange(summary.Number("chi2"), 0, 1.1);
        Assert.Equal(Chi2(fit), summary.Number("chi2"), 1e-6);
        foreach ((int index, JsonElement line) in summary.GetProperty("lines").EnumerateArray().Index())
        {
            List<Dictionary<string, string>> own = fit.FindAll(row => row.Number("survey_line") == index + 1);
            Assert.Equal(Chi2(own), line.Number("chi2"), 1e-6);
            Assert.Equal(
                Math.Sqrt(own.Average(row => Math.Pow(1 - (row.Number("rhoa_predicted") / row.Number("rhoa_ohm_m")), 2))),
                line.Number("relative_rms"),
                1e-6
            );
        }

        ResistivityModel model = ResultFolder.Read(_folder["out"]).Model!;
        Assert.InRange(model.ResistivityAt(105, 200, 0.3).Mean, 85, 125);
        Assert.InRange(model.ResistivityAt(105, 200, 2).Mean, 20, 45);
        JsonElement crossing = Assert.Single(summary.GetProperty("crossings").EnumerateArray());
        Assert.Equal((105, 200), (crossing.Number("x"), crossing.Number("y")));
        Assert.InRange(crossing.Number("difference"), 0, 0.1);
        Assert.Contains("too far apart", messages, StringComparison.Ordinal);
        Assert.DoesNotContain("disagree", messages, StringComparison.Ordinal);

        static double Chi2(List<Dictionary<string, string>> rows) =>
            rows.Average(row =>
                Math.Pow(Math.Log(row.Number("rhoa_ohm_m") / row.Number("rhoa_predicted")) / row.Number("relative_error"), 2)
            );
    }

    [Fact]
    public void LinesThatDisagreeAreReportedEverywhere()
    {
        Outcome outcome = Workspace.Succeed(
            "volume",
            List(Lines.Uniform(200, elevation: 10.5), Lines.Uniform(100, elevation: 10)),
            "--method",
            "stack",
            "--out",
            _folder["out"],
            "--json"
        );
        JsonElement crossing = JsonSerializer.Deserialize<JsonElement>(outcome.Output).GetProperty("crossings")[0];
        Assert.Equal(2, crossing.Number("ratio"), 1e-4);
        Assert.Equal(1, crossing.Number("difference"), 1e-4);
        Assert.Equal(0.5, crossing.Number("elevation_difference_m"));
        foreach (
            string text in (string[])
                [outcome.Error, File.ReadAllText(_folder["out/summary.json"]), File.ReadAllText(_folder["out/report.html"])]
        )
        {
            Assert.All((string[])["sections disagree", "elevations disagree", "0.25 m in elevation"], words =>
                Assert.Contains(words, text, StringComparison.Ordinal)
            );
        }

        Assert.All((string[])["section.png", "lines.png", "crossings.png", "sections.png", "model.vtu", "sections/line-02.csv"], name =>
            Assert.True(new FileInfo(_folder[$"out/{name}"]).Length > 1000, name)
        );
    }

    [Fact]
    public void RejectedReadingsNameTheirLine()
    {
        Survey good = Lines.Uniform();
        List(good, good with { Readings = [.. good.Readings.Select((r, d) => d == 3 ? r with { Resistance = -1 } : r)] });
        string list = _folder.Write("lines.csv", "file,x1,y1,x2,y2,drop_electrodes\na.ohm,0,0,1,0,12\nb.csv,0,2,1,2,\n");
        (JsonElement summary, _) = _folder.Volume(list, "--method", "stack");
        List<Dictionary<string, string>> rejected = Lines.Rows(_folder["out/rejected.csv"]);
        Assert.Equal(
            [
                .. Enumerable.Repeat(("dropped_electrode", "1", _folder["a.ohm"], "0"), 3),
                ("negative_resistivity", "2", _folder["b.csv"], "2"),
            ],
            rejected.Select(row => (row["reason"], row["survey_line"], row["file"], row["ay"]))
        );
        Assert.Equal("5", rejected[^1]["line"]);
        Assert.Equal((32, 32), (summary.Number("readings_used"), summary.GetProperty("quality").Number("kept")));
    }

    [Theory]
    [InlineData("--method stack --anisotropic", "needs --method joint")]
    [InlineData("--anisotropic --azimuth 10", "does not apply")]
    [InlineData("--reach 3", "only with --method stack")]
    [InlineData("--method stack --reach -1", "positive")]
    [InlineData("--methd stack", "--method")]
    [InlineData("--max-memory 20MB", "--max-memory")]
    [InlineData("--method stack --max-memory 20MB", "--max-memory")]
    [InlineData("--drop-electrodes 40", "a.ohm: electrode 40")]
    [InlineData("--max-geometric-factor 1", "a.ohm: no reading is left")]
    public void ASettingThatCannotBeMetIsRefused(string flags, string cause)
    {
        Outcome outcome = Workspace.Resinv([
            "volume",
            List(Lines.Uniform(), Lines.Uniform()),
            "--out",
            _folder["out"],
            "--no-figures",
            .. flags.Split(' '),
        ]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_folder["out"]) && Directory.EnumerateFileSystemEntries(_folder["out"]).Any());
    }

    [Theory]
    [InlineData("joint")]
    [InlineData("stack")]
    public void FarPolesDoNotStretchTheVolume(string method)
    {
        Survey line = Sequences.Line(ArrayType.PoleDipole, 8, 1);
        line = line with { Electrodes = [.. line.Electrodes, new Electrode(-30, 20, 0)] };
        _folder.Save(
            "a.csv",
            line with
            {
                Readings =
                [
                    .. line.Readings.Select(r => r with { B = 8 }).Select(r => r with { Resistance = 100 / line.HalfSpaceFactor(r) }),
                ],
            }
        );
        _folder.Volume(
            _folder.Write("lines.csv", "file,x1,y1,x2,y2\n" + string.Concat(Enumerable.Range(0, 5).Select(y => $"a.csv,0,{y},1,{y}\n"))),
            "--method",
            method,
            "--cell-size",
            "1"
        );
        Assert.All(Lines.Rows(_folder["out/model.csv"]), cell =>
        {
            Assert.InRange(double.Hypot(cell.Number("x") - 3.5, cell.Number("y") - 2), 0, 6);
            Assert.Equal(100, cell.Number("resistivity"), 0.01);
        });
    }

    [Fact]
    public void AJointInversionFindsTheFabricThatCrossingLinesShow()
    {
        // Across a vertical fabric a line reads the longitudinal resistivity, and along it the mean.
        _folder.Save("along.ohm", Lines.Uniform(150, 9));
        _folder.Save("across.ohm", Lines.Uniform(100, 9));
        _folder.Save("between.ohm", Lines.Uniform(150 / Math.Sqrt(1 + (1.25 / 2)), 9));
        string list = _folder.Write(
            "lines.csv",
            "file,x1,y1,x2,y2\nalong.ohm,0,-4,0,4\nacross.ohm,-4,0,4,0\nbetween.ohm,-2.83,-2.83,1,1\n"
        );
        JsonElement top = _folder.Volume(list, "--anisotropic", "--fabric", "uniform").Summary.GetProperty("fabric")[0];
        Assert.Equal(1.5, top.Number("n"), 0.15);
        Assert.InRange(Core.Anisotropy.Compass.Between(top.Number("strike"), 0), 0, 10);
    }

    [Fact]
    public void LinesOnDifferentDatumsAreNotInvertedTogether()
    {
        Outcome outcome = Workspace.Resinv("volume", List(Lines.Uniform(elevation: 300), Lines.Uniform()), "--out", _folder["out"]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("differs by 300 m", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("joint", "iteration  1")]
    [InlineData("stack", "a.ohm: chi2")]
    public void AnInterruptedVolumeResumesToTheSameResult(string method, string stopAt)
    {
        string list = Layered();
        string[] flags = [list, "--method", method, "--threads", "1", "--cell-size", "1"];
        _folder.Volume(flags);
        string whole = File.ReadAllText(_folder["out/model.csv"]);

        using var stop = new CancellationTokenSource();
        var job = new VolumeJob(list)
        {
            Method = Enum.Parse<VolumeMethod>(method, true),
            Inversion = new() { CellSize = 1 },
            Compute = new() { Threads = 1 },
        };
        Assert.ThrowsAny<OperationCanceledException>(() => job.Run(_folder["out"], new Listener(news => Hear(news.Text)), stop.Token));
        Assert.Contains("Resuming after", _folder.Volume([.. flags, "--resume"]).Messages, StringComparison.Ordinal);
        Assert.Equal(whole, File.ReadAllText(_folder["out/model.csv"]));
        Assert.Empty(Directory.GetFileSystemEntries(_folder["out"], "checkpoint*"));

        void Hear(string text)
        {
            if (text.StartsWith(stopAt, StringComparison.Ordinal))
            {
                stop.Cancel();
            }
        }
    }

    // Over a vertical fabric a line at φ to the strike reads ρm / √(1 + (n² − 1) sin²φ).
    [Fact]
    public void EachLineIsCorrectedForItsOwnAzimuth()
    {
        const double mean = 100,
            n = 1.5,
            strike = 20;
        string list = List(Lines.Uniform(Collinear(90)), Lines.Uniform(Collinear(180)));
        Survey squares = Core.Anisotropy.SquareArray.Sounding([1, 3, 8]);
        string sounding = _folder.Save(
            "squares.csv",
            squares with
            {
                Readings =
                [
                    .. squares.Readings.Select(r =>
                        r with
                        {
                            Resistance = Potential(r.A, r.M) - Potential(r.B, r.M) - Potential(r.A, r.N) + Potential(r.B, r.N),
                        }
                    ),
                ],
            }
        );
        Assert.Equal(
            Collinear(90) / Collinear(180),
            _folder.Volume(list, "--method", "stack").Summary.GetProperty("crossings")[0].Number("ratio"),
            1e-3
        );
        Assert.Equal(
            1,
            _folder.Volume(list, "--method", "stack", "--square", sounding).Summary.GetProperty("crossings")[0].Number("ratio"),
            0.01
        );
        Assert.All(Lines.Rows(_folder["out/fit.csv"]), row =>
            Assert.Equal(mean / Collinear(row["survey_line"] == "1" ? 90 : 180), row.Number("correction_factor"), 0.01)
        );

        static double Collinear(double azimuth) =>
            mean / Math.Sqrt(1 + (((n * n) - 1) * Math.Pow(double.SinPi((azimuth - strike) / 180), 2)));

        double Potential(int source, int at) =>
            Collinear(Core.Anisotropy.Compass.Of(squares.Electrodes[source], squares.Electrodes[at]))
            / (2 * Math.PI * squares.Electrodes[source].DistanceTo(squares.Electrodes[at]));
    }

    private string Layered()
    {
        var earth = new EarthModel(100, Body.Layer(1, 25));
        return List(Simulator.Run(Lines.Uniform(), earth).Survey, Simulator.Run(Lines.Uniform(electrodes: 11), earth).Survey);
    }

    private string List(Survey a, Survey b)
    {
        _folder.Save("a.ohm", a);
        _folder.Save("b.csv", b);
        return _folder.Write("lines.csv", Cross);
    }
}
