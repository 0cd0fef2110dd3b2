using ResInv.Core;
using ResInv.Core.Soundings;
using ResInv.Tests.Hydro;

namespace ResInv.Tests.Soundings;

/// <summary>A thin conductor, of which a sounding alone tells only the conductance.</summary>
public class KnownLayerTests
{
    private static readonly Sounding Curve = Measure(new LayeredEarth([200, 10, 500], [5, 2]));

    [Fact]
    public void AFixedResistivityEndsTheEquivalence()
    {
        SoundingResult free = SoundingInverter.Run(Curve, new SoundingOptions { Layers = 3 });
        SoundingResult held = SoundingInverter.Run(
            Curve,
            new SoundingOptions { Layers = 3, Fixed = [new FixedLayer(2) { Resistivity = 10 }] }
        );

        Assert.True(free.Extents[1].Thickness.High > 3 * free.Extents[1].Thickness.Low);
        Assert.Equal(10, held.Earth.Resistivities[1], 1e-9);
        Assert.Equal(10, held.Extents[1].Resistivity.High, 0.1);
        Assert.InRange(2, held.Extents[1].Thickness.Low, held.Extents[1].Thickness.High);
        Assert.True(held.Extents[1].Thickness.High < 1.25 * held.Extents[1].Thickness.Low);
        Assert.Null(held.Contradiction);
    }

    [Fact]
    public void ASitesHorizonBecomesTheBaseOfWhicheverLayerFitsIt()
    {
        SoundingResult result = SoundingInverter.Run(Curve, new SoundingOptions { Site = Ground.SiteOf("[[unit]]\nbottom = 7") });

        Assert.Equal(3, result.Earth.Count);
        Assert.Equal(7, result.Earth.Base(1), 1e-9);
        Assert.InRange(result.Earth.Resistivities[1], 8, 12);
        Assert.Null(result.Contradiction);
    }

    [Theory]
    [InlineData("[[unit]]\nbottom = 5\nknown_resistivity = [300, 400]")]
    [InlineData("[[unit]]\nbottom = 15\nknown_resistivity = 200")]
    public void AWrongValueIsHeldAndContradicted(string site)
    {
        SoundingResult result = SoundingInverter.Run(
            Curve,
            new SoundingOptions { Site = Ground.SiteOf(site), Layers = 3 },
            layerExtents: false
        );

        Assert.InRange(result.Earth.Resistivities[0], 200 - 1e-9, 400);
        Assert.Contains(result.Warnings(), warning => warning.Contains("contradict", StringComparison.Ordinal));
    }

    [Fact]
    public void ValuesThatCannotHoldTogetherAreRefused()
    {
        var options = new SoundingOptions { Layers = 3, Fixed = [new FixedLayer(1) { Depth = 9 }, new FixedLayer(2) { Depth = 4 }] };

        Assert.Throws<InvalidInputException>(() => SoundingInverter.Run(Curve, options));
    }

    private static Sounding Measure(LayeredEarth earth)
    {
        var random = new Random(3);
        SoundingReading[] spacings = [.. Enumerable.Range(0, 20).Select(n => new SoundingReading(Math.Pow(1.33, n), 0.2, 1))];
        double[] exact = new SoundingOperator(spacings).Predict(earth);
        return new Sounding(
            "thin",
            [.. spacings.Zip(exact, (r, rho) => r with { ApparentResistivity = rho * (0.97 + (0.06 * random.NextDouble())) })]
        );
    }
}
