using ResInv.Core.Hydro;
using ResInv.Core.Numerics;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using SkiaSharp;

namespace ResInv.Reports.Hydro;

/// <summary>Sections or slices of porosity and its uncertainty, over the cells that count in the totals.</summary>
internal sealed class StorageMaps(StorageResult result)
{
    private readonly ModelView _view = ViewOf(result);

    public Figure Porosity()
    {
        Quantity porosity = Percent("Porosity", cell => cell.Porosity.Best),
            water = Percent("Water content", cell => cell.WaterContent.Best);
        ColourScale shared = ColourScale.For(water, porosity) with { Caption = "Volume (%)" };
        bool saturated = result.Cells.All(cell => cell.Status != CellStatus.Counted || cell.Saturation == 1);
        var figure = new Figure(saturated ? "Porosity of saturated ground" : "Porosity and water content");
        Add(figure, porosity, saturated ? null : shared, false);
        if (!saturated)
        {
            Add(figure, water, shared, true);
        }

        if (result.Setup.Units.Any(unit => unit.Uses(SiteParameter.Porosity) || unit.Uses(SiteParameter.VanGenuchtenAlpha)))
        {
            Add(figure, Counted("Saturation", "%", cell => 100 * cell.Saturation, ScaleKind.Linear), null, true);
        }

        return figure;
    }

    /// <summary>The Monte Carlo percentiles, or without them the minimum and maximum models; null if nothing is uncertain.</summary>
    public Figure? Uncertainty()
    {
        bool drawn = result.Realisations.Count > 0,
            pores = result.Total.Porosity.Max > result.Total.Porosity.Min;
        if (!(result.Total.StoredWater.Max > result.Total.StoredWater.Min))
        {
            return null;
        }

        (string name, string lowName, string highName) = (
            pores ? "Porosity" : "Water content",
            drawn ? "P10" : "minimum",
            drawn ? "P90" : "maximum"
        );
        Quantity low = Percent($"{name}, {lowName}", cell => Ends(cell).Low),
            high = Percent($"{name}, {highName}", cell => Ends(cell).High);
        ColourScale shared = ColourScale.For(
            low.Scale == ScaleKind.Log ? low.Scale : high.Scale,
            $"{name} (%)",
            [.. low.Values, .. high.Values]
        );
        Quantity ratio = Counted($"Uncertainty: {highName} / {lowName}", "", cell => Ends(cell).High / Ends(cell).Low, ScaleKind.Log);
        var figure = new Figure($"Uncertainty of {name.ToLowerInvariant()}");
        Add(figure, low, shared, true);
        Add(figure, high, shared, true);
        Add(figure, ratio, ColourScale.For(ratio) with { Caption = "Factor", Colormap = new ScottPlot.Colormaps.Plasma() }, true);
        return figure;

        (double Low, double High) Ends(CellStorage cell) =>
            (pores ? cell.Porosity : cell.WaterContent) is var e && drawn ? (e.P10, e.P90) : (e.Min, e.Max);
    }

    private Quantity Counted(string label, string unit, Func<CellStorage, double> of, ScaleKind scale) =>
        new("", label, unit, [.. result.Cells.Select(cell => cell.Status == CellStatus.Counted ? of(cell) : double.NaN)], scale);

    private Quantity Percent(string label, Func<CellStorage, double> of)
    {
        Quantity linear = Counted(label, "%", cell => 100 * of(cell), ScaleKind.Linear);
        double[] known = Array.FindAll(linear.Values, double.IsFinite);
        return Sample.Quantile(known, 0.95) > 10 * Sample.Quantile(known, 0.05) ? linear with { Scale = ScaleKind.Log } : linear;
    }

    private void Add(Figure figure, Quantity quantity, ColourScale? scale, bool brief)
    {
        figure.AddModel(_view, quantity, scale, fade: false, brief);
        figure.AddVerdict(result.Verdict);
        if (result.Total.UnseenCells + result.Total.NoSolutionCells > 0)
        {
            figure.AddNote(
                "Blank ground is left out of the totals: it is unseen, or not asked for"
                    + (
                        result.Total.NoSolutionCells > 0
                            ? $", or among the {result.Total.NoSolutionCells} cells without a physical solution."
                            : "."
                    )
            );
        }
    }

    /// <summary>The model with the boundaries that the earths found, or else with the site's own.</summary>
    private static ModelView ViewOf(StorageResult result)
    {
        var view = new ModelView(result.Model, result.Model.Electrodes);
        view.Boundaries.AddRange(result.Ensemble is null ? Boundary.Of(result.Site) : result.Ensemble.Boundaries.Select(Drawn));
        return view;
    }

    private static Boundary Drawn(FoundBoundary found, int index)
    {
        var line = new Boundary(char.ToUpperInvariant(found.Name[0]) + found.Name[1..], (x, y, _) => found.DepthAt(x, y, 0.5));
        return found.Name == SiteGround.WaterTable
            ? line with
            {
                Colour = new SKColor(0x00, 0x66, 0xE0),
                Dashes = [9, 4],
            }
            : line with
            {
                Dashes = index == 0 ? null : [4 + (4 * index), 3],
                Range = [(x, y, _) => found.DepthAt(x, y, 0.1), (x, y, _) => found.DepthAt(x, y, 0.9)],
                RangeName = "P10 and P90 of a boundary",
            };
    }
}
