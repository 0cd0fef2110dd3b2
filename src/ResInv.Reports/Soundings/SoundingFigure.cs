using ResInv.Core.Soundings;
using ResInv.Reports.Figures;
using ScottPlot;
using ScottPlot.Plottables;

namespace ResInv.Reports.Soundings;

/// <summary>A sounding curve beside its layers, on logarithmic axes.</summary>
internal static class SoundingFigure
{
    public static byte[] Of(SoundingResult result, string name)
    {
        Plot curve = Curve(
            result.Sounding,
            result.Earth,
            result.Shifts,
            result.Errors,
            $"Curve: {FigureStyle.Rounded(100 * result.RelativeRms, 2)} % RMS, χ² = {FigureStyle.Rounded(result.Chi2, 2)}"
        );
        Plot layers = FigureStyle.NewPlot("Layers", "Resistivity (Ω·m)", "Depth (m)");
        (double top, double bottom) = Depths(result.Sounding, result.Options.Smooth ? null : result.Earth);
        foreach ((int i, LayeredEarth other) in (result.Equivalence?.Models ?? []).Index())
        {
            Steps(layers, other, top, bottom, FigureStyle.Muted.WithAlpha(0.35), 1).LegendText = i == 0 ? "Equivalent (95 %)" : "";
        }

        Steps(layers, result.Smooth, top, bottom, FigureStyle.Series(0), 2).LegendText = "Smooth";
        if (!result.Options.Smooth)
        {
            Steps(layers, result.Earth, top, bottom, FigureStyle.Series(1), 3).LegendText =
                result.Earth.Count == 1 ? "Uniform" : $"{result.Earth.Count} layers";
        }

        using var figure = new Figure($"Sounding {name}");
        figure.AddRow(600, curve, Framed(layers, [.. result.Earth.Resistivities, .. result.Smooth.Resistivities], top, bottom));
        return (
            result.Shifts.Any(IsVisible)
                ? figure.AddNote(
                    "Open circles are the readings as measured. Filled ones have their MN segment's offset removed; "
                        + "the factor is in the legend."
                )
                : figure
        ).ToPng();
    }

    public static byte[] OfSimulation(Sounding sounding, LayeredEarth earth)
    {
        Plot layers = FigureStyle.NewPlot("Layers", "Resistivity (Ω·m)", "Depth (m)");
        (double top, double bottom) = Depths(sounding, earth);
        Steps(layers, earth, top, bottom, FigureStyle.Series(1), 3).LegendText = "Model";
        using var figure = new Figure("Simulated sounding");
        Plot curve = Curve(
            sounding,
            earth,
            [.. sounding.Readings.Select(_ => 1.0)],
            [.. sounding.Readings.Select(r => r.RelativeError > 0 ? r.RelativeError : 0)],
            "Curve"
        );
        return figure.AddRow(600, curve, Framed(layers, earth.Resistivities, top, bottom)).ToPng();
    }

    /// <summary>Adds markers with no line.</summary>
    public static Scatter Dots(
        this Plot plot,
        IEnumerable<Coordinates> points,
        Color colour,
        float size,
        string legend = "",
        MarkerShape shape = MarkerShape.FilledCircle
    )
    {
        Scatter dots = plot.Add.ScatterPoints(points.ToArray(), colour);
        (dots.MarkerSize, dots.MarkerShape, dots.LegendText) = (size, shape, legend);
        return dots;
    }

    /// <summary>Adds a line with no markers.</summary>
    public static Scatter Trace(this Plot plot, IEnumerable<Coordinates> points, Color colour, float width, string legend = "")
    {
        Scatter line = plot.Add.ScatterLine(points.ToArray(), colour);
        (line.LineWidth, line.LegendText) = (width, legend);
        return line;
    }

    /// <summary>Puts the legend under the plot, where it hides nothing. It must have an entry, or ScottPlot draws no plot at all.</summary>
    public static Plot LegendBelow(this Plot plot)
    {
        plot.ShowLegend(Edge.Bottom);
        plot.Legend.OutlineWidth = 0;
        return plot;
    }

    private static Coordinates Log(double x, double y) => new(Math.Log10(x), Math.Log10(y));

    private static (double Top, double Bottom) Depths(Sounding sounding, LayeredEarth? earth) =>
        (
            Math.Min(sounding.Readings.Min(r => r.HalfAb) / 5, earth?.Base(0) / 1.5 ?? double.MaxValue),
            Math.Max(sounding.Readings.Max(r => r.HalfAb) * 0.7, 1.5 * earth?.Top(earth.Count - 1) ?? 0)
        );

    // A smaller shift hides under its dot, and rounds to 1 in the legend.
    private static bool IsVisible(double shift) => Math.Abs(shift - 1) > 0.005;

    private static Plot Curve(Sounding sounding, LayeredEarth earth, double[] shifts, double[] errors, string title)
    {
        Plot plot = FigureStyle.NewPlot(title, sounding.IsWenner ? "AB/2 = 1.5 a (m)" : "AB/2 (m)", "Apparent resistivity (Ω·m)");
        bool shifted = shifts.Any(IsVisible),
            stepped = sounding.Readings.GroupBy(r => r.HalfMn).All(segment => segment.Count() > 1);
        var segments = sounding.Readings.Index().GroupBy(pair => stepped ? pair.Item.HalfMn : 0).OrderBy(segment => segment.Key).ToArray();
        foreach ((int s, var segment) in segments.Index())
        {
            // Between readings the model's curve is drawn at a blend of their spacings.
            SoundingReading[] ends = [.. segment.Select(pair => pair.Item).OrderBy(r => r.HalfAb)];
            SoundingReading[] dense =
            [
                .. ends.Zip(ends.Skip(1))
                    .SelectMany(pair =>
                        ((double[])[0, 0.25, 0.5, 0.75]).Select(t => new SoundingReading(
                            double.Lerp(pair.First.HalfAb, pair.Second.HalfAb, t),
                            double.Lerp(pair.First.HalfMn, pair.Second.HalfMn, t)
                        ))
                    ),
                ends[^1],
            ];
            plot.Trace(
                dense.Zip(new SoundingOperator(dense).Predict(earth), (r, value) => Log(r.HalfAb, value)),
                FigureStyle.Ink,
                1.8f,
                s == 0 ? "Model" : ""
            );

            Color colour = FigureStyle.Series(s);
            foreach ((int i, SoundingReading r) in segment)
            {
                plot.Trace(
                    ((double[])[-1, 1]).Select(side => Log(r.HalfAb, r.ApparentResistivity / shifts[i] * Math.Exp(side * errors[i]))),
                    colour,
                    1.2f
                );
            }

            if (shifted)
            {
                plot.Dots(
                    segment.Select(pair => Log(pair.Item.HalfAb, pair.Item.ApparentResistivity)),
                    colour,
                    8,
                    "",
                    MarkerShape.OpenCircle
                );
            }

            string legend =
                segment.Key == 0
                    ? "Readings"
                    : $"MN/2 = {FigureStyle.Rounded(segment.Key)} m"
                        + (shifted ? $", ÷{FigureStyle.Rounded(shifts[segment.First().Index])}" : "");
            plot.Dots(segment.Select(pair => Log(pair.Item.HalfAb, pair.Item.ApparentResistivity / shifts[pair.Index])), colour, 8, legend);
        }

        FigureStyle.LogAxis(plot.Axes.Bottom);
        FigureStyle.LogAxis(plot.Axes.Left);
        plot.Axes.AutoScale();
        AxisLimits limits = plot.Axes.GetLimits();
        double extra = Math.Max(0, 1 - limits.VerticalSpan) / 2;
        plot.Axes.SetLimitsY(limits.Bottom - extra, limits.Top + extra);
        return plot.LegendBelow();
    }

    private static Scatter Steps(Plot plot, LayeredEarth earth, double top, double bottom, Color colour, float width) =>
        plot.Trace(
            Enumerable
                .Range(0, earth.Count)
                .SelectMany(i =>
                    new[] { earth.Top(i), earth.Base(i) }.Select(depth =>
                        Log(earth.Resistivities[i], Math.Clamp(depth, top / 2, 2 * bottom))
                    )
                ),
            colour,
            width
        );

    private static Plot Framed(Plot plot, double[] resistivities, double top, double bottom)
    {
        FigureStyle.LogAxis(plot.Axes.Bottom);
        FigureStyle.LogAxis(plot.Axes.Left);
        plot.Axes.SetLimits(
            Math.Log10(resistivities.Min()) - 0.5,
            Math.Log10(resistivities.Max()) + 0.5,
            Math.Log10(bottom),
            Math.Log10(top)
        );
        return plot.LegendBelow();
    }
}
