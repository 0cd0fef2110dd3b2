using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Text;
using ResInv.Formats.Toml;

namespace ResInv.Formats.Hydro;

/// <summary>Reads a unit's boundary or the water table: a depth, an elevation, or picks of either.</summary>
internal static class HorizonTable
{
    public static readonly string[] Keys = ["depth", "elevation", "file"];

    /// <summary>A key that holds a depth, a list of depth picks, a file of picks, or a table of <see cref="Keys"/>.</summary>
    public static Horizon? Read(TomlTable table, string key, List<string> inputs) =>
        !table.Has(key) ? null
        : table.IsTable(key) ? Read(table.Table(key)!.Allow(Keys), inputs)
        : table.IsText(key) ? FromFile(table.Path(key)!, inputs)
        : FromValue(table, key, false);

    public static Horizon Read(TomlTable table, List<string> inputs) =>
        Array.FindAll(Keys, table.Has) switch
        {
            ["file"] => FromFile(table.Path("file")!, inputs),
            [string key] => FromValue(table, key, key == "elevation"),
            [] => throw table.Error("depth", "is missing. Give it, an 'elevation' or a 'file' of picks."),
            string[] several => throw table.Error(several[1], $"and '{several[0]}' both place it. Give one of them."),
        };

    private static Horizon FromValue(TomlTable table, string key, bool isElevation)
    {
        (double, double, double Level)[] picks = table.IsArray(key)
            ? Array.ConvertAll(table.Rows(key, 2, 3)!, row => (row[0], row.Length == 3 ? row[1] : double.NaN, row[^1]))
            : [(0, 0, table.Number(key)!.Value)];
        return !isElevation && picks.Any(pick => pick.Level < 0)
                ? throw table.Error(key, "is a depth below the ground, so it cannot be negative.")
            : table.IsArray(key) ? Build(picks, isElevation, cause => table.Error(key, $"cannot be used: {cause}"))
            : isElevation ? Horizon.AtElevation(picks[0].Level)
            : Horizon.AtDepth(picks[0].Level);
    }

    private static Horizon FromFile(string path, List<string> inputs)
    {
        inputs.Add(path);
        Table table = Table.Read(path, "the columns x and depth or elevation", header =>
            header.Has("x", "easting") && header.Has("depth", "elevation", "z")
        );
        Column x = table.Header.Require("x", "easting"),
            level = table.Header.Require("depth", "elevation", "z");
        Column? y = table.Header.Find("y", "northing");
        bool isElevation = !table.Header.Has("depth");
        return Build(
            Array.ConvertAll(table.Rows, row =>
                (
                    Metres(row, x),
                    y is null ? double.NaN : Metres(row, y),
                    !isElevation && row.Number(level) < 0
                        ? throw row.Error("a depth below the ground cannot be negative.")
                        : Metres(row, level)
                )
            ),
            isElevation,
            cause => table.File.Error(0, cause)
        );

        double Metres(TableRow row, Column column) => row.Number(column) * table.Header.Scale(column, Units.Metres);
    }

    private static Horizon Build((double, double, double)[] picks, bool isElevation, Func<string, InvalidInputException> placed)
    {
        try
        {
            return isElevation ? Horizon.ThroughElevations(picks) : Horizon.ThroughDepths(picks);
        }
        catch (InvalidInputException e)
        {
            throw placed(e.Cause);
        }
    }
}
