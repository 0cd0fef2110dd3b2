using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Quality;

/// <summary>Puts a quality report into words.</summary>
internal static class Diagnosis
{
    /// <summary>A sound survey loses a few per cent of its readings, and one over difficult ground a tenth or two.</summary>
    private const double DoubtfulShare = 0.25;

    /// <summary>Some model fits so few readings however wrong they are.</summary>
    private const int FewReadings = 50;

    public static List<string> Findings(QualityReport report)
    {
        List<string> findings =
        [
            Invariant($"{report.Kept.Readings.Count} of {report.Source.Readings.Count} readings are ")
                + Invariant($"kept{(report.Options.Enabled ? "" : "; quality control is off")}."),
        ];
        for (RejectionReason reason = 0; reason <= RejectionReason.Misfit && report.Rejected.Count > 0; reason++)
        {
            if (report.Count(reason) is > 0 and int count)
            {
                findings.Add(
                    Invariant(
                        $"{count} {(reason is RejectionReason.MergedRepeat or RejectionReason.MergedReciprocal ? "merged" : "left out")}: "
                    ) + Invariant($"{Cause(reason, report.Options)}.")
                );
            }
        }

        if (report.UnmatchedExclusions.Count > 0)
        {
            findings.Add(Invariant($"{report.UnmatchedExclusions.Count} of the exclusions name no reading here."));
        }

        if (report.Pairs.Count > 0)
        {
            findings.Add(
                Invariant($"{report.Pairs.Count} reciprocal pairs differ by a median of ")
                    + Invariant($"{100 * Sample.Median(report.Pairs.Select(pair => pair.Error)):0.0#} %.")
            );
        }

        int others = report.Kept.Readings.Count - report.StatedErrors;
        string rest = report.ErrorModel is { } model
            ? Invariant($"{100 * model.Relative:0.0#} ")
                + Invariant($"%{(model.Absolute > 0 ? Invariant($" + {1000 * model.Absolute:G3} milliohm") : "")}, ")
                + Invariant($"fitted to the reciprocals, with {100 * report.Options.ErrorFloor:0.##} % for modelling added ")
                + "in quadrature"
            : Invariant($"{100 * InversionOptions.DefaultError} %, ")
                + Invariant($"assumed{(report.Pairs.Count > 0 ? " because the reciprocals are too few to fit" : "")}");
        if (report.Kept.Readings.Count > 0)
        {
            findings.Add(
                others == 0 ? "Errors: the file's own."
                : report.StatedErrors == 0 ? $"Errors: {rest}."
                : Invariant($"Errors: the file's own for {report.StatedErrors} readings; otherwise {rest}.")
            );
        }

        if (report.RaisedErrors > 0)
        {
            findings.Add(
                Invariant($"{report.RaisedErrors} of the file's errors were raised to {100 * QualityOptions.LeastError} %, ")
                    + "the accuracy of the modelling."
            );
        }

        return findings;
    }

    /// <param name="report">The report.</param>
    /// <param name="unstable">How many readings exceed the usual stacking limit, if that limit was raised.</param>
    /// <param name="hasPositions">Whether the electrodes' positions are known.</param>
    public static List<string> Warnings(QualityReport report, int unstable, bool hasPositions)
    {
        List<string> warnings = [];
        if (unstable > 0)
        {
            warnings.Add(
                Invariant($"{unstable} of {report.Usable} readings have a stacking error above ")
                    + Invariant($"{100 * QualityOptions.DefaultStackingError} %, so the limit was raised to ")
                    + Invariant($"{100 * report.Options.MaxStackingError:0.#} %.")
            );
        }

        int negative = report.Count(RejectionReason.NegativeResistivity),
            merged = report.Count(RejectionReason.MergedRepeat) + report.Count(RejectionReason.MergedReciprocal);
        if (negative > 0.2 * report.Usable && report.Source.Readings.All(r => !(r.Resistance < 0)))
        {
            warnings.Add(
                "Many apparent resistivities are negative, yet no resistance is. "
                    + $"If the file holds magnitudes only, read it with {SettingName.Of("restore-signs")}."
            );
        }
        else if (negative > 0.5 * report.Usable)
        {
            warnings.Add(
                "Most apparent resistivities are negative. Check the order of the electrodes and their positions; "
                    + $"{SettingName.Of("restore-signs")} corrects a reversed polarity."
            );
        }
        else if (report.Rejected.Count - merged > DoubtfulShare * report.Source.Readings.Count && report.Usable > 0)
        {
            warnings.Add(
                Invariant($"{100.0 * (report.Rejected.Count - merged) / report.Source.Readings.Count:0} % of the readings ")
                    + "are left out, so treat the rest with care."
            );
        }

        if (hasPositions && ClosedLoop.Of(report.Source) is { } loop)
        {
            warnings.Add(loop.Warning);
        }

        foreach (SuspectElectrode suspect in report.SuspectElectrodes)
        {
            Electrode e = report.Source.Electrodes[suspect.Electrode];
            string place = !hasPositions
                ? ""
                : Invariant(
                    $" (x = {e.X:0.##}{(e.Y == 0 ? "" : Invariant($", y = {e.Y:0.##}"))}{(e.Depth == 0 ? "" : Invariant($", z = {e.Z:0.##}"))})"
                );
            warnings.Add(
                Invariant($"Electrode {suspect.Electrode + 1}{place} looks faulty: ")
                    + Invariant($"{suspect.Bad} of {suspect.Readings} readings with it are bad or erratic.")
            );
        }

        return warnings;
    }

    /// <summary>
    /// What the share of bad readings says of the rest, since noise that passes the tests is as common as that which fails.
    /// </summary>
    public static Verdict Judge(QualityReport report)
    {
        int bad = 0;
        foreach (Rejection rejection in report.Rejected)
        {
            bad += rejection.Reason
                is RejectionReason.StackingError
                    or RejectionReason.RepeatError
                    or RejectionReason.ReciprocalError
                    or RejectionReason.NegativeResistivity
                    or RejectionReason.Outlier
                    or RejectionReason.Misfit
                ? 1
                : 0;
        }

        int kept = report.Kept.Readings.Count;
        return bad == 0 || bad <= DoubtfulShare * report.Usable
            ? Verdict.Good
            : Verdict.Good.With(
                bad > kept && kept < FewReadings ? Grade.Unusable : Grade.Doubtful,
                Invariant($"{bad} of {report.Usable} readings failed a test of quality, and only {kept} are left; see rejected.csv.")
            );
    }

    /// <summary>A reason in words, with the limit that was in force.</summary>
    public static string Cause(RejectionReason reason, QualityOptions options) =>
        reason switch
        {
            RejectionReason.NoValue => "no value, or no current",
            RejectionReason.ElectrodeUsedTwice => "an electrode is used twice",
            RejectionReason.DroppedElectrode => "a dropped electrode is used",
            RejectionReason.StackingError => Invariant($"stacking error above {100 * options.MaxStackingError:0.##} %"),
            RejectionReason.GeometricFactor => Invariant($"geometric factor above {options.MaxGeometricFactor:0.#} m"),
            RejectionReason.RepeatError => Invariant($"repeats differ by more than {100 * options.MaxReciprocalError:0.##} %"),
            RejectionReason.ReciprocalError => Invariant($"reciprocals differ by more than {100 * options.MaxReciprocalError:0.##} %"),
            RejectionReason.NegativeResistivity => "negative apparent resistivity",
            RejectionReason.Outlier => Invariant(
                $"apparent resistivity differs from its neighbours' by a factor above {options.MaxOutlierFactor:0.##}"
            ),
            RejectionReason.Excluded => "excluded by the user",
            RejectionReason.Misfit => "no sensible earth fits them",
            RejectionReason.MergedRepeat => "a repeat of an earlier reading",
            _ => "the reciprocal of an earlier reading",
        };
}
