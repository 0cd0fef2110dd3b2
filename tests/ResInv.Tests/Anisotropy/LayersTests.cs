using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Anisotropy;

public class LayersTests
{
    private static readonly Survey Squares = TestSurveys.Squares(2, 3.5, 5, 10, 20, 40);

    [Fact]
    public void ThePotentialIsThatOfTheImageSolutions()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 20; trial++)
        {
            double n = 1 + (2 * random.NextDouble()),
                bottom = 100 * Math.Pow(10, (3 * random.NextDouble()) - 1.5),
                thickness = Math.Pow(10, (2 * random.NextDouble()) - 0.5),
                root = Math.Sqrt(n);
            var shared = new FabricLayers([100 / root, bottom / root], [thickness / root], [Math.Log(n), Math.Log(n)]);
            var soil = new FabricLayers([100, 100, bottom / root], [0.3 * thickness, 0.7 * thickness], [0, 0, Math.Log(n)]);
            double azimuth = 180 * random.NextDouble();
            var at = new Electrode(10 * double.SinPi(azimuth / 180), 10 * double.CosPi(azimuth / 180), 0);

            Assert.Equal(
                1,
                shared.Potential(10)(azimuth) / ExactFabric.SharedFabric(new(100 / n, 100 * n), bottom, thickness)(default, at),
                1e-4
            );
            Assert.Equal(
                1,
                soil.Potential(10)(azimuth) / ExactFabric.SoilOver(100, thickness, new(bottom / n, bottom * n))(default, at),
                1e-4
            );
        }
    }

    [Theory]
    [InlineData(500, 150, 450, 54, 90)]
    [InlineData(40, 200, 800, 175, 60)]
    public void SoilOverRockIsRecovered(double soil, double longitudinal, double transverse, double strike, double dip)
    {
        SquareAnalysis sounding = Squares
            .Read(ExactFabric.SoilOver(soil, 3, new(longitudinal, transverse, strike, dip)), 0.02)
            .Analyse(new SquareOptions { Error = 0.02 });

        AnisotropicLayers found = AnisotropicLayers.Invert(sounding, dip: dip);

        Assert.Equal(2, found.Layers.Count);
        Assert.InRange(found.Chi2, 0.5, 1.5);
        Assert.InRange(found.Layers[0].N, 1, 1.03);
        Assert.Equal(1, found.Layers[0].Thickness / 3, 0.1);
        Assert.Equal(1, found.Layers[0].Resistivity.Mean / soil, 0.05);
        FabricInversionTests.AssertRecovered(new(longitudinal, transverse, strike), found.ToEarthModel().ResistivityAt(0, 0, 10));
    }

    [Fact]
    public void LayersThatShareAFabricAreRecovered()
    {
        SquareAnalysis sounding = Squares
            .Read(ExactFabric.SharedFabric(new(150, 600, 110), 80, 4), 0.02)
            .Analyse(new SquareOptions { Error = 0.02 });

        AnisotropicLayers found = AnisotropicLayers.Invert(sounding, 2);

        Assert.Equal(4, found.Layers[1].Top, 0.3);
        FabricInversionTests.AssertRecovered(new(150, 600, 110), found.Layers[0].Resistivity);
        FabricInversionTests.AssertRecovered(new(40, 160, 110), found.Layers[1].Resistivity);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void IsotropicLayersStayIsotropic() =>
        Assert.All(AnisotropicLayers.Invert(Squares.Read(ExactEarth.TwoLayers(300, 60, 3), 0.02).Analyse(), 2).Layers, layer =>
            Assert.InRange(layer.N, 1, 1.02)
        );

    [Fact]
    public void MoreLayersThanSidesAreRefused() =>
        Assert.Throws<InvalidInputException>(() => AnisotropicLayers.Invert(PublishedTablesTests.Site("spring-creek-site3"), 3));
}
