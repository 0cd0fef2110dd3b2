namespace ResInv.Core.Volumes;

/// <summary>How lines become a volume.</summary>
public enum VolumeMethod
{
    /// <summary>All lines in one 3D inversion.</summary>
    Joint,

    /// <summary>Each line inverted in 2D, and the sections interpolated.</summary>
    Stack,
}
