using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Volumes;

/// <summary>Makes one survey of several lines.</summary>
internal static class LineJoin
{
    /// <summary>Electrodes of two lines that are closer on the map than this share of a spacing are one stake.</summary>
    private const double SameStake = 0.05;

    /// <summary>Gives electrodes that lines share one position, the mean of those stated, and says how far that moved them.</summary>
    /// <remarks>Elevations more than a spacing apart are left as they are: a mean would bend both lines.</remarks>
    public static List<PlacedLine> ShareElectrodes(IReadOnlyList<PlacedLine> lines, List<string> notes)
    {
        double spacing = lines.Min(line => line.Spacing),
            tolerance = SameStake * spacing,
            sideways = 0,
            upwards = 0;
        Electrode[][] places = [.. lines.Select(line => line.Survey.Electrodes.ToArray())];
        (int Line, int Index)[] all = [.. lines.SelectMany((line, l) => line.Near.Select(e => (l, e))).OrderBy(n => places[n.l][n.e].X)];
        bool[] taken = new bool[all.Length];
        int shared = 0;
        for (int i = 0; i < all.Length; i++)
        {
            Electrode first = Stated(all[i]);
            List<(int Line, int Index)> stake = [all[i]];
            for (int j = i + 1; !taken[i] && j < all.Length && Stated(all[j]).X - first.X <= tolerance; j++)
            {
                Electrode other = Stated(all[j]);
                if (
                    !taken[j]
                    && double.Hypot(other.X - first.X, other.Y - first.Y) <= tolerance
                    && Math.Abs(other.Depth - first.Depth) <= tolerance
                    && Math.Abs(other.Z - first.Z) <= spacing
                    && !stake.Exists(n => n.Line == all[j].Line)
                )
                {
                    taken[j] = true;
                    stake.Add(all[j]);
                }
            }

            if (stake.Count > 1)
            {
                shared++;
                var mean = new Electrode(
                    stake.Average(n => Stated(n).X),
                    stake.Average(n => Stated(n).Y),
                    stake.Average(n => Stated(n).Z),
                    stake.Average(n => Stated(n).Depth)
                );
                foreach ((int Line, int Index) n in stake)
                {
                    (sideways, upwards) = (
                        Math.Max(sideways, double.Hypot(Stated(n).X - mean.X, Stated(n).Y - mean.Y)),
                        Math.Max(upwards, Math.Abs(Stated(n).Z - mean.Z))
                    );
                    places[n.Line][n.Index] = mean;
                }
            }
        }

        if (shared > 0)
        {
            notes.Add(
                Invariant($"The lines share {shared} electrode{(shared == 1 ? "" : "s")}.")
                    + (
                        Math.Max(sideways, upwards) < 5e-4
                            ? ""
                            : Invariant($" Taking the mean of their stated positions moves them by up to {sideways:0.###} m ")
                                + Invariant($"on the map, and {upwards:0.###} m in elevation.")
                    )
            );
        }

        return [.. lines.Select((line, l) => line with { Survey = line.Survey with { Electrodes = places[l] } })];

        Electrode Stated((int Line, int Index) n) => lines[n.Line].Survey.Electrodes[n.Index];
    }

    /// <summary>The readings of all surveys in turn, with electrodes at one position listed once.</summary>
    public static Survey Merge(IEnumerable<Survey> surveys)
    {
        Dictionary<Electrode, int> known = [];
        List<Electrode> electrodes = [];
        List<Reading> readings = [];
        string? crs = null;
        foreach (Survey survey in surveys)
        {
            crs ??= survey.Crs;
            int[] places = new int[survey.Electrodes.Count];
            for (int e = 0; e < places.Length; e++)
            {
                if (known.TryAdd(survey.Electrodes[e], electrodes.Count))
                {
                    electrodes.Add(survey.Electrodes[e]);
                }

                places[e] = known[survey.Electrodes[e]];
            }

            readings.AddRange(survey.Readings.Select(reading => Renumber(reading, places)));
        }

        return new Survey(electrodes, readings) { Crs = crs };
    }

    /// <summary>
    /// Whether poles that are far from their own lines would, among all the lines, be taken for part of the area to model.
    /// </summary>
    public static bool HasTooManyPoles(IReadOnlyList<PlacedLine> lines)
    {
        Survey all = Merge(lines.Select(line => line.Survey));
        return new SurveyPlan(all)
            .Near.Select(e => all.Electrodes[e])
            .Except(lines.SelectMany(line => line.Near.Select(e => line.Survey.Electrodes[e])))
            .Any();
    }

    /// <summary>What the lines' own topography adds to their electrodes. Points beside an electrode could only contradict it.</summary>
    public static Terrain? TerrainBeyond(IReadOnlyList<PlacedLine> lines)
    {
        List<GroundPoint> points = [];
        foreach (PlacedLine line in lines)
        {
            GroundPoint[] others = [.. points];
            points.AddRange(
                (line.Survey.Terrain?.Points ?? []).Where(p =>
                    lines.All(any => any.Nearest(p.X, p.Y).Distance > any.Spacing)
                    && Array.TrueForAll(others, q => double.Hypot(p.X - q.X, p.Y - q.Y) > 0.5 * line.Spacing)
                )
            );
        }

        return points.Count > 0 ? new Terrain(points) : null;
    }

    public static Reading Renumber(Reading r, int[] places)
    {
        return r with { A = Place(r.A), B = Place(r.B), M = Place(r.M), N = Place(r.N) };

        int Place(int electrode) => electrode < 0 ? Reading.Remote : places[electrode];
    }
}
