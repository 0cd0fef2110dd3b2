using System.Globalization;
using System.Text.RegularExpressions;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ResInv.Reports.Monitoring;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ResInv.Reports.Projects;

/// <summary>One of a site's results, with the summaries of its folder and of its storage. Either may be empty.</summary>
internal record SiteResult(string Name, string Directory, JsonMap Result, JsonMap Water)
{
    /// <summary>The name within its monitoring series.</summary>
    public string Leaf => Name[(Name.IndexOf('/', StringComparison.Ordinal) + 1)..];

    public string VolumeUnit => Water.Text("volume_unit").Replace("m3", "m³", StringComparison.Ordinal);
}

/// <summary>Draws a site's results side by side, on shared colour scales.</summary>
internal static partial class SiteFigures
{
    private const int MostSections = 12,
        MostVolumes = 4,
        MostDates = 6,
        PanelsPerFigure = 4;

    public static List<ReportFigure> Models(List<SiteResult> rows)
    {
        List<SiteResult> volumes = rows.FindAll(row => row.Result.Number("dimension") == 3),
            sections = rows.FindAll(row => row.Result.Number("dimension") != 3);
        return [.. Panels(sections, MostSections, Resistivity, "Resistivity"), .. Panels(volumes, MostVolumes, Resistivity, "Resistivity")];

        static Quantity Resistivity(StoredResult result) =>
            new("resistivity", "Resistivity", "Ω·m", [.. result.Model!.Cells.Select(cell => cell.Resistivity)], ScaleKind.Log);
    }

    public static List<ReportFigure> Changes(string baseline, List<SiteResult> dates)
    {
        string[] names = [baseline, .. dates.Select(row => row.Leaf)];
        double[] times = Times(names);
        using var figure = new Figure();
        figure.AddRow(300, Series("Mean change in resistivity", "Change (%)", 0, row => 100 * (row.Result.Number("mean_ratio") - 1)));
        if (dates[0].Water.Count > 0)
        {
            figure.AddRow(
                300,
                Series("Change in stored water", $"Change ({dates[0].VolumeUnit})", 1, row => row.Water.Number("stored_water_change"))
            );
        }

        return
        [
            figure.ToReport("The change since the baseline, over the ground that the baseline sees."),
            .. Panels(
                dates,
                MostDates,
                result => result.CellQuantities.First(quantity => quantity.Name == ChangeFigure.RatioColumn),
                "Resistivity over the baseline's"
            ),
        ];

        Plot Series(string title, string label, int colour, Func<SiteResult, double> value)
        {
            Plot plot = FigureStyle.NewPlot(title, "", label);
            double[] values = [0, .. dates.Select(value)],
                order = [.. times];
            Array.Sort(order, values);
            plot.Add.HorizontalLine(0, 1, FigureStyle.Muted);
            plot.Add.Scatter(order, values, FigureStyle.Series(colour)).MarkerSize = names.Length > 60 ? 3 : 8;

            // Labels keep an eighth of the axis apart.
            var ticks = new NumericManual();
            double last = double.NegativeInfinity;
            foreach (
                (double time, string name) in times
                    .Zip(names)
                    .OrderBy(tick => tick.First)
                    .Where(tick => tick.First - last >= (order[^1] - order[0]) / 8)
            )
            {
                ticks.AddMajor(last = time, name);
            }

            plot.Axes.Bottom.TickGenerator = ticks;
            plot.Axes.Margins(0.06, 0.15);
            plot.Layout.Fixed(ModelFigure.WideMargins);
            return plot;
        }
    }

    /// <summary>Days, if every name holds a date of its own, and otherwise the order of the files.</summary>
    internal static double[] Times(string[] names)
    {
        double[] days = Array.ConvertAll(names, name =>
            DatePart().Match(name) is { Success: true } match
            && DateOnly.TryParseExact(
                string.Concat(match.Groups.Values.Skip(1)),
                "yyyyMMdd",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out DateOnly date
            )
                ? date.DayNumber
                : double.NaN
        );
        return days.All(double.IsFinite) && days.Distinct().Count() == days.Length ? days : [.. names.Select((_, n) => (double)n)];
    }

    /// <summary>One quantity of up to so many results, spread evenly through them, in figures that fit a page.</summary>
    private static List<ReportFigure> Panels(List<SiteResult> rows, int most, Func<StoredResult, Quantity> pick, string what)
    {
        List<SiteResult> shown =
            rows.Count <= most ? rows : [.. Enumerable.Range(0, most).Select(n => rows[n * (rows.Count - 1) / (most - 1)])];
        (string Name, ModelView View, Quantity Quantity)[] panels =
        [
            .. shown.Select(row =>
                ResultFolder.Read(row.Directory) is var result
                    ? (row.Name, new ModelView(result.Model!, result.Electrodes), pick(result))
                    : default
            ),
        ];
        if (panels.Length == 0)
        {
            return [];
        }

        var scale = ColourScale.For(
            panels[0].Quantity.Scale,
            panels[0].Quantity.Caption,
            panels.SelectMany(panel => panel.Quantity.Values.Where((_, c) => panel.View.Visibility[c] >= 0.5))
        );
        string caption =
            $"{what}{(panels.Length > 1 ? ", on one colour scale" : "")}{(shown.Count < rows.Count ? $": {shown.Count} of the {rows.Count} results" : "")}.";
        bool volumes = panels[0].View.Model.Dimension == 3;
        return
        [
            .. panels
                .Chunk(volumes ? 1 : PanelsPerFigure)
                .Select(page =>
                {
                    using var figure = new Figure(volumes ? page[0].Name : "");
                    Array.ForEach(page, panel =>
                        figure.AddModel(
                            panel.View,
                            volumes ? panel.Quantity : panel.Quantity with { Label = panel.Name },
                            scale,
                            brief: panels.Length > 2
                        )
                    );
                    return figure.ToReport(caption);
                }),
        ];
    }

    [GeneratedRegex("((?:19|20)[0-9]{2})[-_.]?([01][0-9])[-_.]?([0-3][0-9])")]
    private static partial Regex DatePart();
}
