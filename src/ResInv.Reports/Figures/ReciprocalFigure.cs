using ResInv.Core.Quality;
using ScottPlot;

namespace ResInv.Reports.Figures;

/// <summary>Shows how far readings differ from their reciprocals, with the limit and the fitted error model.</summary>
internal static class ReciprocalFigure
{
    /// <summary>Pairs that agree better than this, in per cent, are drawn at it.</summary>
    private const double Least = 0.001;

    public static void Save(string path, QualityReport report)
    {
        using var figure = new Figure($"{Path.GetFileName(report.Source.Source)}: {report.Pairs.Count} reciprocal pairs");
        figure.AddRow(500, Scatter(report), Histogram(report));
        if (report.ErrorModel is { } model)
        {
            figure.AddNote(
                $"Error of one reading: {FigureStyle.Rounded(100 * model.Relative)} % + {FigureStyle.Rounded(1000 * model.Absolute)} "
                    + "mΩ. The line is the median difference that this model predicts."
            );
        }

        figure.Save(path);
    }

    private static Plot Scatter(QualityReport report)
    {
        Plot plot = FigureStyle.NewPlot("Against resistance", "Resistance (Ω)", "Difference (%)");
        double limit = report.Options.MaxReciprocalError;
        Coordinates[] all = [.. report.Pairs.Select(pair => Point(pair.Resistance, pair.Error))];
        foreach (bool passed in (bool[])[true, false])
        {
            if (all.Where((_, i) => report.Pairs[i].Error <= limit == passed).ToArray() is [_, ..] points)
            {
                plot.Add.Markers(points, MarkerShape.FilledCircle, 5, FigureStyle.Series(passed ? 0 : 1).WithAlpha(0.55)).LegendText =
                    passed ? "kept" : "left out";
            }
        }

        double left = all.Min(p => p.X) - 0.1,
            right = all.Max(p => p.X) + 0.1,
            top = all.Max(p => p.Y);
        if (double.IsFinite(limit))
        {
            plot.Add.HorizontalLine(Math.Log10(100 * limit), 1.5f, FigureStyle.Series(1), LinePattern.Dashed).LegendText = "limit";
            top = Math.Max(top, Math.Log10(100 * limit));
        }

        if (report.ErrorModel is { } model)
        {
            plot
                .Add.Markers(
                    ErrorModel.Bins(report.Pairs).Select(bin => Point(bin[0], ErrorModel.MedianDifference * bin[1] / bin[0])).ToArray(),
                    MarkerShape.FilledDiamond,
                    10,
                    FigureStyle.Ink
                )
                .LegendText = "median of a bin";
            Coordinates[] curve =
            [
                .. Enumerable
                    .Range(0, 101)
                    .Select(i => Math.Pow(10, double.Lerp(left, right, i / 100.0)))
                    .Select(r => Point(r, ErrorModel.MedianDifference * model.RelativeError(r))),
            ];
            ScottPlot.Plottables.Scatter line = plot.Add.ScatterLine(curve, FigureStyle.Ink);
            (line.LineWidth, line.LegendText) = (2, "error model");
        }

        double bottom = all.Min(p => p.Y) - 0.1;
        plot.Axes.SetLimits(left, right, bottom, top + 0.1 + (0.2 * (top - bottom)));
        plot.ShowLegend(Alignment.UpperCenter, Orientation.Horizontal);
        FigureStyle.LogAxis(plot.Axes.Bottom);
        FigureStyle.LogAxis(plot.Axes.Left);
        plot.Layout.Fixed(new PixelPadding(80, 24, 54, 38));
        return plot;

        static Coordinates Point(double resistance, double error) => new(Math.Log10(resistance), Math.Log10(Math.Max(Least, 100 * error)));
    }

    private static Plot Histogram(QualityReport report)
    {
        const int Reach = 20;
        double[] percent = [.. report.Pairs.Select(pair => 100 * pair.Difference / pair.Resistance)];
        double width = Math.Max(Least, Core.Numerics.Sample.Quantile(percent.Select(Math.Abs), 0.9) * 2 / Reach);
        Bar[] bars =
        [
            .. percent
                .CountBy(value => Math.Clamp(Math.Round(value / width), -Reach, Reach))
                .Select(bin => new Bar
                {
                    Position = bin.Key * width,
                    Value = bin.Value,
                    Size = 0.9 * width,
                    FillColor = FigureStyle.Series(0),
                    LineWidth = 0,
                }),
        ];
        Plot plot = FigureStyle.NewPlot("Distribution", "Normal minus reciprocal (%; the end bars include all beyond)", "Pairs");
        plot.Add.Bars(bars);
        plot.Axes.SetLimits(-(Reach + 1) * width, (Reach + 1) * width, 0, 1.05 * bars.Max(bar => bar.Value));
        plot.Layout.Fixed(new PixelPadding(72, 24, 54, 38));
        return plot;
    }
}
