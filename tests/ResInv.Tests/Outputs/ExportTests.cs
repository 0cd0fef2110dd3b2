using System.Globalization;
using System.Text.Json.Nodes;
using ResInv.Formats.Results;
using ResInv.Tests.Support;
using static ResInv.Tests.Outputs.KnownModels;

namespace ResInv.Tests.Outputs;

/// <summary>GDAL reads each export, and its values and positions are those of the invented earth.</summary>
public sealed class ExportTests : IDisposable
{
    private readonly Workspace _work = new();

    public ExportTests()
    {
        ResultFolder.Write(_work["line"], Of(2));
        ResultFolder.Write(_work["volume"], Of(3));
    }

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("s.tif")]
    [InlineData("s.grd")]
    public void ASectionLiesAgainstDistanceAndElevation(string file)
    {
        Outcome outcome = Export($"line --pixel 0.5 --crs EPSG:32633 --out {file}");
        double[][] pixels = Pixels(file);

        Assert.Contains("names no coordinate system", outcome.Error, StringComparison.Ordinal);
        Assert.Null(Info(file)["coordinateSystem"]);
        Assert.All(pixels, p => Assert.InRange(Ground(p[0], 0) - p[1], 0, SeenDepth));
        Assert.InRange(0.25 * pixels.Length, 0.98 * 40 * SeenDepth, 1.02 * 40 * SeenDepth);
        AllExact(pixels.Select(p => (p[0], 0.0, Ground(p[0], 0) - p[1], p[2])), 2);
    }

    [Theory]
    [InlineData("--depth", 2.7, "s.tif")]
    [InlineData("--depth", 2.7, "s.grd")]
    [InlineData("--elevation", 201, "s.tif")]
    public void ASliceLiesOnTheMap(string flag, double level, string file)
    {
        Export(FormattableString.Invariant($"volume {flag} {level} --crs EPSG:32633 --out {file}"));
        (double U, double V, double Depth, double Value)[] samples =
        [
            .. Pixels(file)
                .Select(p => Local(p[0], p[1]) is var (u, v) ? (u, v, flag == "--depth" ? level : Ground(u, v) - level, p[2]) : default),
        ];

        Assert.All(samples, s => Assert.True(s is { U: >= 0 and <= 40, V: >= 0 and <= 20, Depth: >= 0 }));
        AllExact(samples, 3);
        if (file == "s.tif")
        {
            JsonNode info = Info(file);
            Assert.EndsWith("ID[\"EPSG\",32633]]", (string)info["coordinateSystem"]!["wkt"]!, StringComparison.Ordinal);
            Assert.Equal((Samples.Hostile, "Ω·m"), ((string)info["metadata"]![""]!["TITLE"]!, (string)info["bands"]![0]!["unit"]!));
        }
    }

    [Theory]
    [InlineData("line --out c.dxf")]
    [InlineData("line --out c.geojson")]
    [InlineData("line --crs 32633 --out c.dxf")]
    [InlineData("line --crs 32633 --out c.geojson")]
    [InlineData("volume --depth 3 --out c.dxf")]
    [InlineData("volume --depth 3 --crs 32633 --out c.geojson")]
    public void ContoursFollowTheirValues(string line)
    {
        Export($"{line} --levels 70,100");
        string file = line.Split(' ')[^1];
        JsonNode read = JsonNode.Parse(Gdal("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", _work[file]))!;
        bool slice = line.StartsWith("volume", StringComparison.Ordinal),
            onMap = slice || line.Contains("--crs", StringComparison.Ordinal);

        HashSet<double> levels = [];
        foreach (JsonNode feature in read["features"]!.AsArray().OfType<JsonNode>())
        {
            string? layer = (string?)feature["properties"]!["Layer"];
            if (layer == "title")
            {
                // GDAL leaves letters beyond the code page as their numbers.
                Assert.Equal(Samples.Hostile, ((string)feature["properties"]!["Text"]!).Replace("\\U+03A9", "Ω", StringComparison.Ordinal));
            }
            else if (layer != "ground")
            {
                double level = layer is null ? (double)feature["properties"]!["resistivity"]! : Number(layer["resistivity_".Length..]);
                levels.Add(level);
                AllExact(
                    feature["geometry"]!["coordinates"]!
                        .AsArray()
                        .Select(point =>
                        {
                            (double u, double v) = onMap ? Local((double)point![0]!, (double)point[1]!) : ((double)point![0]!, 0);
                            return (u, v, slice ? 3 : Ground(u, v) - (double)point[onMap ? 2 : 1]!, level);
                        }),
                    slice ? 3 : 2
                );
            }
        }

        Assert.Equal([70, 100], levels.Order());
        Assert.Equal(onMap && file == "c.geojson", read["crs"]?.ToJsonString().Contains("32633", StringComparison.Ordinal) == true);
    }

    [Fact]
    public void AProfileIsFoundByDistanceOrOnTheMap()
    {
        (double x, double y) = OnMap(12.3, 7.7);
        Export("line --profile 12.3 --out line.csv");
        Export(FormattableString.Invariant($"volume --profile {x},{y} --include-unseen --out volume.csv"));

        foreach ((string file, double v, double deepest) in ((string, double, double)[])[("line.csv", 0, 9), ("volume.csv", 7.7, 13)])
        {
            double[][] rows = Table(file, "depth,elevation,resistivity");
            Assert.Equal(deepest, rows[^1][0]);
            Assert.All(rows, row => Assert.Equal(Ground(12.3, v), row[0] + row[1], 1e-5));
            Assert.All(rows, row => Assert.Equal(1, row[2] / Resistivity(12.3, v, row[0]), 1e-6));
        }
    }

    [Fact]
    public void TheDepthToAValueIsALineOrAMap()
    {
        Export("line --contour 100 --out line.csv");
        Export("volume --contour 100 --crs EPSG:32633 --out map.tif");
        Export("volume --contour 100 --out map.geojson");

        double[][] rows = Table("line.csv", "distance,x,y,depth,elevation");
        Assert.Equal(Enumerable.Range(0, 20).Select(n => 1.0 + (2 * n)), rows.Select(row => row[0]));
        Assert.All(rows, row =>
        {
            Assert.Equal(0, double.Hypot(OnMap(row[0], 0).X - row[1], OnMap(row[0], 0).Y - row[2]), 1e-4);
            Assert.Equal(DepthOf(100, row[0], 0), row[3], 1e-6);
            Assert.Equal(Ground(row[0], 0) - row[3], row[4], 1e-5);
        });
        AllExact(Pixels("map.tif").Select(p => (Local(p[0], p[1]).U, Local(p[0], p[1]).V, p[2], 100.0)), 3);
        JsonArray points = JsonNode.Parse(Gdal("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", _work["map.geojson"]))!["features"]!.AsArray();
        AllExact(
            points.Select(point =>
                Local((double)point!["geometry"]!["coordinates"]![0]!, (double)point["geometry"]!["coordinates"]![1]!) is var (u, v)
                    ? (u, v, (double)point["properties"]!["depth"]!, 100.0)
                    : default
            ),
            3
        );
    }

    [Fact]
    public void ASectionFollowsABentPath()
    {
        ((double ax, double ay), (double bx, double by), (double cx, double cy)) = (OnMap(4, 2), OnMap(16, 18), OnMap(36, 18));
        Export(FormattableString.Invariant($"volume --path {ax},{ay},{bx},{by},{cx},{cy} --out s.csv"));

        AllExact(
            Table("s.csv", "distance,elevation,resistivity")
                .Select(row =>
                {
                    (double u, double v) = row[0] < 20 ? (4 + (0.6 * row[0]), 2 + (0.8 * row[0])) : (row[0] - 4, 18);
                    return (u, v, Ground(u, v) - row[1], row[2]);
                }),
            3
        );
    }

    [Fact]
    public void ASectionsTableGivesTheDistanceAlongIt()
    {
        string[][] rows = [.. File.ReadLines(_work["line/model.csv"]).Select(line => line.Split(','))];

        Assert.Equal("distance", rows[0][^1]);
        Assert.All(rows[1..], row => Assert.Equal(Local(Number(row[0]), Number(row[1])).U, Number(row[^1]), 1e-4));
    }

    [Theory]
    [InlineData("line --out s.shp", ".shp")]
    [InlineData("line --depth 2 --out s.tif", "this is a line")]
    [InlineData("volume --out s.tif", "choose a slice")]
    [InlineData("volume --depth 30 --out s.tif", "no value there")]
    [InlineData("volume --depth 13 --out s.tif", "--include-unseen")]
    [InlineData("volume --depth 2 --elevation 199 --out s.tif", "not both")]
    [InlineData("volume --depth 2 --crs EPSG:4326 --out s.tif", "degrees")]
    [InlineData("volume --depth 2 --crs utm --out s.tif", "EPSG code")]
    [InlineData("volume --profile 5 --out s.csv", "both x and y")]
    [InlineData("line --profile 50 --out s.csv", "from 0 to 40 m")]
    [InlineData("line --profile 5 --out s.tif", ".csv")]
    [InlineData("line --contour 5 --out s.csv", "nowhere crosses 5 Ω·m")]
    [InlineData("line --contour 100 --below 6 --out s.csv", "nowhere crosses")]
    [InlineData("line --pixel 0.0001 --out s.tif", "too many")]
    [InlineData("line --quantity porosity --out s.tif", "It has resistivity, coverage")]
    public void WhatCannotBeExportedIsRefused(string line, string cause)
    {
        Outcome outcome = Workspace.Resinv(Words(line));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(_work.Folder));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Between the outermost cells' centres the field is exact, to the digits that the formats keep.</summary>
    private static void AllExact(IEnumerable<(double U, double V, double Depth, double Value)> samples, int dimension)
    {
        var inner = samples.Where(s => s is { U: > 1 and < 39, Depth: > 0.25 } && (dimension == 2 || s.V is > 1 and < 19)).ToList();
        Assert.True(inner.Count > 5, "Too few samples were read.");
        Assert.All(inner, s => Assert.Equal(1, s.Value / Resistivity(s.U, s.V, s.Depth), 1e-4));
    }

    private static string Gdal(string program, params string[] args)
    {
        Outcome outcome = Samples.Run(Needs.Program(program, "gdal-bin"), args);
        Assert.True(outcome is { ExitCode: 0, Error: "" }, outcome.Error);
        return outcome.Output;
    }

    private JsonNode Info(string file) => JsonNode.Parse(Gdal("gdalinfo", "-json", _work[file]))!;

    /// <summary>The x, y and value of each pixel that has one.</summary>
    private double[][] Pixels(string file)
    {
        double none = (double)Info(file)["bands"]![0]!["noDataValue"]!;
        return
        [
            .. Gdal("gdal_translate", "-q", "-of", "XYZ", _work[file], "/vsistdout/")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => Array.ConvertAll(line.Split(' '), Number))
                .Where(pixel => Math.Abs((pixel[2] / none) - 1) > 1e-5),
        ];
    }

    private double[][] Table(string file, string header)
    {
        string[] lines = File.ReadAllLines(_work[file]);
        Assert.Equal(header, lines[0]);
        return [.. lines.Skip(1).Select(line => Array.ConvertAll(line.Split(','), Number))];
    }

    private string[] Words(string line)
    {
        string[] words = line.Split(' ');
        return ["export", .. words.Select((word, n) => n == 0 || words[n - 1] == "--out" ? _work[word] : word)];
    }

    private Outcome Export(string line) => Workspace.Succeed(Words(line));
}
