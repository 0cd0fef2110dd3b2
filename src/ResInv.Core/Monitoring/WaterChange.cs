using MathNet.Numerics.RootFinding;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;

namespace ResInv.Core.Monitoring;

/// <summary>
/// The change in stored water since a baseline. The pores and the water's salinity stay as they were; only the saturation changes.
/// It is not capped at 1: a smooth image ripples both ways in saturated ground, and counting only the losses there would bias the total.
/// </summary>
/// <param name="Baseline">The baseline's cells at the best values of the inputs.</param>
/// <param name="WaterContent">The change in each cell that counts in the baseline's totals; NaN in the others.</param>
/// <param name="Total">The net change: m³, or m³ per metre across the line in 2D.</param>
/// <param name="Gain">Its positive part.</param>
/// <param name="Excess">The part of the gain for which the pores have no room.</param>
/// <param name="Footprint">The ground over the counted cells: m², or metres of line in 2D.</param>
internal sealed record WaterChange(IReadOnlyList<CellStorage> Baseline, double[] WaterContent, double Total, double Gain, double Excess, double Footprint)
{
    /// <param name="model">The baseline's model.</param>
    /// <param name="ratios">Each cell's later resistivity over the baseline's.</param>
    /// <param name="site">The site as it was at the baseline.</param>
    /// <param name="temperature">The ground's later temperature in °C; by default the site's.</param>
    /// <param name="options">How to run.</param>
    public static WaterChange Estimate(ResistivityModel model, IReadOnlyList<double> ratios, Site site, double? temperature = null, StorageOptions? options = null)
    {
        var setup = new StorageSetup(model, site, options ?? new StorageOptions());
        CellStorage[] cells = BestEstimate.Run(setup);
        double[] change = [.. cells.Select(_ => double.NaN)], excess = new double[cells.Length];
        setup.ForEachPack(_ => 0, (pack, _) =>
        {
            for (int lane = 0; lane < pack.Count; lane++)
            {
                int c = pack.Cells[lane];
                if (cells[c].Status == CellStatus.Counted)
                {
                    double before = pack[SiteParameter.Temperature][lane], porosity = cells[c].Porosity.Best;
                    double water = LaterWater(pack, lane, Temperature.Convert(ratios[c], temperature ?? before, before));
                    (change[c], excess[c]) = (water - cells[c].WaterContent.Best, Math.Max(0, water - porosity));
                }
            }
        });

        int[] counted = [.. Enumerable.Range(0, cells.Length).Where(c => cells[c].Status == CellStatus.Counted)];
        return new WaterChange(cells, change, Sum(c => change[c]), Sum(c => Math.Max(0, change[c])), Sum(c => excess[c]), setup.Geometry.Footprint(counted));

        double Sum(Func<int, double> perVolume) => counted.Sum(c => model.Cells[c].Size * perVolume(c));
    }

    /// <summary>The water content that a ratio of resistivities at one temperature stands for. It may exceed the porosity.</summary>
    private static double LaterWater(CellPack pack, int lane, double ratio)
    {
        double porosity = pack.Best.Porosity[lane], saturation = pack.Best.Saturation[lane], ground = pack[SiteParameter.Temperature][lane];
        double measuredAt = pack.Unit.Uses(SiteParameter.WaterTemperature) ? pack[SiteParameter.WaterTemperature][lane] : ground, water = pack[SiteParameter.WaterResistivity][lane];
        if (ratio == 1)
        {
            return porosity * saturation;
        }

        if (pack.Unit.Law == PetrophysicalLaw.Nechai)
        {
            double matrix = pack.Unit.Uses(SiteParameter.MatrixResistivity) ? pack[SiteParameter.MatrixResistivity][lane] : double.PositiveInfinity;
            water = Temperature.Convert(water, measuredAt, ground);

            // Rock as resistive as its matrix is dry, and rock beyond the law's reach is all water.
            return Nechai.Porosity(ratio * Nechai.Resistivity(porosity * saturation, water, matrix), water, matrix) is var filled && double.IsNaN(filled) ? 1 : Math.Max(0, filled);
        }

        // Conductivity ∝ Sw^(n − 1) (Sw + B Qv Rw), in which Archie has no second term.
        double n = pack[SiteParameter.N][lane], clay = pack.Unit.Law == PetrophysicalLaw.Archie ? 0
            : Laws.ClayTerm(System.Runtime.Intrinsics.Vector512.Create(Temperature.Convert(water, measuredAt)), pack[SiteParameter.Cec], pack[SiteParameter.GrainDensity])[lane] * (1 - porosity) / porosity;
        double target = Conductivity(saturation) / ratio;
        return porosity * (clay == 0 ? Math.Pow(target, 1 / n)
            : Conductivity(0) >= target ? 0
            : Brent.FindRoot(s => (Conductivity(s) / target) - 1, 0, 1.001 * Math.Pow(target, 1 / n), 1e-12, 1000));

        double Conductivity(double s) => Math.Pow(s, n - 1) * (s + clay);
    }
}
