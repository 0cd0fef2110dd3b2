using ResInv.Core;
using ResInv.Core.Numerics;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using static System.FormattableString;

namespace ResInv.Formats.Surveys;

/// <summary>What a survey file holds and how good it is, as text and as JSON.</summary>
internal sealed class SurveyInfo
{
    private readonly double[] _sorted;

    public SurveyInfo(SurveyImport import, QualityOptions options)
    {
        Survey survey = import.Survey;
        (Import, Outline, Quality) = (import, new SurveyOutline(survey), QualityControl.Apply(survey, options, import.HasPositions));
        ApparentResistivities =
        [
            .. survey.Readings.Select(r =>
                import.HasPositions && survey.HalfSpaceFactor(r) * r.Resistance is var rhoa && double.IsFinite(rhoa) ? rhoa : double.NaN
            ),
        ];
        _sorted = Array.FindAll(ApparentResistivities, double.IsFinite);
        Array.Sort(_sorted);
    }

    public SurveyImport Import { get; }

    public SurveyOutline Outline { get; }

    public QualityReport Quality { get; }

    /// <summary>Per reading of the file, in Ω·m with the half-space factor; NaN where there is none.</summary>
    public double[] ApparentResistivities { get; }

    public JsonMap ToJson()
    {
        Survey survey = Import.Survey;
        return new JsonMap
        {
            ["file"] = survey.Source,
            ["format"] = survey.Format,
            ["electrodes"] = Outline.Electrodes,
            ["readings"] = survey.Readings.Count,
            ["usable_readings"] = Quality.Usable,
            ["dimension"] = Outline.Plan.Dimension,
            ["has_positions"] = Import.HasPositions,
            ["length_m"] = Placed(Outline.Length),
            ["width_m"] = Placed(Outline.Width),
            ["spacing_m"] = Placed(Outline.Plan.MedianSpacing),
            ["relief_m"] = Placed(Outline.Relief),
            ["buried_electrodes"] = Outline.Buried,
            ["far_poles"] = Outline.Plan.Far.Length,
            ["readings_with_remote_electrode"] = Outline.WithRemote,
            ["median_resistance_ohm"] = Sample.Median(survey.Readings.Select(r => r.Resistance).Where(double.IsFinite)),
            ["median_rhoa_ohm_m"] = Sample.Median(_sorted),
            ["side_files"] = Import.SideFiles,
            ["notes"] = survey.Notes,
            ["quality"] = QualityFiles.Summary(Quality),
            ["crs"] = survey.Crs,
            ["ip"] = IpInfo.Of(survey)?.ToJson(),
        };

        double? Placed(double metres) => Import.HasPositions ? Math.Round(metres, 6) : null;
    }

    public override string ToString()
    {
        Survey survey = Import.Survey;
        List<string> lines =
        [
            $"file          {survey.Source}",
            $"format        {survey.Format}",
            Invariant($"electrodes    {Outline.Electrodes}")
                + (
                    Import.HasPositions && Outline.Electrodes > 1
                        ? Invariant($", typically {Outline.Plan.MedianSpacing:0.###} m apart")
                        : ""
                ),
            Invariant($"readings      {survey.Readings.Count}, of which {Quality.Usable} usable"),
            $"dimension     {(Import.HasPositions ? Outline.ToString() : "unknown, and so is the relief: the file has no positions")}",
        ];
        if (_sorted.Length > 0)
        {
            lines.Add(
                Invariant($"resistivity   median {Round(Sample.Median(_sorted))} ohm m, ")
                    + Invariant($"from {Round(_sorted[0])} to {Round(_sorted[^1])} (apparent, with half-space factors)")
            );
        }

        if (IpInfo.Of(survey) is { } ip)
        {
            lines.Add($"ip            {ip}");
        }

        IReadOnlyList<string> findings =
            Quality.Usable > 0
                ? Quality.Findings
                : ["No reading has a value: this is a measuring sequence, which 'resinv forward' can simulate."];
        lines.AddRange(findings.Select((finding, i) => (i == 0 ? "quality       " : "              ") + finding));
        if (Quality.SuspectElectrodes.Count > 0)
        {
            lines.Add(
                $"suspect       electrode{(Quality.SuspectElectrodes.Count > 1 ? "s" : "")} "
                    + $"{string.Join(',', Quality.SuspectElectrodes.Select(s => s.Electrode + 1))}; "
                    + $"{SettingName.Of("drop-electrodes")} leaves out all their readings"
            );
        }

        return string.Join(Environment.NewLine, lines);

        static string Round(double value) => Math.Abs(value) is >= 100 and < 1e9 ? Invariant($"{value:0}") : Invariant($"{value:G3}");
    }
}
