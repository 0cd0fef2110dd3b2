using MathNet.Numerics;
using ResInv.Core.Forward;

namespace ResInv.Core.Anisotropy;

/// <summary>A correction factor as a function of a reading's direction, and of the side length that sees as deep as it does.</summary>
internal abstract class CorrectionCurve(SideAnalysis[] sides)
{
    /// <summary>The sides that the curve rests on, from the shortest.</summary>
    public SideAnalysis[] Sides => sides;

    /// <summary>The depth of investigation per metre of side.</summary>
    public abstract double DepthPerSide { get; }

    /// <summary>How factors beyond the sounding's sides are found.</summary>
    public abstract string Beyond { get; }

    /// <summary>The curve of any method but the layered one, whose factors depend on more than depth.</summary>
    public static CorrectionCurve For(SquareAnalysis analysis, CorrectionOptions options, List<string> warnings)
    {
        bool exact = options.Method == CorrectionMethod.HalfSpace;
        SideAnalysis[] usable =
        [
            .. analysis.Sides.Where(side =>
                exact ? side.Fit is not null || HalfSpaceCurve.FromTwo(analysis, side, options.Strike) is not null : side.Coefficient > 0
            ),
        ];
        string need = exact ? "three azimuths, or two that a given strike tells apart" : "positive readings along two azimuths or more";
        if (usable.Length == 0)
        {
            throw new InvalidInputException($"this correction needs {need}, and no side length has them.", analysis.Sounding.Source);
        }

        if (usable.Length < analysis.Sides.Count)
        {
            warnings.Add(
                $"The correction needs {need}, so it leaves out the sounding at {SideAnalysis.Lengths(analysis.Sides.Except(usable))} m."
            );
        }

        if (Array.FindAll(usable, side => side.Pattern > PatternKind.Uniform) is { Length: > 0 } doubtful)
        {
            warnings.Add(
                $"The sounding's pattern at {SideAnalysis.Lengths(doubtful)} m is not that of uniform anisotropy, "
                    + "so the factors there are rough."
            );
        }

        return exact ? new HalfSpaceCurve(analysis, usable, options) : new PublishedCurve(analysis, usable, options);
    }

    public abstract double Factor(double azimuth, double side);

    public static double Part(Resistivity rho, CorrectionTarget target) =>
        target switch
        {
            CorrectionTarget.Longitudinal => rho.Longitudinal,
            CorrectionTarget.Transverse => rho.Transverse,
            _ => rho.Mean,
        };
}

/// <summary>ρm = ρa √(1 + (n² − 1) sin²φ), with the fabric interpolated in ln side.</summary>
internal sealed class HalfSpaceCurve(SquareAnalysis analysis, SideAnalysis[] sides, CorrectionOptions options) : CorrectionCurve(sides)
{
    private readonly Fabric[] _fabrics = Array.ConvertAll(sides, side => side.Fit is not { } fit
            ? FromTwo(analysis, side, options.Strike)!.Value
        : options.Strike is { } strike ? Fabric.Of(fit.Fabric.LogN, strike)
        : fit.Fabric);

    public override double DepthPerSide => AzimuthalSounding.DepthPerSide(analysis.Sounding.Array);

    public override string Beyond => "take the anisotropy of the nearest side";

    /// <summary>The fabric with a given strike that explains the ratio of two readings; null if there is none.</summary>
    public static Fabric? FromTwo(SquareAnalysis analysis, SideAnalysis side, double? strike)
    {
        if (
            strike is null
            || side.Readings is not { Azimuths: [double a, double b], Values: [double atA, double atB] }
            || Math.Abs(Compass.Between(a, strike.Value) - Compass.Between(b, strike.Value)) < 15
        )
        {
            return null;
        }

        double Gap(double logN) =>
            (atA * Fabric.Of(logN, strike.Value).Response(analysis.Sounding.Array, b))
            - (atB * Fabric.Of(logN, strike.Value).Response(analysis.Sounding.Array, a));
        return MathNet.Numerics.RootFinding.Brent.TryFindRoot(Gap, -1.5, 1.5, 1e-9, 100, out double root)
            ? Fabric.Of(root, strike.Value)
            : null;
    }

    public override double Factor(double azimuth, double side)
    {
        int above = Array.FindIndex(Sides, own => own.Side >= side);
        Fabric fabric = _fabrics[above < 0 ? ^1 : above];
        if (above > 0)
        {
            double share = Math.Log(Sides[above].Side / side) / Math.Log(Sides[above].Side / Sides[above - 1].Side);
            fabric = new Fabric(double.Lerp(fabric.P, _fabrics[above - 1].P, share), double.Lerp(fabric.Q, _fabrics[above - 1].Q, share));
        }

        return fabric.Stretch(azimuth) * Part(fabric.ToResistivity(1, options.Dip), options.Target);
    }
}

/// <summary>Yoxtheimer's (2019) λ(a) = p + q ln a, which divides a line along the strike and multiplies one across it.</summary>
internal sealed class PublishedCurve(SquareAnalysis analysis, SideAnalysis[] sides, CorrectionOptions options) : CorrectionCurve(sides)
{
    /// <summary>A line within this many degrees of the strike, or of its normal, is not oblique.</summary>
    private const double Aligned = 22.5;

    private readonly Dictionary<double, (double P, double Q, bool Divides)> _byAzimuth = [];

    // The method takes a Wenner spacing for a side of the same length.
    public override double DepthPerSide => AzimuthalSounding.DepthPerSide(AzimuthalArray.Wenner);

    public override string Beyond => "follow the fitted curve, down to a coefficient of 1";

    public override double Factor(double azimuth, double side)
    {
        azimuth = Math.Round(azimuth, 1);
        if (!_byAzimuth.TryGetValue(azimuth, out (double P, double Q, bool Divides) curve))
        {
            curve = _byAzimuth[azimuth] = CurveAlong(azimuth);
        }

        double coefficient = Math.Max(1, curve.P + (curve.Q * Math.Log(side)));
        return curve.Divides ? 1 / coefficient : coefficient;
    }

    private (double P, double Q, bool Divides) CurveAlong(double azimuth)
    {
        double off = Compass.Between(azimuth, options.Strike ?? analysis.Fit?.Strike ?? analysis.StrikeOf(Sides[^1]));
        bool divides = off < 45;
        double[] coefficients;
        if (off is > Aligned and < 90 - Aligned)
        {
            coefficients = Array.ConvertAll(Sides, side => Contrast(side.Readings, azimuth));
            divides = coefficients.Sum(Math.Log) >= 0;
            coefficients = divides ? coefficients : Array.ConvertAll(coefficients, c => 1 / c);
        }
        else
        {
            coefficients = Array.ConvertAll(Sides, side => options.Method == CorrectionMethod.Published || side.Fit is null
                    ? side.Coefficient
                : options.Strike is { } strike && analysis.Options.Axes is null ? Contrast(side.Readings, strike)
                : side.AveragedCoefficient);
        }

        (double p, double q) =
            Sides.Length == 1 ? (coefficients[0], 0) : Fit.Line(Array.ConvertAll(Sides, side => Math.Log(side.Side)), coefficients);
        return (p, q, divides);
    }

    // The coefficient of the readings along and across an azimuth: above 1 if the ground conducts better along it.
    private double Contrast(AzimuthalPattern pattern, double azimuth)
    {
        double nearest = pattern.NearestAzimuth(azimuth);
        Func<double, double> read =
            options.Method == CorrectionMethod.Averaged && pattern.Azimuths.Length > 2 ? pattern.ThreePointMean : pattern.At;
        return analysis.IsSquare
            ? analysis.Coefficient(read(nearest + 90), read(nearest))
            : analysis.Coefficient(read(nearest), read(nearest + 90));
    }
}
