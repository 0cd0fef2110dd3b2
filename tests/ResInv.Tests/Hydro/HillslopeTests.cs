using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Formats.Hydro;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Tests.Support;
using static ResInv.Tests.Hydro.Ground;

namespace ResInv.Tests.Hydro;

/// <summary>The simulated hillslope, from its measuring sequence to its stored water.</summary>
public sealed class HillslopeTests(ITestOutputHelper output)
{
    /// <summary>
    /// The true porosity and saturation of each kind of ground, with the resistivity that Waxman–Smits gives it at 13 °C.
    /// </summary>
    private static readonly (string Unit, double WaterContent, double Resistivity)[] Truth =
    [
        Rock("broken", 0.058511, 0.5, 30, 2.5, 3.1, 2.5),
        Rock("broken", 0.058511, 1, 30, 2.5, 3.1, 2.5),
        Rock("fissured", 0.0024655, 1, 27, 2, 11.2, 2.65),
        Rock("massive", 0.000051942, 1, 24, 1.5, 1.2, 2.8),
    ];

    [Fact]
    public void WaxmanSmitsFindsTheWaterAndArchieTenTimesAsMuch()
    {
        using var work = new Workspace();
        string earthFile = Needs.Bundled("meshes/hillslope.toml"),
            siteFile = Needs.Bundled("examples/hillslope/site.toml");
        Workspace.Succeed(
            "survey",
            "--array",
            "dipole-dipole",
            "--electrodes",
            "60",
            "--spacing",
            "5",
            "--max-separation",
            "6",
            "--max-dipole",
            "4",
            "--out",
            work["plan.csv"]
        );
        Workspace.Succeed(
            "forward",
            "--survey",
            work["plan.csv"],
            "--electrodes",
            Needs.Bundled("examples/hillslope/electrodes.csv"),
            "--model",
            earthFile,
            "--noise",
            "0.02",
            "--out",
            work["line.ohm"]
        );
        Workspace.Succeed("invert", work["line.ohm"], "--doi", "--no-figures", "--out", work["hill"]);
        JsonMap summary = Json.Parse(
            Workspace.Succeed("storage", work["hill"], "--site", siteFile, "--out", work["water"], "--json").Output
        );
        Assert.Equal(5, Directory.GetFiles(work["water"], "*.png").Length);
        Assert.Equal("ensemble", summary.Map("monte_carlo").Text("inversion_uncertainty"));

        InversionResult inversion = ResultFolder.Read(work["hill"]).Inversion!;
        Site site = SiteFile.Read(siteFile);
        StorageResult clay = Storage.FromReadings(inversion, site),
            archie = Storage.Estimate(inversion.Model, site.WithLaw(PetrophysicalLaw.Archie));
        Dictionary<string, double> truth = TrueWater(clay, Formats.EarthModelFile.Read(earthFile));
        truth["total"] = truth.Values.Sum();
        foreach ((UnitStorage unit, UnitStorage clean) in clay.Units.Append(clay.Total).Zip(archie.Units.Append(archie.Total)))
        {
            output.WriteLine(
                $"{unit.Name}: true {truth[unit.Name]:G4}, Waxman–Smits {unit.StoredWater}, Archie {clean.StoredWater.Best:G4}"
            );
            Assert.InRange(truth[unit.Name], unit.StoredWater.P10, unit.StoredWater.P90);
        }

        Near(clay.StoredWater, summary.Number("stored_water"));
        Near(truth["total"], clay.StoredWater, 0.1);
        Assert.InRange(archie.StoredWater / truth["total"], 5, 20);
        Assert.Equal(("m", "m"), (clay.Sensitivities[0].Input, archie.Sensitivities[0].Input));
    }

    private static (string, double, double) Rock(
        string unit,
        double porosity,
        double saturation,
        double water,
        double m,
        double cec,
        double density
    ) => (unit, porosity * saturation, WaxmanSmits(porosity, saturation, water, 1.4, m, 2, cec, density) * (25 + 21.5) / (13 + 21.5));

    /// <summary>The earth model's water within the counted cells, by true unit.</summary>
    private static Dictionary<string, double> TrueWater(StorageResult result, EarthModel earth)
    {
        const int Slices = 200;
        Dictionary<string, double> water = [];
        foreach (
            (ModelCell cell, CellStorage found) in result
                .Model.Cells.Zip(result.Cells)
                .Where(pair => pair.Second.Status == CellStatus.Counted)
        )
        {
            for (int slice = 0; slice < Slices; slice++)
            {
                double resistivity = earth
                    .ResistivityAt(cell.X, cell.Y, cell.Depth + (found.Thickness * (((slice + 0.5) / Slices) - 0.5)))
                    .Longitudinal;
                (string unit, double content, _) = Truth.Single(rock => Math.Abs(rock.Resistivity - resistivity) < 0.06);
                water[unit] = water.GetValueOrDefault(unit) + (content * cell.Size * found.CountedShare / Slices);
            }
        }

        return water;
    }
}
