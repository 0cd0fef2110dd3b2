using System.Globalization;
using MathNet.Numerics.Statistics;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

/// <summary>Real surveys, with default settings, against pyGIMLi 1.5.4.</summary>
public class PeerTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("bedrock.dat", 1223, 1050, 1.1, 0.85)]
    [InlineData("slagdump.ohm", 222, 596, 1.51, 0.85)]
    [InlineData("gallery.dat", 116, 335, 1.73, 0.85)]
    [InlineData("gallery3d.dat", 753, 1462, 3.22, 0.75)]
    public void TheModelFitsAndResemblesThePeers(string file, int readings, int peerCells, double chi2, double correlation)
    {
        InversionResult result = Invert(file);

        // x, y, z, size, resistivity, log coverage; the better-covered half
        double[][] peer =
        [
            .. Rows($"{Path.GetFileNameWithoutExtension(file)}-model.csv").OrderByDescending(row => row[5]).Take(peerCells / 2),
        ];
        GroundSurface ground = new Layout(result.Survey).Ground;
        double found = Correlation.Pearson(
            peer.Select(c => Math.Log(c[4])),
            peer.Select(c => Math.Log(result.Model.ResistivityAt(c[0], c[1], ground.ElevationAt(c[0], c[1]) - c[2]).Mean))
        );
        output.WriteLine($"chi2 {result.Chi2:F2}, correlation {found:F3}, {result.Model.Cells.Count} cells");
        Assert.Equal(readings, result.Survey.Readings.Count);
        Assert.InRange(result.Chi2, 0.9, chi2);
        Assert.InRange(found, correlation, 1);
        Assert.True(result.Model.Cells.Count >= peerCells);
    }

    [Fact]
    public void GeometricFactorsUnderSteepTopographyMatchQuadraticElements()
    {
        double worst = Invert("slagdump.ohm")
            .GeometricFactors.Zip(Rows("slagdump-geometric-factors.csv"), (k, row) => Math.Abs((k / row[4]) - 1))
            .Max();

        output.WriteLine($"worst difference {worst:P2}");
        Assert.InRange(worst, 0, 0.01);
    }

    [Fact]
    public void ACrossHoleSurveyIsFitted() => Assert.Equal(StopReason.Fitted, Invert("crosshole2d.dat").StopReason);

    private static InversionResult Invert(string file) =>
        Inverter.Run(QualityControl.Apply(SurveyFile.Read(Needs.Shared($"field/unified/{file}"))).Kept);

    private static IEnumerable<double[]> Rows(string file) =>
        File.ReadLines(Needs.Shared($"peers/{file}"))
            .Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)));
}
