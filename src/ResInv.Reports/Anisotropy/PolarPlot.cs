using ResInv.Core.Anisotropy;
using ResInv.Reports.Figures;
using ScottPlot;

namespace ResInv.Reports.Anisotropy;

/// <summary>Apparent resistivity against azimuth for one side length, with north up.</summary>
internal static class PolarPlot
{
    public static Plot Of(SquareAnalysis analysis, SideAnalysis side, double largest)
    {
        HalfSpaceFit? fit = side.Fit;
        string found =
            fit is null ? ""
            : fit.IsSignificant ? FormattableString.Invariant($":  n = {fit.N:0.00}, strike {Compass.Text(fit.Strike)}")
            : ":  no clear strike";
        Plot plot = FigureStyle.NewPlot($"{FigureStyle.Plain(side.Side)} m{found}");
        plot.HideAxesAndGrid();
        plot.Axes.Title.IsVisible = true;
        double step = LogTicks.Linear(0, largest, 5)[1],
            rim = Math.Ceiling(largest / step) * step;
        DrawNet(plot, step, rim);

        double[] round = [.. Enumerable.Range(0, 181).Select(turn => 2.0 * turn)];
        if (analysis.Options.MappedStrike is { } mapped)
        {
            Trace(plot, [At(mapped, 1), At(mapped + 180, 1)], FigureStyle.Series(2), 2, LinePattern.Dotted);
        }

        if (fit is not null)
        {
            Trace(
                plot,
                [.. round.Select(azimuth => At(azimuth, Math.Max(0, fit.Response(analysis.Sounding.Array, azimuth)) / rim))],
                FigureStyle.Series(1),
                2,
                LinePattern.Solid
            );
            if (fit.IsSignificant)
            {
                Trace(plot, [At(fit.Strike, 1), At(fit.Strike + 180, 1)], FigureStyle.Series(1), 1.5f, LinePattern.Dashed);
            }
        }

        foreach ((double azimuth, double value) in side.Readings.Azimuths.Zip(side.Readings.Values))
        {
            foreach (double opposite in (double[])[0, 180])
            {
                plot.Add.Marker(
                    At(azimuth + opposite, Math.Abs(value) / rim),
                    value < 0 ? MarkerShape.OpenCircle : MarkerShape.FilledCircle,
                    7,
                    FigureStyle.Series(0)
                );
            }
        }

        plot.Axes.SetLimits(-1.22, 1.22, -1.22, 1.22);
        plot.Axes.SquareUnits();
        return plot;
    }

    private static Coordinates At(double azimuth, double radius) =>
        new(radius * double.SinPi(azimuth / 180), radius * double.CosPi(azimuth / 180));

    private static void DrawNet(Plot plot, double step, double rim)
    {
        var faint = new Color(0xDD, 0xDD, 0xDD);
        for (int azimuth = 0; azimuth < 360; azimuth += 30)
        {
            Trace(plot, [At(azimuth, 0), At(azimuth, 1)], faint, 1, LinePattern.Solid);
            Write(
                plot,
                azimuth % 90 == 0 ? "NESW"[azimuth / 90].ToString() : $"{FigureStyle.Plain(azimuth)}°",
                At(azimuth, 1.12),
                azimuth % 90 == 0 ? FigureStyle.Ink : FigureStyle.Muted
            );
        }

        for (double ring = step; ring < 1.001 * rim; ring += step)
        {
            Trace(
                plot,
                [.. Enumerable.Range(0, 91).Select(turn => At(4 * turn, ring / rim))],
                ring > 0.999 * rim ? FigureStyle.Muted : faint,
                1,
                LinePattern.Solid
            );
            Write(plot, FigureStyle.Plain(ring), At(188, (ring / rim) - 0.06), FigureStyle.Muted);
        }
    }

    private static void Trace(Plot plot, Coordinates[] points, Color colour, float width, LinePattern pattern)
    {
        ScottPlot.Plottables.Scatter line = plot.Add.ScatterLine(points, colour);
        (line.LineWidth, line.LinePattern) = (width, pattern);
    }

    private static void Write(Plot plot, string text, Coordinates at, Color colour)
    {
        ScottPlot.Plottables.Text label = plot.Add.Text(text, at);
        (label.LabelAlignment, label.LabelFontSize, label.LabelFontColor) = (Alignment.MiddleCenter, 12, colour);
    }
}
