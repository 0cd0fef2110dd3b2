using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Formats.Hydro;
using ResInv.Formats.Toml;

namespace ResInv.Formats;

/// <summary>Reads earth models from TOML.</summary>
public static class EarthModelFile
{
    /// <summary>Reads a background resistivity, and layers, boxes and polygons in the order that the file gives them.</summary>
    /// <exception cref="InvalidInputException">The file is missing or bad; the message names it, the line and the cause.</exception>
    public static EarthModel Read(string path)
    {
        TomlTable root = TomlFile.Read(path).Allow("resistivity", "chargeability", "layer", "box", "polygon");
        IEnumerable<(int Line, Body Body)> bodies =
        [
            .. root.Tables("layer").Select(table => (table.Line, Layer(table))),
            .. root.Tables("box").Select(table => (table.Line, Box(table))),
            .. root.Tables("polygon").Select(table => (table.Line, Prism(table))),
        ];
        return new EarthModel(ResistivityOf(root), [.. bodies.OrderBy(entry => entry.Line).Select(entry => entry.Body)])
        {
            Chargeability = ChargeabilityOf(root),
        };
    }

    private static Body Layer(TomlTable table)
    {
        table.Allow("top", "bottom", "resistivity", "chargeability");
        (double top, Horizon? unevenTop) = Boundary(table, "top", 0);
        (double bottom, Horizon? unevenBottom) = Boundary(table, "bottom", double.PositiveInfinity);
        double highest = unevenTop?.Picks.Min(pick => pick.Level) ?? top,
            lowest = unevenBottom?.Picks.Max(pick => pick.Level) ?? bottom;
        return lowest > highest
            ? Filled(table) with
            {
                Depth = new Interval(top, bottom),
                Top = unevenTop,
                Bottom = unevenBottom,
            }
            : throw table.Error("bottom", "must be deeper than the top.");
    }

    /// <summary>A depth, or picks of depths and the depth that leaves the layer to them.</summary>
    private static (double, Horizon?) Boundary(TomlTable table, string key, double open) =>
        HorizonTable.Read(table, key, []) switch
        {
            null => (open, null),
            { IsElevation: true } => throw table.Error(
                key,
                "must give depths and not elevations, since an earth model follows the ground."
            ),
            { ConstantDepth: { } depth } => (depth, null),
            Horizon picked => (open, picked),
        };

    private static Body Box(TomlTable table) => Limited(table.Allow("x", "y", "depth", "resistivity", "chargeability"));

    private static Body Prism(TomlTable table)
    {
        table.Allow("points", "plan", "y", "depth", "resistivity", "chargeability");
        return table.Has("points") || table.Has("plan")
            ? Limited(table) with
            {
                Section = PolygonOf(table, "points"),
                Plan = PolygonOf(table, "plan"),
            }
            : throw table.Error("points", "is missing. Give the corners as [[x, depth], …], or a 'plan' as [[x, y], …].");
    }

    private static Polygon? PolygonOf(TomlTable table, string key)
    {
        if (table.Rows(key, 2, 2) is not { } corners)
        {
            return null;
        }

        if (key == "points" && Array.TrueForAll(corners, corner => corner[1] <= 0))
        {
            throw table.Error(key, "lie above the ground. Depths count downwards from 0.");
        }

        try
        {
            return new Polygon(Array.ConvertAll(corners, corner => (corner[0], corner[1])));
        }
        catch (InvalidInputException e)
        {
            throw table.Error(key, $"cannot be used: {e.Cause}");
        }
    }

    private static Body Limited(TomlTable table)
    {
        return Range("depth").High > 0
            ? Filled(table) with
            {
                X = Range("x"),
                Y = Range("y"),
                Depth = Range("depth"),
            }
            : throw table.Error("depth", "lies above the ground. Depths count downwards from 0.");

        Interval Range(string key) => table.Range(key) is { } range ? new Interval(range.Low, range.High) : Interval.Unbounded;
    }

    private static Body Filled(TomlTable table) => new(ResistivityOf(table)) { Chargeability = ChargeabilityOf(table) };

    private static double ChargeabilityOf(TomlTable table) =>
        (table.Number("chargeability") ?? 0) is >= 0 and < 1000 and double value
            ? value
            : throw table.Error("chargeability", "is in mV/V, and runs from 0 up to 1000.");

    private static Resistivity ResistivityOf(TomlTable table)
    {
        if (!table.IsTable("resistivity"))
        {
            return table.Positive("resistivity") ?? throw table.Missing("resistivity");
        }

        TomlTable tensor = table.Table("resistivity")!.Allow("longitudinal", "transverse", "strike", "dip");
        double dip = tensor.Number("dip", 0, 180) ?? 90;
        return new Resistivity(
            tensor.Positive("longitudinal") ?? throw tensor.Missing("longitudinal"),
            tensor.Positive("transverse") ?? throw tensor.Missing("transverse"),
            tensor.Number("strike", -360, 360) ?? (dip == 0 ? 0 : throw tensor.Missing("strike")),
            dip
        );
    }
}
