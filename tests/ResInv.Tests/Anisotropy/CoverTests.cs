using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Anisotropy;

/// <summary>
/// Corrections under soil, against an isotropic twin: the same earth, with the rock's mean resistivity in all directions.
/// </summary>
public class CoverTests
{
    private const double Rock = 500;

    private static readonly Survey Squares = TestSurveys.Squares(5, 10, 20, 40),
        Line = TestSurveys.Line(24, 3, ArrayType.Wenner);

    [Theory]
    [InlineData(100, 3, 3, 20, false)]
    [InlineData(1500, 1, 6, 110, true)]
    [InlineData(80, 5, 1.2, 65, true)]
    [InlineData(70, 0, 6, 95, true)]
    public void TheDefaultFollowsTheLinesOwnCover(double soil, double underSquare, double underLine, double azimuth, bool differs)
    {
        var rock = new Resistivity(Rock / 1.8, Rock * 1.8, 20);
        SquareAnalysis sounding = Squares.Read(Ground(soil, underSquare, rock), 0.02).Analyse();
        Survey line = Line.Turned(azimuth);

        CorrectedSurvey corrected = ParadoxCorrection.Apply(line.Read(Ground(soil, underLine, rock), 0.02), sounding);

        Assert.All(Errors(corrected.Factors, line, soil, underLine, rock), error => Assert.InRange(error, -0.05, 0.05));
        Assert.Equal(differs, corrected.Warnings.Any(warning => warning.Contains("different cover")));
    }

    [Fact]
    public void AWorseMethodSaysHowFarOffItIs()
    {
        var rock = new Resistivity(Rock / 2, Rock * 2, 20);
        Survey line = Line.Turned(20);
        SquareAnalysis sounding = Squares.Read(Ground(60, 3, rock), 0.02).Analyse();

        CorrectedSurvey corrected = ParadoxCorrection.Apply(
            line.Read(Ground(60, 3, rock), 0.02),
            sounding,
            new() { Method = CorrectionMethod.HalfSpace }
        );

        double[] errors = Errors(corrected.Factors, line, 60, 3, rock);
        Assert.True(errors.Min() < -0.1);
        Assert.All(errors.Zip(corrected.Deviations), pair => Assert.InRange(Math.Abs(pair.First), 0, 2 * pair.Second));
    }

    // Rough ground multiplies each side's pattern by lobes of its own, which no level layers give.
    [Theory]
    [InlineData(0, 0.03)]
    [InlineData(0.06, 0.09)]
    public void TheDeviationsHoldTheTwin(double roughness, double widest)
    {
        var random = new Random(11);
        List<double> scores = [],
            deviations = [];
        for (int seed = 0; seed < 8; seed++)
        {
            double soil = 80 * Math.Pow(25, random.NextDouble()),
                lambda = 1.2 + random.NextDouble(),
                underLine = Math.Pow(6, random.NextDouble());
            var rock = new Resistivity(Rock / lambda, Rock * lambda, 180 * random.NextDouble());
            Survey squares = Squares.Read(Ground(soil, 1 + (3 * random.NextDouble()), rock), 0.02, seed),
                line = Line.Turned(180 * random.NextDouble());
            squares = squares with { Readings = [.. squares.Readings.Chunk(12).SelectMany(Roughen)] };
            Survey measured = line.Read(Ground(soil, underLine, rock), 0.02, seed);

            var correction = new LayeredCorrection(measured, Spread.Of(measured), squares.Analyse(), new CorrectionOptions(), []);

            double[] own = correction.DeviationsOf(correction.Factors, inDoubt: false);
            scores.AddRange(
                Errors(correction.Factors, line, soil, underLine, rock).Zip(own, (error, deviation) => Math.Abs(error) / deviation)
            );
            deviations.AddRange(own);
        }

        Assert.InRange(scores.Count(score => score < 2), 0.9 * scores.Count, scores.Count);
        Assert.InRange(Sample.Median(deviations), 0, widest);

        Reading[] Roughen(Reading[] side)
        {
            (double two, double four, double turn) = (
                roughness * random.NextNormal(),
                roughness * random.NextNormal(),
                12 * random.NextDouble()
            );
            return
            [
                .. side.Select(
                    (r, i) =>
                        r with
                        {
                            Resistance =
                                r.Resistance * Math.Exp((two * double.CosPi((i + turn) / 6)) + (four * double.SinPi((i + turn) / 3))),
                        }
                ),
            ];
        }
    }

    private static ExactEarth.Potential Ground(double soil, double thickness, Resistivity rock) =>
        thickness > 0 ? ExactFabric.SoilOver(soil, thickness, rock) : ExactFabric.HalfSpace(rock);

    private static double[] Errors(IReadOnlyList<double> factors, Survey line, double soil, double thickness, Resistivity rock)
    {
        (Survey own, Survey twin) = (line.Read(Ground(soil, thickness, rock)), line.Read(ExactEarth.TwoLayers(soil, Rock, thickness)));
        return [.. factors.Select((factor, d) => Math.Log(factor * own.Readings[d].Resistance / twin.Readings[d].Resistance))];
    }
}
