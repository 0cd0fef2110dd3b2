using static System.FormattableString;

namespace ResInv.Core.Anisotropy;

/// <summary>Settings for the analysis of an azimuthal sounding.</summary>
public sealed record SquareOptions
{
    /// <summary>The groundwater's specific conductance in µS/cm. Secondary porosity is inversely proportional to it.</summary>
    public double Conductance { get; init; } = 250;

    /// <summary>The readings' relative error, as a fraction. A pattern that misfits by twice this is not uniform.</summary>
    public double Error { get; init; } = 0.03;

    /// <summary>
    /// The azimuths of the averaged coefficient. By default, the measured one nearest to each side's strike, and its normal.
    /// </summary>
    public (double Along, double Across)? Axes { get; init; }

    /// <summary>The mapped strike in degrees, to compare the readings with.</summary>
    public double? MappedStrike { get; init; }

    internal void Check()
    {
        string? cause =
            Conductance is not (> 0 and < double.PositiveInfinity)
                ? Invariant($"the conductance is a positive number of µS/cm, not {Conductance}.")
            : Error is not (> 0 and < 1) ? Invariant($"the error is a fraction between 0 and 1 (0.03 for 3 %), not {Error}.")
            : Axes is { } axes && !(Compass.Between(axes.Along, axes.Across) >= 30) ? "the two axes must be at least 30° apart."
            : !double.IsFinite(MappedStrike ?? 0) ? "the strike is a number of degrees."
            : null;
        if (cause is not null)
        {
            throw new InvalidInputException(cause);
        }
    }
}

/// <summary>What an azimuthal sounding says about the ground's fabric.</summary>
public sealed class SquareAnalysis
{
    /// <summary>A strike within this many degrees of the mapped one agrees with it.</summary>
    private const double Agreement = 22.5;

    // Found when first asked for, since the search for a rival takes about a second.
    private readonly Lazy<(bool Paradox, string Verdict, IsotropicRival? Rival)> _judgement;

    private SquareAnalysis(AzimuthalSounding sounding, SquareOptions options)
    {
        (Sounding, Options) = (sounding, options);
        List<string> warnings = [];
        Sides = AzimuthalPattern.Of(sounding, warnings).ConvertAll(pattern => Analyse(pattern, warnings));
        if (Sides.All(side => side.Readings.Azimuths.Length < 2))
        {
            throw new InvalidInputException(
                "every side length was read along one azimuth only, which says nothing of anisotropy.",
                sounding.Source
            );
        }

        warnings.AddRange(PatternDiagnosis.LateralChange(Sides) is { } irregular ? [irregular] : []);
        Fit = FitTogether();
        _judgement = new(Judge);
        HalfSpaceFit[] sure = [.. Sides.Select(side => side.Fit).OfType<HalfSpaceFit>().Where(fit => fit.IsSignificant)];
        if (
            sure.Any(a =>
                sure.Any(b =>
                    Compass.Between(a.Strike, b.Strike) > Math.Max(15, a.StrikeInterval.High - a.Strike + b.StrikeInterval.High - b.Strike)
                )
            )
        )
        {
            warnings.Add(
                "The strike changes with the array's size by more than its uncertainty: "
                    + "the fabric turns with depth, or the ground changes sideways."
            );
        }

        Warnings = warnings;
    }

    /// <summary>The readings.</summary>
    public AzimuthalSounding Sounding { get; }

    /// <summary>The settings used.</summary>
    public SquareOptions Options { get; }

    /// <summary>The analysis of each side length, from the shortest.</summary>
    public IReadOnlyList<SideAnalysis> Sides { get; }

    /// <summary>
    /// One fabric for all side lengths, each scaled to their common mean resistivity; null with fewer than three azimuths.
    /// </summary>
    public HalfSpaceFit? Fit { get; }

    /// <summary>Whether lines here read highest along the direction that conducts best: the paradox of anisotropy.</summary>
    /// <remarks>It is false if a channel or a contact in isotropic ground explains the readings as well as a fabric does.</remarks>
    public bool Paradox => _judgement.Value.Paradox;

    /// <summary>The conclusion, in plain words.</summary>
    public string Verdict => _judgement.Value.Verdict;

    /// <summary>What limits trust in the result, in plain words.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The isotropic ground that explains what looks like a fabric; null if there is none, or no such pattern.</summary>
    internal IsotropicRival? Rival => _judgement.Value.Rival;

    internal bool IsSquare => Sounding.Array == AzimuthalArray.Square;

    /// <summary>Analyses a square or Wenner sounding.</summary>
    /// <exception cref="InvalidInputException">The sounding or a setting cannot be used.</exception>
    public static SquareAnalysis Run(AzimuthalSounding sounding, SquareOptions? options = null)
    {
        options ??= new SquareOptions();
        options.Check();
        return new SquareAnalysis(sounding, options);
    }

    /// <summary>The coefficient of two readings; NaN unless both are positive.</summary>
    internal double Coefficient(double high, double low) => high > 0 && low > 0 ? Math.Pow(high / low, IsSquare ? 0.5 : 1) : double.NaN;

    /// <summary>The fitted strike or, without a fit, the measured azimuth that seems to conduct best.</summary>
    internal double StrikeOf(SideAnalysis side) =>
        side.Fit?.Strike ?? side.Readings.Azimuths[Array.IndexOf(side.Readings.Values, IsSquare ? side.Minimum : side.Maximum)];

    /// <summary>n without a fit: Habberjam's of the first crossed set, or the ratio of collinear readings.</summary>
    internal double NOf(SideAnalysis side) =>
        !IsSquare ? side.Coefficient
        : side.CrossedSquares.Count > 0 ? side.CrossedSquares[0].N
        : double.NaN;

    private SideAnalysis Analyse(AzimuthalPattern pattern, List<string> warnings)
    {
        HalfSpaceFit? fit = HalfSpaceFit.Of(Sounding.Array, pattern.Azimuths, pattern.Values);
        (PatternKind kind, string? finding) = PatternDiagnosis.Of(Sounding.Array, pattern, fit, Options.Error);
        double averaged = double.NaN;
        if (fit is not null)
        {
            double nearest = pattern.NearestAzimuth(fit.Strike);
            (double along, double across) = Options.Axes ?? (nearest, nearest + 90);
            (double a, double b) = (pattern.ThreePointMean(along), pattern.ThreePointMean(across));
            averaged = Coefficient(Math.Max(a, b), Math.Min(a, b));
        }

        var side = new SideAnalysis(pattern)
        {
            Depth = AzimuthalSounding.DepthPerSide(Sounding.Array) * pattern.Side,
            Coefficient = pattern.Values.Length < 2 ? double.NaN : Coefficient(pattern.Values.Max(), pattern.Values.Min()),
            AveragedCoefficient = averaged,
            CrossedSquares = IsSquare ? CrossedSquare.Of(pattern, Options.Conductance) : [],
            Fit = fit,
            Pattern = kind,
            Checks = [.. Sounding.Checks.Where(check => Math.Abs(Math.Log(check.Side / pattern.Side)) <= AzimuthalPattern.SameSide)],
        };

        string at = Invariant($"At {pattern.Side:0.###} m");
        string[] failed =
        [
            .. side
                .Checks.Where(check => !check.Passes)
                .Select(check => Invariant($"{Compass.Text(check.Azimuth)} ({check.Mismatch * 100:0} %)")),
        ];
        warnings.AddRange(
            (
                (string?[])
                    [
                        failed.Length > 0
                            ? $"{at} γ is not α − β within 5 % at {string.Join(", ", failed)}. Those readings were kept; "
                                + "repeat or remove them."
                            : null,
                        finding,
                        side.Minimum <= 0
                            ? $"{at} a reading is not positive, so there is no coefficient. "
                                + (IsSquare ? "Strong anisotropy gives such readings, and the fit uses them." : "Check its sign.")
                            : null,
                        side.CrossedSquares.Any(set => double.IsNaN(set.N))
                            ? $"{at} a crossed set fits no half-space, so it has no N."
                            : null,
                        side.CrossedSquares.Any(set => set.Porosity > 1)
                            ? $"{at} the secondary porosity exceeds 1: its relation does not hold here, or the conductance is too low."
                            : null,
                    ]
            ).OfType<string>()
        );
        return side;
    }

    private HalfSpaceFit? FitTogether()
    {
        SideAnalysis[] fitted = [.. Sides.Where(side => side.Fit is not null)];
        if (fitted.Length == 0)
        {
            return null;
        }

        double mean = Math.Exp(fitted.Average(side => Math.Log(Level(side))));
        return HalfSpaceFit.Of(
            Sounding.Array,
            [.. fitted.SelectMany(side => side.Readings.Azimuths)],
            [.. fitted.SelectMany(side => side.Readings.Values.Select(value => value * mean / Level(side)))]
        );

        // The mean over all azimuths, had they been read evenly
        double Level(SideAnalysis side) => Enumerable.Range(0, 36).Average(turn => side.Fit!.Response(Sounding.Array, 5 * turn));
    }

    private (bool Paradox, string Verdict, IsotropicRival? Rival) Judge()
    {
        (bool paradox, string verdict) = JudgePattern();
        if (!paradox)
        {
            return (false, verdict, null);
        }

        if (Sides.All(side => side.Pattern == PatternKind.Untested))
        {
            return (true, $"{verdict} So few azimuths cannot rule out a channel or a contact; a square sounding can.", null);
        }

        var readings = SurfaceReadings.Of(Sounding.ToSurvey(), Options.Error);
        return IsotropicRival.Find(readings, LayerFit.Search(readings, null)) switch
        {
            null => (true, verdict, null),
            { Stands: true } rival => (false, $"No fabric is established. {rival.Finding} {rival.Remedy}", rival),
            var rival => (true, $"{verdict} But the ground is too uneven to be sure. {rival.Finding} {rival.Remedy}", null),
        };
    }

    private (bool Paradox, string Verdict) JudgePattern()
    {
        // Where the fit cannot be tested, as with two lines, the contrast must exceed three times the error of a ratio.
        double noise = 1 + (3 * Math.Sqrt(2) * Options.Error);
        SideAnalysis? strongest = Sides
            .Where(side =>
                side.Pattern == PatternKind.Untested
                    ? side.Maximum > noise * side.Minimum && side.Readings.Values.Length > 1
                    : side.Fit!.IsSignificant && side.Fit.N > 1 + Options.Error
            )
            .MaxBy(Contrast);
        if (strongest is null)
        {
            return (
                false,
                "No anisotropy stands out from the scatter, so the paradox of anisotropy is not seen."
                    + (Fit is null ? " Two azimuths miss a fabric that strikes midway between them." : "")
            );
        }

        double strike = StrikeOf(strongest),
            off = Options.MappedStrike is { } mapped ? Compass.Between(strike, mapped) : double.NaN;
        string size = Invariant($"at {strongest.Side:0.###} m"),
            against = double.IsNaN(off) ? "" : Invariant($"{off:0}° from the mapped strike of {Compass.Text(Options.MappedStrike!.Value)}");
        if (!IsSquare && off > 45)
        {
            return (
                false,
                $"The paradox of anisotropy is not seen: lines read highest along {Compass.Text(strike)} ({size}), {against}. "
                    + "Another fabric, or a sideways change, rules the readings."
            );
        }

        string verdict =
            strongest.Fit is null && IsSquare
                ? $"The paradox of anisotropy is present: of the two azimuths, {Compass.Text(strike)} conducts better ({size}), "
                    + "so a line along it reads higher."
                : "The paradox of anisotropy is present: "
                    + Invariant($"the ground conducts best along {Compass.Text(strike)}, ")
                    + Invariant($"yet a line reads {Contrast(strongest):0.00} times as much along that as ")
                    + Invariant($"{(strongest.Fit is null ? "along the other azimuth" : "across it")} ({size}).");
        return (
            true,
            verdict
                + (double.IsNaN(off) ? "" : $" That is {against}{(off > Agreement ? ", so another fabric may rule the readings" : "")}.")
                + (
                    strongest.Fit is null
                        ? " Two azimuths give n only if they lie along and across the strike; otherwise n is greater."
                        : ""
                )
        );

        static double Contrast(SideAnalysis side) => side.Fit?.N ?? (double.IsNaN(side.Coefficient) ? double.MaxValue : side.Coefficient);
    }
}
