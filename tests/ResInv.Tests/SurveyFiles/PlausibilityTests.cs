using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;
using ResInv.Tests.Support;
using static ResInv.Tests.SurveyFiles.ControlLine;

namespace ResInv.Tests.SurveyFiles;

/// <summary>Files that could be misread in silence: each is read rightly, or its cause is named.</summary>
public sealed class PlausibilityTests : IDisposable
{
    private const string Places = "ax,bx,mx,nx";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void SoundFilesGetNoWarning()
    {
        foreach (Row[] rows in (Row[][])[Wenner, Dipoles, PoleDipoles])
        {
            SurveyImport import = Fixtures.Import(rows.Unified("r rhoa err", r => $"{r.R} {r.Rhoa:0.00} {0.03 + (0.001 / Math.Abs(r.R))}"));
            import.Survey.AssertIs(rows);
            Assert.Empty(import.Survey.Notes);
        }
    }

    [Theory]
    [InlineData("err", 0.8, null, 0.008, "percentages")]
    [InlineData("err", 3, null, 0.03, "percentages")]
    [InlineData("err", 300, null, double.NaN, "not used")]
    [InlineData("err/Ohm", 3, null, double.NaN, "not used")]
    [InlineData("err/%", 0.8, null, 0.008, null)]
    [InlineData("err(-)", 0.08, null, 0.08, null)]
    [InlineData("err", 0.8, ErrorUnit.Percent, 0.008, null)]
    [InlineData("err/Ohm", 3, ErrorUnit.Percent, 0.03, null)]
    [InlineData("err", 0.8, ErrorUnit.Fraction, 0.8, "almost any model")]
    public void ErrorsAreInAUnitThatMakesSense(string name, double value, ErrorUnit? unit, double expected, string? warning)
    {
        SurveyImport import = Fixtures.Import(Wenner.Unified($"r {name}", r => $"{r.R} {value}"), new ReadOptions { ErrorUnit = unit });

        Assert.All(import.Survey.Readings, reading => Assert.Equal(expected, reading.RelativeError, 1e-12));
        Assert.Equal(warning is null ? 0 : 1, import.Warnings.Count);
        Assert.All(import.Warnings, text => Assert.Matches($"{warning}.*ErrorUnit", text));
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(ErrorUnit.Ohm, 0)]
    public void ErrorsThatGrowWithTheResistanceAreOhms(ErrorUnit? unit, int warnings)
    {
        SurveyImport import = Fixtures.Import(Dipoles.Unified("r err", r => $"{r.R} {-0.02 * r.R}"), new ReadOptions { ErrorUnit = unit });

        Assert.All(import.Survey.Readings, reading => Assert.Equal(0.02, reading.RelativeError, 1e-12));
        Assert.Equal(warnings, import.Warnings.Count);
    }

    [Fact]
    public void NumberingFromZeroIsToldFromAPole()
    {
        foreach (Row[] rows in (Row[][])[Wenner, Dipoles, PoleDipoles])
        {
            Row[] shifted = [.. rows.Select(r => r with { A = r.A - 1, B = r.B - 1, M = r.M - 1, N = r.N - 1 })];
            Warned(shifted.Unified(), "numbered from 0").AssertIs(rows);
        }
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(0, 0)]
    [InlineData(-1, 0)]
    public void APoleWrittenAsAPlaceIsFoundFromTheApparentResistivities(double written, double start)
    {
        string text = PoleDipoles.Text($"{Places},r,rhoa", r =>
            $"{start + X(r.A)},{written},{start + X(r.M)},{start + X(r.N)},{r.R},{r.Rhoa}"
        );
        Survey survey = Warned(text, "is remote, and so it is taken");

        survey.AssertIs(PoleDipoles, start);
        Assert.Equal(16, survey.Electrodes.Count);
    }

    [Theory]
    [InlineData("r,rhoa", "only if B at x = -7 is remote.*Remote = 1")]
    [InlineData("r,other", "nearly every reading.*Remote = 1")]
    public void APoleThatMayBeRealIsPointedOut(string values, string warning)
    {
        string text = PoleDipoles.Text($"{Places},{values}", r => $"{X(r.A)},-7,{X(r.M)},{X(r.N)},{r.R},{r.Rhoa}");

        Assert.Equal(-7, Warned(text, warning).Xs(0)[1]);
        SurveyImport settled = Fixtures.Import(text, new ReadOptions { RemoteElectrodes = [1] });
        settled.Survey.AssertIs(PoleDipoles);
    }

    [Fact]
    public void APairAtOnePlaceIsAPole() =>
        Warned(PoleDipoles.Text($"{Places},Voltage", r => $"{X(r.A)},{X(r.A)},{X(r.M)},{X(r.N)},{r.R}"), "volts for one ampere")
            .AssertIs(PoleDipoles);

    [Theory]
    [InlineData(1000, "factor of 1000")]
    [InlineData(1 / Units.MetresPerFoot, "feet")]
    [InlineData(1.15, "typically 1.15 times")]
    public void AConstantRatioToTheFilesResistivityIsNamed(double ratio, string warning) =>
        Warned(Wenner.Unified("r rhoa", r => $"{r.R * ratio} {r.Rhoa}"), warning);

    [Fact]
    public void SingleRowsThatContradictThemselvesAreNamed() =>
        Warned(
            Wenner.Text($"{Places},r,rhoa", r => $"{X(r.A)},{X(r.B)},{X(r.M)},{X(r.N)},{r.R * (r == Wenner[4] ? 10 : 1)},{r.Rhoa}"),
            "In 1 of 35 readings.*line 6 it is 10 times"
        );

    [Fact]
    public void VoltageOverCurrentChecksTheResistance() =>
        Warned(
            Wenner.Text($"{Places},r,U (V),I (mA)", r => $"{X(r.A)},{X(r.B)},{X(r.M)},{X(r.N)},{r.R},{r.R},1"),
            "typically 1E\\+03 times"
        );

    [Fact]
    public void MagnitudesBesidePositiveResistivitiesGetTheirSigns() =>
        Fixtures.Parse(Dipoles.Unified("r rhoa", r => $"{-r.R} {r.Rhoa}")).AssertIs(Dipoles);

    [Fact]
    public void NumberedElectrodesAreSpacedByTheirResistivities()
    {
        SurveyImport import = Fixtures.Import(Wenner.Text("a,b,m,n,r,rhoa", r => $"{r.A},{r.B},{r.M},{r.N},{r.R},{r.Rhoa:0.00}"));

        import.Survey.AssertIs(Wenner);
        Assert.Empty(import.Warnings);
        Assert.Contains("Spacing", Fixtures.Refusal(Wenner.Text("a,b,m,n,r,rhoa", r => $"{r.A},{r.B},{r.M},{r.N},{r.R},{r.A}")).Cause);
    }

    [Fact]
    public void RowsThatAreAllFlaggedAreUsedWithAWarning() =>
        Warned(Wenner.Unified("r valid", r => $"{r.R} 0"), "Every row is flagged").AssertIs(Wenner);

    [Theory]
    [InlineData("0\n0\n0\n", true)]
    [InlineData("2\n2\n0 5\n30 5\n1\n0\n", true)]
    [InlineData("", false)]
    [InlineData("0", false)]
    [InlineData("0\n3 2 90\n0\n", false)]
    public void ACountThatIsTooHighIsForgivenOnlyIfTheFileIsWhole(string ending, bool whole)
    {
        string text = Wenner.Text("Line\n2\n1\n37\n0\n0", r => $"{X(r.A)} {X(r.M) - X(r.A)} {r.Rhoa}") + ending;
        if (whole)
        {
            Warned(text, "declares 37 readings").AssertIs(Wenner);
        }
        else
        {
            Assert.Matches("truncated|cut short", Fixtures.Refusal(text).Cause);
        }
    }

    [Theory]
    [InlineData("MOhm", 1e6)]
    [InlineData("MΩ", 1e6)]
    [InlineData("mOhm", 1e-3)]
    [InlineData("mΩ", 1e-3)]
    [InlineData("KOHM", 1e3)]
    public void APrefixKeepsItsCase(string unit, double ohms) =>
        Assert.Equal(2 * ohms, Fixtures.Parse($"{Places},R ({unit})\n0,3,1,2,2").Readings[0].Resistance, 1e-9);

    [Theory]
    [InlineData($"{Places},R (MOHM)\n0,3,1,2,2")]
    [InlineData($"{Places},R,dev (furlongs)\n0,3,1,2,2,1")]
    [InlineData($"{Places},R,err (furlongs)\n0,3,1,2,2,1")]
    [InlineData($"{Places},rhoa,k (furlongs)\n0,3,1,2,2,1")]
    [InlineData("A (furlongs),B (furlongs),M (furlongs),N (furlongs),R\n1,4,2,3,2")]
    [InlineData($"{Places},R,unit\n0,3,1,2,2,kOhm\n1,4,2,3,2,furlongs")]
    [InlineData($"Unit = furlongs\n{Places},R\n0,3,1,2,2")]
    [InlineData("4\n# x (furlongs) z\n0 0\n1 0\n2 0\n3 0\n1\n# a b m n r\n1 4 2 3 2")]
    public void AnUnknownUnitIsNeverIgnored(string text) =>
        Assert.Matches("'(furlongs|MOHM)'.* (not|no) known", Fixtures.Refusal(text).Cause);

    [Fact]
    public void AUnitAboveATableCounts() => Assert.Equal(0.9144, Fixtures.Parse($"Units: feet\n{Places},R\n0,3,1,2,2").Xs(0)[1], 1e-9);

    [Theory]
    [InlineData("10 (ft)", 3.048)]
    [InlineData("10 ft", 3.048)]
    [InlineData("10 [cm]", 0.1)]
    [InlineData("10 (ohm m)", 10)]
    [InlineData("10 (ohm)", double.NaN)]
    public void ASquaresSideHasItsUnit(string heading, double metres)
    {
        string path = _work.Write("square.csv", $"azimuth,{heading}\n0,110\n45,117\n90,90\n135,83\n");
        if (double.IsNaN(metres))
        {
            Assert.Throws<InvalidInputException>(() => SquareFile.ReadTable(path));
        }
        else
        {
            Assert.Equal(metres, SquareFile.ReadTable(path)!.Readings[0].Side, 1e-9);
        }
    }

    [Theory]
    [InlineData(-999)]
    [InlineData(-9999.99)]
    [InlineData(1.70141e38)]
    [InlineData(0)]
    public void ANoDataElevationIsPassedOver(double code)
    {
        string ground = _work.Write("ground.csv", Numbered("x,z", e => $"{X(e)},{(e == 5 ? code : 300 + (0.1 * e))}"));
        foreach (ReadOptions options in (ReadOptions[])[new() { TopographyFile = ground }, new() { ElectrodeFile = ground }])
        {
            Assert.Equal(300.5, Warned(Wenner.Unified(), "no-data", options).Electrodes[4].Z, 1e-6);
        }
    }

    [Theory]
    [InlineData(99, 0.5)]
    [InlineData(-999, -0.5)]
    [InlineData(0, 8)]
    public void AnElevationAmongItsLikeIsTrue(double level, double rise)
    {
        var options = new ReadOptions
        {
            ElectrodeFile = _work.Write("ground.csv", Numbered("x,z", e => $"{10 * X(e)},{level + (rise * (e - 1))}")),
        };
        Assert.Empty(Fixtures.Import(Wenner.Unified(), options).Warnings);
    }

    [Fact]
    public void ANoDataReadingHasNoValue() =>
        Assert.Equal(
            double.NaN,
            Warned(Wenner.Unified("rhoa k", r => $"{(r == Wenner[3] ? -9999 : r.Rhoa)} {r.Rhoa / r.R}"), "no-data").Readings[3].Resistance
        );

    [Fact]
    public void AColumnOfNumbersIsNoCoordinate()
    {
        var counted = new ReadOptions { ElectrodeFile = _work.Write("a.txt", Numbered("", e => $"{e} {X(e)} {300 + e}")) };
        var metreApart = new ReadOptions { ElectrodeFile = _work.Write("b.txt", Numbered("", e => $"{e} 5 {300 + (0.1 * e)}")) };

        Assert.Equal(new Electrode(4, 0, 303), Warned(Wenner.Unified(), "counts its rows", counted).Electrodes[2]);
        Assert.Equal(new Electrode(3, 5, 300.3), Fixtures.Parse(Wenner.Unified(), metreApart).Electrodes[2]);
    }

    // From PROJ 9.
    [Theory]
    [InlineData(-77.9, 40.6641, "EPSG:32618", 254855.606, 4505514.565)]
    [InlineData(17.99, 68.35, "EPSG:32633", 623065.238, 7584872.451)]
    [InlineData(147.3, -42.88, "EPSG:32755", 524500.045, 5252467.214)]
    public void DegreesAreProjectedAsProjDoes(double longitude, double latitude, string crs, double east, double north)
    {
        const double Step = 2.4e-5;
        string named = _work.Write("gps.csv", Numbered("Lat,Lon,Elevation", e => $"{latitude},{longitude + (Step * (e - 1))},300"));
        string bare = _work.Write("gps.txt", Numbered("", e => $"{longitude + (Step * (e - 1))} {latitude} 300"));
        string inRows = Wenner.Text("ax,ay,bx,by,mx,my,nx,ny,r", r => $"{At(r.A)},{At(r.B)},{At(r.M)},{At(r.N)},{r.R}");
        Survey[] surveys =
        [
            Fixtures.Parse(Wenner.Unified(), new ReadOptions { ElectrodeFile = named }),
            Warned(Wenner.Unified(), "degrees", new ReadOptions { ElectrodeFile = bare }),
            Warned(inRows, "degrees"),
        ];

        Assert.All(surveys, survey =>
        {
            Assert.Equal((crs, 16), (survey.Crs, survey.Electrodes.Count));
            Assert.Equal(0, double.Hypot(survey.Electrodes[0].X - east, survey.Electrodes[0].Y - north), 0.002);
        });

        string At(int e) => FormattableString.Invariant($"{longitude + (Step * (e - 1))},{latitude}");
    }

    [Fact]
    public void ATankInMetresIsNotTakenForDegrees()
    {
        string text = Wenner.Text("ax,ay,bx,by,mx,my,nx,ny,r", r =>
            $"{0.01 * r.A},0.2,{0.01 * r.B},0.2,{(0.01 * r.M) + 1e-5},0.2,{0.01 * r.N},0.2,{r.R}"
        );
        Assert.Equal((null, 16), Fixtures.Parse(text) is var survey ? (survey.Crs, survey.Electrodes.Count) : default);
    }

    private static string Numbered(string header, Func<int, FormattableString> row) =>
        header + "\n" + string.Concat(Enumerable.Range(1, 16).Select(e => FormattableString.Invariant(row(e)) + "\n"));

    private static Survey Warned(string text, string pattern, ReadOptions? options = null)
    {
        SurveyImport import = Fixtures.Import(text, options);
        Assert.Matches(pattern, string.Join('\n', import.Warnings));
        return import.Survey;
    }
}
