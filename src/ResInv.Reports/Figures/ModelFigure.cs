using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ScottPlot;
using ScottPlot.Plottables;

namespace ResInv.Reports.Figures;

/// <summary>Draws any per-cell quantity: as a section in 2D, and as depth slices and vertical sections in 3D.</summary>
/// <example><code>
/// using Figure figure = ModelFigure.Of("Line 1", model, [porosity, waterContent]);
/// figure.Save(folder.PathOf("porosity.png"));
/// </code></example>
internal static class ModelFigure
{
    /// <summary>The margins of a full-width panel with a colour bar. They are fixed, so that panels line up.</summary>
    public static PixelPadding WideMargins => new(84, 124, 54, 38);

    /// <summary>A figure of several quantities, each on its own scale.</summary>
    public static Figure Of(string title, ResistivityModel model, IEnumerable<Quantity> quantities, IEnumerable<Electrode>? electrodes = null)
    {
        var figure = new Figure(title);
        var view = new ModelView(model, electrodes);
        foreach (Quantity quantity in quantities)
        {
            figure.AddModel(view, quantity);
        }

        return figure;
    }

    /// <summary>Adds the panels of one quantity.</summary>
    /// <param name="figure">Where to add them.</param>
    /// <param name="view">The model's shapes.</param>
    /// <param name="quantity">One value per cell; NaN is left blank. Its label is the panel's title.</param>
    /// <param name="scale">To share a scale, pass <see cref="ModelView.ScaleFor"/> of all the quantities.</param>
    /// <param name="fade">Whether to fade cells that the survey sees poorly.</param>
    /// <param name="brief">In 3D, only two depth slices and one section.</param>
    /// <returns>The plots, to draw more on.</returns>
    public static List<Plot> AddModel(this Figure figure, ModelView view, Quantity quantity, ColourScale? scale = null, bool fade = true, bool brief = false)
    {
        scale ??= fade ? view.ScaleFor(quantity) : ColourScale.For(quantity);
        double[]? visibility = fade ? view.Visibility : null;
        if (fade && view.Visibility.Where((_, c) => !double.IsNaN(quantity.Values[c])).Any(v => v < 0.9))
        {
            figure.AddNote("Faded cells are poorly covered by the readings.");
        }

        if (view.Model.Dimension == 2)
        {
            Mosaic section = view.Section();
            (Plot plot, int height) = Fit(section, section.Draw(quantity.Label, quantity.Values, scale, visibility), figure.Width, WideMargins, 190, 640);
            scale.AddBar(plot);
            figure.AddRow(height, plot);
            return [plot];
        }

        List<Plot> plots = [];
        if (brief)
        {
            AddRows(3, [.. view.Spread(2, 2, quantity.Values).Select(view.Slice), view.Section(true, view.Spread(1, 1, quantity.Values)[0])]);
        }
        else
        {
            AddRows(Across(view.Slice(0), 2), view.Spread(2, 6, quantity.Values).Select(view.Slice));
            foreach (bool alongU in (bool[])[true, false])
            {
                int count = Across(view.Section(alongU), 4);
                int[] cuts = view.Spread(alongU ? 1 : 0, count, quantity.Values);
                AddRows(count, cuts.Select(index => view.Section(alongU, index)));
                foreach (LinePlot line in cuts.Select(index => plots[0].Add.Line(view.Trace(alongU, index))))
                {
                    (line.Color, line.LineWidth, line.LinePattern) = (FigureStyle.Series(1), 2, LinePattern.DenselyDashed);
                }
            }

            figure.AddNote("Depth slices follow the ground. Dashed lines mark the vertical sections.");
        }

        Plot key = FigureStyle.NewPlot();
        key.HideAxesAndGrid();
        key.Layout.Fixed(new PixelPadding(0.25f * figure.Width, 0.25f * figure.Width, 78, 6));
        scale.AddBar(key, Edge.Bottom);
        figure.AddRow(86, key);
        return plots;

        static int Across(Mosaic mosaic, double widest) => mosaic.Limits().HorizontalSpan > widest * mosaic.Limits().VerticalSpan ? 2 : 3;

        void AddRows(int across, IEnumerable<Mosaic> mosaics)
        {
            foreach (Mosaic[] row in mosaics.Chunk(across))
            {
                var fitted = Array.ConvertAll(row, mosaic =>
                {
                    Plot plot = mosaic.Draw($"{quantity.Label}\n{mosaic.Title}", quantity.Values, scale, visibility);
                    plot.Axes.Title.Label.FontSize = 14;
                    return Fit(mosaic, plot, figure.Width / across, new PixelPadding(mosaic.Limits().Top >= 1e4 ? 96 : 72, 24, 54, 54), 130, 420);
                });
                int height = fitted.Max(panel => panel.Height);
                plots.AddRange(fitted.Select(panel => panel.Plot));
                figure.AddRow(height, [.. fitted.Select(panel => panel.Plot), .. new Plot?[across - row.Length]]);
            }
        }
    }

    /// <summary>Sizes a panel at true scale. Only a vertical section too thin to read is stretched, and then its axis says so.</summary>
    private static (Plot Plot, int Height) Fit(Mosaic mosaic, Plot plot, int width, PixelPadding margins, int lowest, int tallest)
    {
        AxisLimits limits = mosaic.Limits();
        bool vertical = mosaic.Ground.Count > 0;
        double room = width - margins.Left - margins.Right, perMetre = Math.Min(room / limits.HorizontalSpan, tallest / limits.VerticalSpan);
        double natural = perMetre * limits.VerticalSpan, stretch = vertical && natural < 0.7 * lowest ? Math.Ceiling(0.8 * lowest / natural) : 1;
        double headroom = vertical ? 10 : 0, height = Math.Max((natural * stretch) + headroom, vertical ? lowest : 0), spare = (room - (perMetre * limits.HorizontalSpan)) / 2;
        double top = limits.Top + (headroom / perMetre / stretch);
        plot.Axes.SetLimitsY(top - (height / perMetre / stretch), top);
        if (stretch > 1)
        {
            plot.YLabel($"{mosaic.YLabel}, ×{FigureStyle.Plain(stretch)}");
        }

        // Sections of one row differ in relief, so the top margin is fixed and the data area keeps its own height.
        plot.Layout.Fixed(new PixelRect(margins.Left + (float)spare, width - margins.Right - (float)spare, margins.Top + (float)height, margins.Top));
        return (plot, (int)Math.Ceiling(height + margins.Top + margins.Bottom));
    }
}
