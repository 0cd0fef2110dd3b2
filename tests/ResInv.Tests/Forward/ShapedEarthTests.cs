using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.Forward;

/// <summary>Earth models with polygons and picked boundaries.</summary>
public sealed class ShapedEarthTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    /// <summary>The grid has no edge at a picked boundary, so this is the cut cells' own error.</summary>
    [Theory]
    [InlineData(50, 750, 2.13)]
    [InlineData(750, 50, 1.57)]
    public void APickedBoundaryActsAtItsDepthWithinACell(double top, double bottom, double depth)
    {
        var earth = new EarthModel(top, new Body(bottom) { Top = Horizon.ThroughDepths([(0, double.NaN, depth), (9, double.NaN, depth)]) });

        SimulationResult result = Simulator.Run(TestSurveys.Line(14, 1, ArrayType.Wenner, ArrayType.DipoleDipole), earth);

        Assert.Equal(2, result.Dimension);
        Assert.InRange(ExactEarth.WorstError(result.Survey, ExactEarth.TwoLayers(top, bottom, depth)), 0, 0.01);
    }

    /// <summary>By images, a contact that dips 45° under a perfect insulator's wedge is four sources in a whole space.</summary>
    [Fact]
    public void ADippingPolygonMatchesTheImagesOfAWedge()
    {
        const double apex = -3,
            far = 1e5;
        var insulator = new Body(1e7) { Section = new Polygon([(apex, 0), (apex + far, far), (-far, far), (-far, 0)]) };

        SimulationResult result = Simulator.Run(TestSurveys.Line(10, 1, ArrayType.Wenner), new EarthModel(10, insulator));

        Assert.InRange(ExactEarth.WorstError(result.Survey, Images), 0, 0.015);

        static double Images(Electrode source, Electrode at)
        {
            (double s, double r) = (source.X - apex, at.X - apex);
            return 10 / (2 * Math.PI) * ((1 / Math.Abs(r - s)) + (2 / double.Hypot(r, s)) + (1 / (r + s)));
        }
    }

    [Fact]
    public void AFileGivesPolygonsInSectionAndPlanAndLayersByPicks()
    {
        _work.Write("base.csv", "x,depth\n0,8\n10,12\n");
        EarthModel earth = EarthModelFile.Read(
            _work.Write(
                "earth.toml",
                """
                resistivity = 1
                [[layer]]
                top = [[0, 2], [10, 4]]
                bottom = "base.csv"
                resistivity = 2
                [[polygon]]
                points = [[20, 0], [30, 0], [25, 5]]
                y = [-1, 1]
                resistivity = 3
                [[polygon]]
                plan = [[40, 0], [50, 0], [40, 10]]
                depth = [1, 2]
                resistivity = 4
                """
            )
        );

        (double X, double Y, double Depth)[] places =
        [
            (5, 7, 2.9),
            (5, 7, 3.1),
            (5, 0, 10.1),
            (25, 0, 4.5),
            (21, 0, 3),
            (25, 2, 1),
            (42, 2, 1.5),
            (48, 8, 1.5),
        ];
        Assert.Equal([1, 2, 1, 3, 1, 1, 4, 1], places.Select(place => earth.ResistivityAt(place.X, place.Y, place.Depth).Mean));
    }

    [Theory]
    [InlineData("[[polygon]]\npoints = [[0, 0], [2, 2], [2, 0], [0, 2]]", "cross")]
    [InlineData("[[polygon]]\npoints = [[0, 1], [2, 2]]", "three or more")]
    [InlineData("[[polygon]]\npoints = [[0, -1], [2, -1], [1, -3]]", "above the ground")]
    [InlineData("[[layer]]\ntop = { elevation = 80 }", "not elevations")]
    [InlineData("[[layer]]\nbottom = [[0, 1], [5, 2]]\ntop = 3", "deeper than the top")]
    public void ABadShapeIsRefusedAtItsLine(string body, string cause)
    {
        string path = _work.Write("earth.toml", $"resistivity = 1\n{body}\nresistivity = 2\n");

        InvalidInputException error = Assert.Throws<InvalidInputException>(() => EarthModelFile.Read(path));

        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
        Assert.Equal(3, error.Line);
    }
}
