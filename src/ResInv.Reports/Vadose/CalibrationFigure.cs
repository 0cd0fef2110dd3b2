using ResInv.Core.Vadose;
using ResInv.Formats.Results;
using ResInv.Formats.Vadose;
using ResInv.Reports.Figures;
using ResInv.Reports.Soundings;
using ScottPlot;

namespace ResInv.Reports.Vadose;

/// <summary>The misfit surfaces and the depth profiles of a calibration.</summary>
internal static class CalibrationFigure
{
    /// <summary>One panel for each unit, all of one law.</summary>
    public static byte[] Surfaces(UnitFit[] fits)
    {
        int across = fits.Length is 1 or 2 or 4 ? Math.Min(2, fits.Length) : 3;
        using var figure = new Figure(
            $"{fits[0].Law.Name}: misfit of the grid search",
            across == 1 ? 800
                : across == 2 ? 1300
                : 1650
        );
        foreach (UnitFit[] row in fits.Chunk(across))
        {
            figure.AddRow(480, [.. row.Select(Surface), .. new Plot?[across - row.Length]]);
        }

        return figure
            .AddNote(
                fits[0].Law.Scale.IsFixed || fits[0].Law.Exponent.IsFixed
                    ? "The dot is the result."
                    : "The dot is the result. The white line is the floor of the valley within the 95 % range: "
                        + "the longer it is, the more the parameters trade off."
            )
            .ToPng();
    }

    public static byte[] Profiles(CalibrationFile file, CalibrationResult result)
    {
        Plot water = FigureStyle.NewPlot(
            result.Flow is null ? "Water content" : "Simulated water content",
            "Fraction of volume",
            "Depth (m)"
        );
        (string Name, WaterProfile Profile)[] profiles = result.Flow is null
            ? [("Water content", result.Problem.Profile!)]
            : [.. result.Flow.Profiles.Select(pair => ($"Day {file.DayName(pair.Key)}", pair.Value))];
        if (profiles[0].Profile.Samples.All(s => s.Porosity > 0))
        {
            water.Trace(profiles[0].Profile.Samples.Select(s => new Coordinates(s.Porosity, s.Depth)), FigureStyle.Muted, 1.5f, "Porosity");
        }

        foreach ((int i, (string name, WaterProfile profile)) in profiles.Index())
        {
            water.Trace(profile.Samples.Select(s => new Coordinates(s.WaterContent, s.Depth)), FigureStyle.Series(2 * i), 2, name);
        }

        Plot[] plots = [water, .. result.Problem.Logs.Select(log => Log(log, [.. result.Fits.Where(fit => fit.Law == log.Law)]))];
        foreach (Plot plot in plots)
        {
            foreach (double depth in result.Problem.Units.SelectMany(unit => new[] { unit.Top, unit.Bottom }).Distinct())
            {
                plot.Add.HorizontalLine(depth, 1, FigureStyle.Ink, LinePattern.Dotted);
            }

            plot.LegendBelow().Axes.AutoScale();
            plot.Axes.SetLimitsY(profiles[0].Profile.Samples[^1].Depth, Math.Floor(profiles[0].Profile.Samples[0].Depth));
        }

        using var figure = new Figure(file.Title, Math.Max(700, 470 * plots.Length));
        return figure.AddRow(760, plots).AddNote("Dotted lines bound the units.").ToPng();
    }

    private static Plot Log(MeasuredLog log, UnitFit[] fits)
    {
        bool resistivity = log.Law is ArchieCalibration;
        Plot plot = FigureStyle.NewPlot(
            resistivity ? "Resistivity log" : "Radar",
            resistivity ? "Resistivity (Ω·m)" : "Relative permittivity",
            "Depth (m)"
        );
        plot.Dots(log.Samples.Select(s => At(s.Value, s.Depth)), FigureStyle.Muted, log.Samples.Count > 150 ? 3 : 6, "Measured");
        foreach ((int i, UnitFit fit) in fits.Index())
        {
            plot.Trace(
                fit.Predicted.Zip(fit.Samples, (value, s) => At(value, s.Depth)),
                FigureStyle.Series(1),
                2,
                i == 0 ? log.Law.Name : ""
            );
        }

        if (resistivity)
        {
            FigureStyle.LogAxis(plot.Axes.Bottom);
        }

        return plot;

        Coordinates At(double value, double depth) => new(resistivity ? Math.Log10(value) : value, depth);
    }

    private static Plot Surface(UnitFit fit)
    {
        const int Last = GridSearch.Nodes - 1;
        (SearchAxis across, SearchAxis up, SearchResult search) = (fit.Law.Scale, fit.Law.Exponent, fit.Search);
        string title =
            $"{fit.Unit.Name}: {across.Symbol} = {FigureStyle.Rounded(search.Scale.Value)}, "
            + $"{up.Symbol} = {FigureStyle.Rounded(search.Exponent.Value)}";
        string caption =
            fit.Law.LogMisfit ? "RMSE of the natural logarithm"
            : fit.Law is ArchieCalibration ? "RMSE (Ω·m)"
            : "RMSE of permittivity";
        double[] values = [.. search.Surface.SelectMany(row => row).Select(misfit => Math.Max(misfit, 1e-6))];
        SearchAxis sought = across.IsFixed ? up : across;
        Plot plot;
        if (across.IsFixed || up.IsFixed)
        {
            plot = FigureStyle.NewPlot(title, sought.Symbol, caption);
            var best = new Coordinates(
                Place(sought, (across.IsFixed ? search.Exponent : search.Scale).Value),
                Math.Log10(Math.Max(search.Misfit, 1e-6))
            );
            plot.Trace(
                values
                    .Select((misfit, i) => new Coordinates(Place(sought, sought.At(i / (double)Last)), Math.Log10(misfit)))
                    .Append(best)
                    .OrderBy(point => point.X),
                FigureStyle.Series(0),
                2
            );
            plot.Dots([best], FigureStyle.Series(1), 10);
            FigureStyle.LogAxis(plot.Axes.Left);
        }
        else
        {
            var scale = new ColourScale(
                ScaleKind.Log,
                values.Min(),
                Math.Clamp(values.Max(), 1.5 * values.Min(), 300 * values.Min()),
                caption
            );
            plot = new Mosaic(
                across.Symbol,
                up.Symbol,
                [
                    .. values.Select(
                        (_, i) => new Tile(i, Corner(i, -0.5, -0.5), Corner(i, 0.5, -0.5), Corner(i, 0.5, 0.5), Corner(i, -0.5, 0.5))
                    ),
                ]
            ).Draw(title, values, scale);
            scale.AddBar(plot);
            plot.Trace(search.Valley.Select(point => At(point.Scale, point.Exponent)), Colors.White, 2.5f);
            plot.Dots([At(search.Scale.Value, search.Exponent.Value)], Colors.White, 11);
            plot.Dots([At(search.Scale.Value, search.Exponent.Value)], FigureStyle.Series(1), 8);
        }

        if (sought.IsLog)
        {
            FigureStyle.LogAxis(plot.Axes.Bottom);
        }

        return plot;

        static double Place(SearchAxis axis, double value) => axis.IsLog ? Math.Log10(value) : value;

        Coordinates At(double x, double y) => new(Place(across, x), Place(up, y));

        Coordinates Corner(int node, double right, double above) =>
            At(across.At(((node % GridSearch.Nodes) + right) / Last), up.At(((node / GridSearch.Nodes) + above) / Last));
    }
}
