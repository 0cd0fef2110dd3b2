using MathNet.Numerics;
using ResInv.Core.Hydro;
using ResInv.Core.Vadose;

namespace ResInv.Tests.Vadose;

public class RichardsTests(ITestOutputHelper output)
{
    private static readonly VanGenuchten Loam = new(0.078, 0.43, 3.6, 1.56, 0.25),
        Sand = new(0.045, 0.43, 14.5, 2.68, 7.1),
        Clay = new(0.068, 0.38, 0.8, 1.09, 0.048);

    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.002, true)]
    [InlineData(-0.0001, false)]
    public void FlowSettlesOnTheExactSteadyProfile(double flux, bool layered)
    {
        double depth = flux > 0 ? 3 : 1;
        SoilLayer[] layers = layered ? [new(0, 1, Loam), new(1, 2, Sand), new(2, 3, Clay)] : [new(0, depth, Loam)];
        FlowResult result = Richards.Simulate(
            new FlowProblem(layers, [.. Enumerable.Repeat(new DailyForcing(flux, depth), 800)]) { Initial = InitialState.Hydrostatic },
            [799],
            TestContext.Current.CancellationToken
        );

        double worst = result
            .Profiles[799]
            .Samples.Where(s => layers.All(layer => layer.Top != s.Depth) || s.Depth == 0)
            .Max(s =>
                Math.Abs(s.WaterContent - layers.Last(layer => layer.Top <= s.Depth).Soil.WaterContent(ExactHead(layers, flux, s.Depth)))
            );
        output.WriteLine($"Worst error in water content {worst:E1}; balance error {result.Balance.Error:E1}");
        Assert.InRange(worst, 0, 1e-3);
        Assert.InRange(result.Balance.Error, 0, 1e-3);
    }

    [Fact]
    public void AWettingFrontTakesTheShapeOfTheExactTravellingWave()
    {
        // Far from both ends θ(z − vt) solves q = K(θ0) + v (θ − θ0), so dz = dh / (1 − q/K) (Philip's profile at infinity).
        const double Dry = -1,
            Wet = -0.1;
        double slow = Loam.Conductivity(Dry),
            fast = Loam.Conductivity(Wet),
            speed = (fast - slow) / (Loam.WaterContent(Wet) - Loam.WaterContent(Dry));
        var column = new SoilColumn([new SoilLayer(0, 6, Loam)], 0.02);
        var state = new RichardsStep(column, Array.ConvertAll(column.Depths, _ => Dry));
        double[] fronts = new double[2];
        for (int step = 1; step <= 2400; step++)
        {
            Assert.True(state.TryAdvance(0.005, fast, Dry));
            fronts[step <= 1600 ? 0 : 1] = DepthOf(-0.3);
        }

        double width = Integrate.OnClosedInterval(
            h => 1 / (((slow + (speed * (Loam.WaterContent(h) - Loam.WaterContent(Dry)))) / Loam.Conductivity(h)) - 1),
            -0.6,
            -0.15
        );
        Assert.Equal(1, (fronts[1] - fronts[0]) / 4 / speed, 0.005);
        Assert.Equal(1, (DepthOf(-0.6) - DepthOf(-0.15)) / width, 0.03);

        double DepthOf(double head)
        {
            int i = Math.Max(1, Array.FindIndex(state.Heads, h => h < head));
            return double.Lerp(column.Depths[i - 1], column.Depths[i], (head - state.Heads[i - 1]) / (state.Heads[i] - state.Heads[i - 1]));
        }
    }

    [Fact]
    public void TheBalanceClosesUnderStormsDroughtsAndAMovingWaterTable()
    {
        double worst = 0,
            runoff = 0,
            unmet = 0;

        // In the last six, a fine soil that is all but saturated comes under pressure.
        foreach (int seed in Enumerable.Range(0, 40).Concat([76, 176, 437, 461, 472, 833]))
        {
            var random = new Random(seed);
            SoilLayer[] layers =
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(i => new SoilLayer(
                        0.75 * i,
                        0.75 * (i + 1),
                        new VanGenuchten(
                            0.04 * random.NextDouble(),
                            0.1 + (0.4 * random.NextDouble()),
                            0.2 * Math.Pow(100, random.NextDouble()),
                            1 + (0.1 * Math.Pow(20, random.NextDouble())),
                            1e-3 * Math.Pow(1e4, random.NextDouble())
                        )
                    )),
            ];
            DailyForcing[] days =
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(day => new DailyForcing(
                        random.NextDouble() < 0.25 ? 0.08 * random.NextDouble() : -0.004,
                        2.2 + (0.7 * Math.Sin(day / 6.0))
                    )),
            ];
            WaterBalance balance = Richards
                .Simulate(new FlowProblem(layers, days) { Initial = (InitialState)(seed % 2) }, [], TestContext.Current.CancellationToken)
                .Balance;
            Assert.Equal(days.Sum(day => day.NetInfiltration), balance.Infiltration + balance.Runoff - balance.UnmetEvaporation, 1e-9);
            (worst, runoff, unmet) = (Math.Max(worst, balance.Error), runoff + balance.Runoff, unmet + balance.UnmetEvaporation);
        }

        output.WriteLine($"Worst balance error {worst:E1}");
        Assert.InRange(worst, 0, 1e-3);
        Assert.True(runoff > 0.1 && unmet > 0.1, "The cases must reach both limits of the surface.");
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.006)]
    [InlineData(0.02)]
    public void DryGravelMeetsNoneOfAnyDemand(double evaporation)
    {
        var problem = new FlowProblem(
            [new SoilLayer(0, 8, new VanGenuchten(0.02, 0.3, 14, 4, 50))],
            [.. Enumerable.Repeat(new DailyForcing(-evaporation, 7), 3)]
        );
        FlowResult result = Richards.Simulate(problem, [], TestContext.Current.CancellationToken);
        Assert.Equal(3 * evaporation, result.Balance.UnmetEvaporation, 1e-6);
        Assert.InRange(result.Steps, 1, 100);
    }

    [Theory]
    [InlineData(2.85, 1.13, 57)]
    [InlineData(13.8, 1.09, 69)]
    [InlineData(10, 1.1, 3)]
    [InlineData(14.5, 2.68, 7.1)]
    public void AWaterloggedSoilOverATightOneStartsToDry(double alpha, double n, double conductivity)
    {
        SoilLayer[] layers =
        [
            new(0, 1.5, new VanGenuchten(0.02, 0.4, alpha, n, conductivity)),
            new(1.5, 3, new VanGenuchten(0.02, 0.3, 11, 1.17, 0.003)),
        ];
        WaterBalance balance = Richards
            .Simulate(new FlowProblem(layers, [new(-0.006, 1.65), new(0.1, 1.85)]), [], TestContext.Current.CancellationToken)
            .Balance;
        Assert.InRange(balance.Error, 0, 1e-3);
        Assert.InRange(balance.Runoff, 0.05, 0.1);
    }

    [Fact]
    public void TheFusedSoilStateAgreesWithVanGenuchten()
    {
        foreach (VanGenuchten soil in new[] { Loam, Sand, Clay with { Connectivity = -1 } })
        {
            foreach (double head in new[] { -1e-3, -0.1, -3 })
            {
                SoilState state = SoilState.At(soil, head);
                Assert.Equal(soil.WaterContent(head), state.Water, 1e-12);
                Assert.Equal(1, state.Capacity / soil.Capacity(head), 1e-9);
                Assert.Equal(1, state.Conductivity / soil.Conductivity(head), 1e-8);
                Assert.Equal(1, state.Slope * 2e-4 * head / (soil.Conductivity(head * 1.0001) - soil.Conductivity(head * 0.9999)), 1e-4);
            }
        }
    }

    // Darcy's law integrated up from the water table, dh/dz = 1 − q/K, in 2000 Runge–Kutta steps per layer
    private static double ExactHead(SoilLayer[] layers, double flux, double depth)
    {
        double head = 0;
        foreach (SoilLayer layer in layers.Reverse().Where(layer => layer.Bottom > depth))
        {
            head = MathNet.Numerics.OdeSolvers.RungeKutta.FourthOrder(head, 0, layer.Bottom - Math.Max(layer.Top, depth), 2000, (_, h) =>
                (flux / layer.Soil.Conductivity(h)) - 1
            )[^1];
        }

        return head;
    }
}
