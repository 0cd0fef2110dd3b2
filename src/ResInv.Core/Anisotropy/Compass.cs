using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>Axes on the map, in degrees clockwise from +y. An axis has no sense, so 10° and 190° are one.</summary>
internal static class Compass
{
    /// <summary>The same axis, from 0 up to 180.</summary>
    public static double Axis(double degrees) => (((degrees % 180) + 180) % 180) + 0.0;

    /// <summary>The turn from one axis to another, from −90 up to 90.</summary>
    public static double Turn(double from, double to) => Axis(to - from + 90) - 90;

    /// <summary>The angle between two axes, from 0 to 90.</summary>
    public static double Between(double a, double b) => Math.Abs(Turn(a, b));

    public static double Of(Electrode from, Electrode to) => Axis(double.RadiansToDegrees(Math.Atan2(to.X - from.X, to.Y - from.Y)));

    /// <summary>As geologists write it: 054°.</summary>
    public static string Text(double degrees) => FormattableString.Invariant($"{Axis(Math.Round(degrees)):000}°");
}
