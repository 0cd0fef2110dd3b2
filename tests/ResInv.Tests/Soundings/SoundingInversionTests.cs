using ResInv.Core;
using ResInv.Core.Numerics;
using ResInv.Core.Soundings;

namespace ResInv.Tests.Soundings;

public class SoundingInversionTests(ITestOutputHelper output)
{
    private static readonly LayeredEarth ThinClay = new([200, 10, 500], [10, 5]);

    /// <summary>Three MN segments, each sharing two values of AB/2 with the next.</summary>
    internal static SoundingReading[] Segmented { get; } =
    [
        .. new[] { 1.5, 2, 3, 4.5, 7, 10, 15 }.Select(ab => new SoundingReading(ab, 0.5)),
        .. new[] { 10.0, 15, 20, 30, 45, 70, 100 }.Select(ab => new SoundingReading(ab, 3)),
        .. new[] { 70.0, 100, 150, 200, 300, 450 }.Select(ab => new SoundingReading(ab, 20)),
    ];

    [Fact]
    public void ExactTwoLayerDataGiveBackTheirLayers()
    {
        double worst = 0;
        foreach (SoundingReading[] readings in new[] { Segmented, LayeredForwardTests.Spacings(1 / 3.0) })
        {
            foreach (
                (double bottom, double thickness) in new[] { 1.0, 10, 70, 150, 1e3, 1e4 }.SelectMany(bottom =>
                    new[] { 1.0, 8, 60 }.Select(h => (bottom, h))
                )
            )
            {
                var sounding = new Sounding(
                    "exact",
                    [.. readings.Select(r => r with { ApparentResistivity = LayeredForwardTests.ImageSeries(r, 100, bottom, thickness) })]
                );
                LayeredEarth earth = SoundingInverter
                    .Run(sounding, new SoundingOptions { Layers = thickness == 8 ? null : 2 }, false)
                    .Earth;
                Assert.Equal(2, earth.Count);
                worst = new[]
                {
                    worst,
                    (earth.Resistivities[0] / 100) - 1,
                    (earth.Resistivities[1] / bottom) - 1,
                    (earth.Thicknesses[0] / thickness) - 1,
                }.Max(Math.Abs);
            }
        }

        output.WriteLine($"Worst relative error: {worst:E1}");
        Assert.InRange(worst, 0, 0.01);
    }

    [Fact]
    public void RandomEarthsAreFittedAtLeastAsWellAsByTheTruth()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 24; trial++)
        {
            LayeredEarth truth = LayeredForwardTests.RandomEarth(random, 3 + (trial % 3));
            Sounding sounding = Measure(truth, 0.03, random);
            double[] exact = new SoundingOperator(Segmented).Predict(truth);
            double chi2 = sounding.Readings.Select((r, i) => Math.Pow(Math.Log(r.ApparentResistivity / exact[i]) / 0.03, 2)).Average();
            Assert.InRange(SoundingInverter.Run(sounding, new SoundingOptions { Layers = truth.Count }, false).Chi2, 0, chi2);
        }
    }

    [Theory]
    [InlineData("First", 1.0)]
    [InlineData("Last", 0.9)]
    public void OffsetSegmentsAreRemoved(string level, double scale)
    {
        Sounding exact = Measure(new LayeredEarth([50, 400, 20], [3, 25]), 0, new Random(0));
        Sounding offset = exact with
        {
            Readings =
            [
                .. exact.Readings.Select(r =>
                    r with
                    {
                        ApparentResistivity =
                            r.ApparentResistivity
                            * (
                                r.HalfMn == 3 ? 1.3
                                : r.HalfMn == 20 ? 0.9
                                : 1
                            ),
                    }
                ),
            ],
        };
        SoundingResult result = SoundingInverter.Run(offset, new SoundingOptions { Segments = Enum.Parse<SegmentLevel>(level) }, false);

        Assert.Equal([50 * scale, 400 * scale, 20 * scale, 3, 25], result.Earth.Resistivities.Concat(result.Earth.Thicknesses), (a, b) =>
            Math.Abs((a / b) - 1) < 1e-3
        );
        Assert.Equal(1.3 / scale, result.Segments[1].Shift, 1e-3);
        Assert.True(SoundingInverter.Run(offset, new SoundingOptions { Layers = 3, Segments = SegmentLevel.Fixed }, false).Chi2 > 4);
    }

    [Fact]
    public void AStepUnderTheCurrentElectrodesIsNotTakenForAnOffset()
    {
        Sounding exact = Measure(new LayeredEarth([100, 300], [20]), 0, new Random(0));
        Sounding stepped = exact with
        {
            Readings =
            [
                .. exact.Readings.Select(r => r with { ApparentResistivity = r.ApparentResistivity * (r.HalfAb is 150 or 300 ? 1.8 : 1) }),
            ],
        };
        IReadOnlyList<(double HalfMn, double Shift)> segments = SoundingInverter
            .Run(stepped, new SoundingOptions { Layers = 2 }, false)
            .Segments;
        Assert.Equal(1, segments[2].Shift / segments[1].Shift, 0.03);
    }

    [Fact]
    public void AThinConductorIsKnownOnlyByItsConductance()
    {
        LayerExtents clay = SoundingInverter.Run(Measure(ThinClay, 0, new Random(0)), new SoundingOptions { Layers = 3 }).Extents[1];
        Assert.Equal((0, 0), (clay.Thickness.Low, clay.Resistivity.Low));
        Assert.InRange(clay.Conductance.Low, 0.4, 0.49);
        Assert.InRange(clay.Conductance.High, 0.51, 0.62);
    }

    [Fact]
    public void RangesEndWhereTheMisfitDoesEvenWithTooManyLayers()
    {
        var options = new SoundingOptions { Layers = 7 };
        Sounding segmented = Measure(ThinClay, 0.02, new Random(7)),
            sounding = segmented with { Readings = [.. segmented.Readings.DistinctBy(r => r.HalfAb)] };
        SoundingResult result = SoundingInverter.Run(sounding, options, false);
        var misfit = new SoundingMisfit(sounding, options);
        double least = misfit.SumOfSquares(misfit.Model(result.Earth));
        for (int layer = 0; layer < 7; layer++)
        {
            Extent range = result.Equivalence!.Of(e => e.Resistivities[layer]);
            foreach (
                (double end, LayeredEarth model) in new[] { range.Low, range.High }
                    .Zip(result.Equivalence.Models.TakeLast(2))
                    .Where(pair => pair.First is > 0 and < double.PositiveInfinity)
            )
            {
                Assert.Equal(end, model.Resistivities[layer], 1e-9 * end);
                Assert.InRange(
                    (misfit.SumOfSquares(misfit.Model(model)) - least) / (3.84 * Math.Max(1, least / (sounding.Readings.Count - 13))),
                    0.6,
                    1.03
                );
            }
        }
    }

    [Fact]
    public void TheRangeOfAHalfSpaceIsTheTextbookInterval()
    {
        Extent range = SoundingInverter
            .Run(Measure(new LayeredEarth([100], []), 0, new Random(0)), new SoundingOptions())
            .Extents.Single()
            .Resistivity;
        double half = 1.96 * 0.03 / Math.Sqrt(Segmented.Length);
        Assert.Equal(half, Math.Log(range.High / 100), 0.02 * half);
        Assert.Equal(-half, Math.Log(range.Low / 100), 0.02 * half);
    }

    [Fact]
    public void RangesHoldTheTruthAboutNineteenTimesInTwenty()
    {
        var random = new Random(11);
        int held = 0;
        for (int trial = 0; trial < 40; trial++)
        {
            Equivalence equivalence = SoundingInverter
                .Run(Measure(ThinClay, 0.03, random), new SoundingOptions { Layers = 3 }, false)
                .Equivalence!;
            held += new Func<LayeredEarth, double>[]
            {
                e => e.Resistivities[0],
                e => e.Resistivities[2],
                e => e.Thicknesses[1] / e.Resistivities[1],
            }.Count(quantity =>
                equivalence.Of(quantity) is var range && range.Low <= quantity(ThinClay) && quantity(ThinClay) <= range.High
            );
        }

        output.WriteLine($"{held} of 120 ranges hold the truth");
        Assert.InRange(held, 108, 119);
    }

    [Fact]
    public void TheSmoothModelFitsToTheErrorsAndFindsTheConductor()
    {
        SoundingResult result = SoundingInverter.Run(Measure(ThinClay, 0.02, new Random(2)), new SoundingOptions { Smooth = true });
        Assert.InRange(result.Chi2, 0.85, 1);
        Assert.InRange(result.Earth.Top(Array.IndexOf(result.Earth.Resistivities, result.Earth.Resistivities.Min())), 8, 22);
    }

    [Fact]
    public void ARobustFitShrugsOffAMistypedReading()
    {
        Sounding exact = Measure(new LayeredEarth([100, 20], [8]), 0, new Random(0));
        Sounding mistyped = exact with
        {
            Readings = [.. exact.Readings.Select((r, i) => i == 3 ? r with { ApparentResistivity = 10 * r.ApparentResistivity } : r)],
        };
        Assert.InRange(
            SoundingInverter.Run(mistyped, new SoundingOptions { Layers = 2, Robust = true }, false).Earth.Resistivities[0],
            98,
            102
        );
        Assert.NotInRange(SoundingInverter.Run(mistyped, new SoundingOptions { Layers = 2 }, false).Earth.Resistivities[0], 90, 110);
    }

    [Fact]
    public void MoreUnknownsThanSpacingsAreRefused() =>
        Assert.Contains(
            "Ask for 8 layers or fewer",
            Assert
                .Throws<InvalidInputException>(() =>
                    SoundingInverter.Run(Measure(ThinClay, 0, new Random(0)), new SoundingOptions { Layers = 9 })
                )
                .Message
        );

    private static Sounding Measure(LayeredEarth earth, double noise, Random random) =>
        new(
            "simulated",
            [
                .. Segmented.Zip(new SoundingOperator(Segmented).Predict(earth), (r, value) =>
                    r with
                    {
                        ApparentResistivity = value * Math.Exp(noise * random.NextNormal()),
                    }
                ),
            ]
        );
}
