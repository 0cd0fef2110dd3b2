using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Forward;

public class GridTests
{
    [Fact]
    public void AFootprintReadsAStraightPotentialExactlyAndStaysOnItsSideOfAnInterface()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 500; trial++)
        {
            double[] nodes = [.. Enumerable.Range(0, 12).Select(i => i + (0.9 * random.NextDouble()))];
            double wall = nodes[random.Next(12)],
                x = trial % 3 == 0 ? nodes[random.Next(12)] : double.Lerp(nodes[0], nodes[^1], random.NextDouble());

            (int first, double[] weights) = new Axis(nodes, [0, 11], [wall]).Footprint(
                x,
                spacing: 1 + (9 * random.NextDouble()),
                spread: trial % 2 == 0
            );

            Assert.Equal((3 * x) + 1, weights.Select((w, i) => w * ((3 * nodes[first + i]) + 1)).Sum(), 1e-9);
            Assert.False(nodes[first] < wall && nodes[first + weights.Length - 1] > wall);
        }
    }

    /// <summary>However coarse the grid, and wherever electrodes fall on it, a uniform earth must not read backwards.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1.5)]
    [InlineData(2)]
    public void ACoarseGridKeepsTheSignOfEveryReading(double cellsPerSpacing)
    {
        var random = new Random(5);
        Survey area = TestSurveys.Area(7, 1);
        area = area with
        {
            Electrodes =
            [
                .. area.Electrodes.Select(e =>
                    e with
                    {
                        X = e.X + (0.37 * e.Y) + (0.1 * random.NextDouble()),
                        Y = e.Y + (0.1 * random.NextDouble()),
                    }
                ),
            ],
        };
        area = area with { Readings = [.. area.Readings.Where(r => Math.Abs(r.B - r.A) == 3 * Math.Abs(r.N - r.M))] };
        var layout = new Layout(area);
        using ComputeDevice device = ComputeDevice.Cpu();
        Grid grid = GridBuilder.Build(layout, GridDesigns.ForInversion(layout, null, null) with { CellsPerSpacing = cellsPerSpacing });
        using var forward = new ForwardOperator(new Resources(device), layout, grid, Wavenumbers.None);

        Assert.All(forward.Predict(Tensor.Isotropic(1)).Zip(area.Readings), pair =>
            Assert.InRange(pair.First * area.HalfSpaceFactor(pair.Second), 0.2, 5)
        );
    }

    [Theory]
    [InlineData(12)]
    [InlineData(70)]
    public void TheGroundPassesThroughItsPointsAndFollowsAHillBetweenThem(int side)
    {
        GroundPoint[] points =
        [
            .. Enumerable
                .Range(0, side * side)
                .Select(i => (X: 60.0 * (i % side) / (side - 1), Y: 60.0 * (i / side) / (side - 1)))
                .Select(p => new GroundPoint(p.X, p.Y, Hill(p.X, p.Y))),
        ];

        var ground = GroundSurface.Through(points, 3);

        var random = new Random(2);
        Assert.All(points.Where((_, i) => i % 7 == 0), p => Assert.Equal(p.Z, ground.ElevationAt(p.X, p.Y), 1e-5));
        Assert.All(Enumerable.Range(0, 200).Select(_ => (X: 60 * random.NextDouble(), Y: 60 * random.NextDouble())), p =>
            Assert.Equal(Hill(p.X, p.Y), ground.ElevationAt(p.X, p.Y), 0.1)
        );

        static double Hill(double x, double y) => 300 + (0.2 * x) + (3 * Math.Sin(x / 15) * Math.Cos(y / 20));
    }

    [Fact]
    public void TheGridTurnsToFitLinesAtAnyAzimuth()
    {
        Survey area = TestSurveys.Area(5, 2);
        (double sin, double cos) = Math.SinCos(0.6);
        Survey turned = area with
        {
            Electrodes =
            [
                .. area.Electrodes.Select(e => new Electrode(4e5 + (cos * e.X) - (sin * e.Y), 5e6 + (sin * e.X) + (cos * e.Y), 0)),
            ],
        };

        Assert.Equal(ShapeOf(area), ShapeOf(turned));

        static GridShape ShapeOf(Survey survey) =>
            new Layout(survey) is var layout ? GridBuilder.Build(layout, GridDesigns.ForInversion(layout, null, null)).Shape : default;
    }

    [Fact]
    public void TwoLongLinesSideBySideAreNotTakenForOne()
    {
        Survey line = TestSurveys.Line(60, 1.5, ArrayType.Wenner);
        var pair = new Survey(
            [.. line.Electrodes, .. line.Electrodes.Select(e => e with { Y = 1.5 })],
            [.. line.Readings, .. line.Readings.Select(r => new Reading(r.A + 60, r.B + 60, r.M + 60, r.N + 60))]
        );

        Assert.Equal((2, 3, 3), (line.Dimension, pair.Dimension, TestSurveys.Squares(5).Dimension));
    }

    [Fact]
    public void OnlyASurveyThatRunsOneWayCanBeProjectedOntoALine()
    {
        Survey line = TestSurveys.Line(20, 1, ArrayType.Wenner);
        Survey bent = line with { Electrodes = [.. line.Electrodes.Select(e => e with { Y = 0.6 * Math.Abs(e.X - 10) })] };

        Assert.Equal((3, 2), (bent.Dimension, new Layout(bent, 2).Dimension));
        Assert.All([TestSurveys.Area(5, 1), TestSurveys.Squares(5)], survey =>
            Assert.Contains("runs across", Assert.Throws<Core.InvalidInputException>(() => new Layout(survey, 2)).Message)
        );
    }

    /// <summary>Edwards (1977), Table 1, in electrode spacings.</summary>
    [Theory]
    [InlineData(0, 3, 1, 2, 0.519)]
    [InlineData(1, 0, 2, 3, 0.416)]
    [InlineData(1, 0, 7, 8, 1.730)]
    [InlineData(0, -1, 1, -1, 0.867)]
    public void MedianDepthsMatchThePublishedOnes(int a, int b, int m, int n, double depth) =>
        Assert.Equal(depth, HalfSpace.MedianDepth(TestSurveys.Line(9, 1, ArrayType.Wenner).Electrodes, new Reading(a, b, m, n)), 0.002);
}
