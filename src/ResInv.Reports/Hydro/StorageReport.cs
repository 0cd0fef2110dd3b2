using System.Globalization;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Formats.Hydro;
using ResInv.Formats.Results;
using static ResInv.Reports.Hydro.PlainNumber;

namespace ResInv.Reports.Hydro;

/// <summary>Says in words and tables what a storage estimate found. It loads no drawing code.</summary>
internal static class StorageReport
{
    /// <summary>The parts of a report, with those of the pictures of <see cref="StorageFolder.Draw"/> that are given.</summary>
    public static List<ReportSection> Sections(StorageResult result, IReadOnlyDictionary<string, ReportFigure> pictures)
    {
        List<ReportSection> sections =
        [
            new("Stored water")
            {
                Findings = [.. Findings(result)],
                Warnings = result.Warnings,
                Paragraphs =
                [
                    "Porosity from resistivity is total porosity. "
                        + "It includes bound and unconnected water, so the stored water is an upper bound on what can be pumped.",
                ],
                Tables = [Totals(result), Properties(result)],
                Figures = Pictures("porosity.png", "distributions.png"),
            },
            new("Uncertainty of the stored water")
            {
                Paragraphs = [Method(result)],
                Tables = [.. OfEnsemble(result), Sensitivities(result), Parameters(result)],
                Figures = Pictures("uncertainty.png", "tornado.png"),
            },
        ];
        if (result.Comparisons.Count > 0)
        {
            sections.Add(new("Independent estimates") { Tables = [Comparisons(result)], Figures = Pictures("comparison.png") });
        }

        return sections;

        ReportFigure[] Pictures(params string[] names) => [.. names.Where(pictures.ContainsKey).Select(name => pictures[name])];
    }

    public static IEnumerable<string> Findings(StorageResult result)
    {
        UnitStorage total = result.Total;
        Estimate stored = total.StoredWater;
        if (result.Verdict.Grade == Grade.Unusable)
        {
            yield return "No stored water can be given with confidence. "
                + "The result's tables hold what the calculation gave, only to help in finding the fault.";
            yield break;
        }

        yield return $"The ground that the survey sees stores {Of(stored.Best)} {result.VolumeUnit} of water{Range(stored)}: "
            + $"a water column of {Of(total.WaterColumn.Best)} m, at a mean porosity of {Percent(total.Porosity.Best)} %.";
        if (!double.IsNaN(total.DrainableWater.Best))
        {
            yield return $"Gravity can drain {Of(total.DrainableWater.Best)} {result.VolumeUnit}{Range(total.DrainableWater)} of it.";
        }

        if (total.UnseenCells + total.NoSolutionCells > 0)
        {
            yield return $"The totals leave out {Percent(total.UnseenShare)} % of the model's volume as unseen "
                + $"({CellCount(total.UnseenCells)}), and {Percent(total.NoSolutionShare)} % for having no solution "
                + $"({CellCount(total.NoSolutionCells)}).";
        }

        if (result.RangeParts.Count > 0)
        {
            yield return $"The range comes from {string.Join(", ", result.RangeParts.Select(part => $"{part.Source} ({100 * part.Share:0} %)"))}. "
                + $"It would be narrowed most by {result.NextMeasurement}.";
        }

        if (result.Sensitivities is [{ Swing: > 0 } first, ..])
        {
            yield return $"The most sensitive input is {first.Input}: "
                + $"a 15 % change of it moves the stored water by up to {Percent(first.Swing)} %."
                + (result is { Ensemble: null, Drivers: [SpreadDriver driver, ..] } ? $" The range comes most from {driver.Label}." : "");
        }

        static string Range(Estimate estimate) =>
            estimate.P90 > estimate.P10 ? $" (P10 {Of(estimate.P10)}, P50 {Of(estimate.P50)}, P90 {Of(estimate.P90)})" : "";
    }

    /// <summary>A verdict and its reasons, as lines for the console.</summary>
    public static IEnumerable<string> Judgement(Verdict verdict) =>
        verdict.Reasons.Select(reason => $"  {reason}").Prepend($"verdict: {verdict.Name}");

    public static ReportTable Totals(StorageResult result) =>
        new(
            $"Stored water ({result.VolumeUnit})",
            ["Unit", "Porosity (%)", "Best", "P10", "P50", "P90", "Minimum", "Maximum"],
            [
                .. Rows(result)
                    .Select(unit =>
                        unit.StoredWater is var w
                            ? (string[])
                                [unit.Name, Percent(unit.Porosity.Best), Of(w.Best), Of(w.P10), Of(w.P50), Of(w.P90), Of(w.Min), Of(w.Max)]
                            : []
                    ),
            ]
        );

    public static string Name(ObservationKind kind) =>
        kind switch
        {
            ObservationKind.Mrs => "MRS",
            ObservationKind.PumpingTest => "Pumping test",
            _ => kind.ToString(),
        };

    private static IEnumerable<UnitStorage> Rows(StorageResult result) =>
        result.Units.Count == 1 ? [result.Total] : result.Units.Append(result.Total);

    private static ReportTable Properties(StorageResult result) =>
        new(
            "Storage properties"
                + (
                    double.IsNaN(result.Total.SpecificYield + result.Total.ElasticStorativity)
                        ? ". Yield needs a retention in the site file, and storativity a compressibility."
                        : ""
                ),
            [
                "Unit",
                $"Volume ({result.VolumeUnit})",
                "Water content (%)",
                "Water column (m)",
                "Specific yield (%)",
                $"Drainable ({result.VolumeUnit})",
                "Elastic storativity",
                "Unseen (%)",
                "No solution (%)",
            ],
            [
                .. Rows(result)
                    .Select(unit =>
                        (string[])
                            [
                                unit.Name,
                                Of(unit.Volume),
                                Percent(unit.WaterContent.Best),
                                Of(unit.WaterColumn.Best),
                                Percent(unit.SpecificYield),
                                Of(unit.DrainableWater.Best),
                                Of(unit.ElasticStorativity),
                                Percent(unit.UnseenShare),
                                Percent(unit.NoSolutionShare),
                            ]
                    ),
            ]
        );

    private static ReportTable[] OfEnsemble(StorageResult result) =>
        result.Ensemble is not { } ensemble
            ? []
            :
            [
                new(
                    "Where the range comes from",
                    ["Source", "Share of the variance (%)", "P10–P90 from it alone (± %)", "What it is"],
                    [
                        .. result.RangeParts.Select(part =>
                            (string[])[part.Source, $"{100 * part.Share:0}", $"{100 * part.HalfWidth:0.0}", Meaning(part.Source)]
                        ),
                    ]
                ),
                new(
                    "What the earths hold beyond the site's own layers",
                    ["Feature", "Probability (%)"],
                    [.. ensemble.Features.Select(feature => (string[])[feature.Name, $"{100 * feature.Probability:0}"])]
                ),
            ];

    private static string Meaning(string source) =>
        source switch
        {
            "petrophysics" => "The ranges of the site's parameters",
            "geometry" => "Where boundaries and fracture zones lie",
            "resolution" => "Resistivities and gradations that the readings cannot tell apart",
            "noise" => "The errors of the readings",
            _ => "The error of the correction for anisotropy",
        };

    private static string Method(StorageResult result) =>
        result.Ensemble is not { } ensemble
            ? MethodOfImage(result)
            : $"The water is that of {ensemble.Members} earths, drawn from {ensemble.Structures} structures by their evidence. "
                + "They fit the readings to a mean χ² of "
                + $"{ensemble.Chi2:0.00}. Each of the {result.Realisations.Count} realisations pairs one earth with one draw of "
                + "the parameters. "
                + "The minimum and maximum are those of the realisations. No range allows for a wrong law.";

    private static string MethodOfImage(StorageResult result) =>
        (
            result.Realisations.Count == 0
                ? "No Monte Carlo realisations were drawn. "
                : $"Each of the {result.Realisations.Count} Monte Carlo realisations draws the parameters from their ranges. "
        )
        + result.Setup.Uncertainty switch
        {
            InversionUncertainty.Realisations =>
                "The resistivities vary as the inversion's linearised, spatially correlated uncertainty allows. ",
            InversionUncertainty.Deviations => "The resistivities of a unit vary together, each by its own standard deviation; "
                + "true errors partly cancel, so this overstates their part. ",
            _ => "The model carries no inversion uncertainty. ",
        }
        + "The minimum and maximum models put every input at its worst end at once, in every cell. "
        + "No range allows for a wrong law, misplaced units, or the bias of a smooth image.";

    private static ReportTable Sensitivities(StorageResult result) =>
        new(
            "Change of stored water (%) when one input changes. Fractions stop at 1.",
            ["Input", "−30 %", "−15 %", "+15 %", "+30 %"],
            [
                .. result.Sensitivities.Select(input =>
                    (string[])
                        [
                            input.Input,
                            .. input.Steps.Select(step =>
                                (
                                    double.IsNaN(step.StoredWater)
                                        ? "–"
                                        : (100 * step.StoredWater).ToString("+0.0;−0.0;0", CultureInfo.InvariantCulture)
                                ) + (step.CellsLost > 0 ? $" (no solution in {CellCount(step.CellsLost)})" : "")
                            ),
                        ]
                ),
            ]
        );

    private static ReportTable Parameters(StorageResult result) =>
        new(
            "Parameters and their ranges. Where boreholes differ, this is their mean.",
            ["Parameter", .. result.Units.Select(unit => unit.Name)],
            [
                (string[])["law", .. result.Setup.Units.Select(unit => StorageSummary.Spell(unit.Law))],
                .. result
                    .Setup.Units.SelectMany(unit => unit.Parameters)
                    .Select(entry => entry.Parameter)
                    .Distinct()
                    .Order()
                    .Select(parameter =>
                        (string[])
                            [
                                parameter.Key() + (parameter.Limits().Unit is { Length: > 0 } measure ? $" ({measure.Trim()})" : ""),
                                .. result.Setup.Units.Select(unit =>
                                    unit.Fields[(int)parameter]?.Typical is not { } value
                                        ? "–"
                                        : Of(value.Value) + (value.HasRange ? $" ({Of(value.Min)} to {Of(value.Max)})" : "")
                                ),
                            ]
                    ),
            ]
        );

    private static ReportTable Comparisons(StorageResult result) =>
        new(
            "Independent estimates beside the model over the same ground",
            ["Kind", "Name", "Where", "Observed (%)", "Model (%)", "Compared with", "Model / observed", "Porosity (%)"],
            [
                .. result.Comparisons.Select(c =>
                    (string[])
                        [
                            Name(c.Observed.Kind),
                            c.Observed.Name,
                            double.IsFinite(c.Observed.Bottom)
                                ? $"{Of(c.Observed.Top)} to {Of(c.Observed.Bottom)} m"
                                : c.Observed.Unit ?? "all",
                            Percent(c.Observed.Value.Value),
                            Percent(c.Counterpart.Value),
                            c.Counterpart.Name.Replace('_', ' '),
                            Of(c.Ratio),
                            Percent(c.Porosity.Best),
                        ]
                ),
            ]
        );

    private static string CellCount(int count) => count == 1 ? "1 cell" : $"{count} cells";
}
