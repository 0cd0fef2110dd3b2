using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Anisotropy;

/// <summary>Exact potentials over anisotropic ground that share no code with the product, and surveys to read them with.</summary>
internal static class ExactFabric
{
    /// <summary>V = ρm / (2πr √(1 + (n² − 1) sin²φ))</summary>
    public static ExactEarth.Potential HalfSpace(Resistivity rho) => (source, at) => rho.Mean / (2 * Math.PI * Distance(rho, source, at));

    /// <summary>Two layers with one vertical fabric: the isotropic solution at the stretched distance.</summary>
    public static ExactEarth.Potential SharedFabric(Resistivity top, double bottomMean, double thickness) =>
        (source, at) => ExactEarth.TwoLayers(top.Mean, bottomMean, thickness)(default, new Electrode(Distance(top, source, at), 0, 0));

    /// <summary>
    /// Isotropic soil over any fabric. Each direction ψ of the wavenumber has its own images, of strength κ(ψ)^j at the
    /// depth d = 2jh, and ∫ exp(−kd) cos kx dk = d / (d² + x²).
    /// </summary>
    public static ExactEarth.Potential SoilOver(double soil, double thickness, Resistivity rock)
    {
        const int Directions = 360;
        double nSquared = Math.Pow(Distance(rock with { Strike = 0 }, default, new Electrode(1, 0, 0)), 2);
        Dictionary<(double, double), double> known = [];
        return (source, at) =>
        {
            (double x, double y) = (at.X - source.X, at.Y - source.Y);
            if (!known.TryGetValue((x, y), out double sum))
            {
                for (int i = 0; i < Directions; i++)
                {
                    double psi = (i + 0.5) / Directions,
                        rho = rock.Mean / Math.Sqrt(1 + ((nSquared - 1) * Math.Pow(double.CosPi(psi - (rock.Strike / 180)), 2)));
                    double reflection = (rho - soil) / (rho + soil),
                        along = (x * double.SinPi(psi)) + (y * double.CosPi(psi)),
                        strength = reflection;
                    for (double d = 2 * thickness; Math.Abs(strength) > 1e-9; d += 2 * thickness, strength *= reflection)
                    {
                        sum += 2 * strength * d / ((d * d) + (along * along)) / Directions;
                    }
                }

                known[(x, y)] = sum;
            }

            return soil / (2 * Math.PI) * ((1 / double.Hypot(x, y)) + sum);
        };
    }

    public static Survey Read(this Survey survey, ExactEarth.Potential potential, double noise = 0, int seed = 1) =>
        ExactEarth.Measure(survey, potential, noise, seed);

    public static SquareAnalysis Analyse(this Survey squares, SquareOptions? options = null) =>
        SquareAnalysis.Run(SquareFinder.Find(squares)!, options);

    /// <summary>A line along x, turned to an azimuth with its middle at the origin.</summary>
    public static Survey Turned(this Survey line, double azimuth)
    {
        double middle = (line.Electrodes[0].X + line.Electrodes[^1].X) / 2;
        return line with
        {
            Electrodes =
            [
                .. line.Electrodes.Select(e => new Electrode(
                    (e.X - middle) * double.SinPi(azimuth / 180),
                    (e.X - middle) * double.CosPi(azimuth / 180),
                    0
                )),
            ],
        };
    }

    public static Survey Join(params Survey[] parts) =>
        parts.Aggregate(
            (all, part) =>
            {
                int Shifted(int e) => e < 0 ? e : e + all.Electrodes.Count;
                return new Survey(
                    [.. all.Electrodes, .. part.Electrodes],
                    [
                        .. all.Readings,
                        .. part.Readings.Select(r => r with { A = Shifted(r.A), B = Shifted(r.B), M = Shifted(r.M), N = Shifted(r.N) }),
                    ]
                );
            }
        );

    public static double[] Apparent(this Survey survey) => [.. survey.Readings.Select(r => survey.HalfSpaceFactor(r) * r.Resistance)];

    private static double Distance(Resistivity rho, Electrode source, Electrode at)
    {
        double x = at.X - source.X,
            y = at.Y - source.Y,
            across = (x * double.CosPi(rho.Strike / 180)) - (y * double.SinPi(rho.Strike / 180));
        return Math.Sqrt(
            (x * x) + (y * y) + (((rho.Transverse / rho.Longitudinal) - 1) * Math.Pow(across * double.SinPi(rho.Dip / 180), 2))
        );
    }
}
