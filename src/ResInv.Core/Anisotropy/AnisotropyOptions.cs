namespace ResInv.Core.Anisotropy;

/// <summary>How anisotropy and strike may vary through a model.</summary>
public enum FabricVariation
{
    /// <summary>With depth only, as under a cover of soil.</summary>
    Depth,

    /// <summary>Not at all: one value for the whole model.</summary>
    Uniform,

    /// <summary>Smoothly from cell to cell, which needs readings in three directions everywhere.</summary>
    Cell,
}

/// <summary>Settings for an inversion for mean resistivity, anisotropy and strike.</summary>
public sealed record AnisotropyOptions
{
    /// <summary>How the fabric may vary. The mean resistivity always varies from cell to cell.</summary>
    public FabricVariation Variation { get; init; }

    /// <summary>The fabric's dip in degrees, from 10 to 90. Surface readings cannot tell it.</summary>
    public double Dip { get; init; } = 90;

    /// <summary>Roughly the azimuth towards which the fabric dips, in degrees. It matters only where the ground changes sideways.</summary>
    public double? DipDirection { get; init; }

    /// <summary>A known strike in degrees, which is then not sought. Lines in two directions suffice with it.</summary>
    public double? Strike { get; init; }

    internal void Check()
    {
        Fabric.CheckDip(Dip);
        if (!double.IsFinite((Strike ?? 0) + (DipDirection ?? 0)))
        {
            throw new InvalidInputException("the strike and the dip direction are numbers of degrees.");
        }

        if (Strike is { } strike && DipDirection is { } direction && Compass.Between(strike, direction) < 45)
        {
            throw new InvalidInputException(
                $"a fabric that strikes {Compass.Text(strike)} dips at right angles to that, not along it. Check the dip direction."
            );
        }
    }
}
