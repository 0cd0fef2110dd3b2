using ResInv.Core.Vadose;
using ResInv.Formats.Hydro;
using ResInv.Formats.Soundings;
using ResInv.Formats.Text;
using static System.FormattableString;

namespace ResInv.Formats.Vadose;

/// <summary>Reads what was measured down a borehole.</summary>
internal static class DepthTables
{
    // LAS files and their exports mark a missing sample so.
    private const double Null = -999.25;

    private static readonly string[] Depth = ["depth", "dept", "md"],
        Water = ["water_content", "theta", "θ", "vwc"],
        Saturation = ["saturation", "sw"];
    private static readonly string[] Resistivity = ["resistivity", "rho", "res", "rt", "ild", "lld", "resistivity_ohm_m"];
    private static readonly string[] Time = ["time", "travel_time", "t", "time_ns", "travel_time_ns"],
        Permittivity = ["permittivity", "relative_permittivity", "epsilon"];

    public static WaterProfile ReadProfile(string path)
    {
        Table table = Table.Read(path, "the columns depth and water_content (or saturation and porosity)", header =>
            header.Has(Depth) && header.Has([.. Water, .. Saturation])
        );
        Column? water = table.Header.Find(Water),
            porosity = water is null ? table.Header.Require("porosity", "phi") : table.Header.Find("porosity", "phi");
        Column given = water ?? table.Header.Require(Saturation);
        WaterSample[] samples = Array.ConvertAll(table.Rows, row =>
        {
            double pores = row.IsMissing(porosity) && water is not null ? double.NaN : Fraction(row, porosity!),
                content = Fraction(row, given) * (water is null ? pores : 1);
            return content > pores
                ? throw row.Error(Invariant($"the water content, {content}, is above the porosity, {pores}."))
                : new WaterSample(DepthOf(table, row), content, pores);
        });

        // A jump is two rows at one depth, and their order must survive a table that runs upwards.
        return samples.Length > 1
            ? new WaterProfile([.. (samples[0].Depth > samples[^1].Depth ? samples.Reverse() : samples).OrderBy(sample => sample.Depth)])
            : throw table.File.Error(table.Rows[0].Line, "a profile needs two or more depths.");
    }

    /// <summary>From a table or a LAS file, in Ω·m. A log of conductivity is converted.</summary>
    public static (double Depth, double Value)[] ReadResistivity(string path, string? curve, List<string> warnings)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        if (LasFile.TryRead(sheets[0]) is { } las)
        {
            return ReadLas(sheets[0], las, curve, warnings);
        }

        string[] names = curve is null ? Resistivity : [curve];
        Table table = Table.Find(sheets, header => header.Has(Depth) && header.Has(names))
            ?? throw Table.NoHeader(sheets[0], $"the columns depth and {names[0]}");
        Column column = table.Header.Require(names);
        Func<double, double> convert = ToOhmMetres(column.Unit)
            ?? throw table.File.Error(table.Header.Line, WrongUnit(column.Name, column.Unit));
        return Samples(table, column, row => convert(row.Positive(column)), warnings);
    }

    /// <summary>Relative permittivity, as given or from zero-offset travel times in ns.</summary>
    public static (double Depth, double Value)[] ReadRadar(string path, double? distance, double timeZero, List<string> warnings)
    {
        Table table = Table.Read(path, "the columns depth and time (ns), or depth and permittivity", header =>
            header.Has(Depth) && header.Has([.. Time, .. Permittivity])
        );
        Column? time = table.Header.Find(Time),
            apart = table.Header.Find("distance");
        Column column = time ?? table.Header.Require(Permittivity);
        if (time is not null && apart is null == distance is null)
        {
            throw table.File.Error(
                table.Header.Line,
                "give the distance between the boreholes in one way: a column 'distance' here, or the key 'distance' in [radar]."
            );
        }

        double scale = table.Header.Scale(time, unit => Column.Key(unit) switch
            {
                "ns" => 1,
                "us" => 1e3,
                "s" => 1e9,
                _ => null,
            });
        return Samples(
            table,
            column,
            row =>
            {
                double value = time is null
                    ? row.Number(column)
                    : CrimCalibration.Permittivity(
                        Math.Max(0, (row.Number(time) * scale) - timeZero),
                        distance ?? (row.Positive(apart!) * table.Header.Scale(apart, Units.Metres))
                    );
                return value is >= 1 and <= 100
                    ? value
                    : throw row.Error(
                        Invariant($"the relative permittivity comes to {value:G4}, outside 1 (air) to 100.")
                            + (time is null ? "" : " Check the time, time zero and the distance.")
                    );
            },
            warnings
        );
    }

    private static (double Depth, double Value)[] ReadLas(TextFile file, LasFile las, string? name, List<string> warnings)
    {
        LasCurve curve =
            name is not null ? las.Require([name], "curve")
            : las.Curves.Where(other => other.Unit.Length > 0 && ToOhmMetres(other.Unit) is not null).ToArray() is [LasCurve only] ? only
            : throw las.Unchosen("the units do not single out a curve of resistivity.", "curve");
        Func<double, double> convert = ToOhmMetres(curve.Unit) ?? throw file.Error(curve.Line, WrongUnit(curve.Name, curve.Unit));
        (double Depth, double Value, int Line)[] all = las.Samples(curve),
            kept = Array.FindAll(all, sample => sample.Depth >= 0 && !double.IsNaN(sample.Value));
        if (Array.FindIndex(kept, sample => sample.Value <= 0) is >= 0 and int bad)
        {
            throw file.Error(
                kept[bad].Line,
                Invariant($"{curve.Name} must be above 0, not {kept[bad].Value}. Write a missing sample as the file's NULL.")
            );
        }

        string source = Path.GetFileName(file.Path);
        warnings.AddRange(name is null ? [$"{source}: no 'curve' is named, so {curve.Name} was used."] : []);
        warnings.AddRange(curve.Unit.Length == 0 ? [$"{source}: {curve.Name} names no unit, and was taken in ohm m."] : []);
        warnings.AddRange(
            kept.Length < all.Length
                ?
                [
                    $"{source}: {all.Length - kept.Length} of {all.Length} samples have no value or lie above the ground, "
                        + "and were left out.",
                ]
                : []
        );
        return kept.Length > 0
            ? [.. kept.Select(sample => (sample.Depth, convert(sample.Value))).OrderBy(sample => sample.Depth)]
            : throw file.Error(curve.Line, $"{curve.Name} has no value below the ground. Depths are positive downwards.");
    }

    // Induction tools record conductivity, and loggers often spell ohm m as OHM/M.
    private static Func<double, double>? ToOhmMetres(string unit) =>
        Column.Key(unit) switch
        {
            "" or "ohm/m" => value => value,
            "s/m" or "mho/m" => value => 1 / value,
            "ms/m" or "mmho/m" or "mmhos/m" or "mmho" => value => 1e3 / value,
            "ms/cm" => value => 10 / value,
            "us/cm" => value => 1e4 / value,
            _ => Units.OhmMetres(unit) is { } scale ? value => scale * value : null,
        };

    private static string WrongUnit(string name, string unit) =>
        $"{TextFile.Quote(name)} is in {TextFile.Quote(unit)}, which is no unit of resistivity (ohm m, ohm ft) or conductivity (mS/m).";

    private static (double Depth, double Value)[] Samples(Table table, Column column, Func<TableRow, double> value, List<string> warnings)
    {
        TableRow[] rows = Array.FindAll(table.Rows, row => row.Optional(column) is not (double.NaN or Null));
        if (rows.Length < table.Rows.Length)
        {
            warnings.Add($"{Path.GetFileName(table.File.Path)}: {table.Rows.Length - rows.Length} rows have no value, and were left out.");
        }

        return rows.Length > 0
            ? [.. rows.Select(row => (Depth: DepthOf(table, row), value(row))).OrderBy(sample => sample.Depth)]
            : throw table.File.Error(table.Header.Line, $"the column {TextFile.Quote(column.Name)} is empty.");
    }

    private static double DepthOf(Table table, TableRow row)
    {
        Column column = table.Header.Require(Depth);
        return row.Number(column) is >= 0 and double depth
            ? depth * table.Header.Scale(column, Units.Metres)
            : throw row.Error("depth is measured down from the ground, so it cannot be negative.");
    }

    private static double Fraction(TableRow row, Column column) =>
        row.Fraction(column) switch
        {
            > 0 and <= 1 and double value => value,
            > 1 and <= 100 and double value => throw row.Error(
                Invariant($"{TextFile.Quote(column.Name)} is a fraction, but {value} looks like a per cent. ")
                    + Invariant($"Write {value / 100:G6}, or add (%) to the column's name.")
            ),
            _ => throw row.Error($"{TextFile.Quote(column.Name)} must be above 0 and at most 1, not {TextFile.Quote(row[column])}."),
        };
}
