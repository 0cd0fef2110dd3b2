namespace ResInv.Core.Surveys;

/// <summary>
/// Horizontal axes turned to fit a survey: u along its lines, and v across them.
/// (Cos, Sin) is the direction of u in the user's coordinates.
/// </summary>
internal readonly record struct Frame(double OriginX, double OriginY, double Cos, double Sin)
{
    /// <summary>The direction of u, in degrees clockwise from +y.</summary>
    public double AzimuthDegrees => double.RadiansToDegrees(Math.Atan2(Cos, Sin));

    public (double U, double V) ToLocal(double x, double y) =>
        (((x - OriginX) * Cos) + ((y - OriginY) * Sin), ((y - OriginY) * Cos) - ((x - OriginX) * Sin));

    public (double X, double Y) ToUser(double u, double v) => (OriginX + (u * Cos) - (v * Sin), OriginY + (u * Sin) + (v * Cos));
}
