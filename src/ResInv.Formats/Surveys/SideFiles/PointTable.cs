using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>A table of points, with or without a header: electrodes, elevations along a line, or an AGI terrain file.</summary>
internal sealed class PointTable
{
    private static readonly string[] XNames =
    [
        "x",
        "easting",
        "east",
        "distance",
        "position",
        "chainage",
        "dist",
        "utm x",
        "utm e",
        "utm easting",
        "e",
    ];
    private static readonly string[] YNames = ["y", "northing", "north", "utm y", "utm n", "utm northing"];
    private static readonly string[] ZNames =
    [
        "z",
        "elevation",
        "elev",
        "altitude",
        "alt",
        "height",
        "topography",
        "topo",
        "h",
        "ground level",
        "ground elevation",
        "surface elevation",
        "rl",
    ];

    /// <summary>Stands for the huge numbers that GIS programs write for no data, so that they are not refused as coordinates.</summary>
    private const double NoElevation = -99_999;

    private readonly TextFile _file;
    private readonly PointSet _points;

    private PointTable(TextFile file) => (_file, _points) = (file, new PointSet(file.Path));

    public static string[] Latitude { get; } = ["latitude", "lat", "latitud", "breite"];

    public static string[] Longitude { get; } = ["longitude", "lon", "long", "lng", "longitud", "länge"];

    /// <param name="sheets">The file.</param>
    /// <param name="unit">Metres per unit, where the file names none.</param>
    /// <param name="draft">It takes the notes, and holds the zone to which degrees are projected.</param>
    public static PointSet Read(TextFile[] sheets, double unit, SurveyDraft draft)
    {
        Table? table = HasTerrainHeading(sheets[0])
            ? null
            : Table.Find(sheets, header => header.Has(XNames) || header.Has(ZNames) || header.Has(Latitude));
        var reader = new PointTable(table?.File ?? sheets[0]);
        if (table is null)
        {
            reader.ReadBare(unit);
            reader.FindRowNumbers(draft);
        }
        else
        {
            reader.ReadNamed(table, table.TitleMetres ?? unit);
            UnreadColumns.Note(draft, table.Header, $" of {table.File.Path}");
        }

        Degrees.Project(reader._points, draft);
        return reader._points;
    }

    // A unit line and then a flag. The comments of such a file may well name x and elevation.
    private static bool HasTerrainHeading(TextFile file) =>
        SurveyReader.FindLine(file, "unit=", SurveyReader.MaxTitleLines) is > 0 and int line
        && line < file.LineCount
        && file[line + 1].TrimStart() is ['1' or '2', ..];

    private static ElectrodeLabel? Label(TableRow row, Column? number, Column? cable)
    {
        if (row.IsMissing(number))
        {
            return null;
        }

        // "7", "E7" and "2 7" (string and number) all occur.
        string text = row.Text(number);
        int[] parts =
            double.IsFinite(row.Lenient(number)) && !text.Contains(' ', StringComparison.Ordinal)
                ? [row.Integer(number!)]
                :
                [
                    .. string.Concat(text.Select(c => char.IsAsciiDigit(c) ? c : ' '))
                        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Select(part => int.TryParse(part, out int value) ? value : -1),
                ];
        return parts switch
        {
            [>= 0 and int own] => new ElectrodeLabel(row.IsMissing(cable) ? 0 : row.Integer(cable!), own),
            [>= 0 and int first, >= 0 and int second] => new ElectrodeLabel(first, second),
            _ => throw row.Error(
                $"the label {TextFile.Quote(text)} is neither an electrode's number nor a string and a number, such as '2 7'."
            ),
        };
    }

    private static double Elevation(double z) => Math.Abs(z) >= 1e30 ? NoElevation : z;

    private void FindRowNumbers(SurveyDraft draft)
    {
        List<PointRow> rows = _points.Rows;
        Electrode[] read = [.. rows.Select(row => row.Position with { X = Math.Round(row.Position.X / _points.MetresPerUnit, 9) })];
        if (_points.HasY && rows[0].Label is null && RowNumbers.Without(read, _file.Path, draft) is { } places)
        {
            for (int i = 0; i < rows.Count; i++)
            {
                rows[i] = rows[i] with { Position = places[i], Label = new ElectrodeLabel(0, (int)read[i].X) };
            }

            (_points.HasY, _points.HasZ) = (places[0].Y != 0, places[0].Y == 0);
        }
        else if (!_points.HasY && !_points.IsTerrainFile && read[0].X == 1 && RowNumbers.AreX(read))
        {
            draft.Warn(
                $"The first column of {_file.Path} runs 1, 2, 3, and is taken as x. If it numbers the electrodes,",
                $"add the header 'label z'."
            );
        }
    }

    private void ReadNamed(Table table, double unit)
    {
        Header header = table.Header;
        Column? x = header.Find(XNames),
            y = header.Find(YNames),
            z = header.Find(ZNames),
            depth = header.Find("depth");
        Column? number = header.Find("label", "electrode", "number", "electrode number", "no", "nr", "id"),
            cable = header.Find("string", "line", "cable");
        Column? buried = header.Find("buried"),
            remote = header.Find("remote");

        // A station may be a point's number, so it counts as a distance only with a unit.
        x ??= header.Find("station") is { Unit.Length: > 0 } station ? station : null;
        y ??= x?.BareKey == "e" ? header.Find("n") : null;
        if (x is null && header.Has(Latitude))
        {
            (x, y, _points.NamesDegrees) = (header.Require(Longitude), header.Require(Latitude), true);
        }

        _points.NamesDegrees |= x is not null && y is not null && Units.IsDegrees(x.Unit);
        if (z is null && x is not null && y is null && depth is null && header.Columns.Count(c => c.Name.Length > 0) == 2 && number is null)
        {
            z = header.Require("z");
        }

        Func<string, double?> plan = _points.NamesDegrees
            ? name => Units.IsDegrees(name) || Column.Key(name) is "wgs84" or "dd" ? 1 : null
            : Units.Metres;
        double unitX = _points.MetresPerUnit = header.Scale(x, plan, _points.NamesDegrees ? 1 : unit),
            unitY = header.Scale(y, plan, unitX);
        double unitZ = header.Scale(z, Units.Metres, _points.NamesDegrees ? unit : unitX);
        double unitDepth = header.Scale(depth, Units.Metres, unitZ);
        _points.UnreadColumn = header
            .Columns.Except([x, y, z, depth, number, cable, buried, remote])
            .LastOrDefault(column => column!.Index > 0 && double.IsFinite(table.Rows[0].Lenient(column)))
            ?.Name;
        (x, y, z) = (Filled(x), Filled(y), Filled(z));
        (_points.HasX, _points.HasY, _points.HasZ, _points.HasDepths, _points.HasBuriedFlags) = (
            x is not null,
            y is not null,
            z is not null,
            depth is not null,
            buried is not null
        );
        foreach (TableRow row in table.Rows)
        {
            bool far = row.Flag(remote) || SurveyDraft.IsRemoteCode(row.Lenient(x)) || SurveyDraft.IsRemoteCode(row.Lenient(y));
            double below = row.IsMissing(depth) ? 0 : row.Number(depth!) * unitDepth;
            Electrode position = far
                ? default
                : new Electrode(Value(x) * unitX, Value(y) * unitY, z is null ? 0 - below : Elevation(Value(z)) * unitZ, below);
            _points.Rows.Add(
                new PointRow(SurveyDraft.Checked(position, _file.Path, row.Line), row.Line)
                {
                    Label = Label(row, number, cable),
                    IsBuried = row.Flag(buried),
                    IsRemote = far,
                }
            );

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
                if (
                    text.TrimStart('"').StartsWith("unit", StringComparison.OrdinalIgnoreCase)
                    && text.IndexOfAny('=', ':') is > 0 and int sign
                )
                {
                    unit = Units.Metres(text[(sign + 1)..].ToString().Split('/')[0])
                        ?? throw lines.Error($"{TextFile.Quote(text)} names no known unit; it is meters or feet.");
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

            (width, _points.MetresPerUnit) = (width == 0 ? lines.Count : width, unit);
            if (lines.Count != width || width > 4)
            {
                throw lines.Error(
                    width > 4
                        ? "a table of more than four columns needs a header that names x, y and z."
                        : $"the row has {lines.Count} values, but the rows above it have {width}."
                );
            }

            (_points.HasX, _points.HasY) = (width > 1, width > 2);
            double x = _points.HasX ? lines.Number(width / 4, "x") : 0,
                y = _points.HasY ? lines.Number(width - 2, "y") : 0;
            double z = Elevation(lines.Number(width - 1, "z"));
            bool far = SurveyDraft.IsRemoteCode(x) || SurveyDraft.IsRemoteCode(y);
            _points.Rows.Add(
                new PointRow(
                    far ? default : SurveyDraft.Checked(new Electrode(x * unit, y * unit, z * unit), _file.Path, lines.Line),
                    lines.Line
                )
                {
                    Label = width == 4 ? new ElectrodeLabel(0, lines.Integer(0, "the electrode's number")) : null,
                    IsRemote = far,
                }
            );
        }

        if (_points.Rows.Count == 0)
        {
            throw Table.NoHeader(_file, "x and z, and no row holds such numbers");
        }
    }
}
