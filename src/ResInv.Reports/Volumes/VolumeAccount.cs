using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Volumes;
using ResInv.Formats.Lines;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using static System.FormattableString;
using static ResInv.Reports.Figures.FigureStyle;

namespace ResInv.Reports.Volumes;

/// <summary>What a volume's summary and report say of its lines.</summary>
internal sealed class VolumeAccount
{
    /// <summary>Sections that differ by more than this fraction at a crossing draw a warning.</summary>
    public const double Tolerance = 0.3;

    private readonly IReadOnlyList<PlacedLine> _lines;
    private readonly LineLayout _layout;
    private readonly List<Crossing> _crossings;
    private readonly LineSection[] _stacked;
    private readonly LineQuality _quality;
    private readonly InversionResult _result;
    private readonly List<(double Chi2, double Rms)> _fits = [];
    private readonly List<(string File, ReportFigure Figure)> _figures = [];

    /// <param name="lines">The lines, with the readings that were inverted.</param>
    /// <param name="layout">How they lie.</param>
    /// <param name="crossings">With the sections compared.</param>
    /// <param name="stacked">The sections of a stacked volume; none for a joint one.</param>
    /// <param name="quality">What became of the lines' readings.</param>
    /// <param name="result">The volume. Its readings are those of the lines in turn, and then any others.</param>
    /// <param name="figures">Whether to draw.</param>
    public VolumeAccount(
        IReadOnlyList<PlacedLine> lines,
        LineLayout layout,
        List<Crossing> crossings,
        LineSection[] stacked,
        LineQuality quality,
        InversionResult result,
        bool figures
    )
    {
        (_lines, _layout, _crossings, _stacked, _quality, _result) = (lines, layout, crossings, stacked, quality, result);
        var misfit = new DataMisfit(result.Survey, [.. result.GeometricFactors.Select(k => 1 / k)], Norm.LeastSquares);
        double[] residuals = misfit.Residuals([.. result.Predicted]);
        int start = 0;
        foreach (int count in quality.Reports.Select(report => report.Kept.Readings.Count))
        {
            // With every other reading predicted exactly, the overall RMS holds this line's share alone.
            double[] alone =
            [
                .. result.Survey.Readings.Select(
                    (reading, d) => d >= start && d < start + count ? result.Predicted[d] : reading.Resistance
                ),
            ];
            _fits.Add(
                (DataMisfit.Chi2(residuals[start..(start + count)]), misfit.RelativeRms(alone) * Math.Sqrt((double)alone.Length / count))
            );
            start += count;
        }

        List<Crossing> compared = crossings.FindAll(crossing => crossing.Levels.Count > 0);
        if (compared.MaxBy(crossing => crossing.Difference) is { } worst)
        {
            string place = Invariant(
                $"where {lines[worst.First].Name} meets {lines[worst.Second].Name} at ({worst.X:0.##}, {worst.Y:0.##})"
            );
            Agreement.Add(
                compared.Count == 1
                    ? $"The 2D sections differ by {Percent(worst.Difference)} % {place}."
                    : Invariant($"At {compared.Count} crossings the 2D sections differ by a median of ")
                        + Invariant($"{Percent(MedianDifference)} %, and most by {Percent(worst.Difference)} % {place}.")
            );
            if (compared.Count(crossing => crossing.Difference > Tolerance) is > 0 and int poor)
            {
                Disagreement.Add(
                    Invariant($"The 2D sections disagree by more than {100 * Tolerance} % at {poor} of {compared.Count} crossings. ")
                        + "The ground there is 3D or anisotropic, it changed between the lines, or a line is misplaced or reversed."
                        + (stacked.Length > 0 ? " A stack only averages them; the joint method can explain 3D ground." : "")
                );
            }
        }

        if (figures)
        {
            _figures.AddRange(VolumeFigures.Of(lines, crossings, stacked));
        }
    }

    /// <summary>How well the lines agree where they cross, in sentences.</summary>
    public List<string> Agreement { get; } = [];

    /// <summary>Warnings, if they agree poorly.</summary>
    public List<string> Disagreement { get; } = [];

    private double MedianDifference => Sample.Median(_crossings.Select(crossing => crossing.Difference).Where(double.IsFinite));

    /// <summary>Each reading's line, numbered from 1; NaN for those of a sounding.</summary>
    public Quantity LineOfReading() =>
        new(
            "survey_line",
            "Line",
            "",
            [
                .. _quality
                    .Reports.SelectMany((report, l) => report.Kept.Readings.Select(_ => l + 1.0))
                    .Concat(Enumerable.Repeat(double.NaN, _result.Survey.Readings.Count))
                    .Take(_result.Survey.Readings.Count),
            ]
        );

    public JsonMap Summary() =>
        new()
        {
            ["method"] = _stacked.Length > 0 ? VolumeMethod.Stack : VolumeMethod.Joint,
            ["masked_cells"] = Masked(),
            ["electrode_spacing_m"] = _layout.Spacing,
            ["line_spacing_m"] = Math.Round(_layout.WidestGap, 3),
            ["too_far_apart"] = _layout.IsTooWide,
            ["median_crossing_difference"] = MedianDifference,
            ["crossings"] = _crossings.ConvertAll(crossing => new JsonMap
            {
                ["lines"] = (string[])[_lines[crossing.First].Name, _lines[crossing.Second].Name],
                ["x"] = crossing.X,
                ["y"] = crossing.Y,
                ["elevation_difference_m"] = crossing.ElevationDifference,
                ["depth_m"] = crossing.Levels.Count > 0 ? crossing.Levels[^1].Depth : null,
                ["ratio"] = crossing.Ratio,
                ["difference"] = crossing.Difference,
            }),
            ["lines"] = _lines
                .Select(
                    (line, l) =>
                        new JsonMap
                        {
                            ["name"] = line.Name,
                            ["file"] = line.Survey.Source,
                            ["format"] = line.Survey.Format,
                            ["electrodes"] = line.Near.Count,
                            ["length_m"] = line.To - line.From,
                            ["azimuth_deg"] = line.Azimuth,
                            ["readings_used"] = _quality.Reports[l].Kept.Readings.Count,
                            ["chi2"] = _fits[l].Chi2,
                            ["relative_rms"] = _fits[l].Rms,
                            ["lambda"] = (_stacked.Length > 0 ? _stacked[l].Result : _result).Lambda,
                            ["quality"] = QualityFiles.Summary(_quality.Reports[l]),
                        }
                )
                .ToList(),
            ["notes"] = _result.Survey.Notes,
        };

    public ReportSection Section()
    {
        string method =
            _stacked.Length == 0
                ? Invariant($"The {_lines.Count} lines were inverted together in 3D.")
                : Invariant($"The volume is interpolated between {_lines.Count} sections, each inverted alone in 2D. ")
                    + "The misfit is that of the sections, not of the volume.";
        List<string> paragraphs =
        [
            $"The lines lie up to {Rounded(_layout.WidestGap)} m apart, and their electrodes {Rounded(_layout.Spacing)} m.",
        ];
        List<ReportTable> tables =
        [
            new(
                "Lines",
                ["No.", "Line", "Electrodes", "Length (m)", "Azimuth (°)", "Readings", "Used", "χ²", "RMS (%)"],
                [
                    .. _lines.Select(
                        (line, l) =>
                            (string[])
                                [
                                    Plain(l + 1),
                                    line.Name,
                                    Plain(line.Near.Count),
                                    Rounded(line.To - line.From),
                                    Plain(Math.Round(line.Azimuth) % 360),
                                    Plain(_quality.Reports[l].Source.Readings.Count),
                                    Plain(_quality.Reports[l].Kept.Readings.Count),
                                    Rounded(_fits[l].Chi2),
                                    Percent(_fits[l].Rms),
                                ]
                    ),
                ]
            ),
        ];
        if (_stacked.Length > 0)
        {
            paragraphs.Add(
                $"No line sees {Percent((double)Masked() / _result.Model.Cells.Count)} % of the cells of the surrounding box. "
                    + "They are blank in the figures, and are left out of model.csv."
            );
        }

        if (_crossings.Count > 0)
        {
            paragraphs.Add(
                "At each crossing the two lines' own 2D sections are compared, down to the depth that both see. "
                    + "The ratio and the elevation are the first line's against the second's."
            );
            tables.Add(
                new(
                    "Crossings",
                    ["Lines", "x (m)", "y (m)", "Elevation difference (m)", "Down to (m)", "Mean ratio", "RMS difference (%)"],
                    _crossings.ConvertAll(c =>
                        (string[])
                            [
                                Invariant($"{c.First + 1} and {c.Second + 1}"),
                                Plain(Math.Round(c.X, 2)),
                                Plain(Math.Round(c.Y, 2)),
                                Plain(Math.Round(c.ElevationDifference, 2)),
                                Rounded(c.Levels.Count > 0 ? c.Levels[^1].Depth : double.NaN, 2),
                                Rounded(c.Ratio),
                                Percent(c.Difference),
                            ]
                    )
                )
            );
        }
        else
        {
            paragraphs.Add("No two lines cross, so they cannot be checked against each other.");
        }

        return new ReportSection("Lines")
        {
            Findings = [method, .. Agreement],
            Warnings = Disagreement,
            Paragraphs = paragraphs,
            Tables = tables,
            Figures = _figures.ConvertAll(figure => figure.Figure),
        };
    }

    /// <summary>Writes the figures and, for a stack, each line's section.</summary>
    public void AddFiles(OutputFolder folder)
    {
        _figures.ForEach(figure => File.WriteAllBytes(folder.PathOf(figure.File), figure.Figure.Png));
        foreach ((int index, LineSection section) in _stacked.Index())
        {
            ModelCsvWriter.Write(folder.PathOf(Invariant($"sections/line-{index + 1:00}.csv")), section.Result.Model, []);
        }
    }

    private static string Percent(double fraction) => Rounded(100 * fraction, 2);

    private int Masked() => _result.Model.Cells.Count(cell => double.IsNaN(cell.Resistivity));
}
