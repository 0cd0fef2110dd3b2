using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;
using ResInv.Formats;
using ResInv.Formats.Lines;
using ResInv.Tests.Support;
using static System.FormattableString;

namespace ResInv.Tests.Volumes;

public sealed class LineSetTests : IDisposable
{
    private const string Two = "file,x1,y1,x2,y2\na.ohm,0,0,11,0\nline 2.csv,20.5,3,9.5,3\n";
    private readonly Workspace _folder = new();

    public LineSetTests()
    {
        _folder.Save("a.ohm", Lines.Uniform());
        _folder.Save("line 2.csv", Lines.Uniform());
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("lines.csv", Two)]
    [InlineData("lines.csv", "\uFEFFSite 4\r\nY1;X1;File;Y2;X2;remark\r\n0;0;A.OHM;0;11;wet\r\n\r\n3;20,5;\"line 2.csv\";3;9,5;\r\n")]
    [InlineData("lines.csv", "file,x1 (cm),y1 (cm),x2,y2,x3,y3\na.ohm,0,0,4,0,11,0\n.\\line 2.csv,2050,300,9.5,3,,\n")]
    [InlineData("lines.csv", "a.ohm,0,0,11,0\nline 2.csv,20.5,3,9.5,3")]
    [InlineData("site.pro", "a.ohm\t0\t0\t11\t0\r\nline 2.csv\t20.5\t3\t9.5\t3\r\n")]
    [InlineData("site.pro", "# survey\na.ohm 0 0 5 0 6 0\n\n\"line 2.csv\" 20,5 3 9,5 3\n")]
    public void EveryFormOfListPlacesTheLines(string name, string text)
    {
        string path = _folder.Write(name, text);
        foreach (string given in (string[])[path, _folder.Folder])
        {
            LineSet set = LineSetReader.Read([given], new ReadOptions());
            Assert.Equal(
                [new(0, 0, 0), new(11, 0, 0), new(20.5, 3, 0), new Electrode(9.5, 3, 0)],
                set.Lines.SelectMany(line => (Electrode[])[line.Survey.Electrodes[0], line.Survey.Electrodes[^1]])
            );
            Assert.Equal(3, set.Files.Count);
        }
    }

    [Theory]
    [InlineData("lines.csv", "file,x1,y1,x2\na.ohm,0,0,1\n", 1, "no column 'y2'")]
    [InlineData("lines.csv", Two + "b.ohm,0,0,1,0\n", 4, "no file 'b.ohm'")]
    [InlineData("lines.csv", Two + ",0,0,1,0\n", 4, "names no file")]
    [InlineData("lines.csv", Two + "a.ohm,0,0,1,\n", 4, "'y2'")]
    [InlineData("lines.csv", Two + "a.ohm,0,0,,\n", 4, "'x2'")]
    [InlineData("lines.csv", Two + "a.ohm,0,north,1,1\n", 4, "'y1'")]
    [InlineData("lines.csv", Two + "a.ohm,-77.9061,40.6645,-77.9057,40.6648\n", 4, "degrees")]
    [InlineData("lines.csv", Two + "a.ohm,1e12,0,1,0\n", 4, "map coordinates")]
    [InlineData("lines.csv", "file\na.ohm\nline 2.csv\n", 3, "place on the map")]
    [InlineData("lines.csv", "file,x1,y1,x2,y2\na.ohm,0,0,1,0\n", 0, "two lines or more")]
    [InlineData("lines.csv", "12\n0 0\n1 0\n", 0, "no list of lines")]
    [InlineData("site.pro", "a.ohm 0 0 1 0\na.ohm 0 1 1 1 2\n", 2, "5 values follow")]
    [InlineData("site.pro", "a.ohm 0 0 1 0\na.ohm\n", 2, "0 values follow")]
    [InlineData("site.pro", "a.ohm 0 0 1 0\n\na.ohm 0 1 x 1\n", 3, "x2")]
    public void ABadListIsRefusedByItsLine(string name, string text, int line, string cause)
    {
        string path = _folder.Write(name, text);
        InvalidInputException error = Assert.Throws<InvalidInputException>(() => LineSetReader.Read([path], new ReadOptions()));
        Assert.Equal((path, line), (error.File, error.Line));
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void R2ProtocolsTakeTheirOwnLineOfALabelledTable()
    {
        string protocol = "2\n1 1 4 2 3 10\n2 2 5 3 4 10\n",
            folder = _folder["r2"];
        string[] files = [_folder.Write("r2/Line2.dat", protocol), _folder.Write("r2/Line10.dat", protocol)];
        string table = _folder.Write(
            "r2/electrodes.csv",
            "label,x,y,z\n"
                + string.Concat(((int[])[2, 10]).SelectMany(l => Enumerable.Range(1, 5).Select(e => Invariant($"{l} {e},{l},{5 - e},0\n"))))
        );
        foreach (
            (string[] paths, string? electrodes) in (List<(string[], string?)>)
                [
                    (files, table),
                    ([table], null),
                    ([folder], null),
                    ([_folder.Write("list.csv", "file\nr2/Line2.dat\nr2/Line10.dat\n")], table),
                ]
        )
        {
            IReadOnlyList<PlacedLine> lines = LineSetReader.Read(paths, new ReadOptions { ElectrodeFile = electrodes }).Lines;
            Assert.Equal(
                [(new Electrode(2, 4, 0), 5, 180.0), (new Electrode(10, 4, 0), 5, 180.0)],
                lines.Select(line => (line.Survey.Electrodes[0], line.Survey.Electrodes.Count, line.Azimuth))
            );
        }
    }

    [Fact]
    public void ALineMayHaveItsOwnSideFilesAndSpacing()
    {
        _folder.Write("ground.csv", "x,z\n0,100\n11,111\n");
        _folder.Write("stakes.csv", "x,y,z\n" + string.Concat(Enumerable.Range(0, 12).Select(e => Invariant($"7,{50 + e},105\n"))));
        LineSet set = LineSetReader.Read(
            [
                _folder.Write(
                    "lines.csv",
                    "file,x1,y1,x2,y2,name,topography,electrodes,spacing\na.ohm,0,0,0,1,north,ground.csv,,\na.ohm,,,,,,,stakes.csv,\na.ohm,0,0,-1,0,,,,2\n"
                ),
            ],
            new ReadOptions()
        );
        Assert.Equal([new(0, 5, 105), new(7, 55, 105), new Electrode(-10, 0, 0)], set.Lines.Select(line => line.Survey.Electrodes[5]));
        Assert.Equal(["north", "a.ohm", "a.ohm (3)"], set.Lines.Select(line => line.Name));
    }

    [Theory]
    [InlineData(DistanceKind.Horizontal, 1)]
    [InlineData(DistanceKind.Tape, 0.8)]
    public void AnElevationGridLiftsEveryLine(DistanceKind distances, double shortening)
    {
        string grid = _folder.Write(
            "ground.asc",
            "ncols 30\nnrows 9\nxllcenter -4\nyllcenter -3\ncellsize 1\n"
                + string.Concat(
                    Enumerable.Repeat(string.Join(' ', Enumerable.Range(-4, 30).Select(x => Invariant($"{50 + (0.75 * x)}"))) + "\n", 9)
                )
        );
        LineSet set = LineSetReader.Read(
            [_folder.Write("lines.csv", Two)],
            new ReadOptions { TopographyFile = grid, Distances = distances }
        );
        Assert.All(set.Lines.SelectMany(line => line.Survey.Electrodes), e => Assert.Equal(50 + (0.75 * e.X), e.Z, 1e-4));
        Assert.Equal(11 * shortening, set.Lines[0].Survey.Electrodes[^1].X, 1e-4);
        Assert.Equal(20.5 - (11 * shortening), set.Lines[1].Survey.Electrodes[^1].X, 1e-4);
        Assert.Contains(new GroundPoint(4, 2, 53), set.Terrain!.Points);
    }

    [Theory]
    [InlineData("x,z\n0,1\n30,2\n", "covers the area")]
    [InlineData("x,y,z\n500,500,1\n510,500,2\n500,510,3\n", "misses")]
    public void TopographyThatIsNotOfTheAreaIsRefused(string text, string cause)
    {
        var options = new ReadOptions { TopographyFile = _folder.Write("ground.csv", text) };
        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => LineSetReader.Read([_folder.Write("lines.csv", Two)], options)).Cause,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TheHaldeListGivesElevenLines()
    {
        LineSet set = LineSetReader.Read([Needs.Shared("field/pseudo3d/halde_res2dinv/3dprofile1.pro")], new ReadOptions());
        Survey all = LineJoin.Merge(set.Lines.Select(line => line.Survey));
        Assert.Equal((11, 11 * 64, 8689), (set.Lines.Count, all.Electrodes.Count, all.Readings.Count));
        Assert.Empty(new LineLayout(set.Lines).Warnings);
    }
}
