using System.Text;
using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using static ResInv.Reports.Figures.ModelView;

namespace ResInv.Workflows;

/// <summary>Chooses the panels that a <see cref="PlotJob"/> asks for, and has them drawn.</summary>
internal sealed class PlotSheet
{
    private const int PrintDpi = 300;

    /// <summary>Panels are not shrunk below so many pixels to fit a page, which takes a few attempts.</summary>
    private const int LowestPanel = 80,
        MostAttempts = 6;

    private readonly PlotJob _job;
    private readonly Action<string> _warn;
    private readonly Dictionary<ShownResult, ShownQuantity> _shown;
    private readonly ColourScale _scale;
    private readonly DrawingStyle _style;

    /// <param name="job">What to draw, and how.</param>
    /// <param name="results">All that share the colour scale.</param>
    /// <param name="warn">Told what could not be done as asked.</param>
    public PlotSheet(PlotJob job, IReadOnlyList<ShownResult> results, Action<string> warn)
    {
        (_job, _warn, _style) = (job, warn, job.Style.Drawing());
        _shown = results.ToDictionary(result => result, result => result.Find(job.Quantity));
        if (results.FirstOrDefault(result => _shown[result].Quantity.Caption != _shown[results[0]].Quantity.Caption) is { } odd)
        {
            throw new InvalidInputException(
                $"this result shows {_shown[odd].Quantity.Caption}, and the first {_shown[results[0]].Quantity.Caption}, "
                    + "so they cannot share a scale.",
                odd.Path
            );
        }

        _scale = job.Style.ScaleFor([.. results.Select(result => (result, _shown[result]))]);
    }

    public bool WarnsOfVerdicts { get; init; } = true;

    private bool AsksForSlices => (_job.Depths ?? _job.Elevations) is not null;

    /// <summary>The file of one figure, for an extension such as ".pdf".</summary>
    public byte[] Draw(IReadOnlyList<ShownResult> results, string extension)
    {
        Refuse([.. results.Where(result => result.View.Model.Dimension == 2)]);
        Dictionary<ShownResult, ModelPanel[]> panels = results.ToDictionary(
            result => result,
            result => _shown[result].OfReadings ? [] : Panels(result, results)
        );

        // Headings and notes take what they need of a page, and the panels shrink into the rest, unless their scale is fixed.
        for ((double? limit, int attempt) = (null, 1); ; attempt++)
        {
            using Figure figure = Compose(results, panels, limit);
            bool paged = extension == ".pdf";
            int room = figure.Page?.PixelsDown ?? int.MaxValue;
            int excess = figure.Sheets(paged ? room : int.MaxValue).Max(rows => rows.Sum(row => row.Height)) - room;
            double tallest = figure.PanelHeights.DefaultIfEmpty().Max(),
                shrinkable = paged ? tallest : figure.PanelHeights.Sum();
            limit = (Math.Min(limit ?? tallest, tallest) * (1 - (excess / shrinkable))) - 1;
            if (excess <= 0 || !(limit >= LowestPanel) || attempt == MostAttempts || _style.PrintScale is not null)
            {
                Warn(figure, results, excess > 0, extension);
                return paged ? FigureFile.Pdf(figure)
                    : extension == ".svg" ? Encoding.UTF8.GetBytes(FigureFile.Svg(figure))
                    : FigureFile.Png(figure, _job.Style.Dpi ?? PrintDpi);
            }
        }
    }

    /// <summary>A result's title, or its folder's name where titles do not tell the results apart.</summary>
    private static string NameOf(ShownResult result, IReadOnlyList<ShownResult> all) =>
        result.Result.Title.Length > 0 && all.Count(other => other.Result.Title == result.Result.Title) == 1
            ? result.Result.Title
            : Path.TrimEndingDirectorySeparator(result.Path);

    private string Heading(ShownResult result, IReadOnlyList<ShownResult> all) =>
        NameOf(result, all) + (result.MisfitOf(_job.Quantity) is { } misfit ? $": {misfit}" : "");

    private Figure Compose(IReadOnlyList<ShownResult> results, Dictionary<ShownResult, ModelPanel[]> panels, double? panelLimit)
    {
        bool readings = _shown[results[0]].OfReadings,
            masked = _shown[results[0]].Masked;
        string title = _job.Title ?? (results is [ShownResult only] ? only.Result.Title : "");
        int width = Width([.. panels.Values.SelectMany(some => some)]);
        var figure = new Figure(title, width)
        {
            Style = _style,
            Page = _job.Style.Paper(),
            PanelLimit = panelLimit,
        };
        if (readings)
        {
            AddReadings(figure, results);
        }
        else if (_job.Fence)
        {
            ModelPanel[] sections =
            [
                .. results.SelectMany(result =>
                    panels[result]
                        .Select(panel => result.View.Model.Dimension == 2 ? panel with { Letter = NameOf(result, results) } : panel)
                ),
            ];
            FenceDiagram.Add(figure, sections, _scale, masked, _job.View);
            figure.AddColourBar(_scale);
        }
        else
        {
            AddFlat(figure, panels, masked);
        }

        Annotate(figure, results);
        return figure;
    }

    private void Refuse(ShownResult[] lines)
    {
        if (lines.Length > 0 && (AsksForSlices || _job.Paths is not null))
        {
            var setting = SettingName.Of(
                _job.Depths is not null ? "depth"
                : _job.Elevations is not null ? "elevation"
                : "path"
            );
            throw new InvalidInputException(
                $"this is a line, and {setting} cuts a volume. "
                    + $"To show part of it, give {SettingName.Of("x-range")} or {SettingName.Of("z-range")}.",
                lines[0].Path
            );
        }

        if (_job.Fence && (AsksForSlices || (_style.XRange ?? _style.YRange ?? _style.ZRange) is not null || _style.PrintScale is not null))
        {
            throw new InvalidInputException(
                SettingName.Of("fence"),
                "shows whole sections in space, so it takes no slices, ranges or printed scale."
            );
        }

        if (_job.View is { Angle: not (>= 0 and <= 85) })
        {
            throw new InvalidInputException(SettingName.Of("view"), "takes an angle above the horizon from 0 to 85 degrees.");
        }
    }

    private ModelPanel[] Panels(ShownResult result, IReadOnlyList<ShownResult> all)
    {
        (ModelView view, Quantity quantity) = (result.View, _shown[result].Quantity);
        ModelPanel[] panels =
            view.Model.Dimension == 2 ? [view.Section(quantity) with { Title = all.Count > 1 ? Heading(result, all) : "" }]
            : !AsksForSlices && _job.Paths is null
                ? [.. _job.Fence ? [] : ModelFigure.Slices(view, quantity, 5), .. ModelFigure.Sections(view, quantity, _job.Fence ? 3 : 2)]
            :
            [
                .. (_job.Depths ?? []).Select(depth => view.AtDepth(quantity, depth)),
                .. (_job.Elevations ?? []).Select(elevation => view.AtElevation(quantity, elevation)),
                .. (_job.Paths ?? []).Select(path => view.Section(quantity, path)),
            ];
        if (Array.Find(panels, panel => !panel.MeetsModel(_style)) is { } empty)
        {
            ModelGrid grid = view.Grid;
            (double[] xs, double[] ys) =
                view.Model.Dimension == 2 ? (empty.Cut.X, []) : (view.AtDepth(quantity, 0).Cut.X, view.AtDepth(quantity, 0).Cut.Y);
            string plan =
                $"{Metres(xs.Min())} to {Metres(xs.Max())} m "
                + (ys.Length == 0 ? "along the line" : $"in x, {Metres(ys.Min())} to {Metres(ys.Max())} m in y");
            throw new InvalidInputException(
                $"what was asked for lies outside the model{(empty.Title.Length > 0 ? $" ({empty.Title})" : "")}. "
                    + $"That reaches from {plan}, "
                    + $"from {Metres(grid.Ground.Min() - grid.Depth[^1])} to {Metres(grid.Ground.Max())} m in elevation, "
                    + $"and to {Metres(grid.Depth[^1])} m in depth.",
                result.Path
            );
        }

        return panels;
    }

    private int Width(ModelPanel[] panels)
    {
        const int Narrowest = 720;
        if (_job.Style.Paper() is { } page)
        {
            return page.PixelsAcross;
        }

        if (panels.Length > 0 && Array.TrueForAll(panels, panel => panel.View.IsOneBorehole))
        {
            return Narrowest;
        }

        int width =
            _style.PrintScale is null || panels.Length == 0
                ? Figure.UsualWidth
                : Math.Max(Narrowest, PanelLayout.WidthAtScale(panels, _style));
        return width * Page.MillimetresPerPixel <= Page.Greatest
            ? width
            : throw new InvalidInputException(
                SettingName.Of("scale"),
                $"makes the figure wider than {Page.Greatest / 1000} m. Choose a smaller scale."
            );
    }

    private void AddFlat(Figure figure, Dictionary<ShownResult, ModelPanel[]> panels, bool masked)
    {
        ShownResult[] holes = [.. panels.Keys.Where(result => result.View.IsOneBorehole)];
        ShownResult[] lines = [.. panels.Keys.Except(holes).Where(result => result.View.Model.Dimension == 2)];
        foreach (ShownResult hole in holes)
        {
            Quantity quantity = _shown[hole].Quantity;
            figure.AddBorehole(hole.View, quantity, _scale, quantity.Name == "resistivity" ? hole.Result.Inversion : null);
        }

        if (lines.Length > 0)
        {
            figure.AddPanels([.. lines.SelectMany(line => panels[line])], _scale, masked: masked);
        }

        foreach (ShownResult volume in panels.Keys.Except(holes).Except(lines))
        {
            string prefix = panels.Count > 1 ? $"{NameOf(volume, [.. panels.Keys])}: " : "";
            ModelPanel[] sections = Array.FindAll(panels[volume], panel => panel.Cut.IsSection);
            ModelPanel[] slices =
            [
                .. panels[volume].Where(panel => !panel.Cut.IsSection).Select(panel => panel with { Title = prefix + panel.Title }),
            ];
            figure.AddVolume(slices, sections, _scale, masked, withMap: sections.Length > 0);
        }

        if (holes.Length < panels.Count)
        {
            figure.AddColourBar(_scale);
        }
    }

    private void AddReadings(Figure figure, IReadOnlyList<ShownResult> results)
    {
        foreach (ShownResult result in results)
        {
            Mosaic tiles = (result.View.Model.Dimension == 2 ? Pseudosection.Of(result.Result.Inversion!.Survey) : null)
                ?? throw new InvalidInputException("only a line on the surface has a pseudosection.", result.Path);
            Quantity quantity = _shown[result].Quantity;
            ScottPlot.Plot plot = figure.AddPseudosection(
                tiles,
                results.Count > 1 ? quantity with { Label = Heading(result, results) } : quantity,
                _scale
            );
            if (_style.XRange is [double from, double to])
            {
                plot.Axes.SetLimitsX(from, to);
            }
        }
    }

    private void Annotate(Figure figure, IReadOnlyList<ShownResult> results)
    {
        if (_style.PrintScale is { } printed && !_shown[results[0]].OfReadings && !results.All(result => result.View.IsOneBorehole))
        {
            figure.AddNote($"Horizontal scale 1:{FigureStyle.Plain(printed)} when printed at full size.");
        }

        foreach (ShownResult result in results)
        {
            string? name = results.Count > 1 ? NameOf(result, results) : null;
            figure.AddVerdict(result.VerdictOn(_job.Quantity), name);
            bool inHeading = name is not null && !_job.Fence && result.View is { Model.Dimension: 2, IsOneBorehole: false };
            if (!inHeading && result.MisfitOf(_job.Quantity) is { } misfit)
            {
                figure.AddNote($"{(name is null ? "" : name + ": ")}{misfit}.");
            }
        }
    }

    private void Warn(Figure figure, IReadOnlyList<ShownResult> results, bool overfull, string extension)
    {
        foreach (ShownResult result in WarnsOfVerdicts ? results : [])
        {
            if (result.VerdictOn(_job.Quantity) is { Grade: not Grade.Good } verdict)
            {
                _warn($"{result.Path} is {verdict.Name}, and the figure says so.");
            }
        }

        if (overfull)
        {
            _warn(
                $"the figure does not fit the page, which was made taller.{(extension == ".pdf" ? "" : " A PDF can have several pages.")}"
            );
        }

        bool ofGround =
            _job.Fence || (_style.PrintScale ?? _style.Exaggeration) is not null || _style.ZRange is not null || _style.Contours.Count > 0;
        if (_shown[results[0]].OfReadings && ofGround)
        {
            _warn("a pseudosection is not the ground, so it takes no fence, scale, exaggeration, elevations or contours.");
        }

        foreach (string hole in (_job.Site?.Boreholes ?? []).Select(hole => hole.Name).Where(name => !figure.Boreholes.Contains(name)))
        {
            _warn($"borehole '{hole}' is not drawn: it lies too far from what is shown, or this view has no boreholes.");
        }

        if (extension != ".svg" && !EmbeddedFont.Instance.CanDraw(figure.Title))
        {
            _warn("no typeface on this computer has all the letters of the title, so some are missing. An SVG keeps them.");
        }
    }
}
