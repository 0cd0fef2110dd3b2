using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;
using static System.FormattableString;

namespace ResInv.Tests.SurveyFiles;

public sealed class GeometryTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("x,y,z\n{0},7,{1}")]
    [InlineData("Elevation (m);No;Northing;Easting\n{1};{2};7;{0}")]
    [InlineData("\n{0} 7 {1}")]
    [InlineData("6\n{2} {0} 7 {1}")]
    [InlineData("label,x,y,z,buried,remote\nE{2},{0},7,{1},False,")]
    public void AnElectrodeFileMovesElectrodesAndKeepsResistances(string layout)
    {
        string[] parts = layout.Split('\n');
        string file = _workspace.Write(
            "elec.txt",
            parts[0] + "\n" + string.Join('\n', Enumerable.Range(0, 6).Select(e => string.Format(null, parts[1], 3 * e, 50 + e, e + 1)))
        );
        foreach (string name in (string[])["res2dinv-index", "unified-bare", "prosys2", "r2", "r3t", "ohmpi"])
        {
            Survey survey = Fixtures.Parse(Fixtures.All[name].Text, new ReadOptions { ElectrodeFile = file });
            Assert.Equal(Enumerable.Range(0, 6).Select(e => new Electrode(3 * e, 7, 50 + e)), survey.Electrodes);
            Assert.Equal(10, survey.Readings[0].Resistance, 1e-5);
            Assert.Contains(survey.Notes, note => note.Contains(file, StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData("x,z\n-5,9\n20,14")]
    [InlineData("; TRN File\nunit=Feet,\n1\n0,32.808399\n65.616798,45.931759")]
    public void ASparseTableGivesElevationsThroughEitherOption(string table)
    {
        string file = _workspace.Write("ground.txt", table);
        foreach (ReadOptions options in (ReadOptions[])[new() { ElectrodeFile = file }, new() { TopographyFile = file }])
        {
            Survey survey = Fixtures.Parse(Fixtures.All["sting"].Text, options);
            Assert.All(survey.Electrodes, (e, i) => Assert.Equal(0, e.DistanceTo(new Electrode(2.5 * i, 0, 10 + (0.5 * i))), 1e-6));
            Assert.Equal(2, survey.Terrain!.Points.Count);
        }
    }

    [Theory]
    [InlineData("r2", "x,y,z\n0,0,0\n1,0,0\n2,0,0\n3,0,0\n4,0,0", "no electrode 6")]
    [InlineData("r2", "label,x\n1,0\n1,1", "listed twice")]
    [InlineData("table", "x,y,z\n0,1,0\n1,1,0", "2 rows, but the survey has 6")]
    [InlineData("table", "x,z\n500,1\n600,2", "misses 6 of the 6")]
    [InlineData("table", "x,z\n0,1\n5,NaN", "not a finite number")]
    public void AnElectrodeFileThatDoesNotFitIsRefused(string name, string table, string cause) =>
        Assert.Contains(
            cause,
            Fixtures.Refusal(Fixtures.All[name].Text, new ReadOptions { ElectrodeFile = _workspace.Write("elec.csv", table) }).Cause,
            StringComparison.Ordinal
        );

    [Fact]
    public void UnusedElectrodesKeepTheirPlaces()
    {
        const string Gap = "ax,bx,mx,nx,r\n0,4,1,3,1";
        Survey survey = Fixtures.Parse(
            Gap,
            new ReadOptions { ElectrodeFile = _workspace.Write("elec.csv", "x,z\n0,0\n2,0\n4,0\n6,0\n8,0") }
        );
        Assert.Equal([0, 8, 2, 6], survey.Xs(0));
        Assert.Equal([0, 8, 2, 6], Fixtures.Parse(Gap, new ReadOptions { Spacing = 2 }).Xs(0));
        Assert.Equal([0, 8, 2, 6], Fixtures.Parse("a,b,m,n,r\n1,5,2,4,1", new ReadOptions { Spacing = 2 }).Xs(0));
        Assert.Contains("Spacing", Fixtures.Refusal("a,b,m,n,r\n1,5,2,4,1").Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void FeetBecomeMetresOnce()
    {
        string inFeet = Fixtures.All["sting"].Text.Replace("meter", "feet", StringComparison.Ordinal);
        var asked = new ReadOptions { LengthUnit = LengthUnit.Feet };
        Survey[] surveys =
        [
            Fixtures.Parse(inFeet),
            Fixtures.Parse(inFeet, asked),
            Fixtures.Parse(Fixtures.All["res2dinv-index"].Text, asked),
            Fixtures.Parse("ax (ft),bx (ft),mx (ft),nx (ft),rhoa (ohm m)\n0,7.5,2.5,5,47.87787"),
        ];
        Assert.All(surveys, survey =>
        {
            Assert.Equal(0.762, survey.Electrodes[1].X, 1e-12);
            Assert.Equal(10, survey.Readings[0].Resistance, 1e-5);
            Assert.Equal(47.878, survey.Readings[0].ReportedResistivity, 1e-3);
        });
    }

    [Fact]
    public void RemoteElectrodesAreMarkedOrNamed()
    {
        foreach (string pole in (string[])["", "9999999", "-99999", "1e38", "inf"])
        {
            Assert.Equal([999, double.NaN, 1000, 1001], Fixtures.Parse($"ax,bx,mx,nx,r\n999,{pole},1000,1001,1").Xs(0));
        }

        Assert.Equal([0, double.NaN, 1, 2], Fixtures.Parse("ax,bx,mx,nx,r\n0,50,1,2,1", new ReadOptions { RemoteElectrodes = [4] }).Xs(0));
        Assert.Equal([0, double.NaN, 1, 2], Fixtures.Parse("3\n0 0\n1 0\n2 0\n1\n1 0 2 3 100").Xs(0));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1.5, true)]
    public void AMapLineKeepsItsCoordinatesAndWarnsOfABend(double bend, bool warns)
    {
        Electrode[] map =
        [
            .. Enumerable.Range(0, 6).Select(e => new Electrode(512_345.678 - (3 * e) + (e == 3 ? bend : 0), 5_712_345.5 + (4 * e), 80)),
        ];
        string file = _workspace.Write("gps.csv", "x,y,z\n" + string.Join('\n', map.Select(e => Invariant($"{e.X},{e.Y},{e.Z}"))));
        Survey survey = Fixtures.Parse(Fixtures.All["r2"].Text, new ReadOptions { ElectrodeFile = file });
        SurveyFile.Write(_workspace["map.csv"], survey);
        Assert.Equal(map, survey.Electrodes);
        Assert.Equal(map, SurveyFile.Read(_workspace["map.csv"]).Electrodes);
        Assert.Equal((2, warns), (survey.Dimension, survey.Notes.Any(note => note.Contains("bends", StringComparison.Ordinal))));
    }

    [Fact]
    public void NegativeZIsTerrainUnlessStackedOrDeclared()
    {
        const string Bed = "4\n# x z\n0 0\n1 -0.5\n2 -0.5\n3 0\n1\n# a b m n r\n1 4 2 3 1",
            Holes = "ax,az,bx,bz,mx,mz,nx,nz,r\n0,-1,3,-1,0,-2,3,-2,1";
        Assert.Equal([0, 0, 0, 0], Fixtures.Parse(Bed).Electrodes.Select(e => e.Depth));
        Assert.Contains(Fixtures.Parse(Bed).Notes, note => note.Contains("NegativeZ = burial", StringComparison.Ordinal));
        Assert.Equal(
            [0, 0.5, 0.5, 0],
            Fixtures.Parse(Bed, new ReadOptions { NegativeZ = NegativeZ.Burial }).Electrodes.Select(e => e.Depth)
        );
        Assert.Equal([1, 2, 1, 2], Fixtures.Parse(Holes).Electrodes.Select(e => e.Depth));
        Assert.Contains(
            "above one another",
            Fixtures.Refusal(Holes, new ReadOptions { NegativeZ = NegativeZ.Terrain }).Cause,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ABoreholeHangsFromTheGroundAroundIt()
    {
        Survey survey = Fixtures.Parse("5\n# x z\n0 100\n10 102\n5 99\n5 98\n5 97\n1\n# a b m n r\n1 2 3 5 1");
        Assert.Equal([0, 0, 2, 3, 4], survey.Electrodes.Select(e => Math.Round(e.Depth, 5)));
    }

    [Fact]
    public void UnifiedYIsElevationOnlyForAProfile()
    {
        Assert.Equal(
            new Electrode(1, 0, 10.5),
            Fixtures.Parse("4\n# x y z\n0 10 0\n1 10.5 0\n2 10.6 0\n3 10 0\n1\n1 4 2 3 100").Electrodes[1]
        );
        Assert.Equal(new Electrode(0, 1, 0), Fixtures.Parse("4\n# x y z\n0 0 0\n0 1 0\n1 0 0\n1 1 0\n1\n1 2 3 4 100").Electrodes[1]);
        Assert.Equal(new Electrode(1, 0, 10.5), Fixtures.Parse("4\n# x y\n0 10\n1 10.5\n2 11\n3 11.5\n1\n1 4 2 3 100").Electrodes[1]);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void ElectrodesAreDrapedOnAGrid(bool esri, bool line)
    {
        IEnumerable<int> steps = Enumerable.Range(0, 150);
        string grid = _workspace.Write(
            "dem",
            esri
                ? "ncols 150\nnrows 150\nxllcorner -30.25\nyllcorner -30.25\ncellsize 0.5\nNODATA_value -9999\n"
                    + string.Join(
                        '\n',
                        steps
                            .Reverse()
                            .Select(j =>
                                string.Join(
                                    ' ',
                                    steps.Select(i => i == 61 && j == 60 ? "-9999" : Invariant($"{Ground((0.5 * i) - 30, (0.5 * j) - 30)}"))
                                )
                            )
                    )
                : string.Join(
                    '\n',
                    steps.SelectMany(j =>
                        steps.Select(i => Invariant($"{(0.5 * i) - 30} {(0.5 * j) - 30} {Ground((0.5 * i) - 30, (0.5 * j) - 30)}"))
                    )
                )
        );
        SurveyFile.Write(_workspace["flat.ohm"], line ? TestSurveys.Line(12, 1.3, ArrayType.Wenner) : TestSurveys.Area(6, 3.3));
        Survey survey = SurveyFile.Read(_workspace["flat.ohm"], new ReadOptions { TopographyFile = grid });
        Assert.All(survey.Electrodes, e => Assert.Equal(Ground(e.X, e.Y), e.Z, 0.01));
        Assert.All(survey.Terrain!.Points, p => Assert.Equal(Ground(p.X, p.Y), p.Z, 0.01));
        Assert.InRange(survey.Terrain.Points.Count, 20, 2300);
        Assert.True(survey.Terrain.Points.Min(p => p.X) < -3);

        static double Ground(double x, double y) => 200 + (2 * Math.Sin(x / 7)) + (0.1 * y);
    }

    [Fact]
    public void TopographyOnAnotherDatumIsRefused()
    {
        var options = new ReadOptions { TopographyFile = _workspace.Write("ground.csv", "x,z\n0,50\n3,51") };
        InvalidInputException error = Fixtures.Refusal("4\n# x z\n0 0\n1 0.3\n2 0.6\n3 1\n1\n1 4 2 3 100", options);
        Assert.Contains("datum", error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void SideFilesAreFoundOrPointedOut()
    {
        _workspace.Write("a.trn", "; TRN\nunit=meters\n1\n0,5\n20,7");
        Assert.Equal(5, SurveyFile.Read(_workspace.Write("a.stg", Fixtures.All["sting"].Text)).Electrodes[0].Z);
        _workspace.Write("b_elec.csv", "x,z\n0,0");
        Assert.Contains(SurveyFile.Read(_workspace.Write("b.csv", Fixtures.All["prosys2"].Text)).Notes, note =>
            note.Contains("was not used", StringComparison.Ordinal)
        );
        _workspace.Write(
            "electrodes.csv",
            "label,x,y\n" + string.Join('\n', Enumerable.Range(0, 12).Select(e => $"{1 + (e / 6)} {1 + (e % 6)},{e % 6},{e / 6}"))
        );
        Survey second = SurveyFile.Read(_workspace.Write("Line02.dat", Fixtures.All["r2"].Text));
        Assert.Equal([1, 1, 1, 1, 1, 1], second.Electrodes.Select(e => e.Y));
    }

    [Fact]
    public void SignsChangeOnlyWhenAsked()
    {
        const string Unsigned = "ax,bx,mx,nx,r\n0,1,2,3,5";
        Assert.Equal(
            (5, -5),
            (
                Fixtures.Parse(Unsigned).Readings[0].Resistance,
                Fixtures.Parse(Unsigned, new ReadOptions { RestoreSigns = true }).Readings[0].Resistance
            )
        );
        Assert.Equal(-5, Fixtures.Parse("ax,bx,mx,nx,k,rhoa\n0,1,2,3,20,100").Readings[0].Resistance);
        Assert.Equal(-5, Fixtures.Parse("1\n1 1 2 3 4-5.0E+00", new ReadOptions { Spacing = 1 }).Readings[0].Resistance);
    }

    [Fact]
    public void AWrongUnitOfCurrentIsNoticed() =>
        Assert.Contains(Fixtures.Parse("ax,bx,mx,nx,u,i,rhoa\n0,3,1,2,0.2,20,62.83").Notes, note =>
            note.Contains("0.001 times", StringComparison.Ordinal)
        );
}
