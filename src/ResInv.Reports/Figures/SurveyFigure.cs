using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using ScottPlot;

namespace ResInv.Reports.Figures;

/// <summary>Shows a survey as it was read: its pseudosection before and after quality control, and where its electrodes are.</summary>
internal static class SurveyFigure
{
    private const string Label = "Apparent resistivity",
        Unit = "Ω·m";

    public static void Save(string path, SurveyInfo info)
    {
        using var figure = new Figure($"{Path.GetFileName(info.Import.Survey.Source)}: {info.Outline}");
        Draw(figure, info);
        figure.Save(path);
    }

    /// <summary>Adds the panels, and returns that of the electrodes.</summary>
    public static Plot Draw(Figure figure, SurveyInfo info)
    {
        Survey survey = info.Import.Survey;
        Plot layout = Layout(info);
        double[] all = Array.ConvertAll(info.ApparentResistivities, rhoa => rhoa == 0 ? double.NaN : rhoa),
            kept = [.. all];
        foreach (
            Rejection rejection in info.Quality.Rejected.Where(r =>
                r.Reason is not (RejectionReason.MergedRepeat or RejectionReason.MergedReciprocal)
            )
        )
        {
            kept[rejection.Index] = double.NaN;
        }

        bool anyKept = Array.Exists(kept, rhoa => rhoa > 0),
            filtered = kept.Count(double.IsFinite) < all.Count(double.IsFinite);
        Mosaic? readings = Array.Exists(all, rhoa => rhoa > 0) ? Pseudosection.Of(survey) : null;
        if (readings is null)
        {
            figure.AddRow(520, anyKept ? [layout, Histogram(all, kept)] : [layout]);
            figure.AddNote(
                anyKept ? "A pseudosection would mean nothing for this layout." : "No reading has a positive apparent resistivity."
            );
        }
        else
        {
            var scale = ColourScale.For(ScaleKind.Log, $"{Label} ({Unit})", anyKept ? kept : all);

            // The line is longer than its pseudosection, and its end electrodes must show.
            AxisLimits limits = layout.Axes.GetLimits();
            figure
                .AddPseudosection(readings, new Quantity("rhoa", filtered ? "All readings" : Label, Unit, all, ScaleKind.Log), scale)
                .Axes.SetLimitsX(limits.Left, limits.Right);
            if (filtered)
            {
                figure
                    .AddPseudosection(
                        readings,
                        new Quantity("rhoa", "Readings that pass quality control", Unit, kept, ScaleKind.Log),
                        scale
                    )
                    .Axes.SetLimitsX(limits.Left, limits.Right);
            }

            layout.Layout.Fixed(ModelFigure.WideMargins);
            figure.AddRow(230, layout);
        }

        figure.AddNote("Apparent resistivities use the geometric factors of a half-space.");
        return layout;
    }

    // A line is seen from the side, and an area from above.
    private static Plot Layout(SurveyInfo info)
    {
        Survey survey = info.Import.Survey;
        SurveyPlan plan = info.Outline.Plan;
        bool line = plan.Dimension == 2;
        Plot plot = FigureStyle.NewPlot("Electrodes", line ? "Distance (m)" : "x (m)", line ? "Elevation (m)" : "y (m)");
        Coordinates[] points = Array.ConvertAll(plan.Near, Place);
        if (line)
        {
            IEnumerable<Coordinates> terrain = survey.Terrain?.Points.Select(p => new Coordinates(plan.Line.ToLocal(p.X, p.Y).U, p.Z))
                ?? [];
            plot.Add.ScatterLine(
                plan.Near.Select(e => new Coordinates(Place(e).X, Place(e).Y + survey.Electrodes[e].Depth))
                    .Concat(terrain)
                    .OrderBy(p => p.X)
                    .ToArray(),
                FigureStyle.Muted
            );
        }

        plot.Add.Markers(points, MarkerShape.FilledCircle, 6, FigureStyle.Series(0));
        foreach (SuspectElectrode suspect in info.Quality.SuspectElectrodes.Where(s => plan.Near.Contains(s.Electrode)))
        {
            plot.Add.Marker(Place(suspect.Electrode), MarkerShape.FilledCircle, 11, FigureStyle.Series(1));
            ScottPlot.Plottables.Text number = plot.Add.Text(FigureStyle.Plain(suspect.Electrode + 1), Place(suspect.Electrode));
            (number.LabelFontColor, number.LabelFontSize, number.Alignment, number.OffsetY) = (
                FigureStyle.Series(1),
                13,
                Alignment.LowerCenter,
                -7
            );
            plot.Title("Electrodes (those numbered look faulty)", 16);
        }

        double low = points.Min(p => p.Y),
            high = Math.Max(points.Max(p => p.Y), line ? info.Outline.Highest : low),
            pad = Math.Max(0.2 * (high - low), 0.5 * plan.MedianSpacing);
        double left = points.Min(p => p.X),
            right = points.Max(p => p.X),
            side = Math.Max((line ? 0.01 : 0.05) * (right - left), plan.MedianSpacing);
        plot.Axes.SetLimits(left - side, right + side, low - pad, high + (1.5 * pad));
        if (!line)
        {
            plot.Axes.SquareUnits();
        }

        return plot;

        Coordinates Place(int e) =>
            survey.Electrodes[e] is var p && line ? new Coordinates(plan.Line.ToLocal(p.X, p.Y).U, p.Z) : new Coordinates(p.X, p.Y);
    }

    private static Plot Histogram(double[] all, double[] kept)
    {
        const int Bins = 40;
        Plot plot = FigureStyle.NewPlot("Positive apparent resistivities", $"{Label} ({Unit})", "Readings");
        double low = Math.Log10(all.Where(rhoa => rhoa > 0).Min()) - 0.05,
            width = (Math.Log10(all.Where(rhoa => rhoa > 0).Max()) + 0.05 - low) / Bins,
            tallest = 1;
        foreach (
            (double[] values, Color colour, string name) in (List<(double[], Color, string)>)
                [(all, FigureStyle.Series(1), "left out"), (kept, FigureStyle.Series(0), "pass quality control")]
        )
        {
            Bar[] bars =
            [
                .. values
                    .Where(rhoa => rhoa > 0)
                    .CountBy(rhoa => (int)((Math.Log10(rhoa) - low) / width))
                    .Select(bin => new Bar
                    {
                        Position = low + ((bin.Key + 0.5) * width),
                        Value = bin.Value,
                        Size = 0.9 * width,
                        FillColor = colour,
                        LineWidth = 0,
                    }),
            ];
            plot.Add.Bars(bars).LegendText = name;
            tallest = Math.Max(tallest, bars.Max(bar => bar.Value));
        }

        plot.Axes.SetLimits(low, low + (Bins * width), 0, 1.2 * tallest);
        plot.ShowLegend(Alignment.UpperRight);
        FigureStyle.LogAxis(plot.Axes.Bottom);
        return plot;
    }
}
