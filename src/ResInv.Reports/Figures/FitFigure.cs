using ResInv.Core.Inversion;
using ResInv.Formats.Results;
using ScottPlot;

namespace ResInv.Reports.Figures;

/// <summary>Shows the fit of a survey that has no pseudosection.</summary>
internal static class FitFigure
{
    /// <summary>Residuals are counted in bins of this width, out to <see cref="Reach"/>, in units of their errors.</summary>
    public const double Bin = 0.5,
        Reach = 6;

    /// <summary>The centre and count of each bin. The outermost two also take everything beyond them.</summary>
    public static (double[] Centres, double[] Counts) Histogram(double[] residuals)
    {
        double[] centres = [.. Enumerable.Range(0, (int)(2 * Reach / Bin) + 1).Select(n => (n * Bin) - Reach)],
            counts = new double[centres.Length];
        foreach (double residual in residuals.Where(double.IsFinite))
        {
            counts[(int)Math.Round((Math.Clamp(residual, -Reach, Reach) + Reach) / Bin)]++;
        }

        return (centres, counts);
    }

    /// <summary>Adds predicted against measured apparent resistivity, and a histogram of the residuals.</summary>
    public static void AddFit(this Figure figure, InversionResult inversion)
    {
        Coordinates[] points =
        [
            .. FitTable
                .Measured(inversion)
                .Values.Zip(FitTable.Predicted(inversion).Values, (m, p) => new Coordinates(Math.Log10(m), Math.Log10(p)))
                .Where(p => double.IsFinite(p.X + p.Y)),
        ];
        Plot cross = FigureStyle.NewPlot("Apparent resistivity", "Measured (Ω·m)", "Predicted (Ω·m)");
        double low = points.Select(p => Math.Min(p.X, p.Y)).DefaultIfEmpty().Min() - 0.05,
            high = points.Select(p => Math.Max(p.X, p.Y)).DefaultIfEmpty().Max() + 0.05;
        cross.Add.Markers(points, MarkerShape.FilledCircle, 4, FigureStyle.Series(0).WithAlpha(0.5));
        cross.Add.Line(low, low, high, high).Color = FigureStyle.Ink;
        cross.Axes.SetLimits(low, high, low, high);
        FigureStyle.LogAxis(cross.Axes.Bottom);
        FigureStyle.LogAxis(cross.Axes.Left);

        (double[] centres, double[] counts) = Histogram(FitTable.Residuals(inversion).Values);
        Plot histogram = FigureStyle.NewPlot("Residuals", "Misfit in units of the error (the end bars include all beyond)", "Readings");
        histogram.Add.Bars(
            centres
                .Zip(counts, (centre, count) => new Bar
                {
                    Position = centre,
                    Value = count,
                    Size = 0.9 * Bin,
                    FillColor = FigureStyle.Series(0),
                    LineWidth = 0,
                })
                .ToArray()
        );
        histogram.Axes.SetLimits(-Reach - Bin, Reach + Bin, 0, 1.05 * Math.Max(1, counts.Max()));
        cross.Layout.Fixed(new PixelPadding(84, 24, 54, 38));
        histogram.Layout.Fixed(new PixelPadding(72, 24, 54, 38));
        figure.AddRow(380, cross, histogram);
    }
}
