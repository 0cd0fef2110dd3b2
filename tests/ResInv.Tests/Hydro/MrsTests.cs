using ResInv.Formats.Output;
using ResInv.Tests.Support;
using static ResInv.Tests.Hydro.Ground;

namespace ResInv.Tests.Hydro;

public sealed class MrsTests : IDisposable
{
    private const string Profile = "top,bottom,water_content,t1\n0,4,0.02,50\n4,14,0.2,200\n14,20,0.1,100\n";

    private readonly Workspace _work = new();

    [Theory]
    [InlineData(Profile)]
    [InlineData("Thickness (m);Water content (%);T1* (s)\n4;2;0,05\n10;20;0,2\n6;10;0,1\n")]
    [InlineData("from\tto\ttheta\tt2_ms\tt1_ms\n14\t20\t10%\t30\t100\n0\t4\t2%\t30\t50\n4\t14\t20%\t30\t200\n")]
    public void ParametersFollowTheirFormulas(string table)
    {
        JsonMap sounding = Run(
                table,
                "--lithology",
                "sand",
                "--ct-unit",
                "fraction",
                "--texture",
                "sand",
                "--compressibility",
                "1e-8",
                "--top",
                "6"
            )
            .List<JsonMap>("soundings")[0];
        Near(0.08 + 2 + 0.6, sounding.Number("water_column"));
        Near((8 * 0.109) + (6 * 0.009), sounding.Number("drainable_column"));
        Near(9806.65 * ((14 * 1e-8) + (2.2 * 4.6e-10)), sounding.Number("elastic_storativity"));
        Near(4.9e-9 * ((8 * 0.2 * 200 * 200) + (6 * 0.1 * 100 * 100)), sounding.Number("transmissivity"));
        Near(4.9e-9 * 0.2 * 200 * 200, sounding.List<JsonMap>("layers")[1].Number("hydraulic_conductivity"));
    }

    [Fact]
    public void TheUnitOfWaterContentEntersWithItsPower()
    {
        JsonMap sounding = Run(
                Profile,
                "--ct",
                "1e-14",
                "--ct-unit",
                "percent",
                "--exponent",
                "4",
                "--top",
                "14",
                "--cy",
                "0.4",
                "--confined"
            )
            .List<JsonMap>("soundings")[0];
        Near(1e-14 * 6 * 1e4 * 1e4, sounding.Number("transmissivity"));
        Near(0.04, sounding.Number("specific_drainage"));
    }

    [Fact]
    public void PumpingTestsGiveBackTheirFactors()
    {
        // With C_T = 2e-9 and Cy = 0.5, the transmissivities are twice and half the true ones.
        string tests = _work.Write("tests.csv", "sounding,T (m2/d),Sy,top,bottom\nA,27.648,0.1,4,14\nb,0.432,0.025,,\n");
        JsonMap summary = Run(
            "sounding,top,bottom,water_content,decay\nA,0,4,0.02,50\nA,4,14,0.2,200\nB,0,10,0.05,100\n",
            "--tests",
            tests,
            "--out",
            _work["out"]
        );
        Near(2e-9, summary.Map("ct").Number("value"));
        Near(Math.Pow(2, Math.Sqrt(2)), summary.Map("ct").Number("scatter"));
        Near(0.5, summary.Map("cy").Number("value"));
        Assert.Equal(4, File.ReadAllLines(_work["out/layers.csv"]).Length);
        Assert.True(new FileInfo(_work["out/mrs.png"]).Length > 10_000);
    }

    [Theory]
    [InlineData(Profile, "--lithology sand", "--ct-unit")]
    [InlineData(Profile, "--cy 40", "per cent")]
    [InlineData(Profile, "--lithology sand --ct-unit fraction --decay t2", "cannot share")]
    [InlineData("top,bottom,water_content,decay\n0,4,0.2,50\n", "--lithology sand --ct-unit fraction", "--decay t1")]
    [InlineData("top,bottom,water_content\n0,4,0.5\n4,9,12\n", "--cy 0.4", "line 3: 'water_content' is a fraction")]
    [InlineData("top,bottom,water_content\n0,4,0.1\n3,9,0.1\n", "--cy 0.4", "line 3: the layer from 3 to 9 m")]
    [InlineData("top,bottom,water_content,t2\n0,4,0.1,0.2\n", "--cy 0.4", "line 2: a decay time of 0.2 ms")]
    [InlineData(
        "sounding,top,bottom,water_content\nA,0,4,0.1\nTotal,0,4,0.1\nB,0,1,0.1\nB,1,2,0.1\nB,2,3,0.1\nB,3,4,0.1\nB,4,5,0.1\n",
        "--cy 0.4",
        "line 3: 'Total' is a summary row"
    )]
    public void BadInputIsExplained(string table, string flags, string words)
    {
        Outcome outcome = Workspace.Resinv(["mrs", _work.Write("a.csv", table), .. flags.Split(' ')]);
        Assert.Contains(words, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(2, outcome.ExitCode);
    }

    public void Dispose() => _work.Dispose();

    private JsonMap Run(string table, params string[] flags) =>
        Json.Parse(Workspace.Succeed(["mrs", _work.Write("a.csv", table), "--json", .. flags]).Output);
}
