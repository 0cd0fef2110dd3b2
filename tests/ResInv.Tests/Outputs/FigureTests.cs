using ResInv.Core.Inversion;
using ResInv.Core.Sections;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ResInv.Tests.Support;
using ScottPlot;
using SkiaSharp;

namespace ResInv.Tests.Outputs;

public class FigureTests
{
    [Fact]
    public void TheEmbeddedTypefaceHasTheFieldsSymbols()
    {
        using Plot plot = FigureStyle.NewPlot();
        foreach (bool bold in (bool[])[false, true])
        {
            using var font = new SKFont(Fonts.GetTypeface(plot.Axes.Left.Label.FontName, bold, false));
            Assert.StartsWith("Inter", font.Typeface.FamilyName);
            Assert.True(font.ContainsGlyphs("Ω·m χ² m³ ρ λ θ ° − – × ± µ Müller Ж"));
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SeenGroundHasAColourOfTheBarAndUnseenGroundNone(bool cells)
    {
        const float Zoom = 3;
        var view = new ModelView(KnownModels.Of(2).Model!);
        Quantity rho = ModelColumns.Resistivity(view.Model);
        ColourScale scale = view.ScaleFor(rho) with { Levels = [30, 100] };
        using var figure = new Figure { Style = new() { Cells = cells } };
        Plot plot = figure.AddModel(view, rho, scale)[0];
        using SKBitmap picture = SKBitmap.Decode(FigureFile.Png(figure, Zoom * FigureFile.ScreenDpi));

        HashSet<SKColor> found = [];
        foreach ((int c, ModelCell cell) in view.Model.Cells.Index())
        {
            // A centre within a line's width of a contour, of the seen ground's edge or of the frame says nothing.
            bool clear =
                Math.Abs(view.Visibility[c] - 0.5) > 0.08 && scale.Levels.All(level => Math.Abs(Math.Log(cell.Resistivity / level)) > 0.1);
            if (clear && cell.Depth < view.Grid.Depth[^2] && cell.Z > plot.Axes.GetLimits().Bottom + 0.1)
            {
                Pixel at = plot.GetPixel(new Coordinates(KnownModels.Local(cell.X, cell.Y).U, cell.Z));
                SKColor drawn = picture.GetPixel((int)(Zoom * at.X), (int)(Zoom * at.Y));
                Assert.Equal(view.Visibility[c] < 0.5 ? SKColors.White : scale.ColourOf(cell.Resistivity).ToSKColor(), drawn);
                found.Add(drawn);
            }
        }

        Assert.Equal(4, found.Count);

        // True scale.
        Assert.Equal(
            plot.GetPixel(new(1, 0)).X - plot.GetPixel(new(0, 0)).X,
            plot.GetPixel(new(0, 100)).Y - plot.GetPixel(new(0, 101)).Y,
            0.01
        );
    }

    [Fact]
    public void SurfaceWaterIsNotBlendedWithItsBed()
    {
        ResistivityModel dry = KnownModels.Of(2).Model!;
        var sampler = new ModelSampler(dry with { Cells = [.. dry.Cells.Select(cell => cell with { IsSurfaceWater = cell.Depth < 3 })] });
        var field = new ModelField(
            sampler,
            ModelColumns.Take(sampler.Model, cell => cell.IsSurfaceWater ? 0.3 : 5),
            log: true,
            seenOnly: true
        );

        Assert.Equal(0.3, field.At(20.2, 0, 2.99), 1e-9);
        Assert.Equal(5, field.At(20.2, 0, 3.01), 1e-9);
    }

    [Fact]
    public void WennerReadingsLieAtEdwardsDepth()
    {
        Survey survey = TestSurveys.Line(20, 2, ArrayType.Wenner);
        Mosaic readings = Pseudosection.Of(survey)!;

        Assert.Equal(survey.Readings.Count, readings.Tiles.Count);
        Assert.All(readings.Tiles, tile =>
        {
            double m = survey.Electrodes[survey.Readings[tile.Index].M].X,
                n = survey.Electrodes[survey.Readings[tile.Index].N].X;
            Assert.Equal((m + n) / 2, (tile.A.X + tile.C.X) / 2, 0.1);
            Assert.Equal(0.519 * Math.Abs(n - m), (tile.A.Y + tile.C.Y) / 2, 0.01);
        });
    }

    [Theory]
    [InlineData(ArrayType.Wenner)]
    [InlineData(ArrayType.DipoleDipole)]
    public void RoughlyPlacedElectrodesKeepEachLevelInOneRow(ArrayType array)
    {
        var random = new Random(6);
        Survey even = TestSurveys.Line(24, 2, array);
        Survey rough = even with
        {
            Electrodes = [.. even.Electrodes.Select(e => new Electrode(e.X + (0.3 * random.NextDouble()), 0, 3 * Math.Sin(e.X / 6)))],
        };

        Assert.Equal(Rows(even), Rows(rough));

        static int[][] Rows(Survey survey) =>
            [.. Pseudosection.Of(survey)!.Tiles.GroupBy(tile => tile.A.Y).Select(row => row.Select(tile => tile.Index).Order().ToArray())];
    }

    [Fact]
    public void AFewOddReadingsGetNeitherARowNorLongTiles()
    {
        Survey plain = TestSurveys.Line(40, 1, ArrayType.Wenner);
        Mosaic readings = Pseudosection.Of(plain with { Readings = [.. plain.Readings, new(0, 5, 2, 3), new(30, 35, 32, 33)] })!;

        Assert.Equal(
            Pseudosection.Of(plain)!.Tiles.DistinctBy(tile => tile.A.Y).Count(),
            readings.Tiles.DistinctBy(tile => tile.A.Y).Count()
        );
        Assert.All(readings.Tiles, tile => Assert.InRange(tile.C.X - tile.A.X, 0.1, 1.1));
    }

    [Theory]
    [InlineData(ArrayType.Wenner)]
    [InlineData(ArrayType.DipoleDipole)]
    public void TheDiagnosisShowsEveryElectrode(ArrayType array)
    {
        Survey plan = TestSurveys.Line(16, 1, array);
        Survey survey = plan with { Readings = [.. plan.Readings.Select(r => r with { Resistance = 100 / plan.HalfSpaceFactor(r) })] };
        using var figure = new Figure("line");
        ScottPlot.AxisLimits limits = SurveyFigure
            .Draw(figure, new Formats.Surveys.SurveyInfo(new(survey, [], [], true), new()))
            .Axes.GetLimits();

        Assert.All(survey.Electrodes, e => Assert.InRange(e.X, limits.Left + 0.1, limits.Right - 0.1));
    }

    [Fact]
    public void NoReadingHidesAnother()
    {
        Survey survey = TestSurveys.Line(16, 1, [.. Enum.GetValues<ArrayType>(), ArrayType.Wenner]);
        Tile[] tiles = [.. Pseudosection.Of(survey)!.Tiles];

        Assert.All(tiles, p =>
            Assert.Equal(1, tiles.Count(q => q.A.X < p.C.X - 1e-9 && p.A.X < q.C.X - 1e-9 && q.A.Y < p.C.Y - 1e-9 && p.A.Y < q.C.Y - 1e-9))
        );
    }

    [Fact]
    public void BoreholesAndAreasHaveNoPseudosection()
    {
        Survey line = TestSurveys.Line(12, 1, ArrayType.Wenner);

        Assert.Null(
            Pseudosection.Of(
                line with
                {
                    Electrodes = [.. Enumerable.Range(0, 12).Select(e => new Electrode(e / 6 * 4, 0, -1 - (e % 6), 1 + (e % 6)))],
                }
            )
        );
        Assert.Null(Pseudosection.Of(TestSurveys.Area(6, 1)));
    }

    [Theory]
    [InlineData(2, 0.0)]
    [InlineData(2, 0.3)]
    [InlineData(3, 0.0)]
    [InlineData(3, 0.3)]
    public void AnotherProgramsCellsAreDrawnWhereTheyLie(int dimension, double scatter)
    {
        var random = new Random(4);
        ModelCell[] cells =
        [
            .. Enumerable
                .Range(0, dimension == 2 ? 60 : 240)
                .Select(c => (X: (c % 12) + Jitter(), Y: dimension == 2 ? 0 : (c / 60) + Jitter(), Depth: 0.5 + (c / 12 % 5) + Jitter()))
                .Select(p => new ModelCell(p.X, p.Y, 30 - p.Depth, p.Depth, 1, 10 + p.X)),
        ];
        var view = new ModelView(new ResistivityModel(dimension, cells));

        Assert.Equal(Enumerable.Range(0, cells.Length), cells.Select(cell => view.CellOf[view.Grid.CellAt(cell.X, cell.Y, cell.Depth)]));
        Assert.All(view.Grid.Ground, elevation => Assert.Equal(30, elevation, 1e-9));
        Assert.DoesNotContain(-1, view.CellOf);

        double Jitter() => scatter * (random.NextDouble() - 0.5);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(-3.0)]
    [InlineData(1e-12)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void AnyUniformQuantityCanBeDrawn(double value)
    {
        foreach (ScaleKind kind in Enum.GetValues<ScaleKind>())
        {
            var quantity = new Quantity("q", "Q", "", [value], kind);
            var scale = ColourScale.For(quantity);
            using var figure = new Figure("", 400);
            figure.AddModel(new ModelView(new ResistivityModel(2, [new ModelCell(0, 0, -1, 1, 4, 10)])), quantity);

            Assert.True(scale.Low < scale.High && double.IsFinite(scale.High - scale.Low));
            Assert.NotEmpty(scale.Labelled(6));
            Assert.NotEmpty(figure.ToPng());
        }
    }

    [Fact]
    public void EveryLogRangeGetsLabelsWithinIt()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 2000; trial++)
        {
            double low = (12 * random.NextDouble()) - 6,
                high = low + Math.Pow(10, (2.3 * random.NextDouble()) - 1);
            double[] values = LogTicks.Values(low, high, 6);

            Assert.InRange(values.Length, 2, 7);
            Assert.All(values, value => Assert.InRange(Math.Log10(value), low - 1e-6, high + 1e-6));
        }
    }
}
