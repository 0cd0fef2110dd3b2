using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.Polarisation;

public sealed class IpForwardTests : IDisposable
{
    private static readonly Survey Line = TestSurveys.Line(16, 2, ArrayType.Wenner, ArrayType.DipoleDipole);

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    /// <summary>Seigel's apparent chargeability over two layers, from the image series.</summary>
    internal static Survey TwoLayers(
        Survey survey,
        (double Rho, double Eta) top,
        (double Rho, double Eta) bottom,
        double depth,
        double noise = 0
    )
    {
        Survey plain = ExactEarth.Measure(survey, ExactEarth.TwoLayers(top.Rho, bottom.Rho, depth), 0, 1);
        ExactEarth.Potential charged = ExactEarth.TwoLayers(
            top.Rho / (1 - (top.Eta / 1000)),
            bottom.Rho / (1 - (bottom.Eta / 1000)),
            depth
        );
        var random = new MathNet.Numerics.Distributions.Normal(0, noise, new Random(5));
        return plain with
        {
            Readings =
            [
                .. plain.Readings.Select(r =>
                    r with
                    {
                        Ip = new IpValue(
                            IpKind.Chargeability,
                            1000 * (1 - (r.Resistance / ExactEarth.Resistance(survey, r, charged))) * (1 + random.Sample())
                        ),
                        Resistance = r.Resistance * Math.Exp(random.Sample()),
                    }
                ),
            ],
        };
    }

    [Theory]
    [InlineData(100, 10, 20, 100, 2)]
    [InlineData(50, 80, 500, 5, 2)]
    [InlineData(100, 20, 300, 200, 3)]
    public void TwoLayersAreWithinTwoPerCentOfTheImageSeries(double top, double topEta, double bottom, double bottomEta, int dimension)
    {
        Survey survey = dimension == 2 ? Line : TestSurveys.Line(8, 2, ArrayType.Wenner, ArrayType.DipoleDipole);
        var earth = new EarthModel(top, Body.Layer(3, bottom) with { Chargeability = bottomEta }) { Chargeability = topEta };

        Survey simulated = Simulator.Run(survey, earth, new SimulationOptions { Dimension = dimension }).Survey;

        double worst = simulated
            .Readings.Zip(TwoLayers(survey, (top, topEta), (bottom, bottomEta), 3).Readings)
            .Max(pair => Math.Abs((pair.First.Ip!.Value / pair.Second.Ip!.Value) - 1));
        TestContext.Current.TestOutputHelper!.WriteLine($"worst {worst:P2}");
        Assert.InRange(worst, 0, 0.02);
    }

    [Fact]
    public void OneChargeabilityIsReadExactlyWhateverTheResistivitiesAndTheRelief()
    {
        var box = new Body(10)
        {
            X = new(8, 14),
            Depth = new(1, 4),
            Chargeability = 35,
        };

        Survey simulated = Simulator.Run(Line.Draped((x, _) => Math.Sin(x / 5)), new EarthModel(200, box) { Chargeability = 35 }).Survey;

        Assert.All(simulated.Readings, reading => Assert.Equal(35, reading.Ip!.Value, 1e-6));
    }

    [Fact]
    public void ChargeabilityChangesNeitherTheResistancesNorTheirNoise()
    {
        var options = new SimulationOptions { Noise = 0.03 };

        Survey plain = Simulator.Run(Line, new EarthModel(80), options).Survey;
        Survey charged = Simulator.Run(Line, new EarthModel(80) { Chargeability = 20 }, options).Survey;

        Assert.Null(plain.IpKind);
        Assert.Equal(plain.Readings, charged.Readings.Select(reading => reading with { Ip = null }));
    }

    [Fact]
    public void EveryPartOfAnEarthFileTakesAChargeability()
    {
        EarthModel earth = EarthModelFile.Read(
            _work.Write(
                "earth.toml",
                """
                resistivity = 100
                chargeability = 1
                [[layer]]
                top = 5
                resistivity = 100
                chargeability = 2
                [[box]]
                x = [0, 2]
                resistivity = 100
                chargeability = 3
                [[polygon]]
                points = [[10, 0], [20, 0], [15, 4]]
                resistivity = 100
                chargeability = 4
                """
            )
        );

        Assert.Equal(
            [1, 2, 3, 4],
            ((ValueTuple<double, double>[])[(5, 1), (5, 9), (1, 1), (15, 1)]).Select(at => earth.ChargeabilityAt(at.Item1, 0, at.Item2))
        );
        string bad = _work.Write("bad.toml", "resistivity = 100\nchargeability = 1000\n");
        Assert.Contains("mV/V", Assert.Throws<InvalidInputException>(() => EarthModelFile.Read(bad)).Message);
    }
}
