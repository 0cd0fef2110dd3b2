using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Anisotropy;

/// <summary>Known fabrics, from exact solutions with 2 % noise.</summary>
public class FabricInversionTests
{
    private static readonly Survey Line = TestSurveys.Line(11, 3, ArrayType.Wenner, ArrayType.DipoleDipole);
    private static readonly Survey Cross = ExactFabric.Join(Line.Turned(0), Line.Turned(90), SquareArray.Sounding([5, 10, 20]));

    [Theory]
    [InlineData(54, 90, FabricVariation.Depth)]
    [InlineData(125, 60, FabricVariation.Uniform)]
    [InlineData(170, 90, FabricVariation.Cell)]
    public void AHalfSpaceIsRecoveredInEveryCell(double strike, double dip, FabricVariation variation)
    {
        var truth = new Resistivity(50, 200, strike, dip);

        InversionResult result = Invert(Cross, ExactFabric.HalfSpace(truth), new AnisotropyOptions { Dip = dip, Variation = variation });

        Assert.Equal(StopReason.Fitted, result.StopReason);
        AssertRecovered(truth, Under(result, 0, 100));
    }

    [Fact]
    public void TwoLayersWithOneFabricAreRecovered()
    {
        InversionResult result = Invert(Cross, ExactFabric.SharedFabric(new(130, 290, 30), 100, 3), new AnisotropyOptions());

        AssertRecovered(new(130, 290, 30), Under(result, 0, 1.5));
        AssertRecovered(new(67, 149, 30), Under(result, 6, 100));
    }

    [Fact]
    public void AFabricIsRecoveredUnderConductiveCover()
    {
        var rock = new Resistivity(350, 1260, 115, 70);

        InversionResult result = Invert(Cross, ExactFabric.SoilOver(90, 2, rock), new AnisotropyOptions { Dip = 70 });

        AssertRecovered(rock, Under(result, 3, 100));
        Assert.All(Under(result, 0, 1.5), soil => Assert.InRange(soil.Transverse / soil.Longitudinal, 1, 1.1));
    }

    [Fact]
    public void AnIsotropicEarthShowsNoAnisotropy()
    {
        InversionResult result = Invert(Cross, ExactEarth.TwoLayers(300, 100, 3), new AnisotropyOptions());

        double worst = result.Model.Cells.Max(cell => Math.Sqrt(cell.Fabric!.Value.Transverse / cell.Fabric.Value.Longitudinal));
        TestContext.Current.TestOutputHelper!.WriteLine($"largest λ {worst:0.000}");
        Assert.InRange(worst, 1, 1.03);
        Assert.Contains(result.Warnings, warning => warning.Contains("No anisotropy was found"));
    }

    // At λ = 3 some readings are negative, and some nearly zero.
    [Theory]
    [InlineData(300, 100)]
    [InlineData(900, 20)]
    public void ASquareSoundingAloneGivesLayers(double transverse, double strike)
    {
        InversionResult result = Invert(
            SquareArray.Sounding([4, 8, 16], gamma: true),
            ExactFabric.HalfSpace(new(100, transverse, strike)),
            new AnisotropyOptions()
        );

        Assert.Equal(StopReason.Fitted, result.StopReason);
        AssertRecovered(new(100, transverse, strike), Under(result, 0, 100));
        Assert.All(result.Model.Cells.GroupBy(cell => cell.Depth), level =>
            Assert.Equal(1, level.Max(cell => cell.Resistivity) / level.Min(cell => cell.Resistivity), 0.001)
        );
    }

    [Fact]
    public void TwoLinesSufficeWithAKnownStrike() =>
        AssertRecovered(
            new(100, 250, 15),
            Under(
                Invert(
                    ExactFabric.Join(Line.Turned(0), Line.Turned(90)),
                    ExactFabric.HalfSpace(new(100, 250, 15)),
                    new AnisotropyOptions { Strike = 15 }
                ),
                0,
                100
            )
        );

    [Fact]
    public void ASingleLineIsSaidNotToResolveIt()
    {
        InversionResult result = Invert(Line.Turned(30), ExactFabric.HalfSpace(new(50, 200, 54)), new AnisotropyOptions());

        Assert.Contains(result.Warnings, warning => warning.Contains("single line cannot resolve anisotropy"));
        Assert.All(result.Model.Cells, cell => Assert.Null(cell.Fabric));
    }

    [Fact]
    public void DirectionsAreCounted()
    {
        var random = new Random(1);
        Survey grid = TestSurveys.Area(12, 2),
            crooked =
                grid with
                {
                    Electrodes =
                    [
                        .. grid.Electrodes.Select(e =>
                            e with
                            {
                                X = e.X + (0.03 * random.NextNormal()),
                                Y = e.Y + (0.03 * random.NextNormal()),
                            }
                        ),
                    ],
                };
        Survey parallel = crooked with { Readings = [.. grid.Readings.Where(r => grid.Electrodes[r.A].Y == grid.Electrodes[r.B].Y)] };
        Survey[] surveys =
        [
            parallel,
            crooked,
            ExactFabric.Join(Line.Turned(10), Line.Turned(50)),
            ExactFabric.Join(Line.Turned(0), Line.Turned(45), Line.Turned(90)),
            ExactFabric.Join(parallel, SquareArray.Sounding([5])),
        ];

        Assert.Equal([0, 1, 1, 2, 2], surveys.Select(survey => new AzimuthalCover(survey).Rank));
        Assert.True(new AzimuthalCover(grid).Tells(20));
        Assert.False(new AzimuthalCover(grid).Tells(45));
    }

    [Fact]
    public void CorrectedReadingsAreRefused()
    {
        Survey corrected = ParadoxCorrection.Apply(Cross.Read(ExactFabric.HalfSpace(100)), PublishedTablesTests.Site("shale-hills")).Survey;

        Assert.Contains(
            "already corrected",
            Assert.Throws<InvalidInputException>(() => Inverter.Run(corrected, new InversionOptions { Anisotropy = new() })).Message
        );
    }

    [Theory]
    [InlineData(90, null, null)]
    [InlineData(50, null, null)]
    [InlineData(50, 140.0, null)]
    [InlineData(70, 320.0, 54.0)]
    public void UnknownsRoundTripAndTheirDerivativesPassATaylorTest(double dip, double? dipDirection, double? strike)
    {
        var layout = new Layout(SquareArray.Sounding([4], 30, gamma: true).Read(ExactFabric.HalfSpace(new(60, 150, 54)), 0.02));
        var parameters = new FabricParameters(
            new BoundedLog(5, 5000),
            new AnisotropyOptions
            {
                Dip = dip,
                DipDirection = dipDirection,
                Strike = strike,
            },
            layout.Frame,
            false
        );
        using var device = ComputeDevice.Cpu();
        using var problem = new InverseProblem(device, layout, parameters, new InversionOptions());
        var random = new Random(4);
        var rho = new Resistivity(60, 150, dipDirection > 180 ? 234 : 54, dip);
        double[] uniform = problem.Encode(new EarthModel(rho)),
            model = [.. uniform.Select(m => m + (0.03 * random.NextNormal()))],
            direction = [.. model.Select(_ => 0.2 + (0.2 * random.NextNormal()))];
        Trial start = problem.Evaluate(model);
        problem.Linearise(start);
        double[] slope = problem.Jacobian.Multiply(direction);

        Assert.All(((double[])[0.1, 0.05]).Select(step => Remainder(step) / Remainder(step / 2)), ratio => Assert.InRange(ratio, 3.6, 4.4));
        Resistivity back = problem.Decode(uniform, 0);
        Assert.Equal(
            rho,
            new Resistivity(Math.Round(back.Longitudinal, 8), Math.Round(back.Transverse, 8), Math.Round(back.Strike, 8), back.Dip)
        );

        double Remainder(double step) =>
            Math.Sqrt(
                problem
                    .Evaluate([.. model.Zip(direction, (m, d) => m + (step * d))])
                    .Residuals.Select((r, d) => Math.Pow(r - start.Residuals[d] + (step * slope[d]), 2))
                    .Sum()
            );
    }

    /// <summary>Both resistivities within 15 %, and the strike within 5°, everywhere.</summary>
    internal static void AssertRecovered(Resistivity truth, params Resistivity[] found)
    {
        double longitudinal = found.Max(rho => Math.Abs((rho.Longitudinal / truth.Longitudinal) - 1)),
            transverse = found.Max(rho => Math.Abs((rho.Transverse / truth.Transverse) - 1));
        double strike = found.Max(rho => Compass.Between(rho.Strike, truth.Strike));
        string errors = $"worst of {found.Length}: ρl {longitudinal:P1}, ρt {transverse:P1}, strike {strike:0.0}°";
        TestContext.Current.TestOutputHelper!.WriteLine(errors);
        Assert.True(longitudinal <= 0.15 && transverse <= 0.15 && strike <= 5, errors);
    }

    private static InversionResult Invert(Survey survey, ExactEarth.Potential earth, AnisotropyOptions options) =>
        Inverter.Run(survey.Read(earth, 0.02), new InversionOptions { Anisotropy = options });

    /// <summary>The cells within 10 m of the centre, between two depths.</summary>
    private static Resistivity[] Under(InversionResult result, double top, double bottom) =>
        [
            .. result
                .Model.Cells.Where(cell => double.Hypot(cell.X, cell.Y) < 10 && cell.Depth > top && cell.Depth < bottom)
                .Select(cell => cell.Fabric!.Value),
        ];
}
