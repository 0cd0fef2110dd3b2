using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>The columns that hold the coordinates of A, B, M and N in a table.</summary>
internal sealed class PositionColumns
{
    private static readonly string[] Roles = ["a", "b", "m", "n"],
        Terminals = ["c1", "c2", "p1", "p2"];
    private static readonly string[][] Axes =
    [
        ["x", "position", "pos", "easting", "longitude", "lon"],
        ["y", "northing", "latitude", "lat"],
        ["z", "elevation", "elev"],
        ["depth"],
    ];

    private readonly SurveyDraft _draft;

    // Four each of x, y, z and depth.
    private readonly Column?[] _columns = new Column?[16];
    private readonly double[] _metres = new double[16];
    private readonly bool?[] _filled = new bool?[4];

    /// <param name="table">The table.</param>
    /// <param name="draft">Where the electrodes go.</param>
    /// <param name="find">The column of an axis (x, y, z, depth) and a role (A, B, M, N), each counted from 0.</param>
    public PositionColumns(Table table, SurveyDraft draft, Func<int, int, Column?> find)
    {
        Header header = table.Header;
        _draft = draft;
        Column? first = find(0, 0);
        double unit = header.Scale(first, Length, table.TitleMetres ?? 1);
        draft.MetresPerUnit = unit;
        for (int i = 0; i < 16; i++)
        {
            _columns[i] = find(i / 4, i % 4);
            _metres[i] = header.Scale(_columns[i], Length, unit) / unit;
        }

        // Degrees are told by their values, and projected later.
        static double? Length(string unit) => Units.IsDegrees(unit) ? 1 : Units.Metres(unit);
    }

    /// <summary>The usual names of one coordinate: ax, xa, c1x, x_c1, A elevation and so on.</summary>
    public static string[] Names(int axis, int role)
    {
        List<string> names = [];
        foreach (string word in Axes[axis])
        {
            names.AddRange(Roles[role] + word, word + Roles[role], Terminals[role] + word, word + Terminals[role]);
        }

        return [.. names];
    }

    /// <summary>The ways in which a column's key is an electrode's name beside some other word.</summary>
    public static IEnumerable<(int Role, string Word)> Split(string key)
    {
        for (int i = 0; i < 8; i++)
        {
            string name = i < 4 ? Roles[i] : Terminals[i - 4];
            if (key.Length > name.Length && key.StartsWith(name, StringComparison.Ordinal))
            {
                yield return (i % 4, key[name.Length..]);
            }

            if (key.Length > name.Length && key.EndsWith(name, StringComparison.Ordinal))
            {
                yield return (i % 4, key[..^name.Length]);
            }
        }
    }

    /// <summary>The names of the column that holds an electrode's number.</summary>
    public static string[] NumberNames(int role) => [Roles[role], Terminals[role], "electrode " + Roles[role], "elec " + Roles[role]];

    /// <summary>Whether z is the elevation of the ground above a buried electrode, and not its own.</summary>
    public bool GivesGround { get; init; }

    /// <summary>Whether an empty x marks a remote electrode, and is not an error.</summary>
    public bool EmptyIsRemote { get; init; } = true;

    public Reading Read(TableRow row) => new(Electrode(row, 0), Electrode(row, 1), Electrode(row, 2), Electrode(row, 3));

    private int Electrode(TableRow row, int role)
    {
        row.RequireCells(_columns[role]);
        if (EmptyIsRemote && (row.IsMissing(_columns[role]) || row[_columns[role]].StartsWith("inf", StringComparison.OrdinalIgnoreCase)))
        {
            return row.Lenient(_columns[4 + role]) is not (> 0 or < 0) && row.Lenient(_columns[8 + role]) is not (> 0 or < 0)
                ? Reading.Remote
                : throw row.Error(
                    $"electrode {"ABMN"[role]} has no x, but has other coordinates. Leave all of them empty for a remote electrode."
                );
        }

        double x = row.Number(_columns[role]!);
        if (SurveyDraft.IsRemoteCode(x))
        {
            return Reading.Remote;
        }

        double depth = row.IsMissing(_columns[12 + role]) ? 0 : row.Number(_columns[12 + role]!) * _metres[12 + role];
        _draft.HasDepths |= depth != 0;
        double z = Coordinate(row, 2, role) - (GivesGround || _filled[2] == false ? depth : 0);
        return _draft.At(new Electrode(x * _metres[role], Coordinate(row, 1, role), z, depth), row.Line);
    }

    // A column may be empty throughout, but a gap in it would put an electrode in the wrong place.
    private double Coordinate(TableRow row, int axis, int role)
    {
        double value = row.Optional(_columns[(4 * axis) + role]);
        if ((_filled[axis] ??= !double.IsNaN(value)) == double.IsNaN(value))
        {
            throw row.Error($"{"xyz"[axis]} is given for some electrodes and not for others; see electrode {"ABMN"[role]}.");
        }

        return double.IsNaN(value) ? 0 : value * _metres[(4 * axis) + role];
    }
}
