using ResInv.Core.Inversion;
using ResInv.Formats.Results;
using ScottPlot;

namespace ResInv.Reports.Figures;

/// <summary>Draws any per-cell quantity: as a section in 2D, and as depth slices and vertical sections in 3D.</summary>
/// <example><code>
/// using var figure = new Figure("Line 1");
/// figure.AddModel(new ModelView(model), porosity);
/// figure.Save(folder.PathOf("porosity.png"));
/// </code></example>
internal static class ModelFigure
{
    /// <inheritdoc cref="PanelLayout.WideMargins"/>
    public static PixelPadding WideMargins => PanelLayout.WideMargins;

    /// <summary>Adds the panels of one quantity, with its colour bar.</summary>
    /// <param name="figure">Where to add them.</param>
    /// <param name="view">The model's shapes.</param>
    /// <param name="quantity">One value per cell; NaN is left blank. Its label is the panel's title.</param>
    /// <param name="scale">To share a scale, pass <see cref="ModelView.ScaleFor"/> of all the quantities.</param>
    /// <param name="fade">Whether to mask the ground that the survey sees poorly.</param>
    /// <param name="brief">In 3D, only two depth slices and one section.</param>
    /// <returns>The plots, to draw more on.</returns>
    public static List<Plot> AddModel(
        this Figure figure,
        ModelView view,
        Quantity quantity,
        ColourScale? scale = null,
        bool fade = true,
        bool brief = false
    )
    {
        scale ??= fade ? view.ScaleFor(quantity) : ColourScale.For(quantity);
        scale = figure.Style.Cells ? scale : scale.Banded();
        if (view.IsOneBorehole)
        {
            return [figure.AddBorehole(view, quantity, scale)];
        }

        if (view.Model.Dimension == 2)
        {
            return figure.AddPanels([view.Section(quantity)], scale, masked: fade, ownBars: true);
        }

        ModelPanel[] sections = brief ? [view.Section(quantity, IsLongerInU(view), Middle(view, quantity))] : Sections(view, quantity, 2);
        List<Plot> plots = figure.AddVolume(Slices(view, quantity, brief ? 2 : 5), sections, scale, fade, withMap: !brief);
        figure.AddColourBar(scale);
        return plots;
    }

    /// <summary>
    /// Adds slices and vertical sections of one volume. The sections get letters, and their traces a map or the first slice.
    /// </summary>
    public static List<Plot> AddVolume(
        this Figure figure,
        ModelPanel[] slices,
        ModelPanel[] sections,
        ColourScale scale,
        bool masked = true,
        bool withMap = true
    )
    {
        sections = [.. sections.Select((section, n) => section with { Letter = LetterOf(n), Title = $"Section {section.Title}" })];
        if (withMap)
        {
            ModelPanel any = slices.Concat(sections).First();
            slices =
            [
                any.View.AtDepth(any.Quantity, 0) with
                {
                    Title = "Electrodes and sections",
                    IsMap = true,
                    Traces = sections,
                },
                .. slices,
            ];
        }
        else if (slices.Length > 0)
        {
            slices = [slices[0] with { Traces = sections }, .. slices[1..]];
        }

        List<Plot> plots = [];
        foreach (IGrouping<int, ModelPanel> alike in slices.GroupBy(Across).Concat(sections.GroupBy(Across)))
        {
            int across = Math.Min(alike.Key, alike.First().IsMap ? int.MaxValue : alike.Count());
            plots.AddRange(figure.AddPanels([.. alike], scale, across, masked));
        }

        return plots;

        // The wider a panel is for its height, the fewer stand side by side.
        int Across(ModelPanel panel)
        {
            const int NarrowestPanel = 400;
            AxisLimits limits = panel.Limits(figure.Style, _ => true);
            double shape = limits.HorizontalSpan / limits.VerticalSpan / (panel.Cut.IsSection ? figure.Style.Exaggeration ?? 1 : 1);
            int fitting =
                shape > (panel.Cut.IsSection ? 3 : 6) ? 1
                : shape > 1.5 ? 2
                : 3;
            return figure.Style.PrintScale is null ? Math.Clamp(figure.Width / NarrowestPanel, 1, fitting) : 1;
        }
    }

    /// <summary>At most so many depth slices, at round depths through the ground that is seen.</summary>
    public static ModelPanel[] Slices(ModelView view, Quantity quantity, int most)
    {
        double[] edges = view.Grid.Depth;
        return Array.ConvertAll(view.Spread(2, most, quantity.Values), layer =>
        {
            double unit = Math.Pow(10, Math.Floor(Math.Log10(edges[layer + 1] - edges[layer])));
            return view.AtDepth(quantity, Math.Round((edges[layer] + edges[layer + 1]) / 2 / unit) * unit);
        });
    }

    /// <summary>At most so many vertical sections along each of a volume's axes, the longer first.</summary>
    public static ModelPanel[] Sections(ModelView view, Quantity quantity, int most)
    {
        return [.. Along(IsLongerInU(view)), .. Along(!IsLongerInU(view))];

        IEnumerable<ModelPanel> Along(bool u) =>
            view.Spread(u ? 1 : 0, most, quantity.Values).Select(index => view.Section(quantity, u, index));
    }

    /// <summary>Adds a red line for a result that is not to be trusted as it stands.</summary>
    public static void AddVerdict(this Figure figure, Verdict? verdict, string? subject = null)
    {
        if (verdict is { Grade: not Grade.Good })
        {
            // The rest of a reason is advice for whoever runs the inversion, which a client does not need.
            string reason = verdict.Reasons is [string gravest, ..] ? Html.Wording.Sentence(gravest.Split(". ")[0]) : "";
            figure.AddCaution($"{subject ?? "This result"} is {verdict.Name}. {reason}");
        }
    }

    private static string LetterOf(int n) => $"{(char)('A' + (n % 26))}{(n < 26 ? "" : FigureStyle.Plain((n / 26) + 1))}";

    private static bool IsLongerInU(ModelView view) => view.Grid.U[^1] - view.Grid.U[0] >= view.Grid.V[^1] - view.Grid.V[0];

    private static int Middle(ModelView view, Quantity quantity) => view.Spread(IsLongerInU(view) ? 1 : 0, 1, quantity.Values)[0];
}
