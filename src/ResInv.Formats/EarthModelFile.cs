using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Formats.Toml;

namespace ResInv.Formats;

/// <summary>Reads earth models from TOML.</summary>
public static class EarthModelFile
{
    /// <summary>Reads a background resistivity, and layers and boxes in the order that the file gives them.</summary>
    /// <exception cref="InvalidInputException">The file is missing or bad; the message names it, the line and the cause.</exception>
    public static EarthModel Read(string path)
    {
        TomlTable root = TomlFile.Read(path).Allow("resistivity", "layer", "box");
        IEnumerable<(int Line, Body Body)> bodies = root.Tables("layer").Select(t => (t.Line, Layer(t))).Concat(root.Tables("box").Select(t => (t.Line, Box(t))));
        return new EarthModel(ResistivityOf(root), [.. bodies.OrderBy(entry => entry.Line).Select(entry => entry.Body)]);
    }

    private static Body Layer(TomlTable table)
    {
        table.Allow("top", "bottom", "resistivity");
        double top = table.Number("top", 0) ?? 0, bottom = table.Number("bottom") ?? double.PositiveInfinity;
        return bottom > top ? new Body(ResistivityOf(table)) { Depth = new Interval(top, bottom) } : throw table.Error("bottom", "must be deeper than the top.");
    }

    private static Body Box(TomlTable table)
    {
        table.Allow("x", "y", "depth", "resistivity");
        return Range("depth").High > 0
            ? new Body(ResistivityOf(table)) { X = Range("x"), Y = Range("y"), Depth = Range("depth") }
            : throw table.Error("depth", "lies above the ground. Depths count downwards from 0.");

        Interval Range(string key) => table.Range(key) is { } range ? new Interval(range.Low, range.High) : Interval.Unbounded;
    }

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
            dip);
    }
}
