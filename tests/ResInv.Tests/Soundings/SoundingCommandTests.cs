using System.Globalization;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Tests.Support;
using static System.FormattableString;

namespace ResInv.Tests.Soundings;

public sealed class SoundingCommandTests : IDisposable
{
    private const string Condroz = "top,thickness,resistivity\n0,6,30\n6,20,1500\n26,80,200\n106,,5000\n";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ASimulatedSoundingInvertsToItsLayers()
    {
        string spacings = _work.Write("wenner.csv", "a\n1\n2\n4\n8\n16\n32\n64\n128\n");
        Run(spacings, "--model", _work.Write("truth.csv", "thickness,resistivity\n5,100\n,10\n"));
        File.Move(_work["out/sounding.csv"], _work["simulated.csv"]);
        Run(_work["simulated.csv"], "--layers", "2");
        Assert.Equal("top,thickness,resistivity\n0,5,100\n5,,10\n", File.ReadAllText(_work["out/layers.csv"]));
        Assert.False(File.Exists(_work["out/report.html"]));
    }

    [Fact]
    public void HenrietsWorkedExampleReproduces()
    {
        JsonMap summary = Run(
            _work.Write("condroz.csv", Condroz),
            "--aquifer-layers",
            "2-3",
            "--water-resistivity",
            "20",
            "--transmissivity-factor",
            "0.01"
        );
        Assert.Equal(0.2, summary.Number("overburden_conductance"), 1e-12);
        Assert.Equal(60, summary.Number("infiltration_days"), 1e-9);
        Assert.Equal(1.5 * ((20 / 1500.0) + 0.4) * 20, summary.Number("water_column"), 1e-9);
        Assert.Equal(460, summary.Number("transmissivity"), 1e-9);
        Assert.Equal(46_180, summary.Number("transverse_resistance"), 1e-6);
        Assert.EndsWith(",1,0\n", File.ReadAllText(_work["out/dar-zarrouk.csv"]));
    }

    [Theory]
    [InlineData(0.4, "--aquifer-layers", "3")]
    [InlineData(0.4, "--aquifer-resistivity", "100", "300")]
    [InlineData(0.1, "--aquifer-top", "30", "--aquifer-base", "50")]
    [InlineData(0.01, "--aquifer-layers", "4", "--aquifer-base", "156")]
    [InlineData(0.0, "--aquifer-resistivity", "1", "2")]
    [InlineData(double.NaN, "--aquifer-layers", "4")]
    public void TheAquiferMeetsEveryCondition(double conductance, params string[] flags) =>
        Assert.Equal(conductance, Run([_work.Write("condroz.csv", Condroz), .. flags]).Number("aquifer_conductance"), 1e-12);

    [Fact]
    public void ABasinTotalIsTheIntegralOverItsBoundary()
    {
        // The aquifer thickens as 10 + x/100, so the water column is 0.3 of that, and the total follows from the L-shaped basin's centroid.
        string list =
            "station,file,x,y\n"
            + string.Concat(
                new[] { (0, 0), (2000, 0), (0, 2000), (2000, 2000), (700, 900) }.Select(
                    (place, i) =>
                        $"S{i},{Path.GetFileName(_work.Write($"{i}.csv", Invariant($"thickness,resistivity\n2,30\n{10 + (place.Item1 / 100)},100\n,900\n")))},{500_000 + place.Item1},{5_000_000 + place.Item2}\n"
                )
            );
        string boundary = _work.Write(
            "basin.csv",
            "x,y\n500000,5000000\n502000,5000000\n502000,5001000\n501000,5001000\n501000,5002000\n500000,5002000\n"
        );
        string wells = _work.Write("wells.csv", "station,x,y,transmissivity (m2/s)\nS0,,,0.001\n,501990,5000000,0.012\n");
        JsonMap summary = Run(
            _work.Write("list.csv", list),
            "--aquifer-layers",
            "2",
            "--water-resistivity",
            "20",
            "--boundary",
            boundary,
            "--active-fraction",
            "0.5",
            "--recession-volume",
            "4125000",
            "--pumping-tests",
            wells,
            "--interpolation",
            "triangulation"
        );

        Assert.Equal(3e6, summary.Number("area"), 1e-3);
        Assert.Equal(1, summary.Number("stored_water") / (3e6 * 0.3 * (10 + (2500 / 300.0))), 2e-3);
        Assert.Equal(0.5, summary.Number("calibration"), 1e-3);
        Assert.Equal(4_125_000, summary.Number("effective_water"), 1e-3);
        Assert.Equal(Math.Sqrt(86.4 / 1000 * 1036.8 / 3000), summary.Number("transmissivity_factor"), 1e-9);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void ColumnsOfAModelAreSummedAsFarAsTheyAreSeen(int dimension, bool stored)
    {
        double[] edges = [0, 1, 3, 6, 10, 15];
        ModelCell[] cells =
        [
            .. from i in Enumerable.Range(0, 4)
            from j in Enumerable.Range(0, dimension == 2 ? 1 : 3)
            from k in Enumerable.Range(0, 5)
            let depth = (edges[k] + edges[k + 1]) / 2
            select new ModelCell(
                2 * i,
                5 * j,
                50 + i - depth,
                depth,
                (dimension == 2 ? 2 : 10) * (edges[k + 1] - edges[k]),
                k < 2 ? 30 : 200
            )
            {
                Coverage = k < 4 ? 1 : 1e-9,
            },
        ];
        ResultFolder.Write(_work["model"], new StoredResult { Model = new ResistivityModel(dimension, cells) });
        JsonMap summary = Run(stored ? _work["model"] : _work["model/model.csv"], "--aquifer-top", "3", "--water-resistivity", "20");

        Assert.Equal((dimension == 2 ? 8 : 120) * 1.5 * 7 / 200 * 20, summary.Number("stored_water"), 1e-6);
        Assert.Contains(summary.List<string>("warnings"), warning => warning.Contains("lower bounds", StringComparison.Ordinal));
        Assert.Contains("would be overwritten", Workspace.Resinv("sounding", _work["model"], "--out", _work["model"]).Error);
    }

    [Fact]
    public void CellsThatDoNotStandInColumnsAreResampled()
    {
        // The two triangles of each square metre of a 40 m by 10 m section
        IEnumerable<string> rows =
            from i in Enumerable.Range(0, 40)
            from k in Enumerable.Range(0, 10)
            from third in new[] { 1 / 3.0, 2 / 3.0 }
            select Invariant($"{i + third + (0.01 * k)},{-k - third},{k + third},0.5,{(k < 4 ? 30 : 100)}\n");
        JsonMap summary = Run(
            _work.Write("mesh.csv", "x,z,depth,size,resistivity\n" + string.Concat(rows)),
            "--aquifer-resistivity",
            "50",
            "200",
            "--water-resistivity",
            "10"
        );
        Assert.Equal(1, summary.Number("stored_water") / (40 * 1.5 * 6 / 100 * 10), 0.03);
    }

    [Fact]
    public void TheBundledSoundingHoldsItsTruthWithinItsRanges()
    {
        Workspace.Succeed(
            "sounding",
            Needs.Bundled("examples/sounding/limestone.csv"),
            "--out",
            _work["out"],
            "--layers",
            "4",
            "--aquifer-layers",
            "3"
        );
        JsonMap summary = Json.Parse(File.ReadAllText(_work["out/summary.json"]));
        Assert.InRange(0.4, summary.Number("aquifer_conductance_min"), summary.Number("aquifer_conductance_max"));
        Assert.InRange(double.Parse(File.ReadAllLines(_work["out/layers.csv"])[1].Split(',')[1], CultureInfo.InvariantCulture), 5, 7);
        Assert.Contains("data:image/png", File.ReadAllText(_work["out/report.html"]));
    }

    [Fact]
    public void TheBundledBasinGivesItsStorageAndOwnsThatTIsUnresolved()
    {
        JsonMap summary = Run(
            Needs.Bundled("examples/sounding/basin.csv"),
            "--layers",
            "4",
            "--aquifer-layers",
            "3",
            "--water-resistivity",
            "20",
            "--transmissivity-factor",
            "0.02",
            "--boundary",
            Needs.Bundled("examples/sounding/boundary.csv")
        );

        // The simulated aquifer is 50 + 90 exp(−((x − 1700)/1200)² − ((y − 1000)/700)²) m thick, at 200 Ω·m.
        double truth =
            summary.Number("area")
            * 0.15
            * File.ReadLines(_work["out/map.csv"])
                .Skip(1)
                .Select(line => Array.ConvertAll(line.Split(',')[..2], cell => double.Parse(cell, CultureInfo.InvariantCulture)))
                .Average(at => 50 + (90 * Math.Exp(-Math.Pow((at[0] - 1700) / 1200, 2) - Math.Pow((at[1] - 1000) / 700, 2))));
        TestContext.Current.TestOutputHelper!.WriteLine($"{summary.Number("stored_water"):E3} m3 against {truth:E3}");
        Assert.InRange(truth, summary.Number("stored_water_min"), summary.Number("stored_water_max"));
        Assert.Contains(summary.List<string>("warnings"), warning =>
            warning.Contains("transmissivity is a guess", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("--layers runs from 1", "--layers", "0")]
    [InlineData("Write 0.03", "--error", "3")]
    [InlineData("such as 0.5", "--active-fraction", "50")]
    [InlineData("has 4 layers", "--aquifer-layers", "5")]
    [InlineData("need an aquifer", "--water-resistivity", "20")]
    [InlineData("basin total", "--calibration", "0.5")]
    [InlineData("needs --model", "--noise", "0.1")]
    public void BadSettingsAreRefused(string cause, params string[] flags)
    {
        Outcome outcome = Workspace.Resinv(["sounding", _work.Write("condroz.csv", Condroz), "--out", _work["out"], .. flags]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void AnInputIsNeverOverwritten()
    {
        string typed = _work.Write("out/layers.csv", "thickness,resistivity\n5,100\n,10\n");
        Assert.Equal(2, Workspace.Resinv("sounding", typed, "--out", _work["out"], "--no-figures").ExitCode);
        Assert.StartsWith("thickness", File.ReadAllText(typed));
    }

    [Fact]
    public void ABoundaryThatCrossesItselfIsRefused() =>
        Assert.Contains(
            "line 4: the boundary crosses itself",
            Workspace
                .Resinv(
                    "sounding",
                    _work.Write("condroz.csv", Condroz),
                    "--out",
                    _work["out"],
                    "--boundary",
                    _work.Write("bow.csv", "x,y\n0,0\n9,9\n9,0\n0,5\n")
                )
                .Error
        );

    private JsonMap Run(params string[] args) =>
        Json.Parse(Workspace.Succeed(["sounding", .. args, "--out", _work["out"], "--json", "--no-figures"]).Output);
}
