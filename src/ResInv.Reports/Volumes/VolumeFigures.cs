using ResInv.Core.Volumes;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ScottPlot;
using ScottPlot.Plottables;
using static System.FormattableString;

namespace ResInv.Reports.Volumes;

/// <summary>Draws a volume's lines: their map, their sections, and how those compare where they cross.</summary>
internal static class VolumeFigures
{
    private const int MostCrossings = 8,
        MostSections = 40,
        MostInOneColumn = 5;

    /// <summary>Each figure that there is something to show in, with its file's name.</summary>
    public static IEnumerable<(string File, ReportFigure Figure)> Of(
        IReadOnlyList<PlacedLine> lines,
        List<Crossing> crossings,
        LineSection[] stacked
    )
    {
        yield return ("lines.png", Map(lines, crossings));
        if (crossings.Exists(crossing => crossing.Levels.Count > 1))
        {
            yield return ("crossings.png", Profiles(crossings));
        }

        if (stacked.Length > 0)
        {
            yield return ("sections.png", Sections(stacked));
        }
    }

    private static ReportFigure Map(IReadOnlyList<PlacedLine> lines, List<Crossing> crossings)
    {
        using var figure = new Figure("The lines");
        Plot plot = FigureStyle.NewPlot("", "x (m)", "y (m)");
        List<Coordinates> all = [];
        foreach ((int index, PlacedLine line) in lines.Index())
        {
            Coordinates[] electrodes =
            [
                .. line
                    .Near.OrderBy(e => line.Along[e])
                    .Select(e => new Coordinates(line.Survey.Electrodes[e].X, line.Survey.Electrodes[e].Y)),
            ];
            Scatter trace = plot.Add.Scatter(electrodes, FigureStyle.Series(0));
            (trace.LineWidth, trace.MarkerSize) = (1, 4);
            Text label = plot.Add.Text(Invariant($"{index + 1}"), electrodes[0]);
            (double cos, double sin) = (double.SinPi(line.Azimuth / 180), double.CosPi(line.Azimuth / 180));
            (label.LabelAlignment, label.LabelFontSize, label.LabelFontColor, label.OffsetX, label.OffsetY) = (
                Alignment.MiddleCenter,
                14,
                FigureStyle.Ink,
                (float)(-16 * cos),
                (float)(14 * sin)
            );
            all.AddRange(electrodes);
        }

        foreach (Crossing crossing in crossings)
        {
            bool poor = crossing.Difference > VolumeAccount.Tolerance;
            plot
                .Add.Marker(
                    crossing.X,
                    crossing.Y,
                    poor ? MarkerShape.OpenSquare : MarkerShape.OpenCircle,
                    14,
                    poor ? FigureStyle.Series(1)
                        : crossing.Levels.Count > 0 ? FigureStyle.Series(2)
                        : FigureStyle.Muted
                )
                .MarkerLineWidth = 2;
        }

        // True to scale, with room for the numbers
        const float left = 110,
            right = 40,
            bottom = 58,
            top = 10,
            rim = 36;
        double west = all.Min(p => p.X),
            east = all.Max(p => p.X),
            south = all.Min(p => p.Y),
            north = all.Max(p => p.Y),
            room = figure.Width - left - right;
        double perMetre = Math.Min((room - (2 * rim)) / (east - west), 640 / (north - south));
        double width = Math.Max(300, (perMetre * (east - west)) + (2 * rim)),
            height = Math.Max(160, (perMetre * (north - south)) + (2 * rim)),
            spare = (room - width) / 2;
        plot.Axes.SetLimits(
            (west + east - (width / perMetre)) / 2,
            (west + east + (width / perMetre)) / 2,
            (south + north - (height / perMetre)) / 2,
            (south + north + (height / perMetre)) / 2
        );
        plot.Layout.Fixed(new PixelRect(left + (float)spare, figure.Width - right - (float)spare, top + (float)height, top));
        figure.AddRow((int)(height + top + bottom), plot).AddNote("Dots are electrodes. Each line's number stands at its start.");
        if (crossings.Count > 0)
        {
            figure.AddNote(
                Invariant($"Green circles mark crossings where the 2D sections agree within {100 * VolumeAccount.Tolerance} ")
                    + "%, and red squares those where they do not."
            );
        }

        return figure.ToReport("The lines on the map.");
    }

    private static ReportFigure Profiles(List<Crossing> crossings)
    {
        using var figure = new Figure("The 2D sections below their crossings");
        Crossing[] shown =
        [
            .. crossings
                .Where(crossing => crossing.Levels.Count > 1)
                .OrderByDescending(crossing => crossing.Difference)
                .Take(MostCrossings),
        ];
        double[] logs =
        [
            .. shown
                .SelectMany(crossing => crossing.Levels)
                .SelectMany(level => (double[])[Math.Log10(level.First), Math.Log10(level.Second)]),
        ];
        int across = Math.Clamp(shown.Length, 3, 4);
        foreach (Crossing[] row in shown.Chunk(across))
        {
            figure.AddRow(420, [.. row.Select(Panel), .. new Plot?[across - row.Length]]);
        }

        return figure.ToReport(
            shown.Length < crossings.Count
                ? Invariant($"The {shown.Length} crossings at which the sections differ most.")
                : "Resistivity against depth at each crossing."
        );

        Plot Panel(Crossing crossing)
        {
            Plot plot = FigureStyle.NewPlot(
                Invariant($"({crossing.X:0.#}, {crossing.Y:0.#}): {100 * crossing.Difference:0} % apart"),
                "Resistivity (Ω·m)",
                "Depth (m)"
            );
            foreach (int side in (int[])[0, 1])
            {
                Scatter curve = plot.Add.Scatter(
                    crossing
                        .Levels.Select(level => new Coordinates(Math.Log10(side == 0 ? level.First : level.Second), level.Depth))
                        .ToArray(),
                    FigureStyle.Series(side)
                );
                (curve.LineWidth, curve.LegendText) = (2, Invariant($"Line {(side == 0 ? crossing.First : crossing.Second) + 1}"));
            }

            FigureStyle.LogAxis(plot.Axes.Bottom);
            plot.Axes.SetLimits(logs.Min() - 0.15, logs.Max() + 0.15, 1.25 * shown.Max(other => other.Levels[^1].Depth), 0);
            plot.ShowLegend(Alignment.LowerRight);
            plot.Layout.Fixed(new PixelPadding(66, 24, 54, 38));
            return plot;
        }
    }

    private static ReportFigure Sections(LineSection[] sections)
    {
        using var figure = new Figure("The 2D sections that were stacked");
        ModelView[] views = Array.ConvertAll(sections, section => new ModelView(
            section.Result.Model,
            section.Line.Near.Select(e => section.Result.Survey.Electrodes[e])
        ));
        var scale = ColourScale.For(
            ScaleKind.Log,
            "Resistivity (Ω·m)",
            views.SelectMany(view => view.Model.Cells.Where((_, c) => view.Visibility[c] >= 0.5).Select(cell => cell.Resistivity))
        );
        int every = (sections.Length + MostSections - 1) / MostSections;
        List<ModelPanel> panels = [];
        for (int l = 0; l < sections.Length; l += every)
        {
            string label = Invariant($"Line {l + 1}, {sections[l].Line.Name}: χ² = {FigureStyle.Rounded(sections[l].Result.Chi2)}");
            panels.Add(views[l].Section(ModelColumns.Resistivity(views[l].Model) with { Label = label }));
        }

        // Many stand in two columns, to fit a page.
        scale = scale.Banded();
        figure.AddPanels(panels, scale, across: panels.Count > MostInOneColumn ? 2 : 1);
        figure.AddColourBar(scale);
        return figure.ToReport(
            every == 1 ? "Each line's section, on one colour scale." : Invariant($"One section in {every}, on one colour scale.")
        );
    }
}
