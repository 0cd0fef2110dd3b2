using System.Globalization;
using ResInv.Core.Numerics;
using ResInv.Core.Soundings;
using ResInv.Formats.Results;
using ResInv.Formats.Soundings;

namespace ResInv.Reports.Soundings;

/// <summary>The findings, tables and figures of soundings and their Dar Zarrouk parameters.</summary>
internal static class SoundingReport
{
    // More curves than this would swamp the page; they are all in the stations' folders.
    private const int MostCurves = 12;

    /// <summary>A station's folder in a survey's result: its number, and what of its name is safe in a path.</summary>
    public static string FolderOf(Station station, int index) =>
        $"stations/{index + 1:000}-{string.Concat(station.Name.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'))}";

    /// <param name="survey">What to report.</param>
    /// <param name="map">Each quantity on the survey's map, if it has one.</param>
    /// <param name="pictures">Receives the figures by file name; null for none.</param>
    public static List<ReportSection> Sections(
        AquiferSurvey survey,
        Dictionary<string, double[]>? map,
        Dictionary<string, byte[]>? pictures
    )
    {
        List<ReportSection> sections = [];
        if (survey.Kind == StationKind.Sounding && survey.Rows[0].Station.Fit is { } only)
        {
            sections.Add(
                Layers(only) with
                {
                    Figures = Picture("sounding.png", "The curve, and the layers that explain it.", () =>
                        SoundingFigure.Of(only, only.Sounding.Name)
                    ),
                }
            );
        }

        string[] findings = [.. Findings(survey)];
        sections.Add(
            new ReportSection("Dar Zarrouk parameters")
            {
                Findings = findings,
                Paragraphs = [.. findings, .. Assumptions(survey)],
                Tables = [Values(survey)],
                Figures =
                [
                    .. survey.Kind == StationKind.Sounding ? []
                    : map is not null ? Picture("maps.png", "Maps of the parameters.", () => AquiferFigure.Maps(survey, map))
                    : Picture("profiles.png", "The parameters from station to station.", () => AquiferFigure.Profiles(survey)),
                    .. survey.Wells.Count > 1
                        ? Picture("transmissivity.png", "Pumping tests against the aquifer's transverse resistance.", () =>
                            AquiferFigure.Wells(survey)
                        )
                        : [],
                ],
            }
        );

        var fitted = survey
            .Rows.Select(row => row.Station)
            .Index()
            .Where(pair => survey.Kind == StationKind.Soundings && pair.Item.Fit is not null)
            .ToArray();
        if (fitted.Length > 0)
        {
            ReportFigure[] curves =
            [
                .. fitted.SelectMany(pair =>
                    Picture(FolderOf(pair.Item, pair.Index) + "/sounding.png", pair.Item.Name, () =>
                        SoundingFigure.Of(pair.Item.Fit!, pair.Item.Name)
                    )
                ),
            ];
            sections.Add(
                new ReportSection("Soundings")
                {
                    Findings =
                    [
                        $"The {fitted.Length} soundings are fitted with a median misfit of "
                            + $"{Digits(100 * Sample.Median(fitted.Select(pair => pair.Item.Fit!.RelativeRms)), 2)} %.",
                    ],
                    Tables =
                    [
                        new ReportTable(
                            "",
                            ["Station", "Misfit (%)", "Resistivities (Ω·m)", "Thicknesses (m)"],
                            [
                                .. fitted
                                    .Select(pair => pair.Item)
                                    .Select(s =>
                                        (string[])
                                            [
                                                s.Name,
                                                Digits(100 * s.Fit!.RelativeRms, 2),
                                                .. new[] { s.Earth.Resistivities, s.Earth.Thicknesses }.Select(values =>
                                                    s.EndsAboveHalfSpace ? "smooth" : string.Join(", ", values.Select(v => Digits(v)))
                                                ),
                                            ]
                                    ),
                            ]
                        ),
                    ],
                    Figures = curves.Length <= MostCurves ? curves : [],
                }
            );
        }

        return sections;

        ReportFigure[] Picture(string name, string caption, Func<byte[]> draw) =>
            pictures is null ? [] : [new ReportFigure(caption, pictures[name] = draw())];
    }

    /// <summary>A number to a few significant digits. Unlike the figures' own formatter, it loads no drawing library.</summary>
    public static string Digits(double value, int digits = 3) =>
        !double.IsFinite(value)
            ? "–"
            : double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                .ToString("#,0.#########", CultureInfo.InvariantCulture)
                .Replace(',', ' ');

    private static string WithRange(Ranged value, string unit = "") =>
        Digits(value.Value)
        + unit
        + value.Extent switch
        {
            { Low: double.NaN } => "",
            { Low: 0, High: double.PositiveInfinity } => " (unresolved)",
            { Low: 0 } => $" (up to {Digits(value.Extent.High)})",
            { High: double.PositiveInfinity } => $" ({Digits(value.Extent.Low)} or more)",
            _ => $" ({Digits(value.Extent.Low)} to {Digits(value.Extent.High)})",
        };

    private static ReportSection Layers(SoundingResult fit)
    {
        LayeredEarth earth = fit.Earth;
        string model =
            fit.Options.Smooth ? $"A smooth model of {earth.Count} layers fits"
            : earth.Count == 1 ? "Uniform ground fits"
            : $"{earth.Count} layers fit";
        string finding =
            $"{model} the {fit.Sounding.Readings.Count} {(fit.Sounding.IsWenner ? "Wenner" : "Schlumberger")} readings to "
            + $"{Digits(100 * fit.RelativeRms, 2)} % RMS (χ² = {Digits(fit.Chi2, 2)}).";
        return new ReportSection("Layers")
        {
            Findings = [finding],
            Paragraphs =
            [
                finding,
                .. fit.Segments.Count == 0
                    ? []
                    : (string[])
                        [
                            "The MN segments lie off the model's curve by these factors: "
                                + $"{string.Join(", ", fit.Segments.Select(s => $"{Digits(s.Shift)} (MN/2 = {Digits(s.HalfMn)} m)"))}.",
                        ],
                fit.Options.Smooth
                    ? "This is the smoothest model that fits; real boundaries may be sharp."
                    : "Brackets hold the 95 % range of equivalence for this number of layers. "
                        + "A thin conductor is known by its S alone, and a thin resistor by its T.",
            ],
            Tables =
                fit.Extents.Count == 0
                    ? []
                    :
                    [
                        new ReportTable(
                            "Layers, with their ranges of equivalence",
                            ["Layer", "Resistivity (Ω·m)", "Thickness (m)", "Base (m)", "S (S)", "T (Ω·m²)"],
                            [
                                .. Enumerable
                                    .Range(0, earth.Count)
                                    .Select(i =>
                                        (string[])[$"{i + 1}", .. SoundingFiles.Quantities(fit, i).Select(q => WithRange(q.Value))]
                                    ),
                            ]
                        ),
                    ],
        };
    }

    private static ReportTable Values(AquiferSurvey survey) =>
        survey.Rows.Count == 1
            ? new ReportTable(
                "",
                ["Quantity", "Value"],
                [.. AquiferFiles.Known(survey).Select(q => (string[])[q.Caption, WithRange(q.Of(survey.Rows[0]))])]
            )
            : new ReportTable(
                "",
                ["Quantity", "Least", "Median", "Greatest"],
                [
                    .. AquiferFiles
                        .Known(survey)
                        .Select(q =>
                            (string[])
                                [
                                    q.Caption,
                                    .. ((double[])[0, 0.5, 1]).Select(share =>
                                        Digits(Sample.Quantile(survey.Rows.Select(row => q.Of(row).Value).Where(double.IsFinite), share))
                                    ),
                                ]
                        ),
                ]
            );

    private static IEnumerable<string> Findings(AquiferSurvey survey)
    {
        DarZarrouk first = survey.Rows[0];
        double[] days = [.. survey.Rows.Select(row => row.InfiltrationDays.Value).Where(double.IsFinite)];
        string safe = Digits(survey.Settings.SafeDays);
        if (survey.Rows.Count == 1)
        {
            (bool Known, string Text)[] facts =
            [
                (
                    first.Depth > 0,
                    $"Down to {Digits(first.Depth)} m, S is {Digits(first.Conductance)} S and T is "
                        + $"{Digits(first.TransverseResistance)} Ω·m²."
                ),
                (
                    days.Length > 0,
                    $"Infiltration through the overburden takes {WithRange(first.InfiltrationDays, " days")}, "
                        + $"which {(survey.Settings.Protects(first.InfiltrationDays.Value) ? "meets" : "is short of")} the {safe} "
                        + "days taken as safe."
                ),
                (first.WaterColumn.Value >= 0, $"The aquifer holds a water column of {WithRange(first.WaterColumn, " m")}."),
                (first.Transmissivity.Value >= 0, $"Its transmissivity is {WithRange(first.Transmissivity, " m²/day")}."),
            ];
            foreach ((_, string text) in facts.Where(fact => fact.Known))
            {
                yield return text;
            }

            yield break;
        }

        string stations = survey.IsModel ? "columns" : "stations";
        yield return $"Over {survey.Rows.Count} {stations}, the median S is "
            + $"{Digits(Sample.Median(survey.Rows.Select(row => row.Conductance)))} S and the median T "
            + $"{Digits(Sample.Median(survey.Rows.Select(row => row.TransverseResistance)))} Ω·m².";
        if (days.Length > 0)
        {
            yield return $"Infiltration through the overburden takes {safe} days or more at {days.Count(survey.Settings.Protects)} of "
                + $"{days.Length} {stations}.";
        }

        if (survey.Storage is { } storage)
        {
            string unit = survey.Kind == StationKind.Section ? " m³ per metre across the line" : " m³";
            string where =
                survey.Kind == StationKind.Section
                    ? $"Along {Digits(storage.Area)} m"
                    : $"Under {(storage.Area >= 1e5 ? Digits(storage.Area / 1e6) + " km²" : Digits(storage.Area) + " m²")}";
            yield return $"{where}{(survey.IsModel || survey.Settings.Boundary is not null ? "" : " between the outermost stations")}, "
                + $"ΔS gives a storage of {WithRange(storage.Total, unit)}.";
            if (storage.ActiveFraction * storage.Calibration != 1)
            {
                yield return $"With an active fraction of {Digits(storage.ActiveFraction)} and a calibration of "
                    + $"{Digits(storage.Calibration)}, the effective storage is {WithRange(storage.Effective, unit)}.";
            }
        }

        if (survey.Wells.Count > 0)
        {
            yield return $"The pumping tests give {Digits(survey.TransmissivityFactor)} m²/day per Ω·m² of T"
                + (
                    survey.Wells.Count > 1
                        ? $", with a scatter of a factor {Digits(survey.TransmissivityScatter)} among {survey.Wells.Count}."
                        : ", from one test only."
                );
        }
    }

    private static IEnumerable<string> Assumptions(AquiferSurvey survey)
    {
        if (survey.Rows.Any(row => row.InfiltrationDays.Value >= 0))
        {
            yield return $"Infiltration time takes the overburden's S as silt or clay of {Digits(survey.Settings.OverburdenResistivity)} "
                + $"Ω·m, crossed at {Digits(survey.Settings.InfiltrationRate)} m/day (Henriet 1976).";
        }

        if (survey.Rows.Any(row => row.WaterColumn.Value >= 0))
        {
            yield return "The water column is 1.5 ΔS ρw, for fissured rock with an insulating matrix. "
                + "It counts clay and bound water too, so it is an upper bound until it is calibrated."
                + (
                    survey.Storage?.Total.Extent.Low >= 0
                        ? " The total's range puts every station at the same end of its range of equivalence, "
                            + "and leaves out the error of interpolation."
                        : ""
                );
        }
    }
}
