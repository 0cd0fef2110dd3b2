namespace ResInv.Core.Surveys;

/// <summary>Known points of the ground surface, in metres. They add to what the electrodes tell.</summary>
/// <param name="Points">For a line, points along it; for a 3D survey, points over the area.</param>
public sealed record Terrain(IReadOnlyList<GroundPoint> Points);

/// <summary>A point of the ground surface, in metres.</summary>
/// <param name="X">East, or distance along the line.</param>
/// <param name="Y">North.</param>
/// <param name="Z">Elevation.</param>
public readonly record struct GroundPoint(double X, double Y, double Z);
