using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Sections;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ScottPlot;
using ScottPlot.Plottables;

namespace ResInv.Reports.Figures;

/// <summary>
/// Draws the model of a single borehole against depth. Its readings say nothing of direction, so a section would mislead.
/// </summary>
internal static class BoreholeFigure
{
    /// <summary>Adds the panel. With an inversion, resistivity is shown beside the readings.</summary>
    public static Plot AddBorehole(
        this Figure figure,
        ModelView view,
        Quantity quantity,
        ColourScale scale,
        InversionResult? inversion = null
    )
    {
        const float Widest = 620;
        List<PlacedElectrode> electrodes = view.Electrodes;
        double u = electrodes.Average(e => e.U),
            v = view.Model.Dimension == 2 ? 0 : electrodes.Average(e => e.V);
        double first = electrodes.Min(e => e.Place.Depth),
            last = electrodes.Max(e => e.Place.Depth),
            spacing = (last - first) / (electrodes.Count - 1);
        double top = Math.Max(0, first - spacing),
            bottom = last + spacing;
        if (figure.Style.ZRange is [double lowest, double highest])
        {
            (top, bottom) = (view.Sampler.GroundAt(u, v) - highest, view.Sampler.GroundAt(u, v) - lowest);
        }

        Plot plot = FigureStyle.NewPlot($"{quantity.Label} along the borehole", quantity.Caption, "Depth (m)");
        List<Coordinates> all = [];
        if (inversion is not null)
        {
            Scatter readings = Add(Readings(inversion, scale), FigureStyle.Muted, "Apparent resistivity, at the middle of its array");
            (readings.LineWidth, readings.MarkerSize) = (0, 5);
        }

        foreach (Borehole hole in view.Boreholes.Where(hole => hole.Resistivity is not null && quantity.Name == "resistivity"))
        {
            IEnumerable<Coordinates> log = hole.Resistivity!.Resistivities.Zip(hole.Resistivity.Depths, (value, depth) =>
                new Coordinates(scale.Place(value), depth)
            );
            figure.Boreholes.Add(hole.Name);
            Add(log, FigureStyle.Series(1), $"Log of {hole.Name}").LineWidth = 1.2f;
        }

        double[] placed = Array.ConvertAll(quantity.Values, scale.Place);
        double[] depths = ModelSampler.Centres(view.Grid.Depth);
        Add(
            depths.Select((depth, layer) => new Coordinates(Sensed(view, placed, layer), depth)),
            FigureStyle.Series(0),
            "Model"
        ).LineWidth = 2.5f;
        figure.AddNote("At each depth the model's cells are averaged by their coverage.");

        double[] shown = [.. all.Where(point => point.Y >= top && point.Y <= bottom).Select(point => point.X)];
        (double left, double right) = (scale.Place(scale.Low), scale.Place(scale.High));
        if (!scale.IsFixed && shown.Length > 0)
        {
            double room = Math.Max(0.08 * (shown.Max() - shown.Min()), scale.IsLog ? 0.15 : 0.25 * (right - left));
            (left, right) = (shown.Min() - room, shown.Max() + room);
        }

        Coordinates[] marks = [.. electrodes.Select(e => new Coordinates(left + (0.015 * (right - left)), e.Place.Depth))];
        plot.Add.Markers(marks, MarkerShape.FilledCircle, 5, Colors.Black);
        figure.AddKey("Electrode", (canvas, box) => canvas.Dot(new(box.MidX, box.MidY), 2.4f));
        plot.Axes.SetLimits(left, right, bottom, top);
        if (scale.IsLog)
        {
            FigureStyle.LogAxis(plot.Axes.Bottom);
        }

        float side = Math.Max(0, (figure.Width - Widest - 100) / 2);
        plot.Layout.Fixed(new PixelPadding(side + 84, side + 16, 54, 38));
        figure.PanelHeights.Add(figure.PanelLimit ?? figure.Page?.PixelsDown ?? 630);
        figure.AddRow((int)figure.PanelHeights[^1] + 54 + 38, plot);
        return plot;

        Scatter Add(IEnumerable<Coordinates> points, Color colour, string name)
        {
            Coordinates[] known = [.. points.Where(point => double.IsFinite(point.X))];
            all.AddRange(known);
            Scatter curve = plot.Add.Scatter(known, colour);
            curve.MarkerSize = 0;
            figure.AddKey(name, (canvas, box) =>
            {
                float reach = curve.LineWidth > 0 ? box.Width / 2 : 2;
                canvas.Line(
                    new(box.MidX - reach, box.MidY),
                    new(box.MidX + reach, box.MidY),
                    colour.ToSKColor(),
                    Math.Max(curve.LineWidth, 8 / reach)
                );
            });
            return curve;
        }
    }

    /// <summary>A layer's mean, weighted by what the readings sense of each cell. The cells at the hole alone overshoot at a bed.</summary>
    private static double Sensed(ModelView view, double[] values, int layer)
    {
        double sum = 0,
            weights = 0;
        for (int node = layer; node < view.CellOf.Length; node += view.Grid.Shape.Nz)
        {
            if (view.CellOf[node] is >= 0 and int cell && double.IsFinite(values[cell]))
            {
                double weight = view.Model.Cells[cell] is { Coverage: >= 0 } covered ? covered.Coverage * covered.Size : 1;
                (sum, weights) = (sum + (weight * values[cell]), weights + weight);
            }
        }

        return sum / weights;
    }

    private static IEnumerable<Coordinates> Readings(InversionResult inversion, ColourScale scale)
    {
        Survey survey = inversion.Survey;
        return survey.Readings.Zip(FitTable.Measured(inversion).Values, (reading, rhoa) =>
            new Coordinates(
                scale.Place(rhoa),
                ((int[])[reading.A, reading.B, reading.M, reading.N]).Where(e => e >= 0).Average(e => survey.Electrodes[e].Depth)
            )
        );
    }
}
