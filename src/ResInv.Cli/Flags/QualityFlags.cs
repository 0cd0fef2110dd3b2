using System.CommandLine;
using ResInv.Core;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;

namespace ResInv.Cli.Flags;

/// <summary>Which readings to trust: <c>--no-qc</c> and the limits of quality control.</summary>
internal sealed class QualityFlags
{
    private readonly Option<bool> _off = Flag.Of<bool>("--no-qc", "Use every reading that can be modelled: no filter, no merging, no error model.");
    private readonly Option<double?> _stacking = Flag.Of<double?>("--max-stacking-error", "Leave out readings whose stacks spread more. Default: 0.04.", "FRACTION");
    private readonly Option<double?> _factor = Flag.Of<double?>("--max-geometric-factor", "Leave out readings with a larger |K|. Default: 25000 electrode spacings.", "M");
    private readonly Option<double?> _reciprocal = Flag.Of<double?>("--max-reciprocal-error", "Leave out reciprocals and repeats that differ more. Default: 0.1.", "FRACTION");
    private readonly Option<double?> _outlier = Flag.Of<double?>("--max-outlier-factor", "Leave out lone readings that differ more from their neighbours. Default: 4.", "FACTOR");
    private readonly Option<double?> _floor = Flag.Of<double?>("--error-floor", "The modelling error added to errors fitted from reciprocals. Default: 0.02.", "FRACTION");
    private readonly Option<bool> _negative = Flag.Of<bool>("--keep-negative", "Keep negative apparent resistivities on surface lines.");
    private readonly Option<string?> _dropped = Flag.Of<string?>("--drop-electrodes", "Leave out the readings of these electrodes, by number from 1, such as 12,31.", "N,N");

    public QualityFlags(Command command) => Flag.AddAll(command, _off, _stacking, _factor, _reciprocal, _outlier, _floor, _negative, _dropped);

    /// <summary>Prints the diagnosis on standard error, and refuses a survey of which nothing is left.</summary>
    public static QualityReport Describe(QualityReport report, Terminal terminal)
    {
        terminal.Progress(string.Join($"{Environment.NewLine}  ", report.Findings));
        foreach (string warning in report.Warnings)
        {
            terminal.Warn(warning);
        }

        return report.Kept.Readings.Count > 0 ? report : throw new InvalidInputException(
            report.Usable == 0 ? "no reading has a measured value." : "quality control leaves no reading. Loosen the limit that removes them, or give --no-qc.", report.Source.Source);
    }

    public QualityOptions Options(ParseResult parsed)
    {
        var defaults = new QualityOptions();
        if (parsed.GetValue(_off) && (parsed.GetValue(_stacking) ?? parsed.GetValue(_factor) ?? parsed.GetValue(_reciprocal) ?? parsed.GetValue(_outlier) ?? parsed.GetValue(_floor)) is not null)
        {
            throw new InvalidInputException("--no-qc switches the limits of quality control off, so none can be set with it.");
        }

        return new QualityOptions
        {
            Enabled = !parsed.GetValue(_off),
            MaxStackingError = parsed.GetValue(_stacking),
            MaxGeometricFactor = parsed.GetValue(_factor),
            MaxReciprocalError = parsed.GetValue(_reciprocal) ?? defaults.MaxReciprocalError,
            MaxOutlierFactor = parsed.GetValue(_outlier) ?? defaults.MaxOutlierFactor,
            ErrorFloor = parsed.GetValue(_floor) ?? defaults.ErrorFloor,
            KeepNegative = parsed.GetValue(_negative),
            DroppedElectrodes = SurveyFlags.ElectrodeNumbers(parsed, _dropped),
        };
    }

    /// <summary>Checks a survey, and describes the outcome. Invert the report's <see cref="QualityReport.Kept"/>.</summary>
    public QualityReport Apply(ParseResult parsed, Survey survey, Terminal terminal) => Describe(QualityControl.Apply(survey, Options(parsed)), terminal);
}
