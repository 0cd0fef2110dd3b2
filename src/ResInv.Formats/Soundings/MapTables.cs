using ResInv.Core.Soundings;
using ResInv.Formats.Hydro;
using ResInv.Formats.Text;

namespace ResInv.Formats.Soundings;

/// <summary>Reads things on the map: a basin's boundary, and pumping tests.</summary>
internal static class MapTables
{
    private static readonly string[] East = ["x", "easting", "east"], North = ["y", "northing", "north"];

    public static string[] Names { get; } = ["station", "sounding", "name", "ves", "site"];

    /// <summary>A row's place in metres; NaN if it has none.</summary>
    public static (double X, double Y) Place(Header header, TableRow row)
    {
        (Column? x, Column? y) = (header.Find(East), header.Find(North));
        return (row.Optional(x) * header.Scale(x, Units.Metres), row.Optional(y) * header.Scale(y, Units.Metres));
    }

    public static Outline ReadBoundary(string path)
    {
        Table table = Table.Read(path, "the columns x and y, in metres", header => header.Has(East) && header.Has(North));
        var outline = new Outline([.. table.Rows.Select(row => Place(table.Header, row) is var place && double.IsFinite(place.X + place.Y) ? place : throw row.Error("a corner needs both x and y."))]);
        return outline.FirstCrossedSide() is >= 0 and int corner ? throw table.Rows[corner].Error("the boundary crosses itself after this corner. List the corners in order round the basin.")
            : outline.Area > 0 ? outline : throw table.File.Error(0, "the boundary encloses no area. It needs three or more corners that are not in line.");
    }

    public static PumpedWell[] ReadWells(string path)
    {
        Table table = Table.Read(path, "the column transmissivity (m2/day), with x and y or a station", header => header.Has(TransmissivityColumn.Names));
        (Column value, double? seconds) = TransmissivityColumn.Find(table.Header)!;
        if (seconds is null && table.Rows.All(row => row.Positive(value) < 0.5))
        {
            throw table.File.Error(table.Header.Line, "these transmissivities are so low that they may be per second. Name the column 'transmissivity (m2/s)' or 'transmissivity (m2/day)'.");
        }

        Column? name = table.Header.Find(Names);
        double scale = TransmissivityColumn.Day / seconds ?? 1;
        return [.. table.Rows.Select(row =>
        {
            (double x, double y) = Place(table.Header, row);
            return new PumpedWell(row.Text(name), x, y, row.Positive(value) * scale);
        })];
    }
}
