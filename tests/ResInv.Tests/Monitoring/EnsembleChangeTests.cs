using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Monitoring;
using ResInv.Core.Surveys;
using ResInv.Tests.Hydro;
using ResInv.Tests.Support;

namespace ResInv.Tests.Monitoring;

/// <summary>Simulated sand with a porosity of 0.3 and 10 Ω·m water, which is 40 % saturated above a water table at 3 m.</summary>
public sealed class EnsembleChangeTests(ITestOutputHelper output)
{
    private const double Porosity = 0.3,
        Noise = 0.01;

    private static readonly Survey Line = TestSurveys.Line(20, 1.5, ArrayType.Wenner, ArrayType.DipoleDipole);
    private static readonly Survey Before = Measure(1, 3);
    private static readonly InversionResult Baseline = Inverter.Run(Before);
    private static readonly Site Sand = Ground.SiteOf(
        Ground.Sand + "[water_table]\ndepth = 3.0\nsaturation = 0.4\n[monte_carlo]\ndraws = 0\n"
    );

    [Theory]
    [InlineData(0.8, 0.8, 3)]
    [InlineData(1.5, 0.3, 3)]
    [InlineData(0, 0.4, 2.5)]
    public void AFrontOrAMovedWaterTableGivesItsWaterWithARange(double front, double saturation, double table)
    {
        WaterChange change = Change(Measure(2, table, new Body(Rock(saturation)) { Depth = new Interval(0, front) }));
        double truth = Porosity * ((front * (saturation - 0.4)) + ((3 - table) * 0.6)) * change.Footprint;
        output.WriteLine($"truth {truth}: {change.Range}");
        Ground.Near(truth, change.Total, 0.2);
        Assert.InRange(truth, change.Range.Min, change.Range.Max);
        Assert.InRange((change.Range.P90 - change.Range.P10) / Math.Abs(truth), 0.02, 0.7);
    }

    [Fact]
    public void WarmingAloneIsNoChangeOfWater()
    {
        Survey later = Measure(2, 3);
        WaterChange change = Change(
            later with
            {
                Readings = [.. later.Readings.Select(r => r with { Resistance = r.Resistance * 46.5 / 51.5 })],
            },
            temperature: 30
        );
        Assert.InRange(0, change.Range.Min, change.Range.Max);
        Assert.InRange(Math.Abs(change.Total), 0, 0.005 * change.Before);
    }

    private static double Rock(double saturation) => 10 / Math.Pow(Porosity * saturation, 2);

    private static Survey Measure(int seed, double table, params Body[] more) =>
        Simulator
            .Run(
                Line,
                new EarthModel(Rock(0.4), [Body.Layer(table, Rock(1)), .. more.Where(body => body.Depth.High > 0)]),
                new SimulationOptions { Noise = Noise, Seed = seed }
            )
            .Survey;

    private static WaterChange Change(Survey later, double? temperature = null)
    {
        Reading[] ratios =
        [
            .. later.Readings.Zip(Before.Readings, (after, first) =>
                after with
                {
                    Resistance = after.Resistance / first.Resistance,
                    RelativeError = Math.Sqrt(2) * Noise,
                }
            ),
        ];
        return EnsembleChange.Estimate(Baseline, Line with { Readings = ratios }, Sand, temperature, new StorageOptions());
    }
}
