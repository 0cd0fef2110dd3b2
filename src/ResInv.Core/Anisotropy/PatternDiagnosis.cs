using MathNet.Numerics.LinearAlgebra;

namespace ResInv.Core.Anisotropy;

/// <summary>Tells uniform anisotropy from what only resembles it, by what the fitted half-space leaves over.</summary>
internal static class PatternDiagnosis
{
    /// <summary>Scatter up to this many times the readings' error is no departure.</summary>
    private const double Allowance = 2;

    /// <summary>One cause is named if it accounts for this share of the squared residuals, and there are azimuths enough to tell.</summary>
    private const double Dominant = 0.75;
    private const int AzimuthsToTell = 8;

    /// <returns>The kind of pattern, and a sentence if one cause of a departure can be named.</returns>
    public static (PatternKind Kind, string? Finding) Of(AzimuthalArray array, AzimuthalPattern pattern, HalfSpaceFit? fit, double error)
    {
        if (fit is null || double.IsNaN(fit.Misfit))
        {
            return (PatternKind.Untested, null);
        }

        if (fit.Misfit <= Allowance * error)
        {
            return (fit.IsSignificant ? PatternKind.Uniform : PatternKind.Isotropic, null);
        }

        string opening = FormattableString.Invariant(
            $"At {pattern.Side:0.###} m the pattern is not that of uniform anisotropy ({fit.Misfit * 100:0} % misfit)"
        );
        double[] azimuths = pattern.Azimuths,
            residuals = [.. azimuths.Select((azimuth, i) => pattern.Values[i] - fit.Response(array, azimuth))];
        if (azimuths.Length >= AzimuthsToTell)
        {
            int worst = Enumerable.Range(0, azimuths.Length).MaxBy(i => Math.Abs(residuals[i]));
            HalfSpaceFit without = HalfSpaceFit.Of(
                array,
                [.. azimuths.Where((_, i) => i != worst)],
                [.. pattern.Values.Where((_, i) => i != worst)]
            )!;
            if (without.Misfit <= Allowance * error && Math.Pow(without.Misfit / fit.Misfit, 2) < 1 - Dominant)
            {
                return (
                    PatternKind.Outlier,
                    $"{opening}: the reading along {Compass.Text(azimuths[worst])} stands apart. "
                        + "Check it, and the ground at its electrodes."
                );
            }

            Matrix<double> lobes = Matrix<double>.Build.DenseOfRowArrays(
                azimuths.Select(azimuth => (double[])[double.CosPi(azimuth / 45), double.SinPi(azimuth / 45)])
            );
            Vector<double> left = Vector<double>.Build.Dense(residuals),
                amplitudes = lobes.PseudoInverse() * left;
            if (left * (lobes * amplitudes) > Dominant * (left * left))
            {
                double peak = double.RadiansToDegrees(Math.Atan2(amplitudes[1], amplitudes[0])) / 4,
                    conductive = (peak + (array == AzimuthalArray.Square ? 135 : 90)) % 90;
                return (
                    PatternKind.SecondSet,
                    $"{opening}: it has four lobes, as from a second fracture set or a contact. "
                        + $"The extra conduction lies near {Compass.Text(conductive)} or {Compass.Text(conductive + 90)}."
                );
            }
        }

        return (PatternKind.LateralChange, null);
    }

    /// <summary>One sentence for all the sides that depart irregularly; null if none does.</summary>
    public static string? LateralChange(IEnumerable<SideAnalysis> sides) =>
        sides.Where(side => side.Pattern == PatternKind.LateralChange).ToList() is { Count: > 0 } irregular
            ? $"At {SideAnalysis.Lengths(irregular)} m the pattern is not that of uniform anisotropy "
                + FormattableString.Invariant($"(up to {irregular.Max(side => side.Fit!.Misfit) * 100:0} % misfit): ")
                + "the ground probably changes sideways within the array."
            : null;
}
