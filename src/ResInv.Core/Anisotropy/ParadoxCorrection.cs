using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Anisotropy;

/// <summary>Corrects collinear readings for the paradox of anisotropy, with an azimuthal sounding from the same ground.</summary>
public static class ParadoxCorrection
{
    /// <summary>The start of the note that marks corrected readings.</summary>
    internal const string Mark = "The readings are corrected for anisotropy";

    /// <summary>Multiplies each reading by the factor for its direction and its depth of investigation.</summary>
    /// <exception cref="InvalidInputException">
    /// The survey is already corrected, its direction is unknown, or the sounding does not suit the method.
    /// </exception>
    public static CorrectedSurvey Apply(Survey survey, SquareAnalysis sounding, CorrectionOptions? options = null)
    {
        options ??= new CorrectionOptions();
        options.Check();
        RefuseCorrected(survey, "Correct the original file instead.");
        List<string> warnings = [];
        Func<Spread, double> azimuthOf = Directions(survey, options.Azimuth, warnings);
        CorrectionCurve? curve = options.Method == CorrectionMethod.Layered ? null : CorrectionCurve.For(sounding, options, warnings);
        Spread?[] spreads = Array.ConvertAll(Spread.Of(survey), spread =>
            spread is null ? null : spread with { Azimuth = azimuthOf(spread) }
        );
        if (Array.TrueForAll(spreads, spread => spread is null))
        {
            throw new InvalidInputException(
                "no reading is collinear and on the surface, so none can be corrected. Invert for anisotropy instead.",
                survey.Source
            );
        }

        var layered = new LayeredCorrection(survey, spreads, sounding, options, warnings);
        double[] factors = curve is null
            ? layered.Factors
            : Array.ConvertAll(spreads, spread => spread is null ? 1 : curve.Factor(spread.Azimuth, spread.Depth / curve.DepthPerSide));
        if (Array.FindIndex(factors, factor => factor is not (> 0 and < double.PositiveInfinity)) is >= 0 and int lost)
        {
            throw new InvalidInputException(
                "the fitted ground gives this reading no signal, or the opposite sign, so it has no factor. Use the half-space method.",
                survey.Source,
                survey.Readings[lost].Line
            );
        }

        // Two azimuths alone cannot even give the strike.
        double[] deviations = layered.DeviationsOf(factors, sounding.Rival is not null || (sounding.Fit is null && options.Strike is null));
        bool[] extrapolated = Extrapolated(spreads, sounding, curve, warnings);
        if (spreads.Count(spread => spread is null) is > 0 and int left)
        {
            warnings.Add(
                Invariant(
                    $"{left} readings are not collinear on the surface, or read nothing over a uniform earth. They keep a factor of 1."
                )
            );
        }

        if (!sounding.Paradox)
        {
            warnings.Add(
                sounding.Rival is { } rival
                    ? $"The sounding does not establish a fabric, so the correction may be false: {rival.Description} explains it too."
                    : "The sounding shows no paradox of anisotropy, so the correction may only add its noise."
            );
        }

        return new CorrectedSurvey
        {
            Survey = survey with
            {
                Readings =
                [
                    .. survey.Readings.Select(
                        (r, d) =>
                            r with
                            {
                                Resistance = r.Resistance * factors[d],
                                ReportedResistivity = r.ReportedResistivity * factors[d],
                                CorrectionDeviation = deviations[d],
                            }
                    ),
                ],
                Notes = [.. survey.Notes, Invariant($"{Mark}, by factors from {factors.Min():0.00} to {factors.Max():0.00}.")],
            },
            Original = survey,
            Factors = factors,
            Deviations = deviations,
            Extrapolated = extrapolated,
            Options = options,
            Warnings = warnings,
        };
    }

    internal static bool IsCorrected(Survey survey) => survey.Notes.Any(note => note.Contains(Mark, StringComparison.Ordinal));

    internal static void RefuseCorrected(Survey survey, string remedy)
    {
        if (IsCorrected(survey))
        {
            throw new InvalidInputException($"the readings are already corrected for anisotropy. {remedy}", survey.Source);
        }
    }

    /// <summary>Whether a survey is a line that runs along x, which is how files give a line without a place on the map.</summary>
    internal static bool HasOwnAxes(SurveyPlan plan) => plan.Dimension == 2 && Math.Abs(plan.Line.Sin) < 1e-9;

    private static bool[] Extrapolated(Spread?[] spreads, SquareAnalysis sounding, CorrectionCurve? curve, List<string> warnings)
    {
        IReadOnlyList<SideAnalysis> sides = curve?.Sides ?? sounding.Sides;
        double perSide = curve?.DepthPerSide ?? AzimuthalSounding.DepthPerSide(sounding.Sounding.Array);
        double shallowest = sides[0].Side * perSide,
            deepest = sides[^1].Side * perSide;
        bool[] extrapolated = Array.ConvertAll(spreads, spread => spread?.Depth < 0.99 * shallowest || spread?.Depth > 1.01 * deepest);
        if (extrapolated.Count(beyond => beyond) is > 0 and int count)
        {
            int above = spreads.Count(spread => spread?.Depth < 0.99 * shallowest);
            warnings.Add(
                Invariant($"The correction is extrapolated for {count} of {spreads.Length} readings: ")
                    + Invariant($"the sounding sees from {shallowest:0.0#} to {deepest:0.0#} m deep ({above} lie above that, ")
                    + Invariant($"{count - above} below). ")
                    + $"They {curve?.Beyond ?? "follow the fitted layers"}."
            );
        }

        return extrapolated;
    }

    private static Func<Spread, double> Directions(Survey survey, double? azimuth, List<string> warnings)
    {
        var plan = new SurveyPlan(survey);
        if (azimuth is not { } given)
        {
            return HasOwnAxes(plan)
                ? throw new InvalidInputException(
                    $"the line has no direction on the map. Give its azimuth with {SettingName.Of("azimuth")}, "
                        + "in degrees clockwise from north.",
                    survey.Source
                )
                : spread => spread.Azimuth;
        }

        if (plan.Dimension == 3)
        {
            return spread => spread.Azimuth - 90 + given;
        }

        if (!HasOwnAxes(plan) && Compass.Between(plan.Line.AzimuthDegrees, given) > 5)
        {
            warnings.Add(
                $"By its coordinates the line runs along {Compass.Text(plan.Line.AzimuthDegrees)}. "
                    + $"The given azimuth of {Compass.Text(given)} was used."
            );
        }

        return _ => given;
    }
}
