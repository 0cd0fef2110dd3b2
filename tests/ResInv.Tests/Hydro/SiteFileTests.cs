using System.Text;
using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Hydro;
using ResInv.Formats.Toml;
using ResInv.Tests.Support;
using static ResInv.Tests.Hydro.Ground;

namespace ResInv.Tests.Hydro;

public sealed class SiteFileTests : IDisposable
{
    private const string LasHeader =
        "~Version\nVERS. 2.0 : CWLS\nWRAP. NO :\n~Well\nNULL.   -99.0 : null\n~Curve\n#MNEM.UNIT\nDEPT.M : depth\nCALI .MM : "
        + "caliper\nGR  .GAPI : gamma\n~A  DEPT CALI GR\n";

    private readonly Workspace _work = new();

    [Theory]
    [InlineData("saturaton = 1", 5, "'saturaton' in [defaults]. Did you mean 'saturation'?")]
    [InlineData("saturation = 80", 5, "'saturation' in [defaults] is a fraction from 0 to 1, but 80 looks like a per cent. Write 0.8.")]
    [InlineData("saturation = [0.5, 80]", 5, "per cent")]
    [InlineData("saturation = 80%", 5, "per cent")]
    [InlineData("saturation = \"80 %\"", 5, "per cent")]
    [InlineData("m = 2,5", 5, "point")]
    [InlineData("m = -2", 5, "'m' in [defaults] must be from 1 to 10, not -2")]
    [InlineData("m = nan", 5, "'m' in [defaults] must be a finite")]
    [InlineData("m = [2.2, 1.8]", 5, "min ≤ value ≤ max")]
    [InlineData("m = { value = 2, spread = 15 }", 5, "'spread' in [defaults.m] is a fraction")]
    [InlineData("grain_density = 2650", 5, "g/cm³")]
    [InlineData("temperature = 285", 5, "°C")]
    [InlineData("water_resistivity = 11", 5, "water_resistivity")]
    [InlineData("specific_conductance = 300", 5, "'water_resistivity' on line 4")]
    [InlineData("minerals = { illite = 0.5 }", 5, "add up to 1")]
    [InlineData("minerals = { ilite = 1 }", 5, "Did you mean 'illite'?")]
    [InlineData("[watertable]", 5, "Did you mean 'water_table'?")]
    [InlineData("[water_table]\nsaturation = 0.5", 5, "'depth' in [water_table] is missing")]
    [InlineData("[water_table]\ndepth = 2", 0, "above the water table")]
    [InlineData("[water_table]\ndepth = [[0, 1], [0, 2]]", 6, "two points lie at x = 0")]
    [InlineData("[water_table]\nfile = \"none.csv\"", 6, "does not exist")]
    [InlineData("[[unit]]\ntop = 5\nbottom = 2", 7, "deeper")]
    [InlineData("[[unit]]\nname = \"a\"\n[[unit]]\nname = \"a\"", 8, "no other unit")]
    [InlineData("[[unit]]\nlaw = \"waxman-smith\"", 6, "Did you mean 'waxman-smits'?")]
    [InlineData("[[unit]]\nlaw = \"waxman-smits\"", 5, "needs 'cec'")]
    [InlineData("cec = 1\n[[unit]]\nlaw = \"waxman-smits\"\nclay_fraction = 0.2", 6, "go together")]
    [InlineData("[[unit]]\nname = \"till\"\n[[borehole]]\nx = 1\n[[borehole.unit]]\nname = \"til\"", 10, "Did you mean 'till'?")]
    [InlineData("[[borehole]]\nx = 1\n[[borehole]]\nx = 1", 8, "at the place of")]
    [InlineData("[monte_carlo]\ndraws = 1e9", 6, "from 10 to 20000")]
    [InlineData("[[pumping_test]]\nstorativity = 5", 6, "per cent")]
    public void AMistakeIsNamedWithItsLine(string text, int line, string words)
    {
        InvalidInputException error = Assert.Throws<InvalidInputException>(() =>
            Estimate($"law = \"archie\"\n\n[defaults]\nwater_resistivity = 10\n{text}\n")
        );
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
        Assert.Equal(("site.toml", line), (error.File, error.Line));
    }

    [Fact]
    public void NoDamageToASiteCrashes()
    {
        string path = Needs.Bundled("examples/hillslope/site.toml"),
            text = File.ReadAllText(path);
        string[] scraps = ["", "[", "]", "{", "}", "\"", "=", ".", ",", "-", "0", "9e99", "\n", "inf", "true", "[]", "\0"];
        var random = new Random(8);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            int at = random.Next(text.IndexOf("law =", StringComparison.Ordinal), text.Length - 6);
            string damaged = text.Remove(at, random.Next(6)).Insert(at, scraps[random.Next(scraps.Length)]);
            Exception? error = Record.Exception(() =>
                Storage.Estimate(Section(2, 8, (_, _) => 1000), SiteFile.Read(TomlFile.Parse(damaged, path)) with { Draws = 10 })
            );
            Assert.True(error is null or InvalidInputException { File: not null }, $"{damaged.Substring(at - 20, 26)}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 399);
    }

    [Fact]
    public void TheManualsExamplesMakeOneSite()
    {
        string[] blocks =
        [
            .. File.ReadAllText(Needs.Bundled("docs/site-file.md")).Split("```toml").Skip(1).Select(block => block.Split("```")[0]),
        ];
        _work.Write("GO2.las", LasHeader.Replace("GR  .", "NGAM.", StringComparison.Ordinal) + "1 150 60\n2 150 70\n");
        _work.Write("mrs.csv", "top,bottom,water_content\n0,5,0.002\n");
        StorageResult result = Storage.Estimate(
            Section(150, 12, (_, _) => 1000),
            SiteFile.Read(_work.Write("site.toml", string.Concat(blocks))) with
            {
                Draws = 10,
            }
        );
        Assert.Equal(4, result.Comparisons.Count);
        Assert.True(result.Total.StoredWater.P90 > result.Total.StoredWater.P10);
    }

    [Fact]
    public void ASiteReadsFromAProjectsTableInAnyEncoding()
    {
        _work.Write("picks/base.csv", "X (m);Depth (ft)\n0;10,0\n10;10,0\n");
        File.WriteAllText(
            _work["project.toml"],
            "[storage]\r\nout = \"w\"\r\nlaw = \"Archie\"\r\ndefaults.water_resistivity = 10\r\n[[storage.unit]]\r\nname = "
                + "\"Löss\"\r\nbottom = 'picks\\base.csv'",
            Encoding.Unicode
        );
        Site site = SiteFile.Read(TomlFile.Read(_work["project.toml"]).Table("storage")!, "out");
        Assert.Equal("Löss", site.Units[0].Name);
        Near(3.048, site.Units[0].Bottom!.DepthAt(5, 0, 100));
        Assert.Empty(site.Warnings);

        File.WriteAllText(_work["old.toml"], Sand + "[[unit]]\nname = \"Löss\"", Encoding.Latin1);
        Assert.Contains("Windows-1252", Assert.Single(SiteFile.Read(_work["old.toml"]).Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("log.csv", "Depth (m),GR (API)\n1,60\n2,\n3,100\n7,170\n8,999\n")]
    [InlineData("log.las", LasHeader + "-0.5 150 5\n1 150 60\n2 150 -99.0\n3 150 100\n7 150 170\n8 150 999\n")]
    [InlineData(
        "wrapped.las",
        "~V\nVERS. 1.2:\nWRAP. YES:\n~C\nDEPT.F:\nNGAM.CPS:\nSP.MV:\n~A\n3\n60 -4\n10\n100\n-5\n23\n170 -6\n26\n999 -7\n"
    )]
    public void AGammaLogGivesEachUnitItsClay(string name, string log)
    {
        _work.Write(name, log);
        foreach (
            (string relation, Func<double, double> clay) in ((string, Func<double, double>)[])
                [("linear", index => index), ("nonlinear", index => 0.33 * (Math.Pow(4, index) - 1))]
        )
        {
            StorageResult result = Storage.Estimate(
                Section(2, 10, (_, _) => 1000),
                SiteFile.Read(
                    _work.Write(
                        "site.toml",
                        $$"""
                        law = "waxman-smits"
                        mineral_cec = { kaolinite = 8 }
                        defaults = { water_resistivity = 20, minerals = { illite = 0.5, kaolinite = 0.5 } }
                        unit = [{ bottom = 5 }, { minerals = { montmorillonite = 1 } }]
                        borehole = [{ x = 1, gamma_log = "{{name}}", gamma_range = [20, 220], clay_relation = "{{relation}}" }]
                        """
                    )
                )
            );
            Near(1000, WaxmanSmits(result.Cells[0].Porosity.Best, 1, 20, 1, 2, 2, 14 * (clay(0.2) + clay(0.4)) / 2, 2.65));
            Near(1000, WaxmanSmits(result.Cells[19].Porosity.Best, 1, 20, 1, 2, 2, 90 * (clay(0.75) + clay(1)) / 2, 2.65));
            Assert.Contains(result.Warnings, warning => warning.StartsWith("1 of the 4 gamma readings", StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData(LasHeader + "1 150 60\n2 150\n3 150 70\n", 13, "3 curves")]
    [InlineData(LasHeader + "1 150 60\n2 150 -5\n", 13, "negative")]
    [InlineData("~V\n~C\nDEPT.M:\nXX.API:\n~A\n1 2\n", 3, "'gamma_curve'")]
    [InlineData("~V\n~C\nTIME.S:\nGR.API:\n~A\n1 2\n", 3, "depth in M or FT")]
    public void ABadLasFileIsRefused(string text, int line, string words)
    {
        InvalidInputException error = Assert.Throws<InvalidInputException>(() => GammaLogFile.Read(_work.Write("log.las", text)));
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
        Assert.Equal(line, error.Line);
    }

    public void Dispose() => _work.Dispose();
}
