using ResInv.Core.Anisotropy;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Anisotropy;
using static System.FormattableString;

namespace ResInv.Workflows;

/// <summary>
/// All that an inversion does about anisotropy. With a sounding alone the lines are corrected; with <see cref="Inversion"/>
/// the fabric is sought, and a sounding joins the readings. With neither, every method leaves its argument as it is.
/// </summary>
internal sealed class AnisotropyStep
{
    private readonly List<string> _warnings = [];
    private readonly List<CorrectedSurvey> _corrected = [];

    public SquareAnalysis? Sounding { get; init; }

    /// <summary>The sounding's centre in the survey's coordinates.</summary>
    public (double X, double Y)? SoundingAt { get; init; }

    /// <summary>Its azimuth also turns a survey for an anisotropic inversion.</summary>
    public CorrectionOptions Correction { get; init; } = new();

    public AnisotropyOptions? Inversion { get; init; }

    /// <summary>Told each warning once, as it arises.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Corrects a survey, or joins the sounding to it. Call it on the readings that will be inverted.</summary>
    public Survey Prepare(Survey survey) => Join(Correct(survey));

    /// <summary>
    /// Corrects one line of several, or only checks it for an anisotropic inversion. Its Source must still name its file.
    /// </summary>
    /// <param name="line">The readings.</param>
    /// <param name="azimuth">The line's direction, where that is known from elsewhere than its coordinates.</param>
    public Survey Correct(Survey line, double? azimuth = null)
    {
        if (Inversion is not null)
        {
            ParadoxCorrection.RefuseCorrected(line, "An anisotropic inversion needs the readings as they were measured.");
        }

        return Sounding is null || Inversion is not null ? line : Apply(line, azimuth).Survey;
    }

    /// <summary>The correction itself, with its factors.</summary>
    public CorrectedSurvey Apply(Survey line, double? azimuth = null)
    {
        CorrectedSurvey corrected = ParadoxCorrection.Apply(line, Sounding!, Correction with { Azimuth = azimuth ?? Correction.Azimuth });
        _corrected.Add(corrected);
        Tell([
            .. Sounding!.Sounding.Notes,
            .. Sounding.Sides.Any(side => side.Checks.Any(check => !check.Passes))
                ? ["Some squares of the sounding fail the γ check."]
                : Array.Empty<string>(),
            .. corrected.Warnings,
        ]);
        return corrected;
    }

    /// <summary>For an anisotropic inversion, puts the whole survey on the map and adds the sounding's readings.</summary>
    public Survey Join(Survey survey)
    {
        if (Inversion is null || (Sounding is null && Correction.Azimuth is null))
        {
            return survey;
        }

        List<string> notes = [.. Sounding?.Sounding.Notes ?? []];
        Survey joint = JointSurvey.Of(survey, Sounding?.Sounding, Correction.Azimuth, SoundingAt, notes);
        Tell(notes);
        return joint;
    }

    public InversionOptions Amend(InversionOptions options) => Inversion is null ? options : options with { Anisotropy = Inversion };

    /// <summary>
    /// Adds the factors, the fabric, the settings and the report's sections. Call it while the inversion's device is still open.
    /// </summary>
    public StoredResult Describe(StoredResult result, bool figures)
    {
        if (Sounding is not null)
        {
            result = result with
            {
                Inputs = [.. result.Inputs, .. InputFile.Of(Sounding.Sounding.Source)],
                Sections = [.. result.Sections, SquareReport.Section(Sounding, null, figures)],
            };
        }

        result = _corrected.Count > 0 ? WithCorrection(result, figures) : result;
        result =
            result.Model is not null && FabricProfile.Of(result.Model) is { Count: > 0 } profile ? WithFabric(result, profile) : result;
        return _warnings.Count > 0 ? result with { Warnings = [.. result.Warnings, .. _warnings] } : result;
    }

    private static StoredResult WithFabric(StoredResult result, List<FabricLevel> profile)
    {
        FabricLevel strongest = profile.MaxBy(level => level.N)!;
        string finding = strongest.IsAnisotropic
            ? Invariant($"The ground conducts best along {Compass.Text(strongest.Strike)}. ")
                + Invariant($"Its anisotropy reaches n = {strongest.N:0.00}, at {strongest.Depth:0.0} m depth.")
            : "The inversion finds no anisotropy.";
        List<JsonMap> levels = profile.ConvertAll(level => new JsonMap
        {
            ["depth"] = level.Depth,
            ["longitudinal"] = level.Longitudinal,
            ["transverse"] = level.Transverse,
            ["n"] = level.N,
            ["strike"] = level.Strike,
        });
        return result with
        {
            Summary = new JsonMap().With(result.Summary).With(new JsonMap { ["fabric"] = levels }),
            Sections = [.. result.Sections, new ReportSection("Fabric") { Findings = [finding], Tables = [AnisotropyTables.Of(profile)] }],
        };
    }

    // A factor depends on a reading's electrodes alone, whatever was filtered out or renumbered since.
    private static (Electrode, Electrode, Electrode, Electrode) Places(Survey survey, Reading r)
    {
        return (At(r.A), At(r.B), At(r.M), At(r.N));

        Electrode At(int e) => e < 0 ? new Electrode(double.NaN, 0, 0) : survey.Electrodes[e];
    }

    private StoredResult WithCorrection(StoredResult result, bool figures)
    {
        string label = _corrected[0].Label;
        List<ReportFigure> pictures = [];
        if (result.Inversion is { } inversion && FactorsOf(inversion.Survey) is { } factors)
        {
            double[] originals = [.. inversion.Survey.Readings.Select((reading, d) => reading.Resistance / factors[d])];
            result = result with
            {
                ReadingQuantities =
                [
                    .. result.ReadingQuantities,
                    new(CorrectionFile.Factor, "Correction factor", "", factors, ScaleKind.Ratio),
                    new(CorrectionFile.Original, "Measured resistance", "Ω", originals),
                ],
            };
            if (figures && inversion.Model.Dimension == 2)
            {
                InversionOptions quiet = inversion.Options.WithoutPolarisation() with
                {
                    Progress = null,
                    Announce = null,
                    Checkpoint = null,
                    DepthOfInvestigation = false,
                    Uncertainty = false,
                };
                pictures.Add(
                    new ReportFigure(
                        "The section before and after the correction.",
                        CorrectionSections.Draw(inversion, factors, label, quiet)
                    )
                );
            }
        }

        var settings = new JsonMap
        {
            ["method"] = Correction.Method,
            ["target"] = Correction.Target,
            ["layers"] = Correction.Layers,
            ["azimuth"] = Correction.Azimuth,
            ["strike"] = Correction.Strike,
            ["dip"] = Correction.Dip,
        };
        var section = new ReportSection("Correction for anisotropy")
        {
            Findings = [$"The readings were corrected for the paradox of anisotropy ({label})."],
            Tables =
            [
                new(
                    "Factors on the readings",
                    ["File", "Readings", "Lowest", "Highest", "Extrapolated"],
                    [
                        .. _corrected.Select(line =>
                            (string[])
                                [
                                    Path.GetFileName(line.Survey.Source),
                                    Invariant($"{line.Factors.Count}"),
                                    Invariant($"{line.Factors.Min():0.00}"),
                                    Invariant($"{line.Factors.Max():0.00}"),
                                    Invariant($"{line.Extrapolated.Count(beyond => beyond)}"),
                                ]
                        ),
                    ]
                ),
            ],
            Figures = pictures,
        };
        return result with
        {
            Settings = new JsonMap().With(result.Settings).With(new JsonMap { ["correction"] = settings }),
            Sections = [.. result.Sections, section],
        };
    }

    /// <summary>Null if the electrodes have been moved since they were corrected.</summary>
    private double[]? FactorsOf(Survey survey)
    {
        Dictionary<(Electrode, Electrode, Electrode, Electrode), double> known = [];
        foreach (CorrectedSurvey line in _corrected)
        {
            foreach ((Reading reading, double factor) in line.Survey.Readings.Zip(line.Factors))
            {
                known[Places(line.Survey, reading)] = factor;
            }
        }

        double[] factors = [.. survey.Readings.Select(reading => known.GetValueOrDefault(Places(survey, reading), double.NaN))];
        return factors.Any(double.IsNaN) ? null : factors;
    }

    private void Tell(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Except(_warnings).ToList())
        {
            _warnings.Add(warning);
            Warn?.Invoke(warning);
        }
    }
}
