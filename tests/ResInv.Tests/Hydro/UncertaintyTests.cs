using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using static ResInv.Tests.Hydro.Ground;

namespace ResInv.Tests.Hydro;

public sealed class UncertaintyTests
{
    private const double Z90 = 1.2815516;

    [Fact]
    public void ArchiesSensitivitiesAreExact()
    {
        StorageResult result = Estimate(Sand);
        Assert.Equal("m", result.Sensitivities[0].Input);
        foreach ((int step, double change) in Sensitivity.Changes.Index())
        {
            Near((Math.Pow(0.04, 0.5 / (1 + change)) / 0.2) - 1, Step("m").StoredWater);
            Near(Math.Sqrt(1 + change) - 1, Step("water_resistivity").StoredWater);
            Near((1 / Math.Sqrt(1 + change)) - 1, Step("resistivity").StoredWater);
            Assert.Equal((1 / Math.Min(1, 1 + change)) - 1, Step("saturation").Porosity, 1e-9);

            SensitivityStep Step(string input) => result.Sensitivities.Single(found => found.Input == input).Steps[step];
        }
    }

    [Fact]
    public void TheMinimumAndMaximumModelsAreTheExtremeCorners()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 30; trial++)
        {
            SiteParameter[] keys =
            [
                SiteParameter.M,
                SiteParameter.N,
                SiteParameter.Saturation,
                SiteParameter.Cec,
                SiteParameter.WaterResistivity,
            ];
            RangedValue[] ranges =
            [
                .. ((double[])[2, 2, 0.7, 1, 20])
                    .Select(middle => middle * (0.85 + (0.3 * random.NextDouble())))
                    .Select(best => RangedValue.Between(0.85 * best, 1.15 * best)),
            ];
            CellStorage found = Solve(ranges);
            CellStorage[] corners =
            [
                .. Enumerable
                    .Range(0, 32)
                    .Select(bits => Solve([.. ranges.Select((range, k) => (RangedValue)((bits >> k & 1) == 0 ? range.Min : range.Max))])),
            ];
            Near(corners.Min(cell => cell.Porosity.Best), found.Porosity.Min);
            Near(corners.Max(cell => cell.Porosity.Best), found.Porosity.Max);
            Near(corners.Min(cell => cell.WaterContent.Best), found.WaterContent.Min);
            Near(corners.Max(cell => cell.WaterContent.Best), found.WaterContent.Max);

            CellStorage Solve(RangedValue[] values) =>
                Storage
                    .Estimate(
                        Section(1, 1, (_, _) => 1500),
                        new Site(PetrophysicalLaw.WaxmanSmits, keys.Zip(values).ToDictionary()) { Draws = 0 },
                        new StorageOptions { Threads = 1 }
                    )
                    .Cells[0];
        }
    }

    [Theory]
    [InlineData("[5, 15]", 6, 10, 14)]
    [InlineData("[5, 5, 15]", 5.513, 7.929, 11.838)]
    [InlineData("{ value = 10, spread = 0.5 }", 7.236, 10, 12.764)]
    [InlineData("{ min = 1, max = 100, distribution = \"log-uniform\" }", 1.585, 10, 63.1)]
    public void OneDrawPerUnitGivesTheExactPercentilesOfCellsAndTotal(string water, double p10, double p50, double p90)
    {
        StorageResult result = Estimate(Sand.Replace("= 10", $"= {water}", StringComparison.Ordinal));
        foreach (
            Estimate porosity in (Estimate[])[result.Total.StoredWater.Over(100), result.Cells[17].Porosity, result.Cells[49].WaterContent]
        )
        {
            Near(Math.Sqrt(p10 / 250), porosity.P10, 3e-3);
            Near(Math.Sqrt(p50 / 250), porosity.P50, 3e-3);
            Near(Math.Sqrt(p90 / 250), porosity.P90, 3e-3);
        }
    }

    [Fact]
    public void TheWidestRangeInTheLargestUnitDrivesTheSpread()
    {
        StorageResult result = Estimate(
            Sand + "[[unit]]\nname = \"thin\"\nbottom = 2\na = [0.5, 1.5]\n[[unit]]\nname = \"thick\"\na = [0.5, 1.5]\nm = [1.99, 2.01]"
        );
        Assert.Equal(["a (thick)", "a (thin)"], result.Drivers.Select(driver => driver.Label));
        Assert.Equal(16.0 / 17, result.Drivers[0].Share, 0.03);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheInversionsDrawsKeepTheirCorrelation(bool correlated)
    {
        var random = new Random(4);
        ResistivityModel model = Section(40, 10, (_, _) => 250);
        float[][] draws =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(_ => random.NextNormal())
                .Select(shared => model.Cells.Select(_ => (float)(0.1 * (correlated ? shared : random.NextNormal()))).ToArray()),
        ];
        StorageResult result = Storage.Estimate(model with { Realisations = draws }, SiteOf(Sand));

        // φ ∝ ρ^−½, and 400 independent errors shrink twentyfold in a sum.
        Near(Z90 * 0.1 / (correlated ? 1 : 20), Math.Log(result.Total.StoredWater.P90 / result.Total.StoredWater.P10), 0.12);
        Near(Z90 * 0.1, result.Cells.Average(cell => Math.Log(cell.Porosity.P90 / cell.Porosity.P10)), 0.12);
        Assert.True(result.Drivers is [{ Input: "resistivity", Correlation: < -0.99 }]);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("no inversion uncertainty", StringComparison.Ordinal));
    }

    [Fact]
    public void DeviationsStandInForDrawsAndTheirLackIsStated()
    {
        ResistivityModel model = Section(4, 4, (_, _) => 250);
        Estimate own = Storage
            .Estimate(model with { Cells = [.. model.Cells.Select(cell => cell with { LogDeviation = 0.2 })] }, SiteOf(Sand))
            .Total.Porosity;
        Near(0.2 * Math.Exp(0.1 * Z90), own.P90, 1e-3);
        Near(0.2 * Math.Exp(0.2), own.Max);
        Near(own.P90, Estimate(Sand + "[monte_carlo]\nresistivity_error = 0.2").Total.Porosity.P90);
        Assert.Contains(Estimate(Sand).Warnings, warning => warning.Contains("no inversion uncertainty", StringComparison.Ordinal));
    }

    [Fact]
    public void DrawsWithoutASolutionAreReported()
    {
        StorageResult result = Estimate(Sand.Replace("= 10", "= [5, 15]", StringComparison.Ordinal), 14);
        Assert.Contains(result.Warnings, warning =>
            warning.Contains("10 % of the counted volume has no solution", StringComparison.Ordinal)
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("in 50 counted cells", StringComparison.Ordinal));
    }

    [Fact]
    public void ResultsDependOnTheSeedAndNotOnTheThreads()
    {
        ResistivityModel model = Section(101, 13, (x, depth) => 300 + (7 * x) + (50 * depth));
        Site site = SiteOf(
            "law = \"waxman-smits\"\n[defaults]\nm = [1.8, 2.2]\ncec = [1, "
                + "5]\nwater_resistivity = 20\n[water_table]\ndepth = 3\nuncertainty = 1\nsaturation = [0.4, "
                + "0.8]\n[[unit]]\nbottom = 4"
        ) with
        {
            Draws = 100,
        };
        StorageResult one = Storage.Estimate(model, site, new StorageOptions { Threads = 1 }),
            many = Storage.Estimate(model, site, new StorageOptions { Threads = 5 });
        Assert.Equal(one.Realisations, many.Realisations);
        Assert.Equal(one.Cells, many.Cells);
        Assert.NotEqual(one.Realisations, Storage.Estimate(model, site with { Seed = 2 }).Realisations);
        Assert.All(one.Cells, cell =>
            Assert.True(cell.Porosity is var p && p.Min <= p.P10 && p.P10 < p.P50 && p.P50 < p.P90 && p.P90 <= p.Max)
        );
    }

    [Fact]
    public void SelectionAgreesWithSortingEvenAmongTies()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 500; trial++)
        {
            double[] values = [.. Enumerable.Range(0, random.Next(1, 80)).Select(_ => (double)random.Next(1 + (trial % 40)))],
                sorted = [.. values.Order()];
            int rank = random.Next(values.Length);
            Assert.Equal(sorted[rank], Selection.Select(values, rank));
            Assert.Equal(sorted[..rank], values[..rank].Order());
        }
    }
}
