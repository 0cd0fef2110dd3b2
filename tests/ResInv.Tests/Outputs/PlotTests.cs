using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ResInv.Core.Inversion;
using ResInv.Core.Sections;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ResInv.Tests.Support;
using SkiaSharp;

namespace ResInv.Tests.Outputs;

public sealed class PlotTests : IDisposable
{
    private readonly Workspace _work = new();

    public PlotTests()
    {
        ResultFolder.Write(_work["line"], KnownModels.Of(2));
        ResultFolder.Write(_work["tenfold"], KnownModels.Of(2, 10) with { Title = "Tenfold" });
        ResultFolder.Write(_work["volume"], KnownModels.Of(3));
    }

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("line")]
    [InlineData("line --cells --unseen hatch")]
    [InlineData("volume")]
    [InlineData("volume --fence")]
    public void SvgAndPdfHoldVectorsAndRealText(string line)
    {
        XDocument svg = Svg(line);
        Plot($"{line} --out f.pdf");

        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName is "image" or "script" or "img");
        Assert.Single(Texts(svg), "Resistivity (Ω·m)");
        Assert.Contains(Samples.Hostile, Texts(svg));
        Assert.Contains("Resistivity (Ω·m)", Poppler("pdftotext", _work["f.pdf"], "-"), StringComparison.Ordinal);
        Assert.Equal(2, Poppler("pdfimages", "-list", _work["f.pdf"]).Trim().Split('\n').Length);
    }

    [Fact]
    public void APrintedScaleHoldsOnPaper()
    {
        const double PointsPerMillimetre = 72 / 25.4;
        Plot("line --scale 1:250 --exaggeration 2 --page a4 --x-range 0,40 --z-range 190,205 --levels 33,66 --out f.pdf");
        Plot("line --page 150x100 --dpi 254 --out f.png");
        string words = Poppler("pdftotext", "-bbox", _work["f.pdf"], "-");

        Assert.Contains("(A4)", Poppler("pdfinfo", _work["f.pdf"]), StringComparison.Ordinal);
        Assert.Equal(20_000 / 250.0, (Middle("30", "x") - Middle("10", "x")) / PointsPerMillimetre, 0.2);
        Assert.Equal(2 * 10_000 / 250.0, (Middle("192", "y") - Middle("202", "y")) / PointsPerMillimetre, 0.2);
        using SKBitmap png = SKBitmap.Decode(_work["f.png"]);
        Assert.Equal((1500, 1000), (png.Width, png.Height));

        double Middle(string label, string axis) =>
            ((string[])["Min", "Max"]).Average(end =>
                double.Parse(Regex.Match(words, $"{axis}{end}=\"([0-9.]+)\"[^>]*>{label}<").Groups[1].Value, CultureInfo.InvariantCulture)
            );
    }

    [Fact]
    public void LinesThatOverfillAPageGoOnToTheNextWithTheirColourBar()
    {
        Plot("line tenfold line tenfold --page a5 --out f.pdf");
        string[] pages = Poppler("pdftotext", _work["f.pdf"], "-").Split('\f', StringSplitOptions.RemoveEmptyEntries);

        Assert.True(pages.Length > 1);
        Assert.All(pages, page => Assert.Contains("Resistivity (Ω·m)", page, StringComparison.Ordinal));
        Assert.Equal(4, pages.Sum(page => Regex.Count(page, "Elevation")));
    }

    [Fact]
    public void TheColourBarFollowsTheOptionsAndThenTheStyleFile()
    {
        _work.Write("project.toml", "[plot]\nmin = 7\nmax = 7000\nlevels = 4\nexaggeration = 1.5\n");

        Assert.Subset(
            Texts(Svg("line --style project.toml")).ToHashSet(),
            new HashSet<string> { "7", "70", "700", "7000", "Elevation (m), ×1.5" }
        );
        Assert.Subset(Texts(Svg("line --style project.toml --levels 33,333")).ToHashSet(), new HashSet<string> { "33", "333" });
        Assert.Subset(Texts(Svg("line tenfold")).ToHashSet(), new HashSet<string> { "50", "3000", "Tenfold" });
        Assert.Subset(Fills(Svg("line --colours res2dinv")), new HashSet<string> { "navy", "#0080FF", "#80C000", "#BF8000", "#840040" });
    }

    [Fact]
    public void AProjectsStyleIsDrawnWithoutInvertingAgain()
    {
        File.Copy(Needs.Bundled("tests/ResInv.Tests/Commands/Cases/line.csv"), _work["a.csv"]);
        string project = _work.Write("project.toml", "[[survey]]\nfile = 'a.csv'\n[plot]\nlevels = [123, 456]\n");
        Workspace.Succeed("run", project);
        DateTime inverted = File.GetLastWriteTimeUtc(_work["results/a/result.h5"]);
        File.WriteAllText(project, File.ReadAllText(project).Replace("456", "789", StringComparison.Ordinal));
        Workspace.Succeed("run", project);

        Assert.Contains("789", Poppler("pdftotext", _work["results/figures/a.pdf"], "-"), StringComparison.Ordinal);
        Assert.Equal(inverted, File.GetLastWriteTimeUtc(_work["results/a/result.h5"]));
        File.AppendAllText(project, "colors = 'turbo'\n");
        Assert.Contains("line 5", Workspace.Resinv("run", project).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ASiteAddsItsBoreholesHorizonsAndWaterTable()
    {
        (double x, double y) = KnownModels.OnMap(20, 1);
        _work.Write("log.csv", "depth,resistivity\n1,1e6\n4,1e6\n");
        _work.Write(
            "site.toml",
            FormattableString.Invariant(
                $$"""
                water_table = { depth = 2 }
                unit = [{ name = "clay", bottom = 5 }]
                borehole = [{ name = "B1", x = {{x}}, y = {{y}}, resistivity_log = "log.csv" }, { name = "far", x = 1, y = 1 }]
                """
            )
        );
        Outcome outcome = Plot("line --site site.toml --electrodes numbers --levels 1,1e5 --out f.svg");
        XDocument svg = XDocument.Load(_work["f.svg"]);

        Assert.Subset(
            Texts(svg).ToHashSet(),
            new HashSet<string> { "B1 (1 m off)", "Base of clay (site file)", "Water table (site file)", "21" }
        );
        Assert.Contains("borehole 'far' is not drawn", outcome.Error, StringComparison.Ordinal);

        // Only the log is beyond the top level. It is 3 m long, where 40 m take the axis.
        XElement log = Assert.Single(svg.Descendants(), e =>
            e.Name.LocalName == "rect" && (string?)e.Attribute("fill") is ['#', 'F', 'D' or 'E', 'E', ..]
        );
        Assert.InRange((double)log.Attribute("height")!, 3 * 1200 / 42.0, 3 * 1400 / 40.0);
    }

    [Fact]
    public void AnSvgKeepsATitleInAnyScript() => Assert.Contains("地层<剖面>", Texts(Svg("line --title 地层<剖面>\u0001")));

    [Fact]
    public void AVerdictIsOnTheFigure()
    {
        ResultFolder.Write(
            _work["bad"],
            KnownModels.Of(2) with
            {
                Verdict = Verdict.Good.With(Grade.Unusable, "Nothing fits. Try again."),
            }
        );

        Assert.Contains("This result is unusable. Nothing fits.", Texts(Svg("bad")));
    }

    [Fact]
    public void ChargeabilityComesWithItsOwnMisfit()
    {
        _work.Write("earth.toml", "resistivity = 100\nchargeability = 5\n[[layer]]\ntop = 2\nresistivity = 50\nchargeability = 30\n");
        Workspace.Succeed("survey", "--array", "wenner", "--electrodes", "14", "--spacing", "2", "--out", _work["plan.csv"]);
        Workspace.Succeed("forward", "--survey", _work["plan.csv"], "--model", _work["earth.toml"], "--out", _work["ip.csv"]);
        Workspace.Succeed("invert", _work["ip.csv"], "--no-figures", "--out", _work["ip"]);

        Assert.Contains(Texts(Svg("ip --quantity chargeability")), text => Regex.IsMatch(text, "RMS misfit [0-9.]+ mV/V"));
        Assert.Contains(Texts(Svg("ip")), text => Regex.IsMatch(text, "RMS misfit [0-9.]+ %"));
    }

    [Fact]
    public void OneBoreholeIsDrawnAgainstDepth()
    {
        (double x, double y) = KnownModels.OnMap(20, 0);
        ResultFolder.Write(
            _work["hole"],
            KnownModels.Of(2) with
            {
                Electrodes = [.. Enumerable.Range(2, 8).Select(depth => new Electrode(x, y, 202 - depth, depth))],
            }
        );

        Assert.Subset(Texts(Svg("hole")).ToHashSet(), new HashSet<string> { "Resistivity along the borehole", "Depth (m)" });
    }

    [Fact]
    public void EveryStoredQuantityCanBeDrawn()
    {
        ResultFolder.Write(_work["real"], Samples.Line);
        ResultFolder.Write(_work["fabric"], Samples.Volume());
        _work.Write("site.toml", "law = \"archie\"\n[defaults]\nwater_resistivity = 5\nm = 2\n[monte_carlo]\ndraws = 0\n");
        Workspace.Succeed("storage", _work["real"], "--site", _work["site.toml"], "--no-figures", "--out", _work["water"]);

        foreach (string result in (string[])["real", "fabric", "water"])
        {
            string refusal = Workspace.Resinv(Words($"{result} --quantity none --out f.svg")).Error;
            string[] names = refusal.Split("It has ")[1].Split('.')[0].Split(", ");
            Assert.Contains(
                result == "real" ? "residual"
                    : result == "fabric" ? "strike"
                    : "porosity",
                names
            );
            Assert.All(names.Take(9), name => Assert.NotEmpty(Texts(Svg($"{result} --quantity {name}"))));
        }
    }

    [Theory]
    [InlineData("line --out f.jpg", ".png, .svg or .pdf")]
    [InlineData("line --min 100 --max 10", "--min must be below --max")]
    [InlineData("line --min 0", "logarithmic")]
    [InlineData("line --min 1e6", "beyond the values")]
    [InlineData("line --levels 30,10", "must rise")]
    [InlineData("line --levels 2.5", "count")]
    [InlineData("line --page a9", "--page")]
    [InlineData("line --page a4 --scale 50", "at least 1:15")]
    [InlineData("line --depth 2", "this is a line")]
    [InlineData("line --x-range 100,200", "outside the model")]
    [InlineData("volume --depth 50", "to 14 m in depth")]
    [InlineData("volume --path 0,0,5", "two or more corners")]
    [InlineData("volume --path 0,0,5,5", "outside the model")]
    [InlineData("volume --view 30,30", "only with --fence")]
    public void WhatCannotBeDrawnIsRefused(string line, string cause)
    {
        Outcome outcome = Workspace.Resinv(Words(line.Contains("--out", StringComparison.Ordinal) ? line : $"{line} --out f.png"));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(_work.Folder));
    }

    [Fact]
    public void OutlinesEncloseJustTheNodesThatReachTheLevel()
    {
        var cut = Cut.Section(new ModelSampler(KnownModels.Of(2).Model!));
        double[] columns = [.. cut.X.Select((_, node) => (double)(node / cut.Rows))],
            rows = [.. cut.X.Select((_, node) => (double)(node % cut.Rows))];
        for (int seed = 0; seed < 20; seed++)
        {
            // Noise is all saddles and holes.
            var random = new Random(seed);
            double[] values = [.. cut.X.Select(_ => random.Next(2) == 0 ? 0.1 + random.NextDouble() : -0.1 - random.NextDouble())];
            using var region = new SKPath { FillType = SKPathFillType.EvenOdd };
            Contours
                .Outlines(cut, values, 0)
                .ForEach(line => region.AddPoly([.. line.Select(p => new SKPoint((float)p.Of(columns), (float)p.Of(rows)))]));
            Assert.All(
                Enumerable
                    .Range(0, values.Length)
                    .Where(n => rows[n] > 0 && rows[n] < cut.Rows - 1 && columns[n] > 0 && columns[n] < cut.Columns - 1),
                n => Assert.Equal(values[n] > 0, region.Contains((float)columns[n] + 1e-3f, (float)rows[n] + 2e-3f))
            );
        }
    }

    [Fact]
    public void EveryRangeGetsRisingLevels()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 2000; trial++)
        {
            double low = Math.Pow(10, (10 * random.NextDouble()) - 5),
                high = low * Math.Pow(10, Math.Pow(10, (2.5 * random.NextDouble()) - 1.5));
            bool log = trial % 2 == 0;
            foreach (
                double[] levels in (double[][])
                    [ColourLevels.Round(low, high, log, true, true), ColourLevels.Even(low, high, log, random.Next(2, 40))]
            )
            {
                Assert.Equal((low, high), (levels[0], levels[^1]));
                Assert.All(levels.Zip(levels.Skip(1)), pair => Assert.True(pair.First < pair.Second));
            }
        }
    }

    private static string[] Texts(XDocument svg) =>
        [.. svg.Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value.Trim())];

    private static HashSet<string> Fills(XDocument svg) =>
        [.. svg.Descendants().Select(element => (string?)element.Attribute("fill") ?? "")];

    private static string Poppler(string program, params string[] args)
    {
        Outcome outcome = Samples.Run(Needs.Program(program, "poppler-utils"), args);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome.Output;
    }

    private string[] Words(string line)
    {
        string[] words = line.Split(' ');
        return ["plot", .. words.Select((word, n) => Path.Exists(_work[word]) || (n > 0 && words[n - 1] == "--out") ? _work[word] : word)];
    }

    private Outcome Plot(string line) => Workspace.Succeed(Words(line));

    private XDocument Svg(string line)
    {
        Plot($"{line} --out f.svg");
        return XDocument.Load(_work["f.svg"]);
    }
}
