using ResInv.Core.Inversion;
using static System.FormattableString;

namespace ResInv.Core.Hydro;

/// <summary>How a storage estimate runs. Nothing here changes its result.</summary>
public sealed record StorageOptions
{
    /// <summary>The most threads to use; by default one per core.</summary>
    public int? Threads { get; init; }

    /// <summary>Stops the estimate.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>Turns resistivity into porosity and stored groundwater.</summary>
public static class Storage
{
    /// <summary>Few aquifers are more porous than this; a higher value points to clay or salt that the site leaves out.</summary>
    private const double PlausiblePorosity = 0.6;

    /// <summary>Estimates the water in each cell and unit of a model, with its sensitivity and uncertainty.</summary>
    /// <exception cref="InvalidInputException">The model cannot be used, or the site lacks a value or has one out of range.</exception>
    public static StorageResult Estimate(ResistivityModel model, Site site, StorageOptions? options = null)
    {
        var setup = new StorageSetup(model, site, options ?? new StorageOptions());
        CellStorage[] cells = BestEstimate.Run(setup);
        bool uncertain = setup.Units.Any(unit => unit.Inputs.Any(unit.IsUncertain));
        MonteCarlo? monteCarlo = uncertain && site.Draws > 0 ? new MonteCarlo(setup) : null;
        DrawTotals[]? drawn = monteCarlo?.Run(cells);
        if (uncertain && drawn is null)
        {
            drawn = [.. setup.Units.Select(_ => new DrawTotals(0))];
            cells = Array.ConvertAll(cells, cell => cell with { Porosity = MonteCarlo.WithPercentiles(cell.Porosity, []), WaterContent = MonteCarlo.WithPercentiles(cell.WaterContent, []) });
        }

        DrawTotals? all = drawn is null ? null : DrawTotals.Sum(drawn, site.Draws);
        UnitStorage total = Add(setup, cells, "total", [.. Enumerable.Range(0, cells.Length)], all);
        Comparison[] comparisons = Comparison.Run(setup, cells);
        return new StorageResult
        {
            Model = model,
            Site = site,
            Setup = setup,
            Cells = cells,
            Units = [.. setup.Units.Select((unit, u) => Add(setup, cells, unit.Name, unit.Cells, drawn?[u]))],
            Total = total,
            Sensitivities = Sensitivity.Run(setup),
            Drivers = monteCarlo?.Drivers(all!) ?? [],
            Realisations = all?.Water ?? [],
            Comparisons = comparisons,
            Warnings = [.. CellWarnings(setup, cells, total), .. UncertaintyWarnings(setup, total, all), .. setup.Warnings],
        };
    }

    private static UnitStorage Add(StorageSetup setup, CellStorage[] cells, string name, int[] members, DrawTotals? drawn)
    {
        IReadOnlyList<ModelCell> model = setup.Model.Cells;
        ILookup<CellStatus, int> byStatus = members.ToLookup(i => cells[i].Status);
        int[] counted = [.. byStatus[CellStatus.Counted]];
        double whole = Size(members), volume = Size(counted), footprint = setup.Geometry.Footprint(counted);
        double drainable = Sum(i => cells[i].SpecificYield * cells[i].Submerged);
        return new UnitStorage
        {
            Name = name,
            Cells = members.Length,
            UnseenCells = byStatus[CellStatus.Unseen].Count(),
            NoSolutionCells = byStatus[CellStatus.NoSolution].Count(),
            UnseenShare = Size(byStatus[CellStatus.Unseen]) / whole,
            NoSolutionShare = Size(byStatus[CellStatus.NoSolution]) / whole,
            Volume = volume,
            Footprint = footprint,
            StoredWater = Spread(Sum(i => cells[i].WaterContent.Best), Sum(i => cells[i].WaterContent.Min), Sum(i => cells[i].WaterContent.Max), drawn?.Water),
            Porosity = Spread(Sum(i => cells[i].Porosity.Best), Sum(i => cells[i].Porosity.Min), Sum(i => cells[i].Porosity.Max), drawn?.Pores).Over(volume),
            DrainableWater = Spread(drainable, double.NaN, double.NaN, drawn?.Drainable),
            SpecificYield = Sum(i => cells[i].SpecificYield) / volume,
            ElasticStorativity = Sum(i => cells[i].SpecificStorage * cells[i].Submerged) / footprint,
        };

        double Size(IEnumerable<int> some) => some.Sum(i => model[i].Size);

        double Sum(Func<int, double> perVolume) => counted.Sum(i => model[i].Size * perVolume(i));

        static Estimate Spread(double best, double min, double max, double[]? draws) =>
            draws is null ? new Estimate(best, min, max, best, best, best) : MonteCarlo.WithPercentiles(new Estimate(best, min, max, 0, 0, 0), [.. draws]);
    }

    private static IEnumerable<string> CellWarnings(StorageSetup setup, CellStorage[] cells, UnitStorage total)
    {
        if (total.Volume == 0)
        {
            yield return "no cell is both seen and solved, so the totals are empty.";
        }

        if (total.NoSolutionCells > 0)
        {
            yield return Invariant($"no porosity or saturation from 0 to 1 explains the resistivity of {total.NoSolutionCells} of the {total.Cells} cells ({100 * total.NoSolutionShare:0.#} % of the volume). ")
                + "They have no solution, are flagged, and are left out of the totals. Check the water's resistivity and the law.";
        }

        if (cells.Count(cell => cell.Status == CellStatus.Counted && cell.Porosity.Best > PlausiblePorosity) is > 0 and int porous)
        {
            yield return Invariant($"the porosity is above {PlausiblePorosity} in {porous} of the counted cells. Clay or saltier water may explain their resistivity better.");
        }

        if (cells.Count(cell => cell is { Status: CellStatus.Counted, SpecificYield: 0 }) is > 0 and int dry)
        {
            yield return $"{dry} counted cells hold no more water than they retain, so their specific yield is 0.";
        }

        if (!setup.Site.IncludeUnseen && double.IsInfinity(setup.Site.MaxDepth) && setup.Model.Cells.All(cell => double.IsNaN(cell.Coverage) && double.IsNaN(cell.DoiIndex)))
        {
            yield return "the model has no coverage or depth-of-investigation index, so every cell counts as seen. 'max_depth' in [totals] cuts it.";
        }

        if (!setup.Geometry.InColumns)
        {
            yield return $"cells that do not stand in columns are taken as {(setup.Model.Dimension == 2 ? "squares" : "cubes")}, so water columns and storativities are approximate.";
        }
    }

    private static IEnumerable<string> UncertaintyWarnings(StorageSetup setup, UnitStorage total, DrawTotals? drawn)
    {
        if (setup.Uncertainty == InversionUncertainty.None)
        {
            yield return "the model carries no inversion uncertainty, so the range leaves it out. "
                + $"Invert with {SettingName.Of("uncertainty")}, or give 'resistivity_error' in [monte_carlo].";
        }

        if (!setup.Units.Any(unit => unit.LawInputs.Any(input => input != SiteParameters.LogResistivity && unit.IsUncertain(input))))
        {
            yield return "no parameter has a range, so the range leaves out the petrophysics, which usually dominates. Write one as m = [1.8, 2.2].";
        }

        if (drawn is { Lost: > 0 })
        {
            double percent = 100 * drawn.Lost / (setup.Site.Draws * total.Volume);
            yield return $"on average {(percent < 0.01 ? "under 0.01" : Invariant($"{percent:0.##}"))} % of the counted volume has no solution in a realisation, and keeps its best estimate there.";
        }
    }
}
