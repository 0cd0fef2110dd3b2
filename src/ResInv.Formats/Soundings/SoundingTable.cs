using ResInv.Core.Soundings;
using ResInv.Formats.Text;
using static System.FormattableString;

namespace ResInv.Formats.Soundings;

/// <summary>Reads soundings as people type them: spacings, and some of K, V, I, V/I and ρa, in any order.</summary>
internal sealed class SoundingTable
{
    public const string Wanted = "the columns AB/2 and MN/2 (or the Wenner spacing a), with V and I, V/I or an apparent resistivity";

    // Typed values are rounded to about three digits, so a smaller difference is no slip.
    private const double Agreement = 0.01;

    private static readonly string[] HalfAb = ["AB/2", "AB2", "half_ab", "ab_half", "1/2AB", "L/2", "C1C2/2", "OA", "half_current_spacing"], HalfMn = ["MN/2", "MN2", "half_mn", "mn_half", "1/2MN", "P1P2/2", "OM"];
    private static readonly string[] Wenner = ["a", "spacing", "a_spacing", "electrode_spacing", "spacing_a", "AB/3"];
    private static readonly string[] Voltage = ["V", "U", "dV", "ΔV", "dU", "ΔU", "deltaV", "Vp", "Vmn", "voltage", "potential"], Current = ["I", "In", "Iab", "current"];
    private static readonly string[] Resistance = ["V/I", "U/I", "dV/I", "ΔV/I", "R", "resistance"];
    private static readonly string[] Apparent = ["rhoa", "apparent_resistivity", "app_res", "app_resistivity", "app_rho", "rho_app", "res_app", "roa", "rho", "resistivity", "Ra", "pa"];

    private readonly Table _table;
    private readonly Column _spacing;
    private readonly Column? _mn, _k, _voltage, _current, _resistance, _apparent, _error;
    private readonly double _toHalfAb, _toHalfMn;
    private readonly bool _wenner;

    public SoundingTable(Table table)
    {
        Header header = WithoutTextbookNames((_table = table).Header, table.File);
        Column? half = header.Find(HalfAb), whole = header.Find("AB", "C1C2"), halfMn = header.Find(HalfMn);
        _spacing = half ?? whole ?? header.Require(Wenner);
        _wenner = (half ?? whole) is null;
        _mn = _wenner ? null : halfMn ?? header.Find("MN", "P1P2");
        _toHalfAb = header.Scale(_spacing, Units.Metres) * (half is not null ? 1 : _wenner ? 1.5 : 0.5);
        _toHalfMn = header.Scale(_mn, Units.Metres, header.Scale(_spacing, Units.Metres)) * (halfMn is not null ? 1 : 0.5);
        (_k, _voltage, _current) = (header.Find("K", "geometric_factor", "G"), header.Find(Voltage), header.Find(Current));
        (_resistance, _apparent, _error) = (header.Find(Resistance), header.Find(Apparent), header.Find("relative_error", "error", "err"));
    }

    private bool HasVoltageAndCurrent => _voltage is not null && _current is not null;

    // With n, or with b and m, a column 'a' belongs to another array or numbers an electrode.
    public static bool IsHeader(Header header) => header.Has(HalfAb) || header.Has("AB", "C1C2") || (header.Has(Wenner) && header.Columns.Count > 1 && !header.Has("b", "n", "file"));

    /// <summary>The spacings alone; any measurements are ignored.</summary>
    public Sounding Spacings(string name, IEnumerable<TableRow> rows)
    {
        List<string> warnings = [];
        return new Sounding(name, [.. Geometry(rows, warnings).Select(pair => pair.Reading)]) { File = _table.File.Path, Warnings = warnings };
    }

    public Sounding Read(string name, IEnumerable<TableRow> rows)
    {
        if (!HasVoltageAndCurrent && (_resistance ?? _apparent) is null)
        {
            throw _table.File.Error(_table.Header.Line, "the table has spacings but no measurements. Name a column 'rhoa' or 'V/I', or two columns 'V' and 'I'. Several soundings go one below the other, with a column 'station'.");
        }

        List<string> warnings = [];
        List<SoundingReading> readings = [];
        List<(TableRow Row, double Ratio)> compared = [];
        foreach ((TableRow row, SoundingReading spacing) in Geometry(rows, warnings))
        {
            double resistance = ResistanceOf(row), typed = row.Optional(_apparent) * _table.Header.Scale(_apparent, Units.OhmMetres);
            if (spacing.HalfMn == 0 && double.IsNaN(typed) && !double.IsNaN(resistance))
            {
                throw row.Error("a resistance needs MN/2 or K to become an apparent resistivity.");
            }

            double value = double.IsNaN(resistance) || spacing.HalfMn == 0 ? typed : spacing.GeometricFactor * resistance;
            if (!(value is > 1e-6 and < 1e9))
            {
                warnings.Add(At(row, double.IsNaN(value) ? $"left out, because it has no measurement." : (FormattableString)$"left out, because layers cannot give an apparent resistivity of {value:G5} ohm m."));
                continue;
            }

            compared.Add((row, typed / value));
            if (Math.Abs((typed / value) - 1) > Agreement)
            {
                warnings.Add(At(row, $"the typed apparent resistivity is {typed:G7}, but K·V/I is {value:0.00} ohm m, which was used."));
            }
            else if (double.IsNaN(typed) && TypedResistance(row) is var ratio && Math.Abs((ratio / resistance) - 1) > Agreement)
            {
                warnings.Add(At(row, $"the typed V/I is {ratio:G7}, but V and I give {resistance:G5} ohm, which was used."));
            }

            readings.Add(spacing with { ApparentResistivity = value, RelativeError = ErrorOf(row) });
        }

        // One slip is the typist's; the same slip in most rows means that a column was misunderstood.
        var far = compared.Where(pair => Math.Abs(Math.Log(pair.Ratio)) > 0.3).ToArray();
        if (2 * far.Length > compared.Count)
        {
            throw far[0].Row.Error(Invariant(
                $"the typed apparent resistivity is {far[0].Ratio:G3} times K·V/I, and {far.Length} of {compared.Count} rows disagree too. Check the units in the header, and whether the spacings are AB/2 and MN/2 or AB and MN. To use the typed values, remove the columns V, I and V/I."));
        }

        return readings.Count > 0 ? new Sounding(name, readings) { File = _table.File.Path, Warnings = warnings }
            : throw _table.File.Error(0, $"'{name}' has no usable reading; {warnings[^1]}");
    }

    // Textbooks write L for AB and l for MN, but names are compared without their case.
    private static Header WithoutTextbookNames(Header header, TextFile file) =>
        header.Columns.Any(column => column.Name is ['L', ..] && column.BareKey == "l/2") || header.Has("AB/2")
            ? new Header(file, header.Line, [.. header.Columns.Select(column => column.Name is ['l', ..] && column.BareKey == "l/2" ? new Column(column.Index, "MN/2", column.Unit) : column)])
            : header;

    private static string At(TableRow row, FormattableString text) => $"line {row.Line}: {Invariant(text)}";

    private double ErrorOf(TableRow row) =>
        row.Fraction(_error) is var error && error is double.NaN or (>= 1e-6 and < 1) ? error : throw row.Error(Invariant($"the error is a fraction above 0 and below 1, not {error}. For per cent, name the column 'error (%)'."));

    private double TypedResistance(TableRow row) => row.Optional(_resistance) * _table.Header.Scale(_resistance, Units.Ohms);

    // Field sheets are in millivolts and milliamperes unless they say otherwise.
    private double ResistanceOf(TableRow row) =>
        HasVoltageAndCurrent && row.Optional(_voltage) is var volts && row.Optional(_current) is var amperes && !double.IsNaN(volts + amperes)
            ? volts * _table.Header.Scale(_voltage, Units.Volts, 1e-3) / (amperes * _table.Header.Scale(_current, Units.Amperes, 1e-3))
            : TypedResistance(row);

    private IEnumerable<(TableRow Row, SoundingReading Reading)> Geometry(IEnumerable<TableRow> rows, List<string> warnings)
    {
        if (!_wenner && _mn is null && _k is null)
        {
            warnings.Add("the table has no MN/2, so the array is taken as ideal Schlumberger, with a vanishing MN. For Wenner, give MN/2 or name the spacing 'a'.");
        }

        double halfMn = double.NaN;
        int repeated = 0;
        foreach (TableRow row in rows)
        {
            double halfAb = row.Number(_spacing) * _toHalfAb, k = row.Optional(_k) * _table.Header.Scale(_k, Units.Metres, _table.Header.Scale(_spacing, Units.Metres));
            repeated += _mn is not null && row.IsMissing(_mn) ? 1 : 0;
            halfMn = _wenner ? halfAb / 3
                : _mn is not null ? (row.IsMissing(_mn) && !double.IsNaN(halfMn) ? halfMn : row.Number(_mn) * _toHalfMn)
                : _k is not null ? halfAb * halfAb / (double.Hypot(k / Math.PI, halfAb) + (k / Math.PI)) : 0;
            if (!(halfAb is >= 1e-3 and <= 1e6 && halfMn >= 0 && halfMn < 0.999 * halfAb))
            {
                throw row.Error(Invariant($"AB/2 must be from 1 mm to 1000 km, with MN/2 between 0 and it, but they are {halfAb:G6} and {halfMn:G6} m."));
            }

            var reading = new SoundingReading(halfAb, halfMn);
            if (halfMn > 0 && Math.Abs((k / reading.GeometricFactor) - 1) > Agreement)
            {
                warnings.Add(At(row, $"the typed K is {k:G7}, but the spacings give {reading.GeometricFactor:G6} m. Check the spacings, which were used."));
            }

            yield return (row, reading);
        }

        if (repeated > 0)
        {
            warnings.Add($"{repeated} rows have no MN/2, and took that of the row above.");
        }
    }
}
