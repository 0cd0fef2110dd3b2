using System.Globalization;
using ResInv.Core.Anisotropy;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Tests.Support;
using static System.FormattableString;

namespace ResInv.Tests.Anisotropy;

public sealed class CommandTests : IDisposable
{
    private static readonly string ShaleHills = Needs.Bundled("examples/square/shale-hills.csv");
    private static readonly ExactEarth.Potential Earth = ExactFabric.HalfSpace(new(100, 225, 54));

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void SquarePrintsTheAgreedKeys()
    {
        JsonMap side = Json.Parse(
                Workspace
                    .Succeed("square", Needs.Bundled("examples/square/spring-creek-site3.csv"), "--conductance", "125", "--json")
                    .Output
            )
            .List<JsonMap>("sides")[1];

        Assert.Equal(
            [50, 233, 512, 419, 1],
            ((string[])["side_m", "min_ohm_m", "max_ohm_m", "mean_ohm_m", "averaged_coefficient"]).Select(key =>
                Math.Round(side.Number(key))
            )
        );
        Assert.Equal([1.48, 1.24, 0.08], ((string[])["coefficient", "n", "porosity"]).Select(key => Math.Round(side.Number(key), 2)));
        Assert.All((string[])["strike_deg", "n", "mean_resistivity_ohm_m"], key => Assert.True(side.Map("fit").Number(key) > 0));
    }

    [Fact]
    public void SquareWritesAFolderWhoseTablesReadBack()
    {
        Workspace.Succeed("square", ShaleHills, "--layers", "1", "--strike", "54", "--out", _work["out"]);

        Assert.All(
            (string[])["polar.png", "coefficients.png", "layers.png", "report.html", "sides.csv", "layers.csv", "summary.json"],
            name => Assert.True(new FileInfo(_work[$"out/{name}"]).Length > 100, name)
        );
        Assert.Equal(
            SquareFile.Read(ShaleHills).Readings.Select(r => Math.Round(r.Resistivity, 6)),
            SquareFile.Read(_work["out/readings.csv"]).Readings.Select(r => Math.Round(r.Resistivity, 6))
        );
    }

    [Theory]
    [InlineData("side_m,azimuth_deg,alpha,beta,gamma", "{0},{1},{2},{3},{4}", true)]
    [InlineData("Side (m);Azimuth;R α (Ω);R β (Ω);R γ (Ω)", "{0};{1}°;{2};{3};{4}", true)]
    [InlineData("a,azimuth,v_alpha_mV,v_beta_mV,v_gamma_mV,current_A", "{0},{1},{2},{3},{4},0.001", true)]
    [InlineData("side,azimuth,alpha_v,alpha_i,beta_v,beta_i,gamma_v,gamma_i", "{0},{1},{2},1,{3},1,{4},1", true)]
    [InlineData("side,azimuth,alpha (mV),beta (mV),gamma (mV),I (mA)", "{0},{1},{2},{3},{4},1", true)]
    [InlineData("side,azimuth,configuration,voltage (V),current (A)", "{0},{1},alpha,{2},1\n,,gamma,{4},1\n,,beta,{3},1", true)]
    [InlineData("spacing,bearing,resistance", "{0},{1},{2}\n{0},{5},{3}", false)]
    [InlineData("side,azimuth,alpha (ohm-m),beta (ohm-m)", "{0},{1},{6},{7}", false)]
    public void FieldSheetsOfEveryLayoutAgree(string header, string row, bool hasGamma)
    {
        IEnumerable<string> rows = SquareArray
            .Sounding([10], gamma: true)
            .Read(Earth)
            .Readings.Select(r => r.Resistance)
            .Chunk(3)
            .Select(
                (ohms, turn) =>
                    string.Format(
                        CultureInfo.InvariantCulture,
                        row,
                        10,
                        15 * turn,
                        ohms[0],
                        ohms[1],
                        ohms[2],
                        (15 * turn) + 90,
                        107.26068 * ohms[0],
                        107.26068 * ohms[1]
                    )
            );

        SideAnalysis side = SquareAnalysis
            .Run(SquareFile.Read(_work.Write("sheet.csv", $"North field\n{header}\n{string.Join('\n', rows)}\n")))
            .Sides.Single();

        Assert.Equal((1.5, 54, 150), (Math.Round(side.Fit!.N, 4), Math.Round(side.Fit.Strike, 2), Math.Round(side.Fit.MeanResistivity, 2)));
        Assert.Equal(hasGamma ? 6 : 0, side.Checks.Count(check => check.Passes));
    }

    [Theory]
    [InlineData("side_m,0,60,120\n5,1,2,3\n10,4,5,6\n")]
    [InlineData("A-spacing (meters)\t000°\t060°\t120°\tMin\tMax\n5\t1\t2\t3\t1\t3\n10\t4\t5\t6\t4\t6\n")]
    [InlineData("azimuth;5 m;10,0 m\n180;1,0;4\n240;2;5\n120;3;6\n")]
    [InlineData("side,az_120,az_0,az_60,az_90\n10,6,4,5,\n5,3,1,2,-\n")]
    public void TablesOfEveryLayoutAgree(string text) =>
        Assert.Equal(
            [1, 2, 3, 4, 5, 6],
            SquareAnalysis.Run(SquareFile.Read(_work.Write("table.csv", text))).Sides.SelectMany(side => side.Readings.Values)
        );

    [Theory]
    [InlineData("squares.csv")]
    [InlineData("squares.ohm")]
    public void SurveyFilesHoldSquares(string name)
    {
        SurveyFile.Write(_work[name], SquareArray.Sounding([5, 10], gamma: true).Read(Earth));

        SquareAnalysis analysis = SquareAnalysis.Run(SquareFile.Read(_work[name]));

        Assert.Equal(1.5, analysis.Fit!.N, 1e-3);
        Assert.Equal(12, analysis.Sounding.Checks.Count(check => check.Passes));
    }

    [Fact]
    public void NoFieldSurveyPassesForATableOfSquares()
    {
        string[] files =
        [
            .. Json.Parse(File.ReadAllText(Needs.Shared("field/expected.json")))
                .Map("files")
                .Select(entry => Needs.Shared("field/" + entry.Key))
                .Where(file => new FileInfo(file).Length < 400_000),
        ];

        Assert.Contains(files, file => file.EndsWith(".tx0", StringComparison.Ordinal));
        Assert.All(files, file => Assert.Null(SquareFile.ReadTable(file)));
    }

    [Theory]
    [InlineData("Azimuth,45")]
    [InlineData("Spread direction = 0\nSpread length = 40")]
    public void ASurveysTitleIsNoHeaderOfSquares(string title) =>
        Assert.Null(SquareFile.ReadTable(_work.Write("line.csv", $"{title}\nax,bx,mx,nx,resistance\n0,3,1,2,1.5\n1,4,2,3,1.4\n")));

    [Theory]
    [InlineData("side_m,0,45,90\n5,1,2,3\n10,1,abc,3\n", "line 3")]
    [InlineData("side_m,0,45,90\n-5,1,2,3\n", "line 2")]
    [InlineData("side_m,0,45,45\n5,1,2,3\n", "twice")]
    [InlineData("side_m,0,45,900\n5,1,2,3\n", "no azimuth")]
    [InlineData("side_m,0,45,90\n5,,,\n", "no readings")]
    [InlineData("side_m,0,45,90\n5,-1,-2,-3\n", "signs")]
    [InlineData("site,side_m,0,45,90\nA,5,1,2,3\nB,5,1,2,3\n", "second site")]
    [InlineData("side,azimuth,colour\n5,0,red\n", "no column holds readings")]
    [InlineData("side,azimuth,v,i\n5,0,1,0\n", "line 2")]
    [InlineData("side,azimuth,rhoa\n5,0,100\n10,0,90\n", "one azimuth")]
    [InlineData("size,0,45,90\n5,1,2,3\n", "not 'size'")]
    [InlineData("depth,rhoa\n5,1\n", "table of squares")]
    public void BadTablesNameTheFileAndTheCause(string text, string cause)
    {
        Outcome outcome = Workspace.Resinv("square", _work.Write("bad.csv", text), "--json");

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("bad.csv", outcome.Error);
        Assert.Contains(cause, outcome.Error);
    }

    [Theory]
    [InlineData("square", "examples/square/shale-hills.csv")]
    [InlineData("mrs", "examples/hillslope/mrs.csv")]
    public void SmallCommandsTakeTheDeviceFlagsToo(string command, string file)
    {
        Outcome outcome = Workspace.Succeed(command, Needs.Bundled(file), "--json", "--threads", "1", "--device", "cuda");

        Assert.Equal(Workspace.Succeed(command, Needs.Bundled(file), "--json").Output, outcome.Output);
        Assert.Contains("on the CPU", outcome.Error);
    }

    [Fact]
    public void CorrectKeepsTheOriginalAndRefusesASecondPass()
    {
        string line = Line(144);
        Workspace.Succeed("correct", line, "--square", ShaleHills, "--azimuth", "144", "--method", "averaged", "--out", _work["once.csv"]);
        string[][] table = [.. File.ReadLines(_work["once.csv"]).Select(row => row.Split(','))];

        Assert.Equal(SurveyFile.Read(line).Readings.Select(r => r.Resistance), Column("original_resistance_ohm"));
        Assert.Equal(
            Column("original_resistance_ohm").Zip(Column("correction_factor"), (ohms, factor) => ohms * factor),
            SurveyFile.Read(_work["once.csv"]).Readings.Select(r => r.Resistance)
        );
        Assert.True(new FileInfo(_work["once.png"]).Length > 10_000);
        Outcome again = Workspace.Resinv(
            "correct",
            _work["once.csv"],
            "--square",
            ShaleHills,
            "--azimuth",
            "144",
            "--out",
            _work["twice.csv"]
        );
        Assert.Equal((2, false), (again.ExitCode, File.Exists(_work["twice.csv"])));
        Assert.Contains("already corrected", again.Error);

        IEnumerable<double> Column(string name) =>
            table.Skip(1).Select(row => double.Parse(row[Array.IndexOf(table[0], name)], CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("line0.csv", "--azimuth 10", "this is an input")]
    [InlineData("out.dat", "--azimuth 10", ".csv")]
    [InlineData("out.csv", "--method half-space", "azimuth")]
    [InlineData("out.csv", "--azimuth NaN", "--azimuth takes a number")]
    [InlineData("out.csv", "--azimuth 10 --dip 0", "dip")]
    [InlineData("out.csv", "--azimuth 10 --method published --target transverse", "target")]
    public void CorrectRefusesWhatWouldMisleadOrLoseData(string target, string options, string cause)
    {
        string line = Line(0),
            before = File.ReadAllText(line);

        Outcome outcome = Workspace.Resinv(["correct", line, "--square", ShaleHills, "--out", _work[target], .. options.Split(' ')]);

        Assert.Equal((2, before), (outcome.ExitCode, File.ReadAllText(Directory.GetFiles(_work.Folder).Single())));
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void TheDeviationsReachTheResultWhetherOrNotTheReadingsWereSavedFirst()
    {
        string line = Needs.Bundled("examples/anisotropy/across.csv"),
            square = Needs.Bundled("examples/anisotropy/square.csv");
        Workspace.Succeed("invert", line, "--square", square, "--no-figures", "--out", _work["direct"]);
        Workspace.Succeed("invert", _work["direct/fit.csv"], "--no-figures", "--out", _work["saved"]);
        Workspace.Succeed("invert", line, "--no-figures", "--out", _work["plain"]);

        IReadOnlyList<double> direct = Deviations("direct");
        Assert.Equal(SurveyFile.Read(line).Readings.Count, direct.Count);
        Assert.All(direct, deviation => Assert.InRange(deviation, 1e-4, 0.05));
        Assert.All(direct.Zip(Deviations("saved")), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
        Assert.Empty(Deviations("plain"));

        IReadOnlyList<double> Deviations(string folder) => Formats.Results.ResultFolder.Read(_work[folder]).Inversion!.CorrectionDeviations;
    }

    [Fact]
    public void NoCommandCorrectsACorrectedFile()
    {
        Workspace.Succeed("invert", Line(144), "--square", ShaleHills, "--azimuth", "144", "--no-figures", "--out", _work["once"]);
        string corrected = _work["once/fit.csv"],
            lines = _work.Write("lines.csv", "file,x1,y1,x2,y2\nonce/fit.csv,0,0,30,0\nonce/fit.csv,0,4,30,4\n");

        string[][] commands =
        [
            ["invert", corrected, "--square", ShaleHills, "--azimuth", "144"],
            ["invert", corrected, "--anisotropic"],
            ["square", corrected],
            ["volume", lines, "--square", ShaleHills],
            ["volume", lines, "--anisotropic"],
        ];
        Assert.All(commands, command =>
            Assert.Contains("already corrected", Workspace.Resinv([.. command, "--out", _work["twice"]]).Error)
        );
        Assert.False(Directory.Exists(_work["twice"]));
    }

    [Theory]
    [InlineData("--correction", "published")]
    [InlineData("--azimuth", "10")]
    [InlineData("--fabric", "cell")]
    public void AnOptionWithNoEffectIsRefused(string option, string value) =>
        Assert.Contains(
            $"{option} has an effect only with",
            Workspace.Resinv("invert", Line(0), option, value, "--out", _work["out"]).Error
        );

    [Fact]
    public void SquareComparesTwoLineFiles()
    {
        JsonMap found = Json.Parse(
            Workspace.Succeed("square", Line(54), Line(144), "--azimuths", "54,144", "--crossing", "15,15", "--json").Output
        );

        Assert.Equal(true, found["paradox"]);
        Assert.All(found.List<JsonMap>("sides"), side => Assert.Equal(1.5, side.Number("n"), 1e-6));
    }

    [Fact]
    public void ASoundingJoinsALineOnTheMapAndOnItsSlope()
    {
        Survey line = TestSurveys.Line(16, 2, ArrayType.Wenner).Draped((x, _) => 100 + (0.1 * x));
        List<string> notes = [];

        Survey joint = JointSurvey.Of(line, new AzimuthalSounding(AzimuthalArray.Square, [new(4, 0, 100)]), 180, (10, 0), notes);

        Assert.Equal(new Electrode(0, -30, 103), joint.Electrodes[15]);
        Assert.Equal(
            [(-2, -12, 101.2), (-2, -8, 100.8), (2, -12, 101.2), (2, -8, 100.8)],
            joint.Electrodes.Skip(16).Select(e => (e.X, e.Y, Math.Round(e.Z, 9)))
        );
        Assert.Contains("turned", notes.Single());
    }

    private string Line(double azimuth)
    {
        Survey line = TestSurveys.Line(16, 2, ArrayType.Wenner);
        string path = _work[Invariant($"line{azimuth}.csv")];
        SurveyFile.Write(
            path,
            line with
            {
                Readings = [.. line.Turned(azimuth).Read(Earth).Readings.Select(r => r with { RelativeError = 0.03 })],
            }
        );
        return path;
    }
}
