using System.Runtime.Intrinsics;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Monitoring;

/// <summary>
/// The change in stored water since a baseline. The pores and the water's salinity stay as they were; only the saturation changes.
/// </summary>
/// <param name="Setup">The site over the baseline's cells.</param>
/// <param name="Baseline">Those cells at the best values of the inputs.</param>
/// <param name="WaterContent">The change in each cell that counts in the baseline's totals; NaN in the others.</param>
/// <param name="Overflow">The part of that for which the cell's pores have no room.</param>
internal sealed record WaterChange(StorageSetup Setup, CellStorage[] Baseline, double[] WaterContent, double[] Overflow)
{
    /// <summary>The baseline's stored water: m³, or m³ per metre across the line in 2D.</summary>
    public double Before => Sum(c => Baseline[c].WaterContent.Best);

    /// <summary>The net change, likewise.</summary>
    public double Total => Sum(c => WaterContent[c]);

    /// <summary>Its positive part.</summary>
    public double Gain => Sum(c => Math.Max(0, WaterContent[c]));

    /// <summary>The part of the gain for which the pores have no room.</summary>
    public double Excess => Sum(c => Overflow[c]);

    /// <summary>The ground over the counted cells: m², or metres of line in 2D.</summary>
    public double Footprint => Setup.FootprintOf([.. Counted]);

    /// <summary>The net change with its percentiles, which are unknown if an image was converted.</summary>
    public Estimate Range { get; init; } = Hydro.Estimate.Unknown;

    public Verdict Verdict { get; init; } = Verdict.Good;

    private IEnumerable<int> Counted => Enumerable.Range(0, Baseline.Length).Where(c => Baseline[c].Status == CellStatus.Counted);

    /// <summary>
    /// Converts an image of the change cell by cell. Its blurring overstates the change; <see cref="EnsembleChange"/> does not.
    /// </summary>
    /// <param name="model">The baseline's model.</param>
    /// <param name="ratios">Each cell's later resistivity over the baseline's.</param>
    /// <param name="site">The site as it was at the baseline.</param>
    /// <param name="temperature">The ground's later temperature in °C; by default the site's.</param>
    /// <param name="options">How to run.</param>
    public static WaterChange Estimate(
        ResistivityModel model,
        IReadOnlyList<double> ratios,
        Site site,
        double? temperature = null,
        StorageOptions? options = null
    )
    {
        var setup = new StorageSetup(model, site, options ?? new StorageOptions());
        CellStorage[] cells = BestEstimate.Run(setup);
        double[] change = [.. cells.Select(_ => double.NaN)],
            overflow = new double[cells.Length];
        setup.ForEachPack(
            _ => 0,
            (pack, _) =>
            {
                Lanes logRatios = Vector512.Create(Array.ConvertAll(pack.Cells, cell => Math.Log(ratios[cell])));
                Lanes water = pack.LaterWater(pack.Best, logRatios - pack.Warming(temperature));
                foreach ((int lane, int c) in pack.Cells[..pack.Count].Index().Where(cell => cells[cell.Item].Status == CellStatus.Counted))
                {
                    (change[c], overflow[c]) = (
                        water[lane] - cells[c].WaterContent.Best,
                        Math.Max(0, water[lane] - cells[c].Porosity.Best)
                    );
                }
            }
        );
        return new WaterChange(setup, cells, change, overflow) { Verdict = StorageReview.OfImage };
    }

    private double Sum(Func<int, double> perVolume) =>
        Counted.Sum(c => Setup.Model.Cells[c].Size * Baseline[c].CountedShare * perVolume(c));
}
