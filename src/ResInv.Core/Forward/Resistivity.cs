using ResInv.Compute;
using ResInv.Core.Surveys;

namespace ResInv.Core.Forward;

/// <summary>The resistivity of a rock with one plane of bedding or fractures, or of an isotropic one.</summary>
/// <param name="Longitudinal">Within the plane, in Ω·m.</param>
/// <param name="Transverse">Across it, in Ω·m.</param>
/// <param name="Strike">Degrees clockwise from +y.</param>
/// <param name="Dip">Degrees below the horizontal, to the right when looking along the strike.</param>
public readonly record struct Resistivity(double Longitudinal, double Transverse, double Strike = 0, double Dip = 90)
{
    /// <summary>The geometric mean, in Ω·m.</summary>
    public double Mean => IsIsotropic ? Longitudinal : Math.Sqrt(Longitudinal * Transverse);

    /// <summary>Whether it is the same in all directions.</summary>
    public bool IsIsotropic => Longitudinal == Transverse;

    /// <summary>The same resistivity in all directions, in Ω·m.</summary>
    public static implicit operator Resistivity(double ohmMetres) => Isotropic(ohmMetres);

    /// <summary>The same resistivity in all directions, in Ω·m.</summary>
    public static Resistivity Isotropic(double ohmMetres) => new(ohmMetres, ohmMetres);

    /// <summary>The unit normal of the plane, in the frame's axes.</summary>
    internal (double U, double V, double Z) Normal(Frame frame)
    {
        (double sinStrike, double cosStrike) = double.SinCosPi(Strike / 180);
        (double sinDip, double cosDip) = double.SinCosPi(Dip / 180);
        (double u, double v) = (frame with { OriginX = 0, OriginY = 0 }).ToLocal(sinDip * cosStrike, -sinDip * sinStrike);
        return (u, v, cosDip);
    }

    /// <summary>σ = σl I + (σt − σl) n nᵀ, in the frame's axes.</summary>
    internal Tensor Conductivity(Frame frame)
    {
        (double u, double v, double z) = Normal(frame);
        return Tensor.Isotropic(1 / Longitudinal)
            + (((1 / Transverse) - (1 / Longitudinal)) * new Tensor(u * u, v * v, z * z, u * v, u * z, v * z));
    }
}
