using ResInv.Core.Soundings;
using ResInv.Core.Surveys;
using ResInv.Formats.Hydro;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Soundings;

/// <summary>Reads things on the map: a basin's boundary, and pumping tests.</summary>
internal static class MapTables
{
    private static readonly string[] East = ["x", "easting", "east"],
        North = ["y", "northing", "north"];

    public static string[] Names { get; } = ["station", "sounding", "name", "ves", "site", "sev", "station name"];

    /// <summary>The way from a row to its place in metres, which is NaN if it has none. Degrees are projected.</summary>
    /// <param name="table">The table.</param>
    /// <param name="map">It holds the zone that all tables share, and takes the notes.</param>
    public static Func<TableRow, (double X, double Y)> Places(Table table, SurveyDraft map)
    {
        Header header = table.Header;
        bool named = !header.Has(East) && header.Has(PointTable.Latitude);
        Column? x = named ? header.Require(PointTable.Longitude) : header.Find(East),
            y = header.Find(named ? PointTable.Latitude : North);
        GroundPoint[] known =
        [
            .. table.Rows.Select(row => new GroundPoint(row.Lenient(x), row.Lenient(y), 0)).Where(p => double.IsFinite(p.X + p.Y)),
        ];
        if (known.Length > 0 && (named || Units.IsDegrees(x!.Unit) || Degrees.Are(known)))
        {
            Func<double, double, (double, double)> project = Degrees.Projection(map, table.File.Path, known[0], named);
            return row => row.IsMissing(x) && row.IsMissing(y) ? (double.NaN, double.NaN) : project(row.Number(x!), row.Number(y!));
        }

        return named
            ? _ => (double.NaN, double.NaN)
            : row => (row.Optional(x) * header.Scale(x, Units.Metres), row.Optional(y) * header.Scale(y, Units.Metres));
    }

    public static Outline ReadBoundary(string path, SurveyDraft map)
    {
        Table table = Table.Read(path, "the columns x and y, in metres", header =>
            (header.Has(East) && header.Has(North)) || header.Has(PointTable.Latitude)
        );
        Func<TableRow, (double X, double Y)> placeOf = Places(table, map);
        var outline = new Outline([
            .. table.Rows.Select(row =>
                placeOf(row) is var place && double.IsFinite(place.X + place.Y) ? place : throw row.Error("a corner needs both x and y.")
            ),
        ]);
        return outline.FirstCrossedSide() is >= 0 and int corner
                ? throw table
                    .Rows[corner]
                    .Error("the boundary crosses itself after this corner. List the corners in order round the basin.")
            : outline.Area > 0 ? outline
            : throw table.File.Error(0, "the boundary encloses no area. It needs three or more corners that are not in line.");
    }

    public static PumpedWell[] ReadWells(string path, SurveyDraft map)
    {
        Table table = Table.Read(path, "the column transmissivity (m2/day), with x and y or a station", header =>
            header.Has(TransmissivityColumn.Names)
        );
        (Column value, double? seconds) = TransmissivityColumn.Find(table.Header)!;
        if (seconds is null && table.Rows.All(row => row.Positive(value) < 0.5))
        {
            throw table.File.Error(
                table.Header.Line,
                "these transmissivities are so low that they may be per second. "
                    + "Name the column 'transmissivity (m2/s)' or 'transmissivity (m2/day)'."
            );
        }

        Column? name = table.Header.Find(Names);
        Func<TableRow, (double X, double Y)> placeOf = Places(table, map);
        double scale = TransmissivityColumn.Day / seconds ?? 1;
        return
        [
            .. table.Rows.Select(row =>
            {
                (double x, double y) = placeOf(row);
                return new PumpedWell(row.Text(name), x, y, row.Positive(value) * scale);
            }),
        ];
    }
}
