using static System.FormattableString;

namespace ResInv.Core.Hydro;

/// <summary>What a storage estimate left out or assumed, in plain words.</summary>
internal static class StorageWarnings
{
    public const string Blurring =
        "the cells were converted as they are, so the range leaves out the image's blurring. "
        + "A smooth image spreads conductive ground into the rock below, which usually overstates the water.";

    public static IEnumerable<string> OfCells(StorageSetup setup, CellStorage[] cells, UnitStorage total)
    {
        if (total.Volume == 0)
        {
            yield return "no cell is both seen and solved, so the totals are empty.";
        }

        if (total.NoSolutionCells > 0)
        {
            yield return Invariant($"no porosity or saturation from 0 to 1 explains the resistivity of {total.NoSolutionCells} of the ")
                + Invariant($"{total.Cells} cells ({100 * total.NoSolutionShare:0.#} % of the volume). ")
                + "They have no solution, are flagged, and are left out of the totals. Check the water's resistivity and the law.";
        }

        if (cells.Count(cell => cell.Status == CellStatus.Counted && cell.Porosity.Best > StorageReview.AnyAquifer) is > 0 and int porous)
        {
            yield return Invariant($"the porosity is above {StorageReview.AnyAquifer} in {porous} of the counted cells. ")
                + "Clay or saltier water may explain their resistivity better.";
        }

        if (cells.Count(cell => cell is { Status: CellStatus.Counted, SpecificYield: 0 }) is > 0 and int dry)
        {
            yield return $"{dry} counted cells hold no more water than they retain, so their specific yield is 0.";
        }

        if (
            !setup.Site.IncludeUnseen
            && double.IsInfinity(setup.Site.MaxDepth)
            && setup.Model.Cells.All(cell => double.IsNaN(cell.Coverage) && double.IsNaN(cell.DoiIndex))
        )
        {
            yield return "the model has no coverage or depth-of-investigation index, so every cell counts as seen. "
                + "'max_depth' in [totals] cuts it.";
        }

        if (!setup.Geometry.InColumns)
        {
            yield return $"cells that do not stand in columns are taken as {(setup.Model.Dimension == 2 ? "squares" : "cubes")}, "
                + "so water columns and storativities are approximate.";
        }
    }

    public static IEnumerable<string> OfRange(StorageSetup setup, UnitStorage total, DrawTotals? drawn)
    {
        if (setup.Uncertainty != InversionUncertainty.Ensemble)
        {
            yield return Blurring;
        }
        else if (setup.Site.Draws == 0)
        {
            yield return "no realisations were asked for, so the range is that of the earths alone, and leaves out the petrophysics.";
        }

        if (setup.Uncertainty == InversionUncertainty.None)
        {
            yield return "the model carries no inversion uncertainty, so the range leaves it out. "
                + $"Invert with {SettingName.Of("uncertainty")}, or give 'resistivity_error' in [monte_carlo].";
        }

        if (!setup.Units.Any(unit => unit.LawInputs.Any(input => input != SiteParameters.LogResistivity && unit.IsUncertain(input))))
        {
            yield return "no parameter has a range, so the range leaves out the petrophysics, which usually dominates. "
                + "Write one as m = [1.8, 2.2].";
        }

        if (drawn is { Lost: > 0 })
        {
            double percent = 100 * drawn.Lost / (drawn.Water.Length * total.Volume);
            yield return $"on average {(percent < 0.01 ? "under 0.01" : Invariant($"{percent:0.##}"))} % of the counted volume has no "
                + "solution in a realisation, and keeps its best estimate there.";
        }
    }
}
