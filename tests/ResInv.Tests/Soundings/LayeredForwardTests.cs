using ResInv.Core.Soundings;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Soundings;

public class LayeredForwardTests(ITestOutputHelper output)
{
    /// <summary>AB/2 from 1 to 1000 m, eight to a decade.</summary>
    internal static SoundingReading[] Spacings(double mnOverAb) =>
        [.. Enumerable.Range(0, 25).Select(i => Math.Pow(10, i / 8.0)).Select(ab => new SoundingReading(ab, ab * mnOverAb))];

    internal static double ImageSeries(SoundingReading r, double top, double bottom, double thickness)
    {
        ExactEarth.Potential potential = ExactEarth.TwoLayers(top, bottom, thickness);
        return 2
            * r.GeometricFactor
            * (
                potential(new Electrode(0, 0, 0), new Electrode(r.HalfAb - r.HalfMn, 0, 0))
                - potential(new Electrode(0, 0, 0), new Electrode(r.HalfAb + r.HalfMn, 0, 0))
            );
    }

    internal static LayeredEarth RandomEarth(Random random, int layers) =>
        new(
            [.. Enumerable.Range(0, layers).Select(_ => Math.Pow(10, 0.5 + (3 * random.NextDouble())))],
            [.. Enumerable.Range(0, layers - 1).Select(i => Math.Pow(3, i + random.NextDouble()))]
        );

    [Fact]
    public void SoundingsMatchTheImageSeries()
    {
        double worst = 0;
        foreach (SoundingReading[] readings in new[] { 1 / 3.0, 0.2, 0.01 }.Select(Spacings))
        {
            var curve = new SoundingOperator(readings);
            foreach (
                (double bottom, double thickness) in new[] { 0.01, 1, 10, 50, 200, 1e3, 1e4, 1e6 }.SelectMany(bottom =>
                    new[] { 0.3, 5, 80 }.Select(h => (bottom, h))
                )
            )
            {
                double[] predicted = curve.Predict(new LayeredEarth([100, bottom], [thickness]));
                worst = Math.Max(
                    worst,
                    readings.Select((r, i) => Math.Abs((predicted[i] / ImageSeries(r, 100, bottom, thickness)) - 1)).Max()
                );
            }
        }

        output.WriteLine($"Worst relative error: {worst:E1}");
        Assert.InRange(worst, 0, 1e-6);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(100.0)]
    [InlineData(20000.0)]
    public void ThePotentialMatchesTheImageSeries(double bottom)
    {
        foreach (double r in new[] { 0.01, 1, 7, 300, 1e4 })
        {
            double exact = ExactEarth.TwoLayers(100, bottom, 4)(new Electrode(0, 0, 0), new Electrode(r, 0, 0));
            Assert.Equal(1, new LayeredEarth([100, bottom], [4]).Potential(r) / exact, 1e-8);
        }
    }

    [Fact]
    public void ManyLayersMatchTheirOwnImageSeries()
    {
        // Where thicknesses are whole metres, T is a power series in u = exp(−2λ), and each power is an image 2n deep.
        const int Terms = 3000;
        var earth = new LayeredEarth([80, 20, 150, 40], [2, 3, 7]);
        double[] above = new double[Terms],
            below = new double[Terms];
        below[0] = 1;
        for (int i = 2; i >= 0; i--)
        {
            // The reflection R = above/below becomes uʰ (k + R)/(1 + kR).
            double k = (earth.Resistivities[i + 1] - earth.Resistivities[i]) / (earth.Resistivities[i + 1] + earth.Resistivities[i]);
            (above, below) = (
                [
                    .. new double[(int)earth.Thicknesses[i]]
                        .Concat(above.Zip(below, (a, b) => a + (k * b)))
                        .Take(Terms),
                ],
                [.. above.Zip(below, (a, b) => b + (k * a))]
            );
        }

        double[] images = new double[Terms];
        for (int n = 0; n < Terms; n++)
        {
            images[n] = below[n] + above[n] - Enumerable.Range(1, Math.Min(n, 12)).Sum(j => (below[j] - above[j]) * images[n - j]);
        }

        foreach (double r in new[] { 0.5, 6, 40, 500 })
        {
            Assert.Equal(1, earth.Potential(r) / (80 / (2 * Math.PI) * images.Select((q, n) => q / double.Hypot(r, 2 * n)).Sum()), 1e-8);
        }
    }

    [Fact]
    public void TheIdealSchlumbergerArrayMatchesItsClosedForm()
    {
        SoundingReading[] readings = Spacings(0);
        double[] predicted = new SoundingOperator(readings).Predict(new LayeredEarth([100, 10], [5]));
        for (int i = 0; i < readings.Length; i++)
        {
            double ab = readings[i].HalfAb;
            Assert.Equal(
                1,
                predicted[i]
                    / (
                        100
                        * (1 + (2 * Enumerable.Range(1, 400).Sum(n => Math.Pow(-9 / 11.0, n) * Math.Pow(ab / double.Hypot(ab, 10 * n), 3))))
                    ),
                1e-6
            );
        }
    }

    [Fact]
    public void DerivativesMatchCentralDifferences()
    {
        var random = new Random(3);
        var curve = new SoundingOperator(Spacings(0.1));
        for (int layers = 1; layers <= 6; layers++)
        {
            LayeredEarth earth = RandomEarth(random, layers);
            double[][] jacobian = [.. Enumerable.Range(0, 25).Select(_ => new double[(2 * layers) - 1])];
            curve.Predict(earth, jacobian);
            for (int p = 0; p < (2 * layers) - 1; p++)
            {
                double[] up = Nudged(1e-4),
                    down = Nudged(-1e-4);
                Assert.All(Enumerable.Range(0, 25), i => Assert.Equal(Math.Log(up[i] / down[i]) / 2e-4, jacobian[i][p], 1e-5));

                double[] Nudged(double by) =>
                    curve.Predict(
                        new LayeredEarth(
                            [.. earth.Resistivities.Select((v, i) => i == p ? v * Math.Exp(by) : v)],
                            [.. earth.Thicknesses.Select((v, i) => layers + i == p ? v * Math.Exp(by) : v)]
                        )
                    );
            }
        }
    }
}
