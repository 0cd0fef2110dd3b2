using ResInv.Compute;
using ResInv.Core.Surveys;

namespace ResInv.Core.Forward;

/// <summary>
/// A linear change of coordinates that keeps elevations: x′ = Xx x + Xy y + Xz z, and y′ likewise.
/// Potentials are unchanged if each conductivity becomes A σ Aᵀ / det A.
/// </summary>
internal sealed record Stretch(double Xx, double Xy, double Xz, double Yx, double Yy, double Yz)
{
    /// <summary>Whether vertical lines lean, which only level ground allows.</summary>
    public bool Shears => Math.Abs(Xz) + Math.Abs(Yz) > 1e-9;

    /// <summary>The change that makes a rock isotropic, so that the stencil is as accurate in it as in any other.</summary>
    public static Stretch Levelling(Tensor sigma)
    {
        // Shear away the dip, then apply S^(−1/2), where S is the horizontal tensor that remains, over σzz.
        double leanX = sigma.Xz / sigma.Zz,
            leanY = sigma.Yz / sigma.Zz;
        double a = (sigma.Xx / sigma.Zz) - (leanX * leanX),
            b = (sigma.Xy / sigma.Zz) - (leanX * leanY),
            c = (sigma.Yy / sigma.Zz) - (leanY * leanY);
        double root = Math.Sqrt((a * c) - (b * b)),
            scale = 1 / (root * Math.Sqrt(a + c + (2 * root)));
        (double xx, double xy, double yy) = ((c + root) * scale, -b * scale, (a + root) * scale);
        return new Stretch(xx, xy, -((xx * leanX) + (xy * leanY)), xy, yy, -((xy * leanX) + (yy * leanY)));
    }

    /// <summary>This change, followed by a turn into a frame's axes.</summary>
    public Stretch Into(Frame f) =>
        new(
            (f.Cos * Xx) + (f.Sin * Yx),
            (f.Cos * Xy) + (f.Sin * Yy),
            (f.Cos * Xz) + (f.Sin * Yz),
            (f.Cos * Yx) - (f.Sin * Xx),
            (f.Cos * Yy) - (f.Sin * Xy),
            (f.Cos * Yz) - (f.Sin * Xz)
        );

    public Survey Apply(Survey survey) =>
        survey with
        {
            Electrodes =
            [
                .. survey.Electrodes.Select(e =>
                    e with
                    {
                        X = (Xx * e.X) + (Xy * e.Y) - (Xz * e.Depth),
                        Y = (Yx * e.X) + (Yy * e.Y) - (Yz * e.Depth),
                    }
                ),
            ],
            Terrain = survey.Terrain is null
                ? null
                : new Terrain([.. survey.Terrain.Points.Select(p => p with { X = (Xx * p.X) + (Xy * p.Y), Y = (Yx * p.X) + (Yy * p.Y) })]),
        };

    public Tensor Apply(Tensor s)
    {
        (double X, double Y, double Z) first = Times(Xx, Xy, Xz),
            second = Times(Yx, Yy, Yz);
        return 1
            / ((Xx * Yy) - (Xy * Yx))
            * new Tensor(
                (first.X * Xx) + (first.Y * Xy) + (first.Z * Xz),
                (second.X * Yx) + (second.Y * Yy) + (second.Z * Yz),
                s.Zz,
                (first.X * Yx) + (first.Y * Yy) + (first.Z * Yz),
                first.Z,
                second.Z
            );

        (double, double, double) Times(double x, double y, double z) =>
            ((x * s.Xx) + (y * s.Xy) + (z * s.Xz), (x * s.Xy) + (y * s.Yy) + (z * s.Yz), (x * s.Xz) + (y * s.Yz) + (z * s.Zz));
    }
}
