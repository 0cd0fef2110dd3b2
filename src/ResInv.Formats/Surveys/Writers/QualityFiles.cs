using ResInv.Core.Numerics;
using ResInv.Core.Quality;
using ResInv.Formats.Output;

namespace ResInv.Formats.Surveys;

/// <summary>Writes what quality control found: <c>rejected.csv</c>, and a summary for JSON.</summary>
internal static class QualityFiles
{
    public const string RejectedName = "rejected.csv";

    /// <summary>The reading table of the readings left out, with each one's line and reason. Without any, it is a header alone.</summary>
    public static void WriteRejected(string path, QualityReport report)
    {
        IReadOnlyList<Rejection> rejected = report.Rejected;
        ReadingTable.Write(
            path,
            report.Source with
            {
                Readings = [.. rejected.Select(rejection => report.Source.Readings[rejection.Index])],
            },
            null,
            [
                new("reason", (csv, row) => csv.Text(Name(rejected[row].Reason))),
                new("value", (csv, row) => csv.Number(rejected[row].Value, "G6")),
                new("line", (csv, row) => csv.Number(Line(rejected[row].Index))),
                new("partner_line", (csv, row) => csv.Number(Line(rejected[row].Partner))),
                .. report.Source.Files.Count == 0
                    ? []
                    : (ExtraColumn[])
                        [
                            new("file", (csv, row) => csv.Text(File(rejected[row].Index))),
                            new("partner_file", (csv, row) => csv.Text(File(rejected[row].Partner))),
                        ],
            ]
        );

        string File(int index) => index < 0 ? "" : report.Source.Files[report.Source.Readings[index].FileIndex];

        double Line(int index) => index >= 0 && report.Source.Readings[index].Line is > 0 and int line ? line : double.NaN;
    }

    public static JsonMap Summary(QualityReport report)
    {
        JsonMap counts = [];
        for (RejectionReason reason = 0; reason <= RejectionReason.Misfit; reason++)
        {
            counts[Name(reason)] = report.Count(reason);
        }

        QualityOptions options = report.Options;
        return new JsonMap
        {
            ["enabled"] = options.Enabled,
            ["readings"] = report.Source.Readings.Count,
            ["kept"] = report.Kept.Readings.Count,
            ["left_out"] = counts,
            ["max_stacking_error"] = options.MaxStackingError,
            ["max_geometric_factor_m"] = options.MaxGeometricFactor,
            ["max_reciprocal_error"] = options.MaxReciprocalError,
            ["max_outlier_factor"] = options.MaxOutlierFactor,
            ["error_floor"] = options.ErrorFloor,
            ["keep_negative"] = options.KeepNegative,
            ["dropped_electrodes"] = options.DroppedElectrodes,
            ["reciprocal_pairs"] = report.Pairs.Count,
            ["median_reciprocal_error"] = report.Pairs.Count == 0 ? null : Sample.Median(report.Pairs.Select(pair => pair.Error)),
            ["error_model"] = report.ErrorModel is { } model
                ? new JsonMap { ["absolute_ohm"] = model.Absolute, ["relative"] = model.Relative }
                : null,
            ["suspect_electrodes"] = report
                .SuspectElectrodes.Select(suspect => new JsonMap
                {
                    ["number"] = suspect.Electrode + 1,
                    ["x"] = report.Source.Electrodes[suspect.Electrode].X,
                    ["y"] = report.Source.Electrodes[suspect.Electrode].Y,
                    ["z"] = report.Source.Electrodes[suspect.Electrode].Z,
                    ["readings"] = suspect.Readings,
                    ["bad"] = suspect.Bad,
                })
                .ToList(),
            ["findings"] = report.Findings,
            ["warnings"] = report.Warnings,
        };
    }

    // Spelt out, because scripts depend on these names.
    private static string Name(RejectionReason reason) =>
        reason switch
        {
            RejectionReason.NoValue => "no_value",
            RejectionReason.ElectrodeUsedTwice => "electrode_used_twice",
            RejectionReason.DroppedElectrode => "dropped_electrode",
            RejectionReason.StackingError => "stacking_error",
            RejectionReason.GeometricFactor => "geometric_factor",
            RejectionReason.RepeatError => "repeat_error",
            RejectionReason.ReciprocalError => "reciprocal_error",
            RejectionReason.NegativeResistivity => "negative_resistivity",
            RejectionReason.Outlier => "outlier",
            RejectionReason.Excluded => "excluded",
            RejectionReason.Misfit => "misfit",
            RejectionReason.MergedRepeat => "merged_repeat",
            _ => "merged_reciprocal",
        };
}
