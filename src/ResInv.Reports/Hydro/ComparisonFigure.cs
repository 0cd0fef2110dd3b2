using ResInv.Core.Hydro;
using ResInv.Reports.Figures;
using ScottPlot;
using static ResInv.Reports.Figures.FigureStyle;

namespace ResInv.Reports.Hydro;

/// <summary>The model's water content beside MRS profiles, and its porosity against the other independent estimates.</summary>
internal static class ComparisonFigure
{
    /// <summary>Null if there is nothing to compare.</summary>
    public static Figure? Of(StorageResult result)
    {
        List<Plot> plots =
        [
            .. result
                .Comparisons.Where(c => c.Observed.Kind == ObservationKind.Mrs)
                .GroupBy(c => (c.Observed.Name, c.Observed.X, c.Observed.Y))
                .Select(layers => Profile(result, [.. layers])),
        ];
        Comparison[] points =
        [
            .. result.Comparisons.Where(c => c.Observed.Kind != ObservationKind.Mrs && c.Observed.Value.Value > 0 && c.Porosity.Best > 0),
        ];
        plots.AddRange(points.Length > 0 ? [Crossplot(points)] : []);
        if (plots.Count == 0)
        {
            return null;
        }

        int across = Math.Min(3, plots.Count);
        var figure = new Figure("Against independent estimates", Math.Max(760, 466 * across));
        foreach (Plot[] row in plots.Chunk(across))
        {
            figure.AddRow(540, [.. row, .. new Plot?[across - row.Length]]);
        }

        return figure.AddNote("Total porosity is an upper bound on MRS water content and on storativity.");
    }

    /// <summary>A value per layer as a staircase against depth. A layer without a value leaves a gap.</summary>
    public static void Steps(Plot plot, IEnumerable<(double Top, double Bottom, double Value)> layers, Color colour, string name)
    {
        List<Coordinates> points = [];
        foreach ((double top, double bottom, double value) in layers.Where(layer => double.IsFinite(layer.Value)))
        {
            points.AddRange(points.Count > 0 && top > points[^1].Y + 1e-6 ? [Coordinates.NaN] : []);
            points.AddRange([new(value, top), new(value, bottom)]);
        }

        if (points.Count > 0)
        {
            var line = plot.Add.ScatterLine(points, colour);
            (line.LineWidth, line.LegendText) = (2.5f, name);
        }
    }

    private static double LogPercent(double fraction) => Math.Log10(100 * fraction);

    private static (double Low, double High, string Name) Range(Estimate estimate) =>
        double.IsNaN(estimate.P10) ? (estimate.Min, estimate.Max, "Minimum to maximum") : (estimate.P10, estimate.P90, "P10 to P90");

    private static Plot Profile(StorageResult result, Comparison[] layers)
    {
        Plot plot = NewPlot(layers[0].Observed.Name, "Water content (%)", "Depth (m)");
        CellColumn column = layers[0].Column!;
        (double Top, double Bottom, Estimate Water)[] cells =
        [
            .. column
                .Cells.Index()
                .Where(at => result.Cells[at.Item] is { Status: CellStatus.Counted, WaterContent.Min: > 0 })
                .Select(at => (column.Edges[at.Index], column.Edges[at.Index + 1], result.Cells[at.Item].WaterContent)),
        ];
        foreach (
            (int k, (double top, double bottom, Estimate water)) in cells
                .Where(cell => Range(cell.Water).High > Range(cell.Water).Low)
                .Index()
        )
        {
            var band = plot.Add.Rectangle(LogPercent(Range(water).Low), LogPercent(Range(water).High), top, bottom);
            (band.FillColor, band.LineWidth, band.LegendText) = (Series(5).WithAlpha(0.35), 0, k == 0 ? Range(water).Name : "");
        }

        Steps(plot, cells.Select(cell => (cell.Top, cell.Bottom, LogPercent(cell.Water.Best))), Series(0), "From resistivity");
        Steps(
            plot,
            layers.Select(layer => (layer.Observed.Top, layer.Observed.Bottom, LogPercent(layer.Observed.Value.Value))),
            Series(1),
            "MRS"
        );
        LogAxis(plot.Axes.Bottom);
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(Math.Max(layers.Max(layer => layer.Observed.Bottom), cells.LastOrDefault().Bottom), 0);
        plot.ShowLegend(Alignment.LowerRight);
        return plot;
    }

    private static Plot Crossplot(Comparison[] points)
    {
        Plot plot = NewPlot("Tests, outcrops and recessions", "Storativity or porosity observed (%)", "Porosity from resistivity (%)");
        double[] all =
        [
            .. points
                .SelectMany(c => (double[])[c.Observed.Value.Min, c.Observed.Value.Max, Range(c.Porosity).Low, Range(c.Porosity).High])
                .Select(LogPercent)
                .Where(double.IsFinite),
        ];
        (double low, double high) = (all.Min() - 0.3, all.Max() + 0.3);
        var equal = plot.Add.Line(low, low, high, high);
        (equal.Color, equal.LinePattern, equal.LegendText) = (Muted, LinePattern.DenselyDashed, "Equal");
        foreach (IGrouping<ObservationKind, Comparison> kind in points.GroupBy(c => c.Observed.Kind))
        {
            Color colour = Series((int)kind.Key - 1);
            foreach (Comparison c in kind)
            {
                (double x, double y) = (LogPercent(c.Observed.Value.Value), LogPercent(c.Porosity.Best));
                plot.Add.Line(x, Math.Max(low, LogPercent(Range(c.Porosity).Low)), x, LogPercent(Range(c.Porosity).High)).Color = colour;
                plot.Add.Line(Math.Max(low, LogPercent(c.Observed.Value.Min)), y, LogPercent(c.Observed.Value.Max), y).Color = colour;
                var label = plot.Add.Text(c.Observed.Name, x, y);

                // A label goes to the left where a neighbour or the frame is in its way.
                bool crowded = points.Any(other =>
                    LogPercent(other.Observed.Value.Value) - x is > 0 and var gap
                    && gap < 0.25 * (high - low)
                    && Math.Abs(LogPercent(other.Porosity.Best) - y) < 0.05 * (high - low)
                );
                bool left = crowded || x > high - (0.25 * (high - low));
                (label.LabelFontColor, label.LabelFontSize, label.OffsetX, label.OffsetY) = (Ink, 12, left ? -6 : 6, left ? -4 : 4);
                label.Alignment = left ? Alignment.LowerRight : Alignment.UpperLeft;
            }

            var markers = plot.Add.ScatterPoints(
                kind.Select(c => new Coordinates(LogPercent(c.Observed.Value.Value), LogPercent(c.Porosity.Best))).ToArray(),
                colour
            );
            (markers.MarkerSize, markers.LegendText) = (10, StorageReport.Name(kind.Key));
        }

        LogAxis(plot.Axes.Bottom);
        LogAxis(plot.Axes.Left);
        plot.Axes.SetLimits(low, high, low, high);
        plot.ShowLegend(Alignment.LowerRight);
        return plot;
    }
}
