using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>How one collinear reading lies on the map.</summary>
/// <param name="X">The x of its middle.</param>
/// <param name="Y">The y of its middle.</param>
/// <param name="Azimuth">Its direction, from 0 up to 180.</param>
/// <param name="Length">The distance between its outermost electrodes, poles apart, in metres.</param>
/// <param name="Depth">Its median depth of investigation in metres.</param>
internal sealed record Spread(double X, double Y, double Azimuth, double Length, double Depth)
{
    /// <summary>An electrode may lie this share of the length beside the line, or under the ground.</summary>
    private const double Straightness = 0.15;

    /// <summary>One per reading; null for those that are not collinear on the surface, or that read nothing over a uniform earth.</summary>
    public static Spread?[] Of(Survey survey)
    {
        int[] far = new SurveyPlan(survey).Far;
        return [.. survey.Readings.Select(reading => reading.IsQuadrupole ? Of(survey, reading, far) : null)];
    }

    private static Spread? Of(Survey survey, Reading reading, int[] far)
    {
        Electrode[] near =
        [
            .. ((int[])[reading.A, reading.B, reading.M, reading.N])
                .Where(e => e >= 0 && !far.Contains(e))
                .Select(e => survey.Electrodes[e]),
        ];
        if (near.Length < 2)
        {
            return null;
        }

        Electrode first = near.MaxBy(e => Apart(e, near[0])),
            last = near.MaxBy(e => Apart(e, first));
        double length = Apart(first, last),
            depth = HalfSpace.MedianDepth(survey.Electrodes, reading);
        bool straight = near.All(e =>
            e.Depth <= Straightness * length
            && Math.Abs(((e.X - first.X) * (last.Y - first.Y)) - ((e.Y - first.Y) * (last.X - first.X))) <= Straightness * length * length
        );
        return straight && length > 0 && depth > 0
            ? new Spread((first.X + last.X) / 2, (first.Y + last.Y) / 2, Compass.Of(first, last), length, depth)
            : null;

        static double Apart(Electrode p, Electrode q) => double.Hypot(p.X - q.X, p.Y - q.Y);
    }
}
