using ResInv.Core.Soundings;
using ResInv.Formats.Results;
using ResInv.Formats.Soundings;
using ResInv.Reports.Figures;
using ScottPlot;

namespace ResInv.Reports.Soundings;

/// <summary>Maps and profiles of Dar Zarrouk parameters.</summary>
internal static class AquiferFigure
{
    public static byte[] Maps(AquiferSurvey survey, Dictionary<string, double[]> values)
    {
        BasinMap map = survey.Map!;
        double half = map.Size / 2;
        var mosaic = new Mosaic(
            "x (m)",
            "y (m)",
            [
                .. map.Cells.Select(
                    (c, i) =>
                        new Tile(
                            i,
                            new(c.X - half, c.Y - half),
                            new(c.X + half, c.Y - half),
                            new(c.X + half, c.Y + half),
                            new(c.X - half, c.Y + half)
                        )
                ),
            ]
        );
        AxisLimits limits = mosaic.Limits();
        using var figure = new Figure("Dar Zarrouk maps");
        foreach (StationQuantity[] row in Shown(survey).Chunk(2))
        {
            figure.AddRow(
                (int)Math.Clamp(110 + (480 * limits.VerticalSpan / limits.HorizontalSpan), 280, 640),
                [.. row.Select(Panel), .. new Plot?[2 - row.Length]]
            );
        }

        return figure
            .AddNote(
                survey.IsModel
                    ? "Each column is summed down to its deepest cell that the survey sees."
                    : $"Dots are soundings{(survey.Wells.Count > 0 ? "; triangles on the transmissivity are pumping tests" : "")}. "
                        + $"Interpolation between them: {survey.Settings.Interpolation.ToString().ToLowerInvariant()}."
            )
            .ToPng();

        Plot Panel(StationQuantity quantity)
        {
            double[] known = Array.FindAll(values[quantity.Name], double.IsFinite);
            ColourScale scale = ColourScale.For(
                known.Length > 0 && known.Min() > 0 && known.Max() > 30 * known.Min() ? ScaleKind.Log : ScaleKind.Linear,
                quantity.Unit,
                known
            );
            Plot plot = mosaic.Draw(quantity.Label, values[quantity.Name], scale);
            scale.AddBar(plot);
            plot.Trace(map.Outline.Corners.Append(map.Outline.Corners[0]).Select(c => new Coordinates(c.X, c.Y)), FigureStyle.Ink, 1.5f);
            if (!survey.IsModel)
            {
                Coordinates[] places = [.. survey.Rows.Select(r => new Coordinates(r.Station.X, r.Station.Y))];
                plot.Dots(places, Colors.White, 8);
                plot.Dots(places, Colors.Black, 5);
            }

            if (quantity.Name == "transmissivity" && survey.Wells.Count > 0)
            {
                plot.Dots(
                    survey.Wells.Select(m =>
                        m.Well.Y is double.NaN ? new Coordinates(m.Row.Station.X, m.Row.Station.Y) : new(m.Well.X, m.Well.Y)
                    ),
                    FigureStyle.Series(1),
                    13,
                    "",
                    MarkerShape.FilledTriangleUp
                );
            }

            plot.Layout.Fixed(new PixelPadding(limits.Top >= 1e5 ? 100 : 80, 116, 56, 42));
            plot.Axes.SetLimits(limits.WithZoom(0.95, 0.95));
            plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
            return plot;
        }
    }

    /// <summary>For a section, or for stations that lie in a line or have no place.</summary>
    public static byte[] Profiles(AquiferSurvey survey)
    {
        Station[] stations = [.. survey.Rows.Select(row => row.Station)];
        bool byX =
            stations.All(s => double.IsFinite(s.X))
            && !(stations.Max(s => s.Y) - stations.Min(s => s.Y) > stations.Max(s => s.X) - stations.Min(s => s.X));
        bool byY = !byX && stations.All(s => double.IsFinite(s.Y));
        (double At, DarZarrouk Row)[] rows =
        [
            .. survey
                .Rows.Select(
                    (row, i) =>
                        (
                            At: byX ? row.Station.X
                            : byY ? row.Station.Y
                            : i + 1,
                            row
                        )
                )
                .OrderBy(pair => pair.At),
        ];
        double margin = 0.02 * Math.Max(1, rows[^1].At - rows[0].At);
        using var figure = new Figure("Dar Zarrouk parameters");
        foreach (StationQuantity quantity in Shown(survey))
        {
            Plot plot = FigureStyle.NewPlot(
                quantity.Label,
                byX ? "x (m)"
                    : byY ? "y (m)"
                    : "Station number",
                quantity.Unit
            );
            var known = rows.Select(pair =>
                    (
                        pair.At,
                        Value: quantity.Of(pair.Row),
                        Cut: pair.Row.AquiferIsCut
                            && quantity.Name is not ("infiltration_days" or "overburden_conductance" or "aquifer_top")
                    )
                )
                .Where(p => double.IsFinite(p.Value.Value))
                .ToArray();
            double top = 1.25 * Math.Max(1e-9, known.Max(p => p.Value.Value));
            foreach (var point in known.Where(p => p.Value.Extent.Low >= 0))
            {
                plot.Trace(
                    [new(point.At, point.Value.Extent.Low), new(point.At, Math.Min(point.Value.Extent.High, 2 * top))],
                    FigureStyle.Muted,
                    1.5f
                );
            }

            foreach (var group in known.GroupBy(p => p.Cut))
            {
                plot.Dots(
                    group.Select(p => new Coordinates(p.At, p.Value.Value)),
                    FigureStyle.Series(0),
                    survey.IsModel ? 6 : 9,
                    "",
                    group.Key ? MarkerShape.OpenCircle : MarkerShape.FilledCircle
                );
            }

            if (quantity.Name == "infiltration_days")
            {
                plot.Add.HorizontalLine(survey.Settings.SafeDays, 1.5f, FigureStyle.Series(1), LinePattern.Dashed);
                top = Math.Max(top, 1.1 * survey.Settings.SafeDays);
                figure.AddNote("The dashed line is the infiltration time taken as safe.");
            }

            plot.Layout.Fixed(new PixelPadding(96, 30, 54, 38));
            plot.Axes.SetLimits(rows[0].At - margin, rows[^1].At + margin, 0, top);
            figure.AddRow(220, plot);
        }

        return figure
            .AddNote(
                survey.IsModel
                    ? "Each column is summed down to its deepest cell that the survey sees. Open circles are lower bounds: "
                        + "the aquifer goes on below it."
                    : "Bars are 95 % ranges of equivalence."
            )
            .ToPng();
    }

    public static byte[] Wells(AquiferSurvey survey)
    {
        Plot plot = FigureStyle.NewPlot("", "Aquifer transverse resistance T (Ω·m²)", "Transmissivity (m²/day)");
        Coordinates[] tests =
        [
            .. survey.Wells.Select(m => new Coordinates(Math.Log10(m.Row.AquiferResistance.Value), Math.Log10(m.Well.Transmissivity))),
        ];
        plot.Trace(
            new[] { tests.Min(t => t.X) - 0.1, tests.Max(t => t.X) + 0.1 }.Select(x => new Coordinates(
                x,
                x + Math.Log10(survey.TransmissivityFactor)
            )),
            FigureStyle.Ink,
            2,
            $"{FigureStyle.Rounded(survey.TransmissivityFactor)} × T"
        );
        plot.Dots(tests, FigureStyle.Series(1), 11, "Pumping tests");
        FigureStyle.LogAxis(plot.Axes.Bottom);
        FigureStyle.LogAxis(plot.Axes.Left);
        using var figure = new Figure("Calibration of transmissivity", 800);
        return figure.AddRow(520, plot).ToPng();
    }

    // The most derived form of each of S, ΔS and T; the totals only where no aquifer is named. What most curves do not resolve is not
    // drawn.
    private static StationQuantity[] Shown(AquiferSurvey survey)
    {
        StationQuantity[] known = AquiferFiles.Known(survey);
        string[][] wanted =
        [
            ["infiltration_days", "depth"],
            ["water_column", "aquifer_conductance", "conductance"],
            ["transmissivity", "aquifer_transverse_resistance", "transverse_resistance"],
            survey.IsModel ? ["aquifer_thickness"] : [],
        ];
        return
        [
            .. wanted
                .SelectMany(names => names.SelectMany(name => known.Where(q => q.Name == name)).Take(1))
                .Where((q, i) => i == 0 || 2 * survey.Rows.Count(row => q.Of(row).IsUnresolved) <= survey.Rows.Count),
        ];
    }
}
