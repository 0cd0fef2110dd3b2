using ResInv.Core.Anisotropy;

namespace ResInv.Workflows;

/// <summary>
/// Keeps the latest analysis of a sounding. Its verdict takes over a second, and every line and date of a project asks for the same one.
/// </summary>
internal static class SharedAnalysis
{
    private static readonly Lock Gate = new();
    private static SquareAnalysis? _latest;

    public static SquareAnalysis Of(AzimuthalSounding sounding, SquareOptions options)
    {
        lock (Gate)
        {
            if (_latest is null || _latest.Options != options || !AreSame(_latest.Sounding, sounding))
            {
                _latest = SquareAnalysis.Run(sounding, options);
            }

            return _latest;
        }
    }

    private static bool AreSame(AzimuthalSounding a, AzimuthalSounding b) =>
        a.Readings.SequenceEqual(b.Readings)
        && a.Checks.SequenceEqual(b.Checks)
        && a.Notes.SequenceEqual(b.Notes)
        && a == b with { Readings = a.Readings, Checks = a.Checks, Notes = a.Notes };
}
