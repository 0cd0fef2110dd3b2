using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Forward;

/// <summary>3D and tensor modelling with default settings, against exact solutions.</summary>
public class VolumeAccuracyTests(ITestOutputHelper output)
{
    private const double Limit = 0.01;

    [Theory]
    [InlineData("lines", 100, 10, 0.6)]
    [InlineData("squares", 100, 10, 0.3)]
    [InlineData("squares", 10, 100, 1.7)]
    public void TwoLayers(string survey, double top, double bottom, double thickness) =>
        Check(survey, new EarthModel(top, Body.Layer(thickness, bottom)), ExactEarth.TwoLayers(top, bottom, thickness));

    [Theory]
    [InlineData("lines", 10, 100, 2.1)]
    [InlineData("squares", 100, 10, 0.55)]
    public void AContact(string survey, double left, double right, double x) =>
        Check(survey, ExactEarth.ContactModel(left, right, x), ExactEarth.Contact(left, right, x));

    [Theory]
    [InlineData("line", 90, 0.1, 1)]
    [InlineData("squares", 45, 0.2, 0.6)]
    public void TwoLayersWithOneObliqueFabric(string survey, double dip, double contrast, double thickness)
    {
        var top = new Resistivity(50, 200, 54, dip);
        Check(
            survey,
            new EarthModel(top, Body.Layer(thickness, top with { Longitudinal = 50 * contrast, Transverse = 200 * contrast })),
            ExactEarth.SharedFabric(top, contrast, thickness)
        );
    }

    [Theory]
    [InlineData("line", 1)]
    [InlineData("squares", 0.3)]
    public void SoilOverAnObliqueFabric(string survey, double thickness)
    {
        var rock = new Resistivity(50, 200, 54);
        Check(survey, new EarthModel(200, Body.Layer(thickness, rock)), ExactEarth.SoilOverFabric(200, rock, thickness));
    }

    /// <summary>
    /// A simulation is calibrated on the half-space, and so is exact there by construction. This takes the bare
    /// operator instead, with all six components of the tensor, on potentials that the boundary hardly affects.
    /// </summary>
    [Fact]
    public void TheBareStencilSolvesTheDippingHalfSpace()
    {
        var rock = new Resistivity(50, 200, 54, 50);
        var cross = new Survey(
            [
                new(-1.5, 0, 0),
                new(-0.5, 0, 0),
                new(0.5, 0, 0),
                new(1.5, 0, 0),
                new(0, -1.5, 0),
                new(0, -0.5, 0),
                new(0, 0.5, 0),
                new(0, 1.5, 0),
            ],
            [new(0, 3, 1, 2), new(4, 7, 5, 6)]
        );
        var layout = new Layout(cross);
        using ComputeDevice device = ComputeDevice.Cpu();
        Grid grid = GridBuilder.Build(layout, GridDesigns.ForSimulation(layout, [], [], []) with { CellsPerSpacing = 8, Margin = 1 });
        using var forward = new ForwardOperator(new Resources(device), layout, grid, Wavenumbers.None);

        double[] bare = forward.Predict(rock.Conductivity(layout.Frame));

        Report(
            cross
                .Readings.Select((r, d) => Math.Abs((bare[d] / ExactEarth.Resistance(cross, r, ExactEarth.SharedFabric(rock, 1, 1))) - 1))
                .Max()
        );
    }

    [Fact]
    public void ThreeDimensionsAgreeWithTwoAndAHalfUnderTopography()
    {
        Survey line = TestSurveys.Line(10, 1, ArrayType.Wenner, ArrayType.DipoleDipole).Draped((x, _) => 0.8 * Math.Sin(x / 2.5));
        var earth = new EarthModel(100, Body.Layer(1.2, 30), new Body(400) { X = new Interval(3.5, 6), Depth = new Interval(0.4, 2) });

        SimulationResult flat = Simulator.Run(line, earth),
            full = Simulator.Run(line, earth, new SimulationOptions { Dimension = 3 });

        Assert.Equal((2, 3), (flat.Dimension, full.Dimension));
        Report(flat.Survey.Readings.Zip(full.Survey.Readings, (a, b) => Math.Abs((a.Resistance / b.Resistance) - 1)).Max());
    }

    [Fact]
    public void AnObliqueFabricIsRefusedIn2D() =>
        Assert.Contains(
            "oblique",
            Assert
                .Throws<InvalidInputException>(() =>
                    Simulator.Run(Named("line"), new EarthModel(new Resistivity(50, 200, 54)), new SimulationOptions { Dimension = 2 })
                )
                .Message
        );

    private static Survey Named(string name) =>
        name switch
        {
            "line" => TestSurveys.Line(10, 1, ArrayType.Wenner, ArrayType.DipoleDipole),
            "lines" => TestSurveys.Area(6, 1),
            _ => TestSurveys.Squares(1, 3),
        };

    private void Check(string survey, EarthModel earth, ExactEarth.Potential exact)
    {
        SimulationResult result = Simulator.Run(Named(survey), earth);
        Assert.Equal(3, result.Dimension);
        Report(ExactEarth.WorstError(result.Survey, exact));
    }

    private void Report(double worst)
    {
        output.WriteLine($"worst error {worst:P2}");
        Assert.InRange(worst, 0, Limit);
    }
}
