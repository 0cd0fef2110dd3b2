using ResInv.Core.Hydro;
using ResInv.Core.Numerics;
using ResInv.Reports.Figures;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using static ResInv.Reports.Figures.FigureStyle;

namespace ResInv.Reports.Hydro;

/// <summary>The tornado chart, and the distributions of porosity and stored water.</summary>
internal static class StorageCharts
{
    private const int Bins = 40,
        MostDrivers = 10,
        FewestRows = 6;

    public static Figure Tornado(StorageResult result)
    {
        Plot tornado = NewPlot("Sensitivity to one input at a time", "Change of stored water (%)");
        Color[] colours = [Series(5), Series(0), Series(1), Series(4)];
        foreach (int step in (int[])[0, 3, 1, 2])
        {
            tornado.Add.Bars(
                result
                    .Sensitivities.Select(
                        (input, row) => Row(row, 100 * input.Steps[step].StoredWater, step is 1 or 2 ? 0.45 : 0.75, colours[step])
                    )
                    .ToList()
            );
        }

        tornado.Legend.ManualItems.AddRange(
            Sensitivity.Changes.Select(
                (change, step) =>
                    new LegendItem { LabelText = $"Input {(change > 0 ? "+" : "")}{Plain(100 * change)} %", FillColor = colours[step] }
            )
        );
        tornado.ShowLegend(Alignment.LowerRight);
        tornado.Add.VerticalLine(0, 1, Ink);
        double[] changes =
        [
            .. result.Sensitivities.SelectMany(input => input.Steps).Select(step => 100 * step.StoredWater).Where(double.IsFinite),
            -1,
            1,
        ];
        Label(tornado, [.. result.Sensitivities.Select(input => input.Input)], 1.08 * changes.Min(), 1.08 * changes.Max());

        var figure = new Figure("What the stored water depends on");
        SpreadDriver[] drivers = [.. result.Drivers.Take(MostDrivers)];
        int height = 170 + (32 * Math.Max(FewestRows, Math.Max(drivers.Length, result.Sensitivities.Count)));
        if (drivers.Length == 0)
        {
            return figure.AddRow(height, tornado);
        }

        Plot ranking = NewPlot("Drivers of the Monte Carlo spread", "Squared rank correlation (%)");
        ranking.Add.Bars(drivers.Select((driver, row) => Row(row, 100 * driver.Share, 0.6, Series(2))).ToList());
        Label(ranking, [.. drivers.Select(driver => driver.Label)], 0, 108 * drivers[0].Share);
        return figure
            .AddRow(height, tornado, ranking)
            .AddNote("Left: every input is changed by the same fractions. Right: each varies within its own range.");
    }

    public static Figure Distributions(StorageResult result)
    {
        int[] counted =
        [
            .. Enumerable.Range(0, result.Cells.Count).Where(i => result.Cells[i] is { Status: CellStatus.Counted, Porosity.Best: > 0 }),
        ];
        Plot units = NewPlot("Porosity by unit", "Porosity (%)", "Share of the unit's volume (%)");
        double[] edges = Edges([.. counted.Select(LogPorosity)]);
        foreach (
            (int u, IGrouping<string, int> cells) in counted
                .GroupBy(i => result.Cells[i].Unit)
                .OrderBy(cells => result.Units.ToList().FindIndex(unit => unit.Name == cells.Key))
                .Index()
        )
        {
            Histogram(units, edges, [.. cells.Select(i => (LogPorosity(i), result.Model.Cells[i].Size))], Series(u), cells.Key);
        }

        var figure = new Figure("Distributions");
        Estimate stored = result.Total.StoredWater;
        if (!(stored.P90 > stored.P10 && stored.P10 > 0))
        {
            return figure.AddRow(460, Finish(units));
        }

        Plot total = NewPlot(
            $"Stored water in {result.Realisations.Count} realisations",
            $"Stored water ({result.VolumeUnit})",
            "Share of realisations (%)"
        );
        double[] logs = [.. result.Realisations.Select(Math.Log10)];
        Histogram(total, Edges([.. logs, Math.Log10(stored.Best)]), [.. logs.Select(log => (log, 1.0))], Muted, "");
        foreach (
            (string name, double value) in ((string, double)[])
                [("Best estimate", stored.Best), ("P10", stored.P10), ("P50", stored.P50), ("P90", stored.P90)]
        )
        {
            total
                .Add.VerticalLine(
                    Math.Log10(value),
                    2,
                    name[0] == 'P' ? Series(0) : Series(1),
                    name is "P10" or "P90" ? LinePattern.DenselyDashed : LinePattern.Solid
                )
                .LegendText = $"{name}: {Rounded(value)}";
        }

        return figure.AddRow(460, Finish(units), Finish(total));

        double LogPorosity(int cell) => Math.Log10(100 * result.Cells[cell].Porosity.Best);
    }

    private static Bar Row(int row, double value, double size, Color colour) =>
        new()
        {
            Position = -row,
            Value = double.IsFinite(value) ? value : 0,
            Size = size,
            FillColor = colour,
            LineWidth = 0,
            Orientation = Orientation.Horizontal,
        };

    private static void Label(Plot plot, string[] names, double left, double right)
    {
        plot.Axes.Left.TickGenerator = new NumericManual([.. names.Select((_, row) => (double)-row)], names);
        plot.Grid.YAxisStyle.IsVisible = false;
        plot.Axes.SetLimits(left, right, 0.3 - Math.Max(names.Length, FewestRows), 0.7);
    }

    private static double[] Edges(double[] values)
    {
        (double low, double high) = values.Length == 0 ? (0, 1) : (Sample.Quantile(values, 0.001), Sample.Quantile(values, 0.999));
        double margin = Math.Max(0.01, 0.03 * (high - low));
        return [.. Enumerable.Range(0, Bins + 1).Select(edge => double.Lerp(low - margin, high + margin, (double)edge / Bins))];
    }

    private static void Histogram(Plot plot, double[] edges, (double Value, double Weight)[] samples, Color colour, string name)
    {
        double[] shares = new double[Bins];
        double whole = samples.Sum(sample => sample.Weight);
        foreach ((double value, double weight) in samples)
        {
            shares[ModelView.Between(edges, value)] += 100 * weight / whole;
        }

        Polygon outline = plot.Add.Polygon([
            new(edges[0], 0),
            .. shares.SelectMany((share, bin) => (Coordinates[])[new(edges[bin], share), new(edges[bin + 1], share)]),
            new(edges[^1], 0),
        ]);
        (outline.FillColor, outline.LineColor, outline.LineWidth, outline.LegendText) = (colour.WithAlpha(0.35), colour, 1.5f, name);
    }

    private static Plot Finish(Plot plot)
    {
        LogAxis(plot.Axes.Bottom);
        plot.Axes.Margins(0.02, 0.02, 0, 0.45);
        plot.ShowLegend(Alignment.UpperRight);
        return plot;
    }
}
