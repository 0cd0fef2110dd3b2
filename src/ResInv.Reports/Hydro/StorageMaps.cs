using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ScottPlot;

namespace ResInv.Reports.Hydro;

/// <summary>Sections or slices of porosity and its uncertainty, over the cells that count in the totals.</summary>
internal sealed class StorageMaps(StorageResult result)
{
    private readonly ModelView _view = new(result.Model);

    public Figure Porosity()
    {
        Quantity porosity = Percent("Porosity", cell => cell.Porosity.Best), water = Percent("Water content", cell => cell.WaterContent.Best);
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
        bool drawn = result.Realisations.Count > 0, pores = result.Total.Porosity.Max > result.Total.Porosity.Min;
        if (!(result.Total.StoredWater.Max > result.Total.StoredWater.Min))
        {
            return null;
        }

        (string name, string lowName, string highName) = (pores ? "Porosity" : "Water content", drawn ? "P10" : "minimum", drawn ? "P90" : "maximum");
        Quantity low = Percent($"{name}, {lowName}", cell => Ends(cell).Low), high = Percent($"{name}, {highName}", cell => Ends(cell).High);
        ColourScale shared = ColourScale.For(low.Scale == ScaleKind.Log ? low.Scale : high.Scale, $"{name} (%)", [.. low.Values, .. high.Values]);
        Quantity ratio = Counted($"Uncertainty: {highName} / {lowName}", "", cell => Ends(cell).High / Ends(cell).Low, ScaleKind.Log);
        var figure = new Figure($"Uncertainty of {name.ToLowerInvariant()}");
        Add(figure, low, shared, true);
        Add(figure, high, shared, true);
        Add(figure, ratio, ColourScale.For(ratio) with { Caption = "Factor", Colormap = new ScottPlot.Colormaps.Plasma() }, true);
        return figure;

        (double Low, double High) Ends(CellStorage cell) => (pores ? cell.Porosity : cell.WaterContent) is var e && drawn ? (e.P10, e.P90) : (e.Min, e.Max);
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
        List<Plot> plots = figure.AddModel(_view, quantity, scale, fade: false, brief);
        if (result.Total.UnseenCells + result.Total.NoSolutionCells > 0)
        {
            figure.AddNote($"Blank cells are left out of the totals: {result.Total.UnseenCells} that the survey does not see, and {result.Total.NoSolutionCells} without a physical solution.");
        }

        if (result.Model.Dimension == 2)
        {
            Outline(figure, plots[0]);
        }
    }

    private void Outline(Figure figure, Plot plot)
    {
        ModelGrid grid = _view.Grid;
        AxisLimits limits = plot.Axes.GetLimits();
        for (int i = 0; i < grid.Shape.Nx; i++)
        {
            for (int k = 0; k < grid.Shape.Nz; k++)
            {
                Border(UnitOf(i, k), UnitOf(i, k + 1), Corner(i, grid.Depth[k + 1]), Corner(i + 1, grid.Depth[k + 1]));
                Border(UnitOf(i, k), UnitOf(i + 1, k), Corner(i + 1, grid.Depth[k]), Corner(i + 1, grid.Depth[k + 1]));
            }
        }

        if (result.Site.WaterTable is { } table)
        {
            var line = plot.Add.ScatterLine(grid.U.Select((u, i) => grid.Frame.ToUser(u, (grid.V[0] + grid.V[^1]) / 2) is var (x, y) ? Corner(i, table.DepthAt(x, y, grid.GroundAt(i, 0))) : default).ToArray(), FigureStyle.Series(1));
            (line.LineWidth, line.LinePattern) = (2, LinePattern.DenselyDashed);
            figure.AddNote("The dashed line is the water table.");
        }

        plot.Axes.SetLimits(limits);

        Coordinates Corner(int i, double depth) => new(grid.U[i] + _view.Shift.U, grid.GroundAt(i, 0) - depth);

        string? UnitOf(int i, int k) => i < grid.Shape.Nx && k < grid.Shape.Nz && _view.CellOf[grid.Shape.Node(i, 0, k)] is >= 0 and int cell
            && result.Cells[cell].Status != CellStatus.Unseen ? result.Cells[cell].Unit : null;

        void Border(string? one, string? other, Coordinates from, Coordinates to)
        {
            if (one is not null && other is not null && one != other)
            {
                plot.Add.Line(from, to).Color = Colors.White;
                figure.AddNote("White lines bound the units.");
            }
        }
    }
}
