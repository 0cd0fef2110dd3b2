using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Volumes;

/// <summary>How lines lie among each other, and whether that suits a volume. Lengths are in metres.</summary>
internal sealed class LineLayout
{
    /// <summary>The usual rule for 3D from lines: they lie at most this many electrode spacings apart.</summary>
    public const double WidestForThreeD = 2;

    /// <summary>Elevations at a crossing may differ by this share of a spacing without a warning.</summary>
    private const double ElevationTolerance = 0.1;

    /// <param name="lines">The lines, with the elevations that their files state.</param>
    public LineLayout(IReadOnlyList<PlacedLine> lines)
    {
        Spacing = Sample.Median(lines.Select(line => line.Spacing));
        Crossings = Crossing.Among(lines);
        WidestGap = 2 * FarthestFromAnyLine(lines);
        Step = FindStep(lines);
        if (WidestGap < 0.25 * Spacing || new SurveyPlan(LineJoin.Merge(lines.Select(line => line.WithRemotePoles()))).Bend < 0.1 * Spacing)
        {
            Warnings.Add("The lines all follow one course, so the volume tells nothing of the ground beside it. Check their positions.");
        }
        else if (IsTooWide)
        {
            Warnings.Add(
                "The lines lie too far apart for 3D: "
                    + Invariant($"up to {WidestGap:0.##} m, or {WidestGap / Spacing:0.#} electrode spacings, ")
                    + Invariant($"where {WidestForThreeD} is the usual limit. ")
                    + Invariant($"Between them, ground shallower than about {WidestGap / 2:0.##} m is interpolated and not resolved.")
            );
        }

        List<Crossing> uneven = Crossings.FindAll(crossing => Math.Abs(crossing.ElevationDifference) > ElevationTolerance * Spacing);
        if (uneven.MaxBy(crossing => Math.Abs(crossing.ElevationDifference)) is { } worst)
        {
            Warnings.Add(
                Invariant($"The lines' elevations disagree at {uneven.Count} of {Crossings.Count} crossings, ")
                    + Invariant($"most by {Math.Abs(worst.ElevationDifference):0.##} m ")
                    + Invariant($"where {lines[worst.First].Name} meets {lines[worst.Second].Name} at ({worst.X:0.##}, ")
                    + Invariant($"{worst.Y:0.##}). Check their levelling.")
            );
        }

        string[] level =
        [
            .. lines
                .Where(line => line.Near.All(e => line.Survey.Electrodes[e].Z + line.Survey.Electrodes[e].Depth == 0))
                .Select(line => line.Name),
        ];
        if (level.Length > 0 && lines.Any(line => new SurveyOutline(line.Survey).Relief > ElevationTolerance * Spacing))
        {
            Warnings.Add(
                $"Some lines have elevations, but not {string.Join(", ", level)}, where the ground is taken as level at 0 m. "
                    + "Give their topography, or an elevation grid of the site."
            );
        }
    }

    /// <summary>The median electrode spacing.</summary>
    public double Spacing { get; }

    /// <summary>Twice the greatest distance to a line, within their outline. For parallel lines it is their widest separation.</summary>
    public double WidestGap { get; }

    // Positions are measured, so the rule has some slack.
    public bool IsTooWide => WidestGap > 1.1 * WidestForThreeD * Spacing;

    public List<Crossing> Crossings { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Says where two lines' elevations differ by more than any ground could explain; null if none do.</summary>
    public string? Step { get; }

    private static double FarthestFromAnyLine(IReadOnlyList<PlacedLine> lines)
    {
        const int samples = 60;
        (double X, double Y)[] outline = Hull([
            .. lines.SelectMany(line => line.Trace.Corners(line.From, line.To).Select(along => line.Trace.At(along))).Distinct().Order(),
        ]);

        // Triangles between the outline's sides and its middle cover it, however thin it is. Irrational steps never keep time with evenly
        // spaced lines.
        (double X, double Y) middle = (outline.Average(p => p.X), outline.Average(p => p.Y));
        double farthest = 0;
        for (int side = 0; side < outline.Length; side++)
        {
            (double X, double Y) p = outline[side],
                q = outline[(side + 1) % outline.Length];
            (double Along, double Out, double Distance) best = default;
            for (int n = 0; n < samples * samples; n++)
            {
                Try(n * 0.7548776662 % 1, Math.Sqrt(n * 0.5698402910 % 1));
            }

            for (double step = 1.0 / samples; step > 1e-7; step *= 0.7)
            {
                for (int n = 0; n < 9; n++)
                {
                    Try(Math.Clamp(best.Along + (((n / 3) - 1) * step), 0, 1), Math.Clamp(best.Out + (((n % 3) - 1) * step), 0, 1));
                }
            }

            farthest = Math.Max(farthest, best.Distance);

            void Try(double along, double outwards)
            {
                double x = double.Lerp(middle.X, double.Lerp(p.X, q.X, along), outwards),
                    y = double.Lerp(middle.Y, double.Lerp(p.Y, q.Y, along), outwards),
                    distance = double.PositiveInfinity;
                for (int l = 0; l < lines.Count && distance > best.Distance; l++)
                {
                    distance = Math.Min(distance, lines[l].Nearest(x, y).Distance);
                }

                best = distance > best.Distance ? (along, outwards, distance) : best;
            }
        }

        return farthest;
    }

    // Andrew's monotone chain, of sorted points
    private static (double X, double Y)[] Hull((double X, double Y)[] points)
    {
        return [.. Half(points), .. Half(Enumerable.Reverse(points))];

        static IEnumerable<(double X, double Y)> Half(IEnumerable<(double X, double Y)> sorted)
        {
            List<(double X, double Y)> chain = [];
            foreach ((double X, double Y) p in sorted)
            {
                while (
                    chain.Count > 1
                    && (chain[^1].X - chain[^2].X) * (p.Y - chain[^2].Y) <= (chain[^1].Y - chain[^2].Y) * (p.X - chain[^2].X)
                )
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(p);
            }

            return chain.SkipLast(1);
        }
    }

    // A slope of over 2 in 1 where two lines come closest means that they are on different datums.
    private string? FindStep(IReadOnlyList<PlacedLine> lines)
    {
        foreach ((int index, PlacedLine line) in lines.Index())
        {
            foreach (PlacedLine other in lines.Skip(index + 1))
            {
                Electrode e = line.Near.Select(n => line.Survey.Electrodes[n]).MinBy(near => other.Nearest(near.X, near.Y).Distance);
                (double along, double distance) = other.Nearest(e.X, e.Y);
                if (Math.Abs(e.Z + e.Depth - other.GroundAt(along)) is var rise && rise > 2 * (distance + Spacing))
                {
                    return Invariant($"The ground on {line.Name} and on {other.Name} differs by {rise:0.##} m in elevation near ")
                        + Invariant($"({e.X:0.##}, {e.Y:0.##}), where they are {distance:0.##} m apart. ")
                        + "Put all elevations on one datum.";
                }
            }
        }

        return null;
    }
}
