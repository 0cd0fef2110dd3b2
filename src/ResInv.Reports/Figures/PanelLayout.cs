using ResInv.Core;
using ScottPlot;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>Sizes sections or slices, all to one scale, and adds them to a figure.</summary>
internal static class PanelLayout
{
    /// <summary>
    /// A section lower than the first, in pixels, is hard to read. Unless a style says otherwise, it is stretched to the second.
    /// </summary>
    private const double LowestSection = 110,
        ReadableSection = 150;

    private static readonly double[] RoundExaggerations = [1.5, 2, 3, 4, 5, 10, 20, 50, 100];

    /// <summary>The margins of a full-width panel with a colour bar. They are fixed, so that panels line up.</summary>
    public static PixelPadding WideMargins => new(84, 124, 54, 38);

    /// <summary>The least width of a figure that holds these panels one above the other, at the style's printed scale.</summary>
    public static int WidthAtScale(IReadOnlyList<ModelPanel> panels, DrawingStyle style)
    {
        double span = panels.Max(panel => panel.Limits(style, _ => true).HorizontalSpan);
        PixelPadding margins = Margins(panels, ownBars: false);
        return (int)Math.Min(int.MaxValue, Math.Ceiling((span * PixelsPerMetre(style.PrintScale!.Value)) + margins.Horizontal));
    }

    /// <param name="figure">Where to add them. Its style and page are followed.</param>
    /// <param name="panels">Either sections or slices.</param>
    /// <param name="scale">Their colours. Without levels, cells are drawn.</param>
    /// <param name="across">How many stand side by side.</param>
    /// <param name="masked">Whether ground that the survey does not see is treated as the style says.</param>
    /// <param name="ownBars">Whether each has a colour bar beside it.</param>
    /// <returns>The plots, to draw more on.</returns>
    public static List<Plot> AddPanels(
        this Figure figure,
        IReadOnlyList<ModelPanel> panels,
        ColourScale scale,
        int across = 1,
        bool masked = true,
        bool ownBars = false
    )
    {
        DrawingStyle style = masked ? figure.Style : figure.Style with { Unseen = UnseenGround.Show };
        Layer[] layers = [.. panels.Select(panel => new Layer(panel, scale, style))];
        PixelPadding margins = Margins(panels, ownBars);
        double room = (figure.Width / across) - margins.Horizontal;
        double tallest = figure.PanelLimit ?? figure.Page?.PixelsDown ?? (across > 1 || panels[0].Letter is not null ? 420 : 680);
        (double perMetre, double stretch) = Fit(layers, style, room, tallest);
        double spare = (room - (perMetre * layers.Max(layer => layer.Limits.HorizontalSpan))) / 2;

        List<Plot> plots = [];
        foreach (Layer[] row in layers.Chunk(across))
        {
            var fitted = new Plot?[across];
            double rowHeight = 0;
            for (int n = 0; n < row.Length; n++)
            {
                (ModelPanel panel, AxisLimits limits) = (row[n].Panel, row[n].Limits);
                double headroom = style.ZRange is null ? row[n].Marks.Headroom : 0;
                double height = (perMetre * stretch * limits.VerticalSpan) + headroom;
                string yLabel = !panel.Cut.IsSection ? "y (m)" : "Elevation (m)" + (stretch == 1 ? "" : $", ×{FigureStyle.Plain(stretch)}");
                Plot plot = fitted[n] = FigureStyle.NewPlot(panel.Title, panel.XLabel, yLabel);
                plot.HideGrid();
                plot.Add.Plottable(row[n]);
                plot.Axes.SetLimits(limits.Left, limits.Right, limits.Bottom, limits.Top + (headroom / perMetre / stretch));
                float left = margins.Left + (float)spare;
                plot.Layout.Fixed(
                    new PixelRect(left, left + (float)(perMetre * limits.HorizontalSpan), margins.Top + (float)height, margins.Top)
                );
                if (ownBars)
                {
                    scale.AddBar(plot);
                }

                row[n].Explain(figure);
                plots.Add(plot);
                rowHeight = Math.Max(rowHeight, height);
            }

            figure.PanelHeights.Add(rowHeight);
            figure.AddRow((int)Math.Ceiling(rowHeight + margins.Vertical), fitted);
        }

        if (stretch != 1)
        {
            figure.AddNote($"×{FigureStyle.Plain(stretch)} beside an axis is its vertical exaggeration.");
        }

        return plots;
    }

    /// <summary>Says in the legend or the notes what was done with unseen ground.</summary>
    public static void ExplainUnseen(this Figure figure, UnseenGround unseen)
    {
        if (unseen == UnseenGround.Cut)
        {
            figure.AddNote("Ground that the readings cover poorly is left blank.");
        }
        else if (unseen == UnseenGround.Hatch)
        {
            figure.AddKey("Poorly covered by the readings", (canvas, box) =>
            {
                canvas.Save();
                canvas.ClipRect(box);
                canvas.Fill(box, SKColors.LightGray);
                CutPainter.Hatch(canvas, box);
                canvas.Restore();
            });
        }
    }

    private static double PixelsPerMetre(double printScale) => 1000 / printScale / Page.MillimetresPerPixel;

    // Map coordinates make long labels.
    private static PixelPadding Margins(IReadOnlyList<ModelPanel> panels, bool ownBars) =>
        ownBars
            ? WideMargins
            : new(
                panels.Any(panel => Math.Abs(panel.Cut.Y[0]) >= 1e4) ? 112 : 84,
                panels.Any(panel => Math.Abs(panel.Cut.X[0]) >= 1e4) ? 36 : 26,
                54,
                panels.All(panel => panel.Title.Length == 0 && panel.Letter is null) ? 10 : 38
            );

    private static (double PerMetre, double Stretch) Fit(Layer[] layers, DrawingStyle style, double room, double tallest)
    {
        double wide = layers.Max(layer => layer.Limits.HorizontalSpan),
            high = layers.Max(layer => layer.Limits.VerticalSpan);
        double? given = layers[0].Panel.Cut.IsSection ? style.Exaggeration : 1;
        if (style.PrintScale is { } printed)
        {
            double perMetre = PixelsPerMetre(printed);
            return perMetre * wide <= room + 1e-6
                ? (perMetre, given ?? 1)
                : throw new InvalidInputException(
                    SettingName.Of("scale"),
                    $"is too large for the page: {FigureStyle.Rounded(wide)} m need at least "
                        + $"1:{Math.Ceiling(PixelsPerMetre(1) * wide / room)}. "
                        + "Choose that, a larger page or a shorter stretch."
                );
        }

        double natural = high * room / wide;
        double stretch = given
            ?? (
                natural >= LowestSection
                    ? 1
                    : RoundExaggerations.FirstOrDefault(f => f * natural >= ReadableSection, RoundExaggerations[^1])
            );
        return (Math.Min(room / wide, tallest / (high * stretch)), stretch);
    }

    // One plottable for the whole panel: an object for each contour would take most of a second.
    private sealed class Layer : IPlottable
    {
        private readonly CutPainter _painter;

        public Layer(ModelPanel panel, ColourScale scale, DrawingStyle style)
        {
            (Panel, Marks) = (panel, new PanelMarks(panel, scale, style));
            _painter = new CutPainter(panel.Cut, panel.Quantity.Values, scale, style);
            AxisLimits limits = panel.Limits(style, _painter.Shows);
            (double low, double high) = style.ZRange is null ? Marks.Reach() : (limits.Bottom, limits.Top);
            Limits = !panel.Cut.IsSection
                ? limits
                : new(limits.Left, limits.Right, Math.Min(limits.Bottom, low), Math.Max(limits.Top, high));
        }

        public ModelPanel Panel { get; }

        public PanelMarks Marks { get; }

        public AxisLimits Limits { get; }

        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => Limits;

        public void Explain(Figure figure)
        {
            Marks.AddKeys(figure);
            if (!Panel.IsMap && _painter.HasUnseen(node => Limits.Contains(Panel.Cut.X[node], Panel.Cut.Y[node])))
            {
                figure.ExplainUnseen(_painter.Unseen);
            }
        }

        public void Render(RenderPack rp)
        {
            if (rp.Canvas is SKNoDrawCanvas)
            {
                return;
            }

            SKRect frame = rp.DataRect.ToSKRect();
            if (!Panel.IsMap)
            {
                _painter.Paint(rp.Canvas, At);
            }

            Marks.Draw(rp.Canvas, At, frame);
            _painter.LabelContours(rp.Canvas, At);
            if (Panel.Letter is { } letter)
            {
                rp.CanvasState.DisableClipping();
                rp.Canvas.Text(letter, new SKPoint(frame.Left, frame.Top - 12), 15, SKTextAlign.Left, bold: true);
                rp.Canvas.Text(letter + "′", new SKPoint(frame.Right, frame.Top - 12), 15, SKTextAlign.Right, bold: true);
            }
        }

        private SKPoint At(double x, double y) => Axes.GetPixel(new Coordinates(x, y)).ToSKPoint();
    }
}
