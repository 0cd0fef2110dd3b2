using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Formats.Text;
using ResInv.Tests.Support;
using static ResInv.Tests.Hydro.Ground;

namespace ResInv.Tests.Hydro;

public sealed class StorageCommandTests : IDisposable
{
    private const string LeastSite = """
        law = "waxman-smits"        # or "archie", "nechai"
        [defaults]
        a = 1.4
        m = 2.0
        n = 2.0
        saturation = 1.0
        water_resistivity = 27.0    # ohm m, at the ground's temperature unless water_temperature says otherwise
        temperature = 25.0          # of the ground, in °C
        cec = 11.2                  # meq/100 g
        grain_density = 2.65        # g/cm³
        """;

    private readonly Workspace _work = new();

    [Fact]
    public void AnotherProgramsTableNeedsFiveColumns()
    {
        JsonMap summary = Run(
            _work.Write("model.csv", "x,z,depth,size,resistivity\n0,-1,1,4,1000\n2,-1,1,6,1000\n4,-1,1,4,0.5\n6,-1,1,4,\n"),
            LeastSite
        );
        Near(10 * 0.0024655, summary.Number("stored_water"), 3e-5);
        Assert.Equal(File.ReadAllText(_work["out/summary.json"]).Trim(), summary.ToString());
        Table table = Table.Read(_work["out/porosity.csv"], "", header => header.Has("porosity"));
        Assert.Equal(["", "", "no_solution", "unseen"], table.Rows.Select(row => row.Text(table.Header.Require("flag"))));
        Assert.All((string[])["porosity", "water_content", "porosity_min", "water_content_p90"], name =>
            Near(0.0024655, table.Rows[1].Number(table.Header.Require(name)), 3e-5)
        );
        Assert.True(table.Rows[2].IsMissing(table.Header.Require("porosity")));
        Assert.Contains("Stored water", File.ReadAllText(_work["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void ATablesOtherColumnsAreCarriedOver()
    {
        Run(
            _work.Write(
                "model.csv",
                ";id;x;z;depth;size;rho;Porosity;coverage;strike;note\n0;007;0;-1;1;4;250;0,3;-1,5;54;sand, wet\n1;8;2;-1;1;4;;;-2;;=1+1\n"
            ),
            Sand,
            "--no-figures"
        );
        string[] lines = File.ReadAllLines(_work["out/porosity.csv"]);
        Assert.EndsWith(",flag,column_1,id,model_Porosity,model_coverage,strike,note", lines[0], StringComparison.Ordinal);
        Assert.EndsWith(",,0,007,0.3,-1.5,54,\"sand, wet\"", lines[1], StringComparison.Ordinal);
        Assert.EndsWith(",unseen,1,8,,-2,,'=1+1", lines[2], StringComparison.Ordinal);
    }

    [Fact]
    public void AnAnisotropicVolumeIsTakenByItsMeanAndDrawnInSlices()
    {
        string rows = string.Concat(Enumerable.Range(0, 27).Select(i => $"{i / 9},{i / 3 % 3},-{i % 3}.5,{i % 3}.5,1,125,500\n"));
        JsonMap summary = Run(
            _work.Write("model.csv", "x,y,z,depth,size,longitudinal,transverse\n" + rows),
            Sand + "[monte_carlo]\nresistivity_error = 0.1"
        );
        Near(27 * 0.2, summary.Number("stored_water"));
        Assert.Equal("m3", summary.Text("volume_unit"));
        Assert.Equal(
            ["distributions.png", "porosity.png", "tornado.png", "uncertainty.png"],
            Directory.GetFiles(_work["out"], "*.png").Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void AnInversionsOwnFolderKeepsItsResult()
    {
        ResistivityModel model = Section(3, 4, (_, _) => 250);
        ResultFolder.Write(_work["out"], new StoredResult { Model = model });
        Dictionary<string, byte[]> before = Directory.GetFiles(_work["out"]).ToDictionary(file => file, File.ReadAllBytes);
        Near(0.2 * 24, Run(_work["out"], Sand, "--no-figures").Number("stored_water"));
        Near(0.06 * 24, Run(_work["out/model.csv"], Sand, "--no-figures", "--law", "nechai").Number("stored_water"));
        Assert.Equal(before, Directory.GetFiles(_work["out"]).ToDictionary(file => file, File.ReadAllBytes));
        Assert.True(File.Exists(_work["out/storage/porosity.csv"]) && !File.Exists(_work["out/storage/report.html"]));
    }

    [Fact]
    public void ATablesOwnFolderTakesRunAfterRun()
    {
        _work.Write("out/model.csv", "x,z,depth,size,resistivity\n0,-1,1,4,250\n");
        Near(0.8, Run(_work["out"], Sand).Number("stored_water"));
        Assert.Equal(1, Run(_work["out"], Sand + "porosity = 0.1").Number("no_solution_cells"));
        Assert.Equal(0, Json.Parse(File.ReadAllText(_work["out/summary.json"])).Number("stored_water"));
        Assert.Empty(Directory.GetFiles(_work["out"], "*.png"));
    }

    [Theory]
    [InlineData("x,z,depth,size,resistivity\n0,-1,1,4,100\n2,-1,1,4,-5\n", "line 3: 'resistivity' must be above 0")]
    [InlineData("x,z,depth,size,resistivity\n0,-1,-1,4,100\n", "line 2: 'depth' is measured down")]
    [InlineData("x,z,depth,size,resistivity\n0,-1,1,,100\n", "line 2: 'size'")]
    [InlineData("x,z,depth,resistivity\n0,-1,1,100\n", "no column 'size'")]
    [InlineData("x,y,z,depth,size,resistivity\n0,5,-1,1,4,100\n2,,-1,1,4,100\n", "line 3: 'y'")]
    public void ABadTableWritesNothing(string table, string words)
    {
        Outcome outcome = Workspace.Resinv(
            "storage",
            _work.Write("model.csv", table),
            "--site",
            _work.Write("site.toml", Sand),
            "--out",
            _work["out"]
        );
        Assert.Contains(words, outcome.Error, StringComparison.Ordinal);
        Assert.Equal((2, false), (outcome.ExitCode, Directory.Exists(_work["out"])));
    }

    public void Dispose() => _work.Dispose();

    private JsonMap Run(string model, string site, params string[] flags) =>
        Json.Parse(
            Workspace
                .Succeed(["storage", model, "--site", _work.Write("site.toml", site), "--out", _work["out"], "--json", .. flags])
                .Output
        );
}
