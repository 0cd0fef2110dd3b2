using System.Globalization;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Tests.Support;
using static ResInv.Core.Hydro.SiteParameter;
using static ResInv.Tests.Hydro.Ground;

namespace ResInv.Tests.Hydro;

public sealed class LawTests
{
    [Theory]
    [InlineData(700, 30, 2.5, 3.1, 2.5, 0.32453, 0.058511)]
    [InlineData(1000, 27, 2.0, 11.2, 2.65, 0.19442, 0.0024655)]
    [InlineData(3000, 24, 1.5, 1.2, 2.8, 0.050059, 0.000051942)]
    public void CheckValuesReproduce(double rock, double water, double m, double cec, double density, double archie, double waxmanSmits)
    {
        Dictionary<SiteParameter, RangedValue> values = new()
        {
            [A] = 1.4,
            [M] = m,
            [WaterResistivity] = water,
            [Cec] = cec,
            [GrainDensity] = density,
        };
        Near(archie, Solve(PetrophysicalLaw.Archie, values, rock).Porosity.Best, 3e-5);
        Near(waxmanSmits, Solve(PetrophysicalLaw.WaxmanSmits, values, rock).Porosity.Best, 3e-5);
    }

    [Fact]
    public void GortinlieveClayTableReproduces()
    {
        string[][] rows = [.. File.ReadLines(Needs.Shared("tables/gortinlieve-clays.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(11, rows.Length);
        foreach (string[] row in rows)
        {
            StorageResult result = Estimate(
                "law = \"waxman-smits\"\n[defaults]\nwater_resistivity = 27\n"
                    + $"clay_fraction = {row[7]}e-2\n"
                    + $"minerals = {{ chlorite = {row[2]}e-2, illite = {row[3]}e-2, montmorillonite = {row[4]}e-2, "
                    + $"muscovite = {row[5]}e-2 }}",
                1000,
                1,
                1
            );
            Assert.Equal(double.Parse(row[8], CultureInfo.InvariantCulture), result.Setup.Units[0].Fields[(int)Cec]!.Typical.Value, 0.1);
        }
    }

    [Theory]
    [InlineData(PetrophysicalLaw.Archie)]
    [InlineData(PetrophysicalLaw.WaxmanSmits)]
    [InlineData(PetrophysicalLaw.Nechai)]
    public void PorosityAndSaturationGoToResistivityAndBack(PetrophysicalLaw law)
    {
        var random = new Random(6);
        for (int trial = 0; trial < 500; trial++)
        {
            (double porosity, double saturation, double water, double celsius) = (
                Decades(1e-4, 0.6),
                trial % 3 == 0 ? 1 : Decades(0.05, 1),
                Decades(0.2, 300),
                Decades(1, 60)
            );
            (double a, double m, double n, double cec, double matrix) = (
                Decades(0.5, 3),
                Decades(1.1, 3),
                Decades(1.1, 3),
                Decades(0.01, 40),
                trial % 2 == 0 ? 1e12 : water * Decades(50, 1e4)
            );
            double Forward(double pores) =>
                law switch
                {
                    PetrophysicalLaw.Archie => Archie.Resistivity(pores, saturation, water, a, m, n),
                    PetrophysicalLaw.WaxmanSmits => WaxmanSmits(pores, saturation, water, a, m, n, cec, 2.65),
                    _ => Nechai.Resistivity(pores * saturation, water, matrix),
                };

            double warming = (celsius + 21.5) / 46.5,
                rock = Forward(porosity) / warming;
            Dictionary<SiteParameter, RangedValue> values = new()
            {
                [A] = a,
                [M] = m,
                [N] = n,
                [Cec] = cec,
                [Saturation] = saturation,
                [SiteParameter.Temperature] = celsius,
                [WaterResistivity] = water / warming,
                [MatrixResistivity] = Math.Min(1e12, matrix / warming),
            };

            // Past the peak of the Waxman–Smits curve, a lower porosity gives the same resistivity.
            double found = Solve(law, values, rock).Porosity.Best;
            bool rising = Forward(porosity * 1.001) < Forward(porosity);
            Near(Forward(porosity), Forward(found), 1e-4);
            Assert.True(
                rising ? Math.Abs((found / porosity) - 1) < 1e-4 : found < porosity,
                $"trial {trial}: {porosity} came back as {found}"
            );
            values[Porosity] = porosity;
            Near(saturation, Solve(law, values, rock).Saturation, 1e-4);
        }

        double Decades(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    [Fact]
    public void WaxmanSmitsTakesTheLowestRootOrFlagsTheCell()
    {
        var random = new Random(7);
        int flagged = 0,
            solved = 0;
        for (int trial = 0; trial < 40; trial++)
        {
            (double m, double cec) = (1.2 + (2 * random.NextDouble()), 30 * random.NextDouble());
            ResistivityModel model = Section(1, 21, (_, depth) => Math.Pow(10, depth / 7));
            StorageResult result = Storage.Estimate(
                model,
                new Site(
                    PetrophysicalLaw.WaxmanSmits,
                    new Dictionary<SiteParameter, RangedValue>
                    {
                        [M] = m,
                        [Cec] = cec,
                        [WaterResistivity] = 30,
                    }
                )
            );
            (double Porosity, double Resistivity)[] curve =
            [
                .. Enumerable
                    .Range(0, 4001)
                    .Select(i => Math.Exp((i - 4000) / 100.0))
                    .Select(p => (p, WaxmanSmits(p, 1, 30, 1, m, 2, cec, 2.65))),
            ];
            foreach ((ModelCell cell, CellStorage found) in model.Cells.Zip(result.Cells))
            {
                int first = Array.FindIndex(curve, point => point.Resistivity <= cell.Resistivity);
                Assert.Equal(first < 0 ? CellStatus.NoSolution : CellStatus.Counted, found.Status);
                Assert.True(
                    first < 0
                        ? double.IsNaN(found.Porosity.Best)
                        : found.Porosity.Best <= curve[first].Porosity && (first == 0 || found.Porosity.Best >= curve[first - 1].Porosity)
                );
                _ = first < 0 ? flagged++ : solved++;
            }
        }

        Assert.True(flagged > 50 && solved > 50);
    }

    [Fact]
    public void AnExponentOfOneIsLinear()
    {
        Dictionary<SiteParameter, RangedValue> values = new()
        {
            [M] = 1,
            [N] = 1,
            [Cec] = 0.5,
            [WaterResistivity] = 10,
            [Saturation] = 0.7,
        };
        double rock = WaxmanSmits(0.2, 0.7, 10, 1, 1, 1, 0.5, 2.65);
        Near(0.2, Solve(PetrophysicalLaw.WaxmanSmits, values, rock).Porosity.Best);
        values[Porosity] = 0.2;
        Near(0.7, Solve(PetrophysicalLaw.WaxmanSmits, values, rock).Saturation);
    }

    [Theory]
    [InlineData("water_resistivity = 10\ntemperature = 10", 0.2)]
    [InlineData("water_resistivity = 10\ntemperature = 9.5\nwater_temperature = 25", 0.2449489742783178)]
    [InlineData("specific_conductance = 1000\ntemperature = 9.5", 0.2449489742783178)]
    [InlineData("specific_conductance = 1000\ntemperature = 9.5\nwater_temperature = 9.5", 0.2)]
    [InlineData("specific_conductance = 50\nwater_temperature = 20\ntemperature = 9.5\n[[unit]]\nwater_resistivity = 10", 0.2)]
    [InlineData("water_resistivity = 99\nwater_temperature = 12\n[[unit]]\nspecific_conductance = 1000", 0.2)]
    [InlineData(
        "temperature = 9.5\n[[borehole]]\nx = 0\nspecific_conductance = 1000\n[[borehole]]\nx = 90\nwater_resistivity = 5",
        0.2449489742783178
    )]
    [InlineData("temperature = 9.5\n[[borehole]]\nx = 90\nspecific_conductance = 50\n[[borehole]]\nx = 0\nwater_resistivity = 10", 0.2)]
    public void ColdWaterConductsLess(string water, double porosity) =>
        Near(porosity, Estimate($"law = \"archie\"\n[defaults]\n{water}").Total.Porosity.Best);

    [Fact]
    public void NechaiHoldsOneAndAHalfTimesTheConductanceInAnInsulatingMatrix()
    {
        Near(1.5 * (10 / 2000.0) * 20, Estimate("law = \"nechai\"\n[defaults]\nwater_resistivity = 20", 2000).Total.WaterColumn.Best);
        Assert.Equal(
            50,
            Estimate("law = \"nechai\"\n[defaults]\nwater_resistivity = 20\nmatrix_resistivity = 1500", 2000).Total.NoSolutionCells
        );
        Near(0.03, Nechai.Porosity(Nechai.Resistivity(0.03, 20, 4000), 20, 4000));
    }

    [Fact]
    public void VanGenuchtenMatchesItsPrintedFormsAndItsOwnSlope()
    {
        var loam = new VanGenuchten(0.078, 0.43, 3.6, 1.56, 0.25);
        foreach (double head in (double[])[-0.01, -0.3, -3.3, -150])
        {
            double se = Math.Pow(1 + Math.Pow(3.6 * -head, 1.56), (1 / 1.56) - 1);
            Near(0.25 * Math.Sqrt(se) * Math.Pow(1 - Math.Pow(1 - Math.Pow(se, 1 / loam.M), loam.M), 2), loam.Conductivity(head), 1e-7);
            Near((loam.WaterContent(head * 0.9999) - loam.WaterContent(head * 1.0001)) / (-2e-4 * head), loam.Capacity(head), 1e-6);
            Near(head, loam.Head(0.078 + (0.352 * se)), 1e-7);
        }
    }

    private static CellStorage Solve(PetrophysicalLaw law, Dictionary<SiteParameter, RangedValue> values, double resistivity) =>
        Storage.Estimate(Section(1, 1, (_, _) => resistivity), new Site(law, values), new StorageOptions { Threads = 1 }).Cells[0];
}
