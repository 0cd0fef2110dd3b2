using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Anisotropy;

public class SquareAnalysisTests
{
    private static readonly Survey Squares = TestSurveys.Squares(10);

    [Fact]
    public void AnyHalfSpaceIsReturnedExactly()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 60; trial++)
        {
            double lambda = 1.05 + (2.5 * random.NextDouble()),
                mean = Math.Pow(10, (5 * random.NextDouble()) - 1),
                strike = 180 * random.NextDouble(),
                dip = 30 + (60 * random.NextDouble());
            double n = Math.Sqrt(1 + (((lambda * lambda) - 1) * Math.Pow(double.SinPi(dip / 180), 2)));

            SideAnalysis side = Squares
                .Read(ExactFabric.HalfSpace(new(mean / lambda, mean * lambda, strike, dip)))
                .Analyse()
                .Sides.Single();

            Assert.Equal(PatternKind.Uniform, side.Pattern);
            Assert.Equal(1, side.Fit!.MeanResistivity / mean, 1e-5);
            Assert.Equal(3, side.CrossedSquares.Count);
            Assert.All(side.CrossedSquares.Select(set => (set.N, set.Strike)).Append((side.Fit.N, side.Fit.Strike)), found =>
            {
                Assert.Equal(n, found.N, 1e-5);
                Assert.Equal(0, Compass.Between(strike, found.Strike), 1e-3);
            });
        }
    }

    [Fact]
    public void NegativeReadingsAreData()
    {
        SquareAnalysis analysis = Squares.Read(ExactFabric.HalfSpace(new(100, 900, 20))).Analyse();

        Assert.True(analysis.Sides[0].Minimum < 0);
        Assert.True(double.IsNaN(analysis.Sides[0].Coefficient));
        Assert.Equal(3, analysis.Fit!.N, 1e-5);
        Assert.Contains(analysis.Warnings, warning => warning.Contains("not positive"));
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(1.8)]
    public void IntervalsHoldTheTruthNineteenTimesInTwenty(double n)
    {
        HalfSpaceFit[] fits =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(seed => Squares.Read(ExactFabric.HalfSpace(new(100 / n, 100 * n, 54)), 0.05, seed).Analyse().Sides[0].Fit!),
        ];

        Assert.InRange(Share(fit => fit.NInterval.Contains(n)), 0.9, 0.995);
        Assert.InRange(Share(fit => fit.StrikeInterval.Contains(54)), 0.9, 0.995);
        Assert.InRange(Share(fit => fit.MeanResistivityInterval.Contains(100)), 0.9, 0.995);

        double Share(Func<HalfSpaceFit, bool> holds) => fits.Count(holds) / 300.0;
    }

    [Fact]
    public void NoiseOverIsotropicGroundIsNotAnisotropy()
    {
        SquareAnalysis[] runs =
        [
            .. Enumerable.Range(0, 100).Select(seed => Squares.Read(ExactEarth.TwoLayers(100, 20, 3), 0.03, seed).Analyse()),
        ];

        Assert.DoesNotContain(runs, analysis => analysis.Paradox);
        Assert.InRange(runs.Count(analysis => analysis.Sides[0].Pattern == PatternKind.Isotropic), 88, 100);
        Assert.Equal(PatternKind.Isotropic, Squares.Read(ExactEarth.TwoLayers(100, 20, 3)).Analyse().Sides[0].Pattern);
    }

    [Fact]
    public void DeparturesFromUniformAnisotropyAreNamed()
    {
        AzimuthalSounding uniform = SquareFinder.Find(Squares.Read(ExactFabric.HalfSpace(new(80, 125, 30)), 0.01))!;
        SquareAnalysis outlier = Changed(azimuth => azimuth == 105 ? 1.4 : 1),
            lobed = Changed(azimuth => 1 - (0.15 * double.CosPi((azimuth - 30) / 45)));
        SquareAnalysis contact = Squares.Read(ExactEarth.Contact(20, 200, 3)).Analyse();

        Assert.Equal(
            [PatternKind.Outlier, PatternKind.SecondSet, PatternKind.LateralChange],
            [outlier.Sides[0].Pattern, lobed.Sides[0].Pattern, contact.Sides[0].Pattern]
        );
        Assert.Contains("105°", outlier.Warnings.Single());
        Assert.Matches("0(29|30|31)° or 1(19|20|21)°", lobed.Warnings.Single());
        Assert.Contains(contact.Warnings, warning => warning.Contains("not that of uniform anisotropy"));

        SquareAnalysis Changed(Func<double, double> factor) =>
            SquareAnalysis.Run(
                uniform with
                {
                    Readings = [.. uniform.Readings.Select(r => r with { Resistivity = r.Resistivity * factor(r.Azimuth) })],
                }
            );
    }

    [Fact]
    public void GammaIsAlphaLessBetaOverAnyEarth()
    {
        Survey sounding = SquareArray.Sounding([5, 10], centreX: 0.3, gamma: true).Read(ExactEarth.Contact(20, 200, 1));
        Survey faulty = sounding with
        {
            Readings = [.. sounding.Readings.Select((r, d) => d == 3 ? r with { Resistance = 1.2 * r.Resistance } : r)],
        };

        Assert.All(sounding.Readings.Chunk(3), set => Assert.Equal(set[0].Resistance - set[1].Resistance, set[2].Resistance, 1e-12));
        Assert.Equal(12, SquareFinder.Find(sounding)!.Checks.Count(check => check.Mismatch < 1e-9));
        Assert.Equal(
            [(5.0, 15.0)],
            SquareFinder.Find(faulty)!.Checks.Where(check => !check.Passes).Select(check => (check.Side, check.Azimuth))
        );
        Assert.Contains(faulty.Analyse().Warnings, warning => warning.Contains("γ is not α − β"));
    }

    [Fact]
    public void SquaresAreFoundHoweverWiredAndWhereverPlaced()
    {
        Survey near = SquareArray.Sounding([7.1, 20], 15, 500_000.123, 4_500_000.456),
            other = SquareArray.Sounding([5], 45, 500_100, 4_500_000);
        near = near with
        {
            Electrodes = [.. near.Electrodes.Select(e => new Electrode(Math.Round(e.X, 2), Math.Round(e.Y, 2), 310))],
            Readings =
            [
                .. near.Readings.Select(
                    (r, d) =>
                        (d % 3) switch
                        {
                            0 => r,
                            1 => new Reading(r.B, r.A, r.M, r.N),
                            _ => new Reading(r.N, r.M, r.A, r.B),
                        }
                ),
            ],
        };
        Survey both = ExactFabric.Join(near, other).Read(ExactFabric.HalfSpace(new(50, 200, 170)));

        SquareAnalysis analysis = both.Analyse();

        Assert.Equal([7.1, 20], analysis.Sides.Select(side => side.Side));
        Assert.All(analysis.Sides, side => Assert.Equal(2, side.CrossedSquares[0].N, 0.02));
        Assert.Contains("several centres", analysis.Sounding.Notes.Single());
        Assert.Equal(4, SquareFinder.Find(both, (500_100, 4_500_000))!.Readings.Count);
    }

    [Fact]
    public void DepthsPerSideAreMedianDepths() => Assert.All(Enum.GetValues<AzimuthalArray>(), array =>
        {
            Survey one = new AzimuthalSounding(array, [new(1, 30, 100)]).ToSurvey();
            Assert.Equal(HalfSpace.MedianDepth(one.Electrodes, one.Readings[0]), AzimuthalSounding.DepthPerSide(array), 1e-4);
            Assert.Equal(100, one.Apparent()[0], 1e-5);
        });

    [Fact]
    public void AnAzimuthalWennerSoundingShowsTheParadox()
    {
        Survey wenner = new AzimuthalSounding(
            AzimuthalArray.Wenner,
            [.. from a in (double[])[4, 8] from turn in Enumerable.Range(0, 9) select new AzimuthalReading(a, 20 * turn, 1)]
        ).ToSurvey();
        AzimuthalSounding found = CrossingLines.Find([wenner.Read(ExactFabric.HalfSpace(new(50, 200, 54)))]);

        SquareAnalysis analysis = SquareAnalysis.Run(found, new SquareOptions { MappedStrike = 50 });

        Assert.Equal([4, 8], analysis.Sides.Select(side => side.Side));
        Assert.Equal(
            (2, 54, 100),
            (Math.Round(analysis.Fit!.N, 4), Math.Round(analysis.Fit.Strike, 3), Math.Round(analysis.Fit.MeanResistivity, 3))
        );
        Assert.True(analysis.Paradox);
        Assert.False(SquareAnalysis.Run(found, new SquareOptions { MappedStrike = 140 }).Paradox);
    }

    [Fact]
    public void CrossingLinesGiveNAsTheirRatio()
    {
        Survey wenner = TestSurveys.Line(24, 2, ArrayType.Wenner),
            dipoles = TestSurveys.Line(30, 1.5, ArrayType.DipoleDipole);
        ExactEarth.Potential earth = ExactFabric.HalfSpace(new(100, 225, 54));
        Survey along = wenner.Turned(54).Read(earth),
            across = dipoles.Turned(144).Read(earth);

        foreach (
            AzimuthalSounding found in (AzimuthalSounding[])
                [
                    CrossingLines.Find([along, across]),
                    CrossingLines.Of([wenner with { Readings = along.Readings }, dipoles with { Readings = across.Readings }], [54, 144]),
                ]
        )
        {
            SquareAnalysis analysis = SquareAnalysis.Run(found);
            Assert.All(analysis.Sides, side => Assert.Equal(1.5, side.Coefficient, 1e-6));
            Assert.True(analysis.Paradox);
            Assert.Contains("best along 054°", analysis.Verdict);
        }

        Assert.False(
            SquareAnalysis
                .Run(
                    CrossingLines.Find([ExactFabric.Join(wenner.Turned(0), wenner.Turned(70)).Read(ExactEarth.TwoLayers(50, 200, 3), 0.02)])
                )
                .Paradox
        );
        Assert.Throws<InvalidInputException>(() => CrossingLines.Find([along]));
    }
}
