using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Reports.Figures;
using ScottPlot;

namespace ResInv.Reports.Anisotropy;

/// <summary>The figures of an azimuthal sounding.</summary>
internal static class SquareFigures
{
    private const int MostPolarPlots = 12;

    /// <summary>One polar plot per side length, on a common scale where that leaves them legible.</summary>
    public static Figure Polar(SquareAnalysis analysis)
    {
        int every = ((analysis.Sides.Count - 1) / MostPolarPlots) + 1;
        SideAnalysis[] sides = [.. analysis.Sides.Where((_, i) => i % every == 0)];
        int columns = sides.Length <= 4 ? Math.Max(2, sides.Length)
            : sides.Length <= 6 ? 3
            : 4,
            size = columns == 4 ? 350 : 460;
        bool common = sides.Max(side => side.Maximum) < 3 * sides.Min(side => side.Maximum);
        var figure = new Figure($"{Name(analysis)}: apparent resistivity (Ω·m) by azimuth", columns * size);
        foreach (SideAnalysis[] row in sides.Chunk(columns))
        {
            figure.AddRow(
                size + 35,
                [
                    .. Enumerable
                        .Range(0, columns)
                        .Select(i =>
                            i < row.Length
                                ? PolarPlot.Of(
                                    analysis,
                                    row[i],
                                    (common ? sides : [row[i]]).Max(side => Math.Max(side.Maximum, -side.Minimum))
                                )
                                : null
                        ),
                ]
            );
        }

        figure.AddNote(
            "Dots: readings, each drawn at both ends of its axis."
                + (analysis.Fit is null ? "" : " Curve: the fitted half-space. Dashes: its strike.")
                + (analysis.Options.MappedStrike is null ? "" : " Dotted: the mapped strike.")
                + (sides.Any(side => side.Minimum < 0) ? " Open dots are negative." : "")
        );
        return figure.AddNote(
            (analysis.IsSquare ? "A square reads lowest" : "A collinear array reads highest")
                + " along the direction that conducts best."
                + (common ? "" : " Each plot has its own scale.")
                + (every > 1 ? " Not every spacing is drawn." : "")
        );
    }

    /// <summary>The coefficients, the strike and the resistivities against side length.</summary>
    public static Figure Coefficients(SquareAnalysis analysis)
    {
        Plot strength = AgainstSide(analysis, "Anisotropy", "Coefficient"),
            strike = AgainstSide(analysis, "Strike", "Degrees from north"),
            level = AgainstSide(analysis, "Resistivity", "Ω·m");
        Curve(strength, analysis, side => side.Coefficient, analysis.IsSquare ? "√(ρmax / ρmin)" : "ρmax / ρmin", 0);
        Curve(strength, analysis, side => side.AveragedCoefficient, "Averaged", 5);
        Curve(strength, analysis, side => analysis.IsSquare ? analysis.NOf(side) : double.NaN, "Habberjam's N", 2);
        Curve(strength, analysis, side => side.Fit?.N ?? double.NaN, "Fitted n", 1, side => side.Fit?.NInterval);

        // Strikes are drawn about the overall one, so that 178° and 2° lie side by side.
        double middle = analysis.Fit?.Strike ?? analysis.StrikeOf(analysis.Sides[^1]);
        double Near(double azimuth) => middle + Compass.Turn(middle, azimuth);
        Curve(strike, analysis, side => side.CrossedSquares.Count > 0 ? Near(side.CrossedSquares[0].Strike) : double.NaN, "Habberjam's", 2);
        Curve(
            strike,
            analysis,
            side => Near(analysis.StrikeOf(side)),
            analysis.Fit is null ? "The better conductor" : "Fitted",
            1,
            side =>
                side.Fit is { } fit
                    ? new Interval(
                        Near(fit.Strike) + fit.StrikeInterval.Low - fit.Strike,
                        Near(fit.Strike) + fit.StrikeInterval.High - fit.Strike
                    )
                    : null
        );
        if (analysis.Options.MappedStrike is { } mapped)
        {
            strike.Add.HorizontalLine(Near(mapped), 2, FigureStyle.Ink, LinePattern.Dotted).LegendText = "Mapped";
        }

        double[] ticks = [.. Enumerable.Range(-4, 14).Select(i => 30.0 * i)];
        strike.Axes.Left.SetTicks(ticks, Array.ConvertAll(ticks, Compass.Text));
        strike.Axes.SetLimitsY(middle - 100, middle + 100);
        Curve(level, analysis, side => side.Maximum, "Highest", 0);
        Curve(level, analysis, side => side.Minimum, "Lowest", 5);
        Curve(level, analysis, side => side.Fit?.MeanResistivity ?? double.NaN, "Fitted ρm", 1, side => side.Fit?.MeanResistivityInterval);

        // The room above the curves is for the legend.
        strength.Axes.SetLimitsY(
            1,
            1
                + (
                    1.45
                    * analysis
                        .Sides.SelectMany(side =>
                            (double[])[side.Coefficient, side.AveragedCoefficient, analysis.NOf(side), side.Fit?.N ?? 1, 1.1]
                        )
                        .Where(double.IsFinite)
                        .Max(value => value - 1)
                )
        );
        level.Axes.SetLimitsY(Floor(analysis), 1.4 * analysis.Sides.Max(side => side.Maximum));
        Figure figure = new Figure(Name(analysis)).AddRow(480, strength, strike, level);
        return analysis.Fit is null ? figure : figure.AddNote("Bars are 95 % confidence intervals of the half-space fit.");
    }

    /// <summary>The layers, and how they fit the readings along and across the strike.</summary>
    public static Figure Layers(SquareAnalysis analysis, AnisotropicLayers layers)
    {
        Plot fit = AgainstSide(
            analysis,
            FormattableString.Invariant($"Readings and the layers' response (χ² = {layers.Chi2:0.0})"),
            "Apparent resistivity (Ω·m)"
        );
        double strike = layers.Layers.MaxBy(layer => layer.N)!.Resistivity.Strike,
            first = Math.Log10(analysis.Sides[0].Side),
            last = Math.Log10(analysis.Sides[^1].Side);
        double[] logSides = [.. Enumerable.Range(0, 25).Select(i => double.Lerp(first, last, i / 24.0))];
        for (int turn = 0; turn < 2; turn++)
        {
            double azimuth = analysis.Sides[^1].Readings.NearestAzimuth(strike + (90 * turn));
            Curve(fit, analysis, side => side.Readings.Measured(azimuth), $"A–B along {Compass.Text(azimuth)}", turn, joined: false);
            fit
                .Add.ScatterLine(
                    logSides,
                    Array.ConvertAll(logSides, log => layers.Response(Math.Pow(10, log))(azimuth)),
                    FigureStyle.Series(turn)
                )
                .LineWidth = 2;
        }

        fit.Axes.SetLimitsY(Floor(analysis), 1.3 * analysis.Sides.Max(side => side.Maximum));
        Plot model = FigureStyle.NewPlot($"Layers, striking {Compass.Text(strike)}", "Resistivity (Ω·m)", "Depth (m)");
        double bottom = Math.Max(1.3 * layers.Layers[^1].Top, analysis.Sides[^1].Depth);
        (string Name, Func<Resistivity, double> Of)[] parts =
        [
            ("Longitudinal", rho => rho.Longitudinal),
            ("Transverse", rho => rho.Transverse),
            ("Mean", rho => rho.Mean),
        ];
        for (int part = 0; part < parts.Length; part++)
        {
            Coordinates[] steps =
            [
                .. layers.Layers.SelectMany(layer =>
                    ((double[])[layer.Top, Math.Min(bottom, layer.Top + layer.Thickness)]).Select(depth => new Coordinates(
                        Math.Log10(parts[part].Of(layer.Resistivity)),
                        depth
                    ))
                ),
            ];
            ScottPlot.Plottables.Scatter line = model.Add.ScatterLine(steps, part < 2 ? FigureStyle.Series(part) : FigureStyle.Muted);
            (line.LineWidth, line.LegendText, line.LinePattern) = (2, parts[part].Name, part < 2 ? LinePattern.Solid : LinePattern.Dashed);
        }

        FigureStyle.LogAxis(model.Axes.Bottom);
        model.Axes.SetLimits(
            Math.Log10(layers.Layers.Min(layer => layer.Resistivity.Longitudinal) / 1.5),
            Math.Log10(layers.Layers.Max(layer => layer.Resistivity.Transverse) * 2),
            bottom,
            0
        );
        model.ShowLegend(Alignment.LowerRight);
        return new Figure(Name(analysis)).AddRow(520, fit, model);
    }

    // Zero, or clear below any negative reading
    private static double Floor(SquareAnalysis analysis) =>
        analysis.Sides.Min(side => side.Minimum) is < 0 and double least
            ? least - (0.08 * (analysis.Sides.Max(side => side.Maximum) - least))
            : 0;

    private static string Name(SquareAnalysis analysis) =>
        (analysis.IsSquare ? "Square sounding, " : "Collinear sounding, ")
        + string.Join(" and ", analysis.Sounding.Source.Split(" and ").Select(Path.GetFileNameWithoutExtension));

    private static Plot AgainstSide(SquareAnalysis analysis, string title, string yLabel)
    {
        Plot plot = FigureStyle.NewPlot(title, analysis.IsSquare ? "Side length (m)" : "Wenner spacing (m)", yLabel);
        FigureStyle.LogAxis(plot.Axes.Bottom);
        plot.Axes.SetLimitsX(Math.Log10(analysis.Sides[0].Side / 1.3), Math.Log10(analysis.Sides[^1].Side * 1.3));
        plot.ShowLegend(Alignment.UpperLeft);
        return plot;
    }

    private static void Curve(
        Plot plot,
        SquareAnalysis analysis,
        Func<SideAnalysis, double> value,
        string name,
        int colour,
        Func<SideAnalysis, Interval?>? interval = null,
        bool joined = true
    )
    {
        SideAnalysis[] known = [.. analysis.Sides.Where(side => double.IsFinite(value(side)))];
        foreach (SideAnalysis side in known)
        {
            if (interval?.Invoke(side) is { } ends && double.IsFinite(ends.High - ends.Low))
            {
                ScottPlot.Plottables.LinePlot bar = plot.Add.Line(Math.Log10(side.Side), ends.Low, Math.Log10(side.Side), ends.High);
                (bar.Color, bar.LineWidth) = (FigureStyle.Series(colour).WithAlpha(0.4), 4);
            }
        }

        if (known.Length > 0)
        {
            ScottPlot.Plottables.Scatter curve = plot.Add.Scatter(
                Array.ConvertAll(known, side => Math.Log10(side.Side)),
                Array.ConvertAll(known, side => value(side)),
                FigureStyle.Series(colour)
            );
            (curve.LegendText, curve.MarkerSize, curve.LineWidth) = (name, 8, joined ? 2 : 0);
        }
    }
}
