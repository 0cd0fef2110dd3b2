using ResInv.Core.Hydro;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ScottPlot;
using static ResInv.Reports.Figures.FigureStyle;

namespace ResInv.Reports.Hydro;

/// <summary>MRS profiles, and their calibration against pumping tests.</summary>
internal static class MrsFigure
{
    public static ReportFigure Draw(MrsResult result)
    {
        Plot?[] profiles =
        [
            Profile(result, "Water content (%)", layer => 100 * layer.Layer.WaterContent, false),
            Profile(result, "Decay time (ms)", layer => layer.Layer.DecayMs, false),
            Profile(
                result,
                result.Settings.Confined ? "Specific drainage (%)" : "Specific yield (%)",
                layer => 100 * layer.SpecificYield,
                false
            ),
            Profile(result, "Hydraulic conductivity (m/s)", layer => Math.Log10(layer.Conductivity), true),
        ];
        Array.ForEach(profiles[1..], plot => plot?.HideLegend());
        using var figure = new Figure("Magnetic resonance soundings");
        figure.AddRow(520, [.. profiles.Where(plot => plot is not null)]);
        Plot?[] fits =
        [
            .. (
                (Plot?[])[Fit(result.TransmissivityFactor, "Transmissivity (m²/s)", "C_T"), Fit(result.YieldFactor, "Specific yield", "Cy")]
            ).Where(plot => plot is not null),
        ];
        if (fits.Length > 0)
        {
            figure.AddRow(460, [.. fits, .. new Plot?[2 - fits.Length]]);
        }

        return figure.ToReport("The profiles, and any calibration against pumping tests.");
    }

    private static Plot? Profile(MrsResult result, string label, Func<MrsLayerResult, double> value, bool log)
    {
        MrsLayerResult[] layers = [.. result.Soundings.SelectMany(sounding => sounding.Layers)];
        if (!layers.Select(value).Any(double.IsFinite))
        {
            return null;
        }

        Plot plot = NewPlot("", label, "Depth (m)");
        foreach ((int s, MrsSoundingResult sounding) in result.Soundings.Index())
        {
            ComparisonFigure.Steps(
                plot,
                sounding.Layers.Select(layer => (layer.Layer.Top, layer.Layer.Bottom, value(layer))),
                Series(s),
                sounding.Name
            );
        }

        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(layers.Max(layer => layer.Layer.Bottom), 0);
        plot.ShowLegend(Alignment.LowerRight);
        if (log)
        {
            LogAxis(plot.Axes.Bottom);
        }
        else
        {
            plot.Axes.SetLimitsX(0, 1.1 * layers.Select(value).Where(double.IsFinite).Append(0.1).Max());
        }

        return plot;
    }

    private static Plot? Fit(MrsFactor? factor, string quantity, string symbol)
    {
        if (factor is not { Tests.Count: > 0, Value: > 0 })
        {
            return null;
        }

        Plot plot = NewPlot($"{quantity}, with {symbol} = {Rounded(factor.Value)}", "Pumping test", "MRS");
        Coordinates[] points = [.. factor.Tests.Select(test => new Coordinates(Math.Log10(test.Observed), Math.Log10(test.Predicted)))];
        (double low, double high) = (points.Min(p => Math.Min(p.X, p.Y)) - 0.2, points.Max(p => Math.Max(p.X, p.Y)) + 0.2);
        var equal = plot.Add.Line(low, low, high, high);
        (equal.Color, equal.LinePattern) = (Muted, LinePattern.DenselyDashed);
        plot.Add.ScatterPoints(points, Series(0)).MarkerSize = 10;
        foreach ((Coordinates point, string name) in points.Zip(factor.Tests.Select(test => test.Sounding)))
        {
            var label = plot.Add.Text(name, point);
            (label.LabelFontColor, label.OffsetX) = (Ink, 7);
        }

        LogAxis(plot.Axes.Bottom);
        LogAxis(plot.Axes.Left);
        plot.Axes.SetLimits(low, high, low, high);
        return plot;
    }
}
