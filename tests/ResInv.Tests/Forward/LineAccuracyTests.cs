using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Forward;

/// <summary>2.5D modelling with default settings, against image solutions.</summary>
public class LineAccuracyTests(ITestOutputHelper output)
{
    private const double Limit = 0.005;

    private static readonly ArrayType[] Arrays =
    [
        ArrayType.Wenner,
        ArrayType.Schlumberger,
        ArrayType.DipoleDipole,
        ArrayType.Gradient,
        ArrayType.PoleDipole,
    ];

    [Theory]
    [InlineData(100, 10)]
    [InlineData(10, 100)]
    public void TwoLayers(double top, double bottom) =>
        Check(
            from thickness in (double[])[0.02, 0.2, 0.3, 0.5, 1, 2.3, 20]
            from survey in (Survey[])[TestSurveys.Line(20, 1, Arrays), TestSurveys.Line(20, 1, ArrayType.PolePole)]
            select Error(survey, new EarthModel(top, Body.Layer(thickness, bottom)), ExactEarth.TwoLayers(top, bottom, thickness))
        );

    [Theory]
    [InlineData(100, 10)]
    [InlineData(10, 100)]
    public void AContactOnBesideAndBeyondTheElectrodes(double left, double right) =>
        Check(
            from x in (double[])[9, 9.01, 9.3, 9.5, -0.5, 23]
            select Error(
                TestSurveys.Line(20, 1, [.. Arrays, ArrayType.PolePole]),
                ExactEarth.ContactModel(left, right, x),
                ExactEarth.Contact(left, right, x)
            )
        );

    [Fact]
    public void AnySpacingEvenOrNotAndAnyInterface()
    {
        var random = new Random(7);
        Check(
            Enumerable
                .Range(0, 16)
                .Select(trial =>
                {
                    double spacing = Math.Pow(10, (3 * random.NextDouble()) - 1.3),
                        other = 50 * Math.Pow(10, trial % 4 < 2 ? 1 : -1),
                        origin = 1000 * random.NextDouble();
                    Survey line = TestSurveys.Line(16, spacing, ArrayType.Wenner, ArrayType.DipoleDipole);
                    line = line with
                    {
                        Electrodes = [.. line.Electrodes.Select(e => e with { X = origin + e.X + (0.6 * spacing * random.NextDouble()) })],
                    };
                    double depth = spacing * Math.Pow(10, (1.6 * random.NextDouble()) - 1),
                        x = origin + (16 * spacing * random.NextDouble());
                    return trial % 2 == 0
                        ? Error(line, new EarthModel(50, Body.Layer(depth, other)), ExactEarth.TwoLayers(50, other, depth))
                        : Error(line, ExactEarth.ContactModel(50, other, x), ExactEarth.Contact(50, other, x));
                })
        );
    }

    [Fact]
    public void BuriedAndCrossHoleElectrodes()
    {
        Electrode[] holes = [.. Enumerable.Range(0, 16).Select(e => new Electrode(e / 8 * 5, 0, -0.7 - (e % 8), 0.7 + (e % 8)))];
        Reading[] readings =
        [
            .. from i in Enumerable.Range(0, 7)
            from r in (Reading[])[new(i, 8 + i, i + 1, 9 + i), new(i, Reading.Remote, 15 - i, Reading.Remote)]
            select r,
        ];
        Check([Error(new Survey(holes, readings), new EarthModel(100, Body.Layer(8.4, 10)), ExactEarth.TwoLayers(100, 10, 8.4))]);
    }

    [Fact]
    public void ALineOnTheMapReadsAsOneAlongX()
    {
        Survey line = TestSurveys.Line(16, 2, ArrayType.Wenner, ArrayType.DipoleDipole);
        line = line with
        {
            Electrodes = [.. line.Electrodes.Select(e => new Electrode(512_345 - (0.6 * e.X), 5_612_345 + (0.8 * e.X), 310))],
        };
        Assert.Equal(2, line.Dimension);
        Check([Error(line, new EarthModel(100, Body.Layer(3, 10)), ExactEarth.TwoLayers(100, 10, 3))]);
    }

    [Fact]
    public void ExchangingCurrentAndPotentialElectrodesChangesNothing()
    {
        Survey line = TestSurveys.Line(14, 1, ArrayType.Wenner, ArrayType.PoleDipole).Draped((x, _) => 2 * Math.Sin(x / 3));
        line = line with { Readings = [.. line.Readings.SelectMany(r => (Reading[])[r, new(r.M, r.N, r.A, r.B)])] };
        var earth = new EarthModel(100, Body.Layer(2.2, 700), new Body(4) { X = new Interval(3.3, 6.1), Depth = new Interval(0, 1.4) });

        Assert.All(Simulator.Run(line, earth).Survey.Readings.Chunk(2), pair =>
            Assert.Equal(1, pair[0].Resistance / pair[1].Resistance, 1e-8)
        );
    }

    /// <summary>Far from its ends, a ridge with a right angle at its crest is a quarter-space, in which a source has one image.</summary>
    [Fact]
    public void GeometricFactorsOnARidgeMatchTheImageSolution()
    {
        Survey line = TestSurveys.Line(13, 1, ArrayType.Wenner).Draped((x, _) => -Math.Abs(x - 6)) with
        {
            Terrain = new Terrain([new(-994, 0, -1000), new(1006, 0, -1000)]),
        };

        IReadOnlyList<double> k = Simulator.Run(line, new EarthModel(1)).GeometricFactors;

        double worst = line.Readings.Select((r, d) => Math.Abs((k[d] * ExactEarth.Resistance(line, r, Quarter)) - 1)).Max();
        output.WriteLine($"worst error {worst:P2}");
        Assert.InRange(worst, 0, 0.01);

        static double Quarter(Electrode source, Electrode at) =>
            ((1 / source.DistanceTo(at)) + (1 / new Electrode(12 - source.X, 0, -source.Z).DistanceTo(at))) / (2 * Math.PI);
    }

    [Theory]
    [InlineData(0, 90)]
    [InlineData(90, 90)]
    [InlineData(0, 45)]
    [InlineData(0, 0)]
    public void AFabricThatTheLineMirrorsStaysIn2D(double strike, double dip)
    {
        var top = new Resistivity(50, 200, strike, dip);
        SimulationResult result = Simulator.Run(
            TestSurveys.Line(16, 1, Arrays),
            new EarthModel(top, Body.Layer(0.8, new Resistivity(5, 20, strike, dip)))
        );

        Assert.Equal(2, result.Dimension);
        Check([ExactEarth.WorstError(result.Survey, ExactEarth.SharedFabric(top, 0.1, 0.8))]);
    }

    private static double Error(Survey survey, EarthModel earth, ExactEarth.Potential exact) =>
        ExactEarth.WorstError(Simulator.Run(survey, earth).Survey, exact);

    private void Check(IEnumerable<double> errors)
    {
        double[] all = [.. errors];
        output.WriteLine($"worst error {all.Max():P2}");
        Assert.All(all, error => Assert.InRange(error, 0, Limit));
    }
}
