using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using static ResInv.Tests.Hydro.Ground;

namespace ResInv.Tests.Hydro;

public sealed class StorageTests
{
    [Fact]
    public void TotalsOfAUniformAquiferAreExact()
    {
        UnitStorage total = Estimate(Sand + "texture = \"sand\"\ncompressibility = 1e-8\n[water_table]\ndepth = 2\nsaturation = 1").Total;
        Near(0.2 * 100, total.StoredWater.Best);
        Near(0.2 * 10, total.WaterColumn.Best);
        Near(0.2 - 0.091, total.SpecificYield);
        Near((0.2 - 0.091) * 80, total.DrainableWater.Best);
        Near(9806.65 * (1e-8 + (0.2 * 4.6e-10)) * 8, total.ElasticStorativity);
    }

    [Fact]
    public void WithoutARetentionTheYieldIsUnknown() => Assert.True(double.IsNaN(Estimate(Sand).Total.DrainableWater.Best));

    [Fact]
    public void UnseenMaskedAndUnsolvedCellsAreCountedAndLeftOut()
    {
        ResistivityModel model = Section(5, 10, (x, depth) => x < 2 ? double.NaN
            : depth < 1 ? 5
            : 250);
        StorageResult result = Storage.Estimate(
            model with
            {
                Cells = [.. model.Cells.Select(cell => cell with { DoiIndex = cell.Depth > 8 ? 0.3 : 0.01 })],
            },
            SiteOf(Sand)
        );
        Assert.Equal((18, 4), (result.Total.UnseenCells, result.Total.NoSolutionCells));
        Near(0.36, result.Total.UnseenShare);
        Near(0.2 * 2 * 28, result.StoredWater);
        Near(0.2 * 7, result.Total.WaterColumn.Best);
        Assert.Contains(result.Warnings, warning => warning.Contains("4 of the 50 cells", StringComparison.Ordinal));
        Near(0.2 * 40, Estimate(Sand + "[totals]\nmax_depth = 4").StoredWater);
    }

    [Theory]
    [InlineData("top = 0\nbottom = 3", 15)]
    [InlineData("top = 3", 35)]
    [InlineData("bottom = [[1, 2], [9, 6]]", 20)]
    [InlineData("bottom = [[1, 0, 2], [9, 0, 6]]", 20)]
    [InlineData("bottom = { elevation = 96.2 }", 16)]
    [InlineData("bottom = { elevation = [[0, 96], [10, 95]] }", 20)]
    [InlineData("resistivity = [0, 130]", 15)]
    [InlineData("resistivity = [130, inf]\nx = [0, 4]", 14)]
    public void AUnitHoldsTheCellsThatMeetItsConditions(string conditions, int cells)
    {
        StorageResult result = Storage.Estimate(
            Section(5, 10, (_, depth) => 100 + (10 * depth)),
            SiteOf($"{Sand}[[unit]]\nname = \"chosen\"\n{conditions}")
        );
        Assert.Equal([("chosen", cells), ("other", 50 - cells)], result.Units.Select(unit => (unit.Name, unit.Cells)));
        Near(result.StoredWater, result.Units.Sum(unit => unit.StoredWater.Best));
    }

    [Theory]
    [InlineData("[[unit]]\nbottom = 2\n[[unit]]\nbottom = 5\n[[unit]]\nm = 1")]
    [InlineData("[[unit]]\n[[unit]]\ntop = 2\n[[unit]]\ntop = 5\nm = 1")]
    public void LayersMayBeListedByTopsOrByBottoms(string units)
    {
        StorageResult result = Estimate(Sand + units);
        Assert.Equal([10, 15, 25], result.Units.Select(unit => unit.Cells));
        Near((0.2 * 50) + (0.04 * 50), result.StoredWater);
    }

    [Fact]
    public void AVanGenuchtenProfileGivesBackTheTruePorosity()
    {
        var soil = new VanGenuchten(0.03, 0.3, 2, 1.7);
        ResistivityModel model = Section(2, 10, (_, depth) => Archie.Resistivity(0.3, soil.WaterContent(depth - 6) / 0.3, 10, 1, 2, 2));
        StorageResult result = Storage.Estimate(
            model,
            SiteOf(Sand + "[water_table]\ndepth = 6\nvan_genuchten = { alpha = 2, n = 1.7, residual_saturation = 0.1 }")
        );
        Assert.All(result.Cells, cell => Near(0.3, cell.Porosity.Best));
        Near(soil.WaterContent(-5.5), result.Cells[0].WaterContent.Best);
    }

    [Fact]
    public void AKnownPorosityGivesSaturationAboveTheWaterTable()
    {
        ResistivityModel model = Section(1, 4, (_, depth) => depth < 2 ? 1000 : 240);
        Assert.Equal(
            [0.5, 0.5, 1, 1],
            Storage
                .Estimate(model, SiteOf(Sand + "porosity = 0.2\n[water_table]\ndepth = 2"))
                .Cells.Select(cell => Math.Round(cell.Saturation, 9))
        );
        Assert.Equal(2, Storage.Estimate(model, SiteOf(Sand + "porosity = 0.2")).Total.NoSolutionCells);
    }

    [Theory]
    [InlineData("nearest", 10, 10)]
    [InlineData("triangulation", 17.5, 25)]
    [InlineData("kriging", 19.207, 25)]
    public void BoreholeValuesSpreadWithinTheirUnit(string method, double atQuarter, double atMiddle)
    {
        StorageResult result = Estimate(
            Sand
                + $$"""
                [interpolation]
                method = "{{method}}"
                range = 8
                [[unit]]
                name = "upper"
                bottom = 5
                [[borehole]]
                x = 1
                unit = [{ name = "upper", water_resistivity = 10 }]
                [[borehole]]
                x = 9
                [[borehole.unit]]
                name = "upper"
                water_resistivity = 40
                """
        );
        double[] water = [.. result.Cells.Select(cell => 250 * cell.Porosity.Best * cell.Porosity.Best)];

        // Kriging between two values: w₂ = ½ + (γ(2) − γ(6)) / 2γ(8) = 0.307.
        Assert.Equal(atQuarter, water[10], 1e-3);
        Near(atMiddle, water[20]);
        Near(10, water[0]);
        Near(40, water[40]);
        Near(10, water[49]);
    }

    [Fact]
    public void TriangulationReproducesAPlaneOnScatteredAndGriddedPoints()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 30; trial++)
        {
            (double X, double Y)[] grid = [.. Enumerable.Range(0, 25).Select(i => (25.0 * (i / 5), 25.0 * (i % 5)))];
            (double X, double Y)[] local =
                trial % 2 == 0
                    ? grid
                    :
                    [
                        (0, 0),
                        (0, 100),
                        (100, 0),
                        (100, 100),
                        .. Enumerable.Range(0, trial).Select(_ => (100 * random.NextDouble(), 100 * random.NextDouble())),
                    ];
            random.Shuffle(local);
            var between = new PlanInterpolator([.. local.Select(p => (p.X + 500_000.1, p.Y + 6_000_000.7))], Interpolation.Triangulation);
            double[] plane = [.. local.Select(p => (2 * p.X) - p.Y)],
                bowl = [.. local.Select(p => (p.X * p.X) + (p.Y * p.Y))];
            for (int probe = 0; probe < 50; probe++)
            {
                (double x, double y) = ((120 * random.NextDouble()) - 10, 100 * random.NextDouble());
                Assert.Equal((2 * Math.Clamp(x, 0, 100)) - y, between.Blend(x + 500_000.1, y + 6_000_000.7, plane), 1e-6);

                // Only Delaunay triangles keep a paraboloid within the squared circumradius of a grid's cell.
                Assert.True(
                    trial % 2 == 1
                        || x is < 0 or > 100
                        || between.Blend(x + 500_000.1, y + 6_000_000.7, bowl) - (x * x) - (y * y) <= (25 * 25 / 2.0) + 1e-4
                );
            }
        }
    }

    [Fact]
    public void ThicknessAndFootprintComeFromAnyTable()
    {
        double[] edges = [0, 0.5, 1.5, 3.5, 8];
        ModelCell[] block =
        [
            .. Enumerable
                .Range(0, 48)
                .Reverse()
                .Select(i =>
                    (I: i / 16, J: i / 4 % 4, Depth: (edges[i % 4] + edges[(i % 4) + 1]) / 2, Dz: edges[(i % 4) + 1] - edges[i % 4])
                )
                .Select(c => new ModelCell(3 * c.I, 5 * c.J, -c.Depth, c.Depth, 15 * c.Dz, 250)),
        ];
        UnitStorage total = Storage.Estimate(new ResistivityModel(3, block), SiteOf(Sand)).Total;
        Near(180, total.Footprint);
        Near(0.2 * 8, total.WaterColumn.Best);
        Assert.False(CellGeometry.IsSection(block));

        var random = new Random(1);
        ModelCell[] mesh =
        [
            .. Section(50, 10, (_, _) => 250)
                .Cells.Select(cell => cell with { X = cell.X + random.NextDouble() - 0.5 })
                .Select(cell => cell with { X = 0.6 * cell.X, Y = 0.8 * cell.X }),
        ];
        Assert.True(CellGeometry.IsSection(mesh));
        Near(0.2 * 10, Storage.Estimate(new ResistivityModel(2, mesh), SiteOf(Sand)).Total.WaterColumn.Best, 0.03);
    }

    [Fact]
    public void IndependentEstimatesAreComparedOverTheSameGround()
    {
        StorageResult result = Storage.Estimate(
            Section(5, 10, (x, depth) => x > 8 && depth > 5 ? 1000 : 250),
            SiteOf(
                Sand
                    + """
                    yield_factor = 0.5
                    [[pumping_test]]
                    x = 9
                    top = 4
                    bottom = 8
                    storativity = 0.05
                    [[outcrop]]
                    name = "face"
                    bottom = 5
                    volume = 10
                    fractures = [[2, 1, 0.5, 2], [1, 1, 0.5, 2]]
                    [[recession]]
                    area = 1e6
                    decline = 2
                    discharge = [0.02, 0.01]
                    days = 50
                    """
            )
        );
        Near(((0.2 + (3 * 0.1)) / 4 * 0.5) / 0.05, result.Comparisons[0].Ratio);
        Near(0.2 / 0.3, result.Comparisons[1].Ratio);
        Near(0.01 / Math.Log(2) * 50 * 86_400 / 2e6, result.Comparisons[2].Observed.Value.Value);
        Assert.Equal([false, true, false], result.Comparisons.Select(comparison => comparison.ExceedsPorosity));
    }

    [Fact]
    public void ASiteBuiltInCodeIsCheckedToo()
    {
        var site = new Site(
            PetrophysicalLaw.Archie,
            new Dictionary<SiteParameter, RangedValue> { [SiteParameter.WaterResistivity] = 10, [SiteParameter.Saturation] = 80 }
        );
        Assert.Contains(
            "per cent",
            Assert.Throws<InvalidInputException>(() => Storage.Estimate(Section(1, 1, (_, _) => 250), site)).Message,
            StringComparison.Ordinal
        );
    }
}
