using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.Anisotropy;

/// <summary>Isotropic ground that passes for a fabric, and fabrics that must not be explained away.</summary>
public class RivalTests
{
    private static readonly Survey Squares = TestSurveys.Squares(5, 10, 20, 40);

    [Fact]
    public void TheSmallGridGivesTheExactSolutions()
    {
        var ground = new LongBody(Squares);
        double rock = Math.Log(600),
            cover = Math.Log(100.0 / 600);

        double[] layers = ground.Resistances([rock, cover, 0, Math.Log(4 / ground.Radius), 0, 0, 0, 0, 0.4]);
        double[] contact = ground.Resistances([Math.Log(100), -cover, -cover, -12, 5, 12 / ground.Radius, 30, 0, 0]);

        Assert.InRange(Rms(layers, ExactEarth.TwoLayers(100, 600, 4)), 0, 0.05);
        Assert.InRange(Rms(contact, ExactEarth.Contact(100, 600, 12)), 0, 0.05);

        static double Rms(double[] found, ExactEarth.Potential exact) =>
            Math.Sqrt(Squares.Read(exact).Readings.Zip(found, (r, value) => Math.Pow(Math.Log(value / r.Resistance), 2)).Average());
    }

    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    public void AContactIsNoFabric(double offset)
    {
        SquareAnalysis analysis = Squares.Read(ExactEarth.Contact(100, 600, offset), 0.02).Analyse();

        Assert.False(analysis.Paradox);
        Assert.InRange(Compass.Between(analysis.Rival!.Strike, 0), 0, 5);
        Assert.Contains("To settle it", analysis.Verdict);
    }

    [Theory]
    [InlineData("trough", "channel")]
    [InlineData("dip30", "contact")]
    public void BuriedStructureIsNoFabric(string name, string kind)
    {
        SquareAnalysis analysis = SquareAnalysis.Run(SquareFile.Read(Needs.Shared($"cases/earths/{name}.csv")));

        Assert.False(analysis.Paradox);
        Assert.Contains(kind, analysis.Rival!.Description);
    }

    [Theory]
    [InlineData(100, 2)]
    [InlineData(1500, 1.3)]
    public void AFabricUnderSoilStands(double soil, double lambda) =>
        Assert.True(Squares.Read(ExactFabric.SoilOver(soil, 2.5, new(600 / lambda, 600 * lambda, 70)), 0.02).Analyse().Paradox);

    [Fact]
    public void LinesOverAContactInvertToAnIsotropicModel()
    {
        Survey line = TestSurveys.Line(10, 4, ArrayType.Wenner),
            lines = ExactFabric.Join(line.Turned(10), line.Turned(70), line.Turned(130));

        InversionResult result = Inverter.Run(
            lines.Read(ExactEarth.Contact(900, 120, -5), 0.02),
            new InversionOptions { Anisotropy = new() }
        );

        Assert.All(result.Model.Cells, cell => Assert.True(cell.Fabric!.Value.IsIsotropic));
        Assert.Contains(result.Warnings, warning => warning.Contains("No fabric is established"));
    }
}
