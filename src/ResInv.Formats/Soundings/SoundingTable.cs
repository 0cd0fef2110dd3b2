using ResInv.Core.Soundings;
using ResInv.Core.Surveys;
using ResInv.Formats.Text;
using static System.FormattableString;

namespace ResInv.Formats.Soundings;

/// <summary>Reads soundings as people type them: a row for each spacing, with <see cref="SoundingValues"/> in any order.</summary>
internal sealed class SoundingTable
{
    public const string Wanted = "the columns AB/2 and MN/2 (or the Wenner spacing a), with V and I, V/I or an apparent resistivity";

    // Typed values are rounded to about three digits, so a smaller difference is no slip.
    private const double Agreement = 0.01;

    /// <summary>Over an insulator, apparent resistivity rises as AB/2. This leaves room for noise.</summary>
    private const double SteepestRise = 1.25;

    private static readonly string[] HalfAb = ["AB/2", "AB2", "half_ab", "ab_half", "1/2AB", "L/2", "C1C2/2", "OA", "half_current_spacing"];
    private static readonly string[] HalfMn = ["MN/2", "MN2", "half_mn", "mn_half", "1/2MN", "P1P2/2", "OM"];
    private static readonly string[] Wenner = ["a", "spacing", "a_spacing", "electrode_spacing", "spacing_a", "AB/3"];

    private readonly Table _table;
    private readonly Column _spacing;
    private readonly Column? _mn,
        _k;
    private readonly double _toHalfAb,
        _toHalfMn,
        _toK;
    private readonly bool _wenner;

    public SoundingTable(Table table)
    {
        Header header = (_table = table).Header;

        // Textbooks write L for AB and l for MN, but names are compared without their case.
        Column? textbookMn = header.Columns.FirstOrDefault(column => column is { BareKey: "l/2", Name: ['l', ..] });
        textbookMn = header.Columns.Any(column => column != textbookMn && IsHalfAb(column)) ? textbookMn : null;
        Column? half = Take(header.Columns.Where(column => column != textbookMn && IsHalfAb(column)));
        Column? halfMn = Take(header.Columns.Where(column => column == textbookMn || IsHalfMn(column)));
        Column? whole = header.Find("AB", "C1C2"),
            wholeMn = header.Find("MN", "P1P2");
        _spacing = half ?? whole ?? header.Require(Wenner);
        _wenner = (half ?? whole) is null;
        _mn = halfMn ?? wholeMn;
        _k = header.Find("K", "geometric_factor", "geometrical_factor", "G");
        double metres = header.Scale(_spacing, Units.Metres, table.TitleMetres ?? 1);
        _toHalfAb =
            metres
            * (
                half is not null ? 1
                : _wenner ? 1.5
                : 0.5
            );
        _toHalfMn = header.Scale(_mn, Units.Metres, metres) * (halfMn is not null ? 1 : 0.5);
        IsInMetres = metres == 1;
        _toK = header.Scale(_k, Units.Metres, metres);

        Column? Take(IEnumerable<Column> columns)
        {
            Column[] found = [.. columns];
            if (found is [var first, var second, ..] && first.FullKey == second.FullKey)
            {
                throw table.File.Error(
                    header.Line,
                    $"columns {first.Index + 1} and {second.Index + 1} are both named {TextFile.Quote(first.Name)}. Rename or remove one."
                );
            }

            found.FirstOrDefault()?.IsUsed = true;
            return found.FirstOrDefault();
        }
    }

    public bool IsInMetres { get; }

    // With n, or with b and m, a column 'a' belongs to another array or numbers an electrode.
    public static bool IsHeader(Header header) =>
        NamesAb(header) || (header.Has(Wenner) && header.Columns.Count > 1 && !header.Has("b", "n", "file"));

    /// <summary>Whether a column holds AB or its half, which no other kind of table has.</summary>
    public static bool NamesAb(Header header) => header.Columns.Any(IsHalfAb) || header.Has("AB", "C1C2");

    /// <summary>Whether a name, which may have other words in it, is that of AB/2.</summary>
    public static bool IsHalfAb(Column column) =>
        IsNamed(column, HalfAb) || (column.FullKey.Contains("ab/2", StringComparison.Ordinal) && column.Name.Length < 40);

    public static bool IsHalfMn(Column column) => IsNamed(column, HalfMn) || column.FullKey.Contains("mn/2", StringComparison.Ordinal);

    /// <summary>The spacings alone; any measurements are ignored.</summary>
    public Sounding Spacings(string name, IEnumerable<TableRow> rows)
    {
        List<string> warnings = [];
        return new Sounding(name, [.. Geometry(rows, warnings).Select(pair => pair.Reading)])
        {
            File = _table.File.Path,
            Warnings = warnings,
        };
    }

    /// <summary>Each row's geometric factor; for an ideal array, a number in proportion to it.</summary>
    public double[] Factors() =>
        [
            .. Geometry(_table.Rows, [])
                .Select(pair => pair.Reading.HalfMn > 0 ? pair.Reading.GeometricFactor : pair.Reading.HalfAb * pair.Reading.HalfAb),
        ];

    public Sounding Read(string name, IEnumerable<TableRow> rows, SoundingValues values)
    {
        List<string> warnings = [];
        List<SoundingReading> readings = [];
        List<(TableRow Row, double Ratio)> compared = [];
        foreach ((TableRow row, SoundingReading spacing) in Geometry(rows, warnings))
        {
            (double resistance, double typed) = (values.Resistance(row, warnings), values.Apparent(row));
            if (spacing.HalfMn == 0 && double.IsNaN(typed) && !double.IsNaN(resistance))
            {
                throw row.Error("a resistance needs MN/2 or K to become an apparent resistivity.");
            }

            double value = double.IsNaN(resistance) || spacing.HalfMn == 0 ? typed : spacing.GeometricFactor * resistance;
            if (!(value is > 1e-6 and < 1e9) || NoData.IsReadingCode(value))
            {
                warnings.Add(
                    At(
                        row,
                        double.IsNaN(value)
                            ? $"left out, because it has no measurement."
                            : (FormattableString)$"left out, because layers cannot give an apparent resistivity of {value:G5} ohm m."
                    )
                );
                continue;
            }

            compared.Add((row, typed / value));
            if (Math.Abs((typed / value) - 1) > Agreement)
            {
                warnings.Add(At(row, $"the typed apparent resistivity is {typed:G7}, but K·V/I is {value:0.00} ohm m, which was used."));
            }
            else if (double.IsNaN(typed) && values.TypedResistance(row) is var ratio && Math.Abs((ratio / resistance) - 1) > Agreement)
            {
                warnings.Add(At(row, $"the typed V/I is {ratio:G7}, but V and I give {resistance:G5} ohm, which was used."));
            }

            readings.Add(spacing with { ApparentResistivity = value, RelativeError = values.Error(row, value / spacing.GeometricFactor) });
        }

        // One slip is the typist's; the same slip in most rows means that a column was misunderstood.
        var far = compared.Where(pair => Math.Abs(Math.Log(pair.Ratio)) > 0.3).ToArray();
        if (2 * far.Length > compared.Count)
        {
            throw far[0]
                .Row.Error(
                    Invariant($"the typed apparent resistivity is {far[0].Ratio:G3} times K·V/I, ")
                        + Invariant($"and {far.Length} of {compared.Count} rows disagree too. ")
                        + "Check the units in the header, and whether the spacings are AB/2 and MN/2 or AB and MN. "
                        + "To use the typed values, remove the columns V, I and V/I."
                );
        }

        if (SoundingValues.Slope(readings.ConvertAll(r => (r.HalfAb, r.ApparentResistivity))) is > SteepestRise and double slope)
        {
            warnings.Add(
                Invariant($"the curve rises as AB/2 to the power {slope:0.0}, more steeply than layers can. ")
                    + Invariant($"If a column of resistances holds apparent resistivities, name it 'rhoa'.")
            );
        }

        return readings.Count > 0
            ? new Sounding(name, readings) { File = _table.File.Path, Warnings = warnings }
            : throw _table.File.Error(0, $"'{name}' has no usable reading; {warnings[^1]}");
    }

    private static bool IsNamed(Column column, string[] names) =>
        Array.Exists(names, name => Column.Key(name) is var key && (key == column.FullKey || key == column.BareKey));

    private static string At(TableRow row, FormattableString text) => $"line {row.Line}: {Invariant(text)}";

    private IEnumerable<(TableRow Row, SoundingReading Reading)> Geometry(IEnumerable<TableRow> rows, List<string> warnings)
    {
        if (!_wenner && _mn is null && _k is null)
        {
            warnings.Add(
                "the table has no MN/2, so the array is taken as ideal Schlumberger, with a vanishing MN. "
                    + "For Wenner, give MN/2 or name the spacing 'a'."
            );
        }

        double halfMn = double.NaN;
        int repeated = 0;
        foreach (TableRow row in rows)
        {
            double halfAb = row.Number(_spacing) * _toHalfAb,
                k = row.Optional(_k) * _toK;
            if (_wenner && Math.Abs((3 * row.Lenient(_mn) * _toHalfMn / halfAb) - 1) > Agreement)
            {
                throw row.Error(
                    $"{TextFile.Quote(_spacing.Name)} is taken as Wenner's a, "
                        + $"which {TextFile.Quote(_mn!.Name)} contradicts. If it is AB/2, name it so."
                );
            }

            repeated += !_wenner && _mn is not null && row.IsMissing(_mn) ? 1 : 0;
            halfMn =
                _wenner ? halfAb / 3
                : _mn is not null ? (row.IsMissing(_mn) && !double.IsNaN(halfMn) ? halfMn : row.Number(_mn) * _toHalfMn)
                : _k is not null ? halfAb * halfAb / (double.Hypot(k / Math.PI, halfAb) + (k / Math.PI))
                : 0;
            if (!(halfAb is >= 1e-3 and <= 1e6 && halfMn >= 0 && halfMn < 0.999 * halfAb))
            {
                throw row.Error(
                    Invariant($"AB/2 must be from 1 mm to 1000 km, with MN/2 between 0 and it, but they are {halfAb:G6} and {halfMn:G6} m.")
                );
            }

            var reading = new SoundingReading(halfAb, halfMn);
            if (halfMn > 0 && Math.Abs((k / reading.GeometricFactor) - 1) > Agreement)
            {
                warnings.Add(
                    At(
                        row,
                        $"the typed K is {k:G7}, but the spacings give {reading.GeometricFactor:G6} m. Check the spacings, which were used."
                    )
                );
            }

            yield return (row, reading);
        }

        if (repeated > 0)
        {
            warnings.Add($"{repeated} rows have no MN/2, and took that of the row above.");
        }
    }
}
