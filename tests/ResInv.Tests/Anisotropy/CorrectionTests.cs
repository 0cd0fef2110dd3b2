using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Anisotropy;

public class CorrectionTests
{
    private static readonly Survey Wenner = TestSurveys.Line(40, 2.5, ArrayType.Wenner).Read(ExactEarth.TwoLayers(100, 100, 1));
    private static readonly CorrectionOptions HalfSpaceMethod = new() { Method = CorrectionMethod.HalfSpace };
    private static readonly SquareAnalysis ShaleHills = PublishedTablesTests.Site("shale-hills");

    [Fact]
    public void TheHalfSpaceMethodIsExactForAnyArrayAzimuthAndDip()
    {
        var random = new Random(3);
        Survey line = TestSurveys.Line(14, 2, Enum.GetValues<ArrayType>());
        for (int trial = 0; trial < 5; trial++)
        {
            var rho = new Resistivity(40, 50 + (350 * random.NextDouble()), 180 * random.NextDouble(), 40 + (50 * random.NextDouble()));
            double azimuth = 360 * random.NextDouble();
            SquareAnalysis sounding = TestSurveys.Squares(5, 20).Read(ExactFabric.HalfSpace(rho)).Analyse();
            Survey onMap = line.Turned(azimuth).Read(ExactFabric.HalfSpace(rho));
            foreach (
                (CorrectionTarget target, double expected) in Enum.GetValues<CorrectionTarget>()
                    .Zip([rho.Mean, rho.Longitudinal, rho.Transverse])
            )
            {
                var options = new CorrectionOptions
                {
                    Method = CorrectionMethod.HalfSpace,
                    Target = target,
                    Dip = rho.Dip,
                };
                Assert.All(ParadoxCorrection.Apply(onMap, sounding, options).Survey.Apparent(), value =>
                    Assert.Equal(1, value / expected, 1e-4)
                );
                Assert.All(
                    ParadoxCorrection
                        .Apply(line with { Readings = onMap.Readings }, sounding, options with { Azimuth = azimuth })
                        .Survey.Apparent(),
                    value => Assert.Equal(1, value / expected, 1e-4)
                );
            }
        }
    }

    [Fact]
    public void TheLayeredMethodIsExactUnderSoil()
    {
        ExactEarth.Potential ground = ExactFabric.SoilOver(400, 2.5, new(100, 300, 54, 70));
        SquareAnalysis sounding = TestSurveys.Squares(2, 5, 10, 25).Read(ground).Analyse(new SquareOptions { Error = 0.002 });
        Survey line = TestSurveys.Line(12, 2, ArrayType.Wenner, ArrayType.DipoleDipole, ArrayType.PoleDipole).Turned(120).Read(ground);

        foreach ((CorrectionTarget target, double rock) in Enum.GetValues<CorrectionTarget>().Zip([Math.Sqrt(100 * 300), 100, 300]))
        {
            CorrectedSurvey corrected = ParadoxCorrection.Apply(
                line,
                sounding,
                new CorrectionOptions
                {
                    Method = CorrectionMethod.Layered,
                    Target = target,
                    Dip = 70,
                    Layers = 2,
                }
            );
            Assert.InRange(ExactEarth.WorstError(corrected.Survey, ExactEarth.TwoLayers(400, rock, 2.5)), 0, 0.002);
        }
    }

    [Fact]
    public void InAGridEachReadingTakesItsOwnDirection()
    {
        Survey grid = TestSurveys.Area(7, 2);
        grid = grid with { Readings = [.. grid.Readings, new Reading(0, 1, 7, 8)] };
        SquareAnalysis sounding = TestSurveys.Squares(5).Read(ExactFabric.HalfSpace(new(50, 200, 20))).Analyse();

        // With the x axis along 120°, the strike lies at 350° from the y axis.
        CorrectedSurvey corrected = ParadoxCorrection.Apply(
            grid.Read(ExactFabric.HalfSpace(new(50, 200, 350))),
            sounding,
            HalfSpaceMethod with
            {
                Azimuth = 120,
            }
        );

        Assert.All(corrected.Survey.Apparent()[..^1], value => Assert.Equal(100, value, 0.01));
        Assert.Equal(1, corrected.Factors[^1]);
        Assert.Contains(corrected.Warnings, warning => warning.Contains("not collinear"));
    }

    [Theory]
    [InlineData(CorrectionMethod.Published, 54, -1, new[] { 1.647, 2.209, 2.560, 2.606 })]
    [InlineData(CorrectionMethod.Published, 144, 1, new[] { 1.647, 2.209, 2.560, 2.606 })]
    [InlineData(CorrectionMethod.Averaged, 234, -1, new[] { 1.460, 1.902, 2.134, 2.055 })]
    [InlineData(CorrectionMethod.Averaged, 10, -1, new[] { 1.359, 1.654, 1.911, 0.708 })]
    [InlineData(CorrectionMethod.Published, 100, 1, new[] { 1.430, 1.716, 2.005, 0.652 })]
    public void ThePublishedMethodsFollowTheirLogarithmicCurve(CorrectionMethod method, double azimuth, int power, double[] coefficients)
    {
        double[] logs = [Math.Log(5), Math.Log(10), Math.Log(25), Math.Log(50)];
        double slope = logs.Zip(coefficients, (x, y) => (x - logs.Average()) * y).Sum() / logs.Sum(x => Math.Pow(x - logs.Average(), 2));

        CorrectedSurvey corrected = ParadoxCorrection.Apply(
            Wenner,
            ShaleHills,
            new CorrectionOptions { Method = method, Azimuth = azimuth }
        );

        foreach ((Reading reading, double factor, bool extrapolated) in Wenner.Readings.Zip(corrected.Factors, corrected.Extrapolated))
        {
            double spacing = 2.5 * (reading.M - reading.A);
            Assert.Equal(Math.Pow(coefficients.Average() + (slope * (Math.Log(spacing) - logs.Average())), power), factor, 0.002);
            Assert.Equal(spacing < 5, extrapolated);
        }

        Assert.Contains(corrected.Warnings, warning => warning.Contains("extrapolated for 37 of"));
    }

    [Theory]
    [InlineData(1.3, 1.56, 0.005)]
    [InlineData(2, 3.3, 0.05)]
    public void ThePublishedCoefficientExceedsN(double n, double coefficient, double rounding) =>
        Assert.Equal(
            coefficient,
            TestSurveys.Squares(10).Read(ExactFabric.HalfSpace(new(100 / n, 100 * n, 45))).Analyse().Sides[0].Coefficient,
            rounding
        );

    [Fact]
    public void ArraysThatSeeEquallyDeepGetOneFactor()
    {
        // Edwards (1977): dipole-dipole at n = 3 sees to 0.962 a, pole-pole to 0.867 a, and the square to 0.451 a.
        SquareAnalysis sounding = ShaleHills;
        double a = 4.51 / 0.962,
            expected = sounding.Sides[1].Fit!.Fabric.Stretch(144);
        var survey = new Survey(
            [.. ((double[])[0, a, 4 * a, 5 * a, 4.51 / 0.867]).Select(x => new Electrode(x, 0, 0))],
            [new(1, 0, 2, 3), new(0, Reading.Remote, 4, Reading.Remote)]
        );

        Assert.All(ParadoxCorrection.Apply(survey, sounding, HalfSpaceMethod with { Azimuth = 144 }).Factors, factor =>
            Assert.Equal(expected, factor, 0.001)
        );
    }

    [Fact]
    public void TwoCrossingLinesCorrectOnceTheStrikeIsKnown()
    {
        Survey lines = ExactFabric.Join(Wenner.Turned(40), Wenner.Turned(130)).Read(ExactFabric.HalfSpace(new(50, 200, 54)));
        SquareAnalysis crossing = SquareAnalysis.Run(CrossingLines.Find([lines]));

        Assert.Throws<InvalidInputException>(() => ParadoxCorrection.Apply(lines, crossing));
        Assert.All(ParadoxCorrection.Apply(lines, crossing, HalfSpaceMethod with { Strike = 54 }).Survey.Apparent(), value =>
            Assert.Equal(100, value, 0.01)
        );
    }

    [Fact]
    public void NothingIsCorrectedTwiceOrWithoutADirection()
    {
        SquareAnalysis sounding = ShaleHills;
        var options = new CorrectionOptions { Azimuth = 144 };
        CorrectedSurvey once = ParadoxCorrection.Apply(Wenner, sounding, options);

        Assert.Same(Wenner, once.Original);
        Assert.Contains(
            "already corrected",
            Assert.Throws<InvalidInputException>(() => ParadoxCorrection.Apply(once.Survey, sounding, options)).Message
        );
        Assert.Contains("azimuth", Assert.Throws<InvalidInputException>(() => ParadoxCorrection.Apply(Wenner, sounding)).Message);
    }
}
