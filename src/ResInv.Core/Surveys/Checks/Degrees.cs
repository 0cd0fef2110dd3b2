namespace ResInv.Core.Surveys;

/// <summary>Tells longitude and latitude from metres, and projects them.</summary>
internal static class Degrees
{
    /// <summary>About a millimetre on the ground.</summary>
    public const double Tolerance = 1e-8;

    /// <summary>UTM ends here.</summary>
    private const double HighestLatitude = 84;

    /// <summary>As metres, a site would have to be smaller than this, in degrees some 50 km.</summary>
    private const double WidestSite = 0.5;

    /// <summary>A tank's electrodes lie near the origin of their coordinates, and a site in degrees is many widths from it.</summary>
    private const double WidthsFromOrigin = 20;

    /// <summary>Whether one position is in the range of degrees, and off both axes.</summary>
    public static bool MayBe(double x, double y) => InRange(x, y) && x != 0 && y != 0;

    /// <summary>Whether unnamed coordinates can only be degrees.</summary>
    public static bool Are(IEnumerable<GroundPoint> points)
    {
        var extent = MapExtent.Of(points);
        double fromOrigin = Math.Max(Math.Abs(extent.West), Math.Abs(extent.South));
        return extent.Size is > 0 and < WidestSite
            && fromOrigin > Math.Max(1, WidthsFromOrigin * extent.Size)
            && MayBe(extent.West, extent.South)
            && MayBe(extent.East, extent.North);
    }

    /// <summary>Projects a draft's own electrodes if they are in degrees, and says whether they were.</summary>
    public static bool Project(SurveyDraft draft)
    {
        if (draft.Electrodes.Count == 0 || !MayBe(draft.Electrodes[0].X, draft.Electrodes[0].Y))
        {
            return false;
        }

        GroundPoint[] points = [.. draft.Electrodes.Select(e => new GroundPoint(e.X, e.Y, e.Z))];
        if (!Are(points))
        {
            if (draft.MayBeDegrees)
            {
                draft.MoveAndMerge(electrode => electrode);
            }

            return false;
        }

        Func<double, double, (double X, double Y)> project = Projection(draft, "the data", points[0], named: false);
        draft.MoveAndMerge(e => project(e.X, e.Y) is var (x, y) ? e with { X = x, Y = y } : e);
        if (draft.Elevations is { IsProfile: false } ground)
        {
            draft.Elevations = ground with
            {
                Points = Array.ConvertAll(ground.Points, p => project(p.X, p.Y) is var (x, y) ? new GroundPoint(x, y, p.Z) : p),
            };
        }

        return true;
    }

    /// <summary>Projects a side file's points if they are in degrees, to the draft's zone if it has one.</summary>
    public static void Project(PointSet table, SurveyDraft draft)
    {
        double unit = table.MetresPerUnit;
        GroundPoint[] points =
        [
            .. table.Rows.Where(row => !row.IsRemote).Select(row => new GroundPoint(row.Position.X / unit, row.Position.Y / unit, 0)),
        ];
        if (points.Length == 0 || !(table.NamesDegrees || (table.HasY && Are(points))))
        {
            return;
        }

        Func<double, double, (double X, double Y)> project = Projection(draft, table.Source, points[0], table.NamesDegrees);
        for (int i = 0; i < table.Rows.Count; i++)
        {
            if (table.Rows[i] is { IsRemote: false, Position: var place } row)
            {
                (double x, double y) = project(place.X / unit, place.Y / unit);
                table.Rows[i] = row with { Position = place with { X = x, Y = y } };
            }
        }
    }

    /// <summary>Fixes the draft's zone, says so, and returns the way from x and y to metres.</summary>
    /// <param name="draft">It keeps the zone and the message.</param>
    /// <param name="source">What holds the degrees, for the message.</param>
    /// <param name="first">Any one of the places.</param>
    /// <param name="named">Whether the file says that x is longitude and y latitude.</param>
    public static Func<double, double, (double X, double Y)> Projection(SurveyDraft draft, string source, GroundPoint first, bool named)
    {
        bool swapped = !named && Math.Abs(first.Y) > 90;
        UtmZone zone = draft.Zone ??= swapped ? UtmZone.Of(first.Y, first.X) : UtmZone.Of(first.X, first.Y);
        if (named)
        {
            draft.Note($"The latitudes and longitudes of {source} are taken as WGS 84, and projected to {zone}.");
        }
        else
        {
            string order = swapped ? "latitude and longitude" : "longitude and latitude";
            draft.Warn(
                $"x and y of {source} can only be degrees. They are taken as {order} (WGS 84), and projected to {zone}: check that order."
            );
        }

        return (x, y) =>
        {
            (double longitude, double latitude) = swapped ? (y, x) : (x, y);
            return
                Math.Abs(latitude) <= HighestLatitude
                && Math.Abs(longitude) <= 360
                && zone.Project(longitude, latitude) is { East: > -1e6 and < 2e6 } place
                ? place
                : throw new InvalidInputException(
                    FormattableString.Invariant($"latitude {latitude} and longitude {longitude} of {source} are not in or near {zone}."),
                    draft.Source
                );
        };
    }

    private static bool InRange(double x, double y) =>
        Math.Min(Math.Abs(x), Math.Abs(y)) <= 90 && Math.Max(Math.Abs(x), Math.Abs(y)) <= 360;
}
