using ResInv.Core.Anisotropy;

namespace ResInv.Core.Inversion;

// The released way to ask for a fabric. It lives here so that the inversion itself knows nothing of anisotropy.
public sealed partial record InversionOptions
{
    /// <summary>If set, anisotropy and strike are sought beside the mean resistivity.</summary>
    public AnisotropyOptions? Anisotropy
    {
        get => (Parameterisation as FabricResolution)?.Options;
        init => Parameterisation = value is null ? null : new FabricResolution(value);
    }
}
