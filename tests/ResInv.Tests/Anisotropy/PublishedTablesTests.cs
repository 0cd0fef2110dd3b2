using System.Globalization;
using ResInv.Core.Anisotropy;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.Anisotropy;

/// <summary>The seven sites of Yoxtheimer (2019), against the figures printed there.</summary>
public class PublishedTablesTests
{
    [Fact]
    public void EveryStatisticReproduces()
    {
        List<(string Site, double[] Cells)> rows = Rows("published-statistics.csv");

        Assert.Equal(26, rows.Count);
        foreach ((string site, double[] printed) in rows)
        {
            SideAnalysis side = Site(site).Sides.Single(side => side.Side == printed[0]);
            Assert.Equal((printed[1], printed[2]), (side.Minimum, side.Maximum));

            // The printed means of site 1 are not the means of their own rows.
            Assert.Equal(printed[3], side.Mean, site == "spring-creek-site1" ? 6.1 : 1);
            Assert.Equal(printed[4], side.Coefficient, 0.011);
        }
    }

    [Fact]
    public void AllTwelvePorositiesReproduce()
    {
        List<(string Site, double[] Cells)> rows = Rows("published-porosity.csv");

        Assert.Equal(12, rows.Count);
        foreach ((string site, double[] printed) in rows)
        {
            CrossedSquare set = CrossedSquare.Of(0, printed[1..5], printed[6] - printed[5], 250);
            Assert.Equal(printed[7], set.N, 0.005);
            Assert.Equal(printed[8], set.Porosity, 0.0005);

            // The sites' own tables are rounded to whole ohm-metres.
            Assert.Equal(printed[8], Site(site).Sides.Single(side => side.Side == printed[0]).Porosity, 0.003);
        }
    }

    [Theory]
    [InlineData(5, 45, 135, 1.46)]
    [InlineData(10, 45, 135, 1.90)]
    [InlineData(25, 45, 135, 2.13)]
    [InlineData(50, 60, 135, 1.95)]
    [InlineData(5, 15, 105, 1.36)]
    [InlineData(25, 15, 105, 1.91)]
    public void AveragedCoefficientsReproduceAboutTheirAxes(double side, double along, double across, double printed) =>
        Assert.Equal(
            printed,
            Site("shale-hills", new SquareOptions { Axes = (along, across) }).Sides.Single(own => own.Side == side).AveragedCoefficient,
            0.005
        );

    [Fact]
    public void ShaleHillsFitsAsAnIndependentFitDoes()
    {
        SquareAnalysis analysis = Site("shale-hills");

        Assert.Equal([39, 41, 40, 65], analysis.Sides.Select(side => Math.Round(side.Fit!.Strike)));
        Assert.Equal([1.29, 1.51, 1.59, 1.34], analysis.Sides.Select(side => Math.Round(side.Fit!.N, 2)));
        Assert.Equal([1.46, 1.90, 2.13], analysis.Sides.Take(3).Select(side => Math.Round(side.AveragedCoefficient, 2)));
        Assert.True(analysis.Paradox);
    }

    internal static SquareAnalysis Site(string name, SquareOptions? options = null) =>
        SquareAnalysis.Run(SquareFile.Read(Needs.Bundled($"examples/square/{name}.csv")), options);

    private static List<(string, double[])> Rows(string file) =>
        [
            .. File.ReadLines(Needs.Bundled($"examples/square/{file}"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(cells => (cells[0], Array.ConvertAll(cells[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture)))),
        ];
}
