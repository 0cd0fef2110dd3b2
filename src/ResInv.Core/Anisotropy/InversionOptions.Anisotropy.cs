using ResInv.Core.Anisotropy;

namespace ResInv.Core.Inversion;

public sealed partial record InversionOptions
{
    /// <summary>If set, anisotropy and strike are sought beside the mean resistivity.</summary>
    public AnisotropyOptions? Anisotropy { get; init; }
}
