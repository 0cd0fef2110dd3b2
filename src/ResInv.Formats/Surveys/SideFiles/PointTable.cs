using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>A table of points, with or without a header: electrodes, elevations along a line, or an AGI terrain file.</summary>
internal sealed class PointTable
{
    private static readonly string[] XNames = ["x", "easting", "east", "distance", "position", "chainage", "dist", "utm x", "utm e", "utm easting", "e"];
    private static readonly string[] YNames = ["y", "northing", "north", "utm y", "utm n", "utm northing"];
    private static readonly string[] ZNames = ["z", "elevation", "elev", "altitude", "alt", "height", "topography", "topo", "h", "ground level", "ground elevation", "surface elevation", "rl"];

    private readonly TextFile _file;
    private readonly PointSet _points;

    private PointTable(TextFile file) => (_file, _points) = (file, new PointSet(file.Path));

    /// <param name="sheets">The file.</param>
    /// <param name="unit">Metres per unit, where the file names none.</param>
    public static PointSet Read(TextFile[] sheets, double unit)
    {
        Table? table = HasTerrainHeading(sheets[0]) ? null
            : Table.Find(sheets, header => header.Has(XNames) || header.Has(ZNames) || header.Has("latitude", "lat"));
        var reader = new PointTable(table?.File ?? sheets[0]);
        if (table is null)
        {
            reader.ReadBare(unit);
        }
        else
        {
            reader.ReadNamed(table, unit);
        }

        return reader._points;
    }

    // A unit line and then a flag. The comments of such a file may well name x and elevation.
    private static bool HasTerrainHeading(TextFile file) =>
        SurveyReader.FindLine(file, "unit=", SurveyReader.MaxTitleLines) is > 0 and int line && line < file.LineCount && file[line + 1].TrimStart() is ['1' or '2', ..];

    private static ElectrodeLabel? Label(TableRow row, Column? number, Column? cable)
    {
        if (row.IsMissing(number))
        {
            return null;
        }

        // "7", "E7" and "2 7" (string and number) all occur.
        string text = row.Text(number);
        int[] parts = double.IsFinite(row.Lenient(number)) && !text.Contains(' ', StringComparison.Ordinal) ? [row.Integer(number!)]
            : [.. string.Concat(text.Select(c => char.IsAsciiDigit(c) ? c : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(part => int.TryParse(part, out int value) ? value : -1)];
        return parts switch
        {
            [>= 0 and int own] => new ElectrodeLabel(row.IsMissing(cable) ? 0 : row.Integer(cable!), own),
            [>= 0 and int first, >= 0 and int second] => new ElectrodeLabel(first, second),
            _ => throw row.Error($"the label {TextFile.Quote(text)} is neither an electrode's number nor a string and a number, such as '2 7'."),
        };
    }

    private void ReadNamed(Table table, double unit)
    {
        Header header = table.Header;
        Column? x = header.Find(XNames), y = header.Find(YNames), z = header.Find(ZNames), depth = header.Find("depth");
        Column? number = header.Find("label", "electrode", "number", "electrode number", "no", "nr", "id"), cable = header.Find("string", "line", "cable");
        Column? buried = header.Find("buried"), remote = header.Find("remote");

        // A station may be a point's number, so it counts as a distance only with a unit.
        x ??= header.Find("station") is { Unit.Length: > 0 } station ? station : null;
        y ??= x?.BareKey == "e" ? header.Find("n") : null;
        if (x is null && header.Has("latitude", "lat"))
        {
            throw _file.Error(header.Line, "latitude and longitude cannot be used. Project them to metres, such as UTM, and name the columns x and y.");
        }

        if (z is null && x is not null && y is null && depth is null && header.Columns.Count(c => c.Name.Length > 0) == 2 && number is null)
        {
            z = header.Require("z");
        }

        double unitX = header.Scale(x, Units.Metres, unit), unitY = header.Scale(y, Units.Metres, unitX), unitZ = header.Scale(z, Units.Metres, unitX), unitDepth = header.Scale(depth, Units.Metres, unitX);
        _points.UnreadColumn = header.Columns.Except([x, y, z, depth, number, cable, buried, remote]).LastOrDefault(column => column!.Index > 0 && double.IsFinite(table.Rows[0].Lenient(column)))?.Name;
        (x, y, z) = (Filled(x), Filled(y), Filled(z));
        (_points.HasX, _points.HasY, _points.HasZ, _points.HasDepths, _points.HasBuriedFlags) = (x is not null, y is not null, z is not null, depth is not null, buried is not null);
        foreach (TableRow row in table.Rows)
        {
            bool far = row.Flag(remote) || SurveyDraft.IsRemoteCode(row.Lenient(x)) || SurveyDraft.IsRemoteCode(row.Lenient(y));
            double below = row.IsMissing(depth) ? 0 : row.Number(depth!) * unitDepth;
            Electrode position = far ? default : new Electrode(Value(x) * unitX, Value(y) * unitY, z is null ? 0 - below : Value(z) * unitZ, below);
            _points.Rows.Add(new PointRow(SurveyDraft.Checked(position, _file.Path, row.Line), row.Line) { Label = Label(row, number, cable), IsBuried = row.Flag(buried), IsRemote = far });

            double Value(Column? column) => column is null ? 0 : row.Number(column);
        }

        Column? Filled(Column? column) => Array.Exists(table.Rows, row => !row.IsMissing(column)) ? column : null;
    }

    // Without names the columns are z; x z; x y z; or number x y z.
    private void ReadBare(double unit)
    {
        var lines = new LineReader(_file, HasTerrainHeading(_file) ? "#/" : "#");
        int width = 0;
        while (lines.Next())
        {
            ReadOnlySpan<char> text = lines.Text.TrimStart();
            if (width == 0 && (lines.NumberCount == 0 || text.StartsWith(';')))
            {
                if (text.TrimStart('"').StartsWith("unit", StringComparison.OrdinalIgnoreCase) && text.IndexOfAny('=', ':') is > 0 and int sign)
                {
                    unit = Units.Metres(text[(sign + 1)..].ToString().Split('/')[0]) ?? throw lines.Error($"{TextFile.Quote(text)} names no known unit; it is meters or feet.");
                    _points.IsTerrainFile = true;
                    _points.AlongGround = lines.Expect("the terrain flag").Integer(0, "the terrain flag") == 2;
                }

                continue;
            }

            if (width == 0 && lines.Count == 1)
            {
                // A lone number above wider rows is their count.
                int first = lines.Line;
                lines.MoveTo(lines.Next() && lines.Count > 1 ? lines.Line : first);
            }

            width = width == 0 ? lines.Count : width;
            if (lines.Count != width || width > 4)
            {
                throw lines.Error(width > 4 ? "a table of more than four columns needs a header that names x, y and z." : $"the row has {lines.Count} values, but the rows above it have {width}.");
            }

            (_points.HasX, _points.HasY) = (width > 1, width > 2);
            double x = _points.HasX ? lines.Number(width / 4, "x") : 0, y = _points.HasY ? lines.Number(width - 2, "y") : 0, z = lines.Number(width - 1, "z");
            bool far = SurveyDraft.IsRemoteCode(x) || SurveyDraft.IsRemoteCode(y);
            _points.Rows.Add(new PointRow(far ? default : SurveyDraft.Checked(new Electrode(x * unit, y * unit, z * unit), _file.Path, lines.Line), lines.Line)
            {
                Label = width == 4 ? new ElectrodeLabel(0, lines.Integer(0, "the electrode's number")) : null,
                IsRemote = far,
            });
        }

        if (_points.Rows.Count == 0)
        {
            throw Table.NoHeader(_file, "x and z, and no row holds such numbers");
        }
    }
}
