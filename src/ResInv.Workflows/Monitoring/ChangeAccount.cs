using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Monitoring;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Monitoring;
using static ResInv.Reports.Hydro.PlainNumber;

namespace ResInv.Workflows;

/// <summary>What the summary and report of a later date say: its change in resistivity, and in stored water.</summary>
internal static class ChangeAccount
{
    public const string WaterTable = "water_change.csv",
        MeasuredRatio = "measured_ratio";

    public const string Assumption =
        "The change in water takes all change in resistivity as one of saturation: "
        + "the pores and the water's salinity stay as they were, and so does the temperature unless it is given.";

    private const string OfImage =
        "The image of the change was converted as it is. It has no range, and its blurring usually overstates the change.";

    private const string OfEnsemble =
        "The change is the mean of an ensemble of fronts, moving water tables and shapeless changes that fit the ratios of the readings. "
        + "The range also holds the doubt of the baseline and of the site's parameters.";

    public static StoredResult Describe(ResistivityChange change, StoredResult about, bool figures)
    {
        ResistivityModel model = change.Inversion.Model;
        double[] visibility = model.Visibility();
        int[] seen = [.. Enumerable.Range(0, visibility.Length).Where(c => visibility[c] >= Math.Min(0.5, visibility.Max()))];
        double mean = Math.Exp(seen.Sum(c => model.Cells[c].Size * Math.Log(change.Ratios[c])) / seen.Sum(c => model.Cells[c].Size));
        (double least, double greatest) = (seen.Min(c => change.Ratios[c]), seen.Max(c => change.Ratios[c]));
        string finding = Array.TrueForAll(change.Ratios, ratio => ratio == 1)
            ? "The readings differ from the baseline's by no more than their errors, so no change is shown."
            : $"Resistivity differs from the baseline's by {Signed(100 * (mean - 1))} % on average, "
                + $"and by {Signed(100 * (least - 1))} % to {Signed(100 * (greatest - 1))} % from cell to cell.";

        var ratio = new Quantity(ChangeFigure.RatioColumn, "Resistivity over the baseline's", "", change.Ratios, ScaleKind.Ratio);
        StoredResult stored = about with
        {
            Inversion = change.Inversion,
            CellQuantities = [ratio],
            ReadingQuantities =
            [
                new(MeasuredRatio, "Measured over the baseline's", "", [.. change.Matches.Select(match => match.Ratio)], ScaleKind.Ratio),
                new("measured_resistance_ohm", "Measured resistance", "Ω", [.. change.Matches.Select(match => match.After.Resistance)]),
            ],
            Summary = new JsonMap
            {
                ["mean_ratio"] = mean,
                ["least_ratio"] = least,
                ["greatest_ratio"] = greatest,
            }.With(about.Summary),
        };
        var section = new ReportSection("Change since the baseline")
        {
            Findings = [finding],
            Paragraphs =
            [
                finding,
                $"Only the {change.Matches.Count} readings that both dates kept can tell a change. "
                    + "What was fitted is the baseline model's own response to them, times the measured ratios. "
                    + "Errors that both dates share cancel.",
            ],
        };
        return With(stored, section, figures ? ChangeFigure.Of(model, ratio, stored) : null);
    }

    /// <returns>The result, and the columns of <see cref="WaterTable"/>.</returns>
    public static (StoredResult Result, Quantity[] Columns) Describe(
        WaterChange change,
        ResistivityModel model,
        StoredResult about,
        bool figures
    )
    {
        string unit = model.Dimension == 2 ? "m³/m" : "m³";
        double before = change.Before;
        Estimate range = change.Range;
        string finding =
            $"The stored water differs from the baseline's by {Signed(change.Total)} {unit}, a depth of {Millimetres(change.Total)} mm"
            + (double.IsNaN(range.P10) ? "." : $" (P10 {Millimetres(range.P10)}, P90 {Millimetres(range.P90)}).");
        var water = new Quantity("water_content_change", "Change in water content", "", change.WaterContent, ScaleKind.Diverging);
        Quantity[] columns =
        [
            new(
                "water_content",
                "Water content",
                "",
                [.. change.WaterContent.Select((gained, c) => change.Baseline[c].WaterContent.Best + gained)]
            ),
            water,
        ];

        // A smooth image always leaks a little of a change into saturated ground.
        bool overfull = change.Total > 0.005 * before && change.Excess > 0.5 * change.Gain;
        var section = new ReportSection("Change in stored water")
        {
            Findings = [finding],
            Warnings = overfull
                ?
                [
                    "Resistivity fell in ground whose pores were full. "
                        + $"The change includes {Of(change.Excess)} {unit} of water for which they have no room. "
                        + "The ground may be warmer, the water saltier, or the baseline drier than the site says.",
                ]
                : [],
            Paragraphs = [Assumption, double.IsNaN(range.P10) ? OfImage : OfEnsemble],
            Tables =
            [
                new(
                    $"Water ({unit})",
                    ["Baseline", "Gained", "Lost", "Net change", "Gained beyond full pores"],
                    [
                        [Of(before), Of(change.Gain), Of(change.Gain - change.Total), Signed(change.Total), Of(change.Excess)],
                    ]
                ),
            ],
        };
        StoredResult stored = about with
        {
            Verdict = change.Verdict,
            Summary = new JsonMap
            {
                ["stored_water"] = before + change.Total,
                ["stored_water_change"] = change.Total,
                ["stored_water_change_p10"] = range.P10,
                ["stored_water_change_p50"] = range.P50,
                ["stored_water_change_p90"] = range.P90,
                ["water_gained"] = change.Gain,
                ["water_lost"] = change.Gain - change.Total,
                ["water_beyond_full_pores"] = change.Excess,
                ["water_column_change"] = change.Total / change.Footprint,
                ["water_column_change_p10"] = range.P10 / change.Footprint,
                ["water_column_change_p90"] = range.P90 / change.Footprint,
                ["volume_unit"] = model.Dimension == 2 ? "m3/m" : "m3",
            },
        };
        return (With(stored, section, figures ? ChangeFigure.Of(model, water, stored) : null), columns);

        string Millimetres(double volume) => Signed(1000 * volume / change.Footprint);
    }

    /// <summary>A change to three digits, with its sign.</summary>
    public static string Signed(double value) =>
        (
            value > 0 ? "+"
            : value < 0 ? "−"
            : ""
        ) + Of(Math.Abs(value));

    /// <summary>Adds the picture of a result that one of these methods described to its folder.</summary>
    public static void AddPicture(OutputFolder folder, StoredResult described)
    {
        foreach (ReportFigure picture in described.Sections[^1].Figures)
        {
            File.WriteAllBytes(folder.PathOf(ChangeFigure.FileName), picture.Png);
        }
    }

    private static StoredResult With(StoredResult stored, ReportSection section, ReportFigure? picture) =>
        stored with
        {
            Sections = [.. stored.Sections, picture is null ? section : section with { Figures = [picture] }],
        };
}
