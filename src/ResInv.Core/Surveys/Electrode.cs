namespace ResInv.Core.Surveys;

/// <summary>An electrode's position, in metres.</summary>
/// <param name="X">East, or distance along the line.</param>
/// <param name="Y">North.</param>
/// <param name="Z">Elevation.</param>
/// <param name="Depth">How far it lies below the ground surface; 0 for a surface electrode.</param>
public readonly record struct Electrode(double X, double Y, double Z, double Depth = 0)
{
    /// <summary>The straight-line distance in metres.</summary>
    public double DistanceTo(Electrode other) =>
        Math.Sqrt(((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y)) + ((Z - other.Z) * (Z - other.Z)));
}
