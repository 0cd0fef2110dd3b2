using ResInv.Core.Inversion;
using ResInv.Formats.Results;
using ScottPlot;

namespace ResInv.Reports.Figures;

/// <summary>Draws <c>section.png</c>.</summary>
internal static class ResultFigure
{
    public static byte[] ToPng(StoredResult result)
    {
        ResistivityModel model = result.Model!;
        var view = new ModelView(model, result.Electrodes);
        using var figure = new Figure(Heading(result));
        Mosaic? readings = model.Dimension == 2 && result.Inversion is not null ? Pseudosection.Of(result.Inversion.Survey) : null;
        if (readings is not null)
        {
            Quantity[] apparent = [FitTable.Measured(result.Inversion!), FitTable.Predicted(result.Inversion!)];
            var scale = ColourScale.For(ScaleKind.Log, "Apparent resistivity (Ω·m)", apparent.SelectMany(quantity => quantity.Values));
            AxisLimits section = view.Section().Limits();
            foreach (Quantity quantity in apparent)
            {
                figure.AddPseudosection(readings, quantity, scale).Axes.SetLimitsX(section.Left, section.Right);
            }
        }

        foreach ((Quantity quantity, ColourScale scale, bool fade) in Panels(view, result.CellQuantities).Where(panel => panel.Quantity.Name is not ("coverage" or "longitudinal" or "transverse")))
        {
            figure.AddModel(view, quantity, scale, fade, brief: quantity.Name != "resistivity");
        }

        if (readings is null && result.Inversion is not null)
        {
            figure.AddFit(result.Inversion);
        }

        return figure.ToPng();
    }

    /// <summary>What there is to show of a model, resistivity first. Measures of trust are never faded.</summary>
    public static IEnumerable<(Quantity Quantity, ColourScale Scale, bool Fade)> Panels(ModelView view, IEnumerable<Quantity> extra)
    {
        List<Quantity> columns = ModelColumns.Values(view.Model);
        Quantity? longitudinal = columns.Find(column => column.Name == "longitudinal"), transverse = columns.Find(column => column.Name == "transverse");
        yield return (columns[0], view.ScaleFor(columns[0]), true);
        if (longitudinal is not null && transverse is not null)
        {
            var coefficient = new Quantity("anisotropy", "Coefficient of anisotropy", "", [.. transverse.Values.Zip(longitudinal.Values, (t, l) => Math.Sqrt(t / l))]);
            ColourScale span = view.ScaleFor(coefficient);
            yield return (coefficient, span with { Low = Math.Min(1, span.Low), High = Math.Max(1.2, span.High) }, true);

            // Rock that is all but isotropic has no strike to speak of.
            Quantity strike = columns.Find(column => column.Name == "strike")!;
            strike = strike with { Values = [.. strike.Values.Zip(coefficient.Values, (degrees, ratio) => Math.Abs(ratio - 1) > 0.02 ? degrees : double.NaN)] };
            yield return (strike, view.ScaleFor(strike), true);
            ColourScale shared = view.ScaleFor(longitudinal, transverse) with { Caption = columns[0].Caption };
            yield return (longitudinal, shared, true);
            yield return (transverse, shared, true);
        }

        foreach (Quantity quantity in extra)
        {
            yield return (quantity, view.ScaleFor(quantity), true);
        }

        foreach (Quantity quantity in columns.Where(column => column.Name is "doi" or "uncertainty" or "coverage" && column.Values.Any(double.IsFinite)))
        {
            yield return (quantity, quantity.Name == "doi" ? new ColourScale(ScaleKind.Log, 0.01, 1, "DOI index") : ColourScale.For(quantity), false);
        }
    }

    /// <summary>Draws a token figure, only so that the code is loaded and compiled.</summary>
    public static void Rehearse()
    {
        double[] values = [1, 100];
        var scale = ColourScale.For(ScaleKind.Log, "Ω", values);
        Plot plot = new Mosaic("", "x", "z", [new Tile(0, new(0, 0), new(1, 0), new(1, 1), new(0, 1))]) { Electrodes = [new(0, 1)], Ground = [new(0, 1), new(1, 1)] }.Draw("ρ", values, scale);
        plot.Layout.Fixed(ModelFigure.WideMargins);
        scale.AddBar(plot);
        using var figure = new Figure("χ", 300);
        figure.AddRow(160, plot).ToPng();
    }

    private static string Heading(StoredResult result) => result.Inversion is not { } inversion ? result.Title
        : $"{result.Title}{(result.Title.Length > 0 ? ":  " : "")}χ² = {FigureStyle.Rounded(inversion.Chi2)}, RMS misfit {FigureStyle.Plain(Math.Round(100 * inversion.RelativeRms, 1))} %, {inversion.Survey.Readings.Count} readings";
}
