using ResInv.Core;
using ResInv.Core.Numerics;
using ResInv.Formats.Text;
using static System.FormattableString;

namespace ResInv.Formats.Soundings;

/// <summary>The columns that hold one station's measurements: V and I, one or more resistances, or apparent resistivity.</summary>
internal sealed record SoundingValues(Header Header, ErrorUnit? ErrorUnit)
{
    /// <summary>Repeats typically agree better than this share, and two stations do not.</summary>
    private const double Repeatability = 0.05;

    /// <summary>A resistance falls as 1/K. Few curves of apparent resistivity fall even this steeply from end to end.</summary>
    private const double SlopeOfResistance = -0.75;

    private static readonly string[] VoltageNames = ["V", "U", "dV", "ΔV", "dU", "ΔU", "deltaV", "Vp", "Vmn", "voltage", "potential"];
    private static readonly string[] CurrentNames = ["I", "In", "Iab", "current"];
    private static readonly string[] ResistanceKeys =
    [
        "v/i",
        "u/i",
        "dv/i",
        "deltav/i",
        "r",
        "resistance",
        "resistencia",
        "résistance",
        "widerstand",
    ];

    private static readonly string[] ApparentNames =
    [
        "rhoa",
        "apparent_resistivity",
        "app_res",
        "app_resistivity",
        "app_rho",
        "rho_app",
        "res_app",
        "roa",
        "rho",
        "resistivity",
        "Ra",
        "pa",
    ];

    /// <summary>Parts of the names that people give apparent resistivity, in several languages.</summary>
    private static readonly string[] ApparentWords = ["rho", "resistiv", "résistiv", "appar", "apar", "appres", "semu", "schein"];

    /// <summary>Parts of the names of columns that hold no measurement, whatever else they are called.</summary>
    private static readonly string[] OtherWords = ["err", "std", "dev", "contact", "depth", "calc", "model", "water", "elev", "charg"];

    private static readonly string[] OtherNames =
    [
        "no",
        "nr",
        "n",
        "sn",
        "s/n",
        "id",
        "index",
        "z",
        "sp",
        "ip",
        "m",
        "q",
        "stacks",
        "time",
        "date",
    ];

    /// <summary>The heading, where each column is a station of its own.</summary>
    public string? Station { get; private init; }

    private Column? Voltage { get; init; }

    private Column? Current { get; init; }

    private Column[] Resistances { get; init; } = [];

    private Column[] Apparents { get; init; } = [];

    private Column? ErrorColumn { get; init; }

    /// <summary>One item, or one for each station that has a column. Call it once the table's other columns have been found.</summary>
    public static SoundingValues[] Find(Table table, SoundingTable spacings, ErrorUnit? errorUnit, List<string> warnings)
    {
        Header header = table.Header;
        var values = new SoundingValues(header, errorUnit) { ErrorColumn = header.Find("relative_error", "error", "err") };
        if (header.Has(VoltageNames) && header.Has(CurrentNames))
        {
            values = values with { Voltage = header.Find(VoltageNames), Current = header.Find(CurrentNames) };
        }

        Column? named = header.Find(ApparentNames);
        Column[] free = [.. header.Unused.Where(column => HoldsValues(table, column))];
        Column[] resistances = [.. free.Where(IsResistance)];
        Column[] apparents = named is not null ? [named] : [.. free.Except(resistances).Where(IsApparent)];
        if (named is not null && Units.Ohms(named.Unit) is not null && resistances.Length == 0)
        {
            (resistances, apparents) = ([named], []);
        }

        if (values.Voltage is null && resistances.Length + apparents.Length == 0)
        {
            apparents = Unnamed(table, spacings, [.. free.Where(column => column.Unit.Length == 0)], warnings);
        }

        if (!spacings.IsInMetres && Array.Find(apparents, column => column.Unit.Length == 0) is { } bare)
        {
            warnings.Add(
                $"the spacings are not in metres, but {TextFile.Quote(bare.Name)} is taken as ohm m. If it is in ohm ft, "
                    + $"say so in its heading."
            );
        }

        Array.ForEach([.. resistances, .. apparents], column => column.IsUsed = true);
        if (
            values.Voltage is null
            && apparents.Length != 1
            && !Array.TrueForAll(resistances, IsNamedAsRepeat)
            && !Agree(table, resistances)
        )
        {
            warnings.Add(
                $"the resistances in {Column.List(resistances)} differ too much for repeats, so each column is taken as a station."
            );
            return [.. resistances.Select(column => values with { Station = column.Name, Resistances = [column] })];
        }

        return values.Voltage is null && resistances.Length == 0 && apparents.Length > 1
            ? [.. apparents.Select(column => values with { Station = column.Name, Apparents = [column] })]
            : [values with { Resistances = resistances, Apparents = apparents.Length == 1 ? apparents : [] }];
    }

    /// <summary>The slope of ln y against ln x, by least squares; NaN unless x spans a factor of three.</summary>
    public static double Slope(IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] logs = [.. points.Select(p => (X: Math.Log(p.X), Y: Math.Log(p.Y))).Where(p => double.IsFinite(p.X + p.Y))];
        if (logs.Length < 3 || logs.Max(p => p.X) - logs.Min(p => p.X) < Math.Log(3))
        {
            return double.NaN;
        }

        double mean = logs.Average(p => p.X);
        return logs.Sum(p => (p.X - mean) * p.Y) / logs.Sum(p => (p.X - mean) * (p.X - mean));
    }

    /// <summary>In Ω·m; NaN if the row has none.</summary>
    public double Apparent(TableRow row) =>
        Apparents is [var column] ? row.Optional(column) * Header.Scale(column, Units.OhmMetres) : double.NaN;

    /// <summary>The median of the repeats, in ohms; NaN if the row has none.</summary>
    public double TypedResistance(TableRow row) => Sample.Median(Repeats(row));

    /// <summary>In ohms, from V and I if the row has them. Field sheets are in mV and mA unless they say otherwise.</summary>
    public double Resistance(TableRow row, List<string> warnings)
    {
        (double volts, double amperes) = (row.Optional(Voltage), row.Optional(Current));
        if (!double.IsNaN(volts + amperes))
        {
            return volts * Header.Scale(Voltage, Units.Volts, 1e-3) / (amperes * Header.Scale(Current, Units.Amperes, 1e-3));
        }

        if (Repeats(row) is [_, _, ..] repeats && Spread(repeats) > 4 * Repeatability)
        {
            warnings.Add(
                Invariant($"line {row.Line}: the repeated resistances run from {repeats.Min():G5} to {repeats.Max():G5} ohm. ")
                    + "Their median was used."
            );
        }

        return TypedResistance(row);
    }

    /// <summary>As a fraction; NaN if the row has none.</summary>
    public double Error(TableRow row, double resistance)
    {
        double error = ErrorUnit switch
        {
            _ when row[ErrorColumn].EndsWith('%') => row.Fraction(ErrorColumn),
            Formats.ErrorUnit.Fraction => row.Optional(ErrorColumn),
            Formats.ErrorUnit.Percent => row.Optional(ErrorColumn) / 100,
            Formats.ErrorUnit.Ohm => row.Optional(ErrorColumn) / resistance,
            _ when Units.Ohms(ErrorColumn?.Unit ?? "") is { } ohms => row.Optional(ErrorColumn) * ohms / resistance,
            _ when Units.OhmMetres(ErrorColumn?.Unit ?? "") is { } ohmMetres => row.Optional(ErrorColumn) * ohmMetres / Apparent(row),
            _ => row.Optional(ErrorColumn) * Header.Scale(ErrorColumn, Units.Fraction),
        };
        return error is double.NaN or (>= 1e-6 and < 1)
            ? error
            : throw row.Error(
                Invariant($"the error is a fraction above 0 and below 1, not {error}. ")
                    + $"For per cent, name the column 'error (%)', or give {SettingName.Of("error-unit", "percent")}."
            );
    }

    private static bool Mentions(Column column, string[] words) =>
        Array.Exists(words, word => column.FullKey.Contains(word, StringComparison.Ordinal));

    // R, or R1 to R4
    private static bool IsNamedAsRepeat(Column column) => ResistanceKeys.Contains(column.BareKey.TrimEnd([.. "0123456789"]));

    private static bool IsResistance(Column column) =>
        Units.Ohms(column.Unit) is not null || (Units.OhmMetres(column.Unit) is null && IsNamedAsRepeat(column));

    private static bool IsApparent(Column column) => Units.OhmMetres(column.Unit) is not null || Mentions(column, ApparentWords);

    // Numbers, but not those that count the rows
    private static bool HoldsValues(Table table, Column column) =>
        !Mentions(column, OtherWords)
        && !OtherNames.Contains(column.BareKey)
        && Array.Exists(table.Rows, row => double.IsFinite(row.Lenient(column)))
        && (
            table.Rows.Length < 3
            || !table.Rows.Select((row, i) => row.Lenient(column) - i).All(start => start == table.Rows[0].Lenient(column))
        );

    private static double Spread(double[] values) => (values.Max() - values.Min()) / Math.Abs(Sample.Median(values));

    private static bool Agree(Table table, Column[] columns) =>
        !(
            Sample.Median(
                table
                    .Rows.Select(row => columns.Select(row.Lenient).Where(double.IsFinite).ToArray())
                    .Where(values => values.Length > 1)
                    .Select(Spread)
            )
            > 2 * Repeatability
        );

    // Names such as S1 and S2 say nothing, so the values must look like apparent resistivities.
    private static Column[] Unnamed(Table table, SoundingTable spacings, Column[] columns, List<string> warnings)
    {
        string advice =
            $"Name a column 'rhoa' or 'V/I', or two columns 'V' and 'I'; "
            + $"or name them all with {SettingName.Of("columns", "ab/2,mn/2,r,r")}.";
        double[] factors = spacings.Factors();
        double[] slopes = Array.ConvertAll(columns, column => Slope(factors.Zip(table.Rows.Select(row => row.Lenient(column)))));
        if (columns.Length == 0 || Array.Exists(slopes, slope => Math.Abs(slope) > -SlopeOfResistance))
        {
            throw table.File.Error(
                table.Header.Line,
                columns.Length == 0
                    ? $"the table has spacings but no measurements. {advice}"
                    : $"the values in {Column.List(columns)} change with the spacing more as resistances or factors do than as apparent "
                        + $"resistivities. {advice}"
            );
        }

        warnings.Add(
            columns.Length == 1
                ? $"the column {Column.List(columns)} is taken as apparent resistivity in ohm m."
                : $"the columns {Column.List(columns)} are taken as the apparent resistivities of {columns.Length} stations, in ohm m."
        );
        return columns;
    }

    private double[] Repeats(TableRow row) =>
        [.. Resistances.Select(column => row.Optional(column) * Header.Scale(column, Units.Ohms)).Where(double.IsFinite)];
}
