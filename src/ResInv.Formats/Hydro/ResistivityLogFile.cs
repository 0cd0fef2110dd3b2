using ResInv.Core.Hydro;
using ResInv.Formats.Text;

namespace ResInv.Formats.Hydro;

/// <summary>Reads the formation's resistivity, or its conductivity, down a borehole: from a table, or from a LAS file.</summary>
internal static class ResistivityLogFile
{
    private const string CurveKey = "resistivity_curve";

    /// <summary>The tools that see furthest into the formation come first. The resistivity of the hole's fluid is not among them.</summary>
    private static readonly string[] Resistivities =
    [
        "resistivity",
        "rho",
        "res",
        "rt",
        "ild",
        "rild",
        "lld",
        "resd",
        "rd",
        "r64",
        "n64",
        "ln",
        "ilm",
        "r32",
        "lls",
        "r16",
        "n16",
        "sn",
    ];

    private static readonly string[] Conductivities = ["conductivity", "cond", "cild"];

    /// <summary>Missing samples are left out, and so are those above the ground, where a probe starts in the casing.</summary>
    public static ResistivityLog Read(string path, string? curve, List<string> warnings)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        string[] names = curve is null ? [.. Resistivities, .. Conductivities] : [curve];
        Curve found = LasFile.TryRead(sheets[0]) is { } las ? ReadLas(las, names) : ReadTable(sheets, names);
        Func<double, double> toOhmMetres = Conversion(found, sheets[0]);
        var present = Array.FindAll(found.Samples, sample => !double.IsNaN(sample.Value) && sample.Depth >= 0);
        var usable = present.Where(sample => sample.Value > 0).OrderBy(sample => sample.Depth).ToArray();
        if (usable.Length < 2)
        {
            throw sheets[0].Error(0, "the log needs two readings above 0 below the ground. Depths are positive downwards.");
        }

        if (usable.Length < present.Length)
        {
            int first = Array.Find(present, sample => sample.Value <= 0).Line;
            warnings.Add(
                $"{path}: {present.Length - usable.Length} readings are not above 0, and are left out. The first is on line {first}."
            );
        }

        return new ResistivityLog([.. usable.Select(sample => sample.Depth)], [.. usable.Select(sample => toOhmMetres(sample.Value))]);
    }

    private static Func<double, double> Conversion(Curve curve, TextFile file)
    {
        double? siemensPerMetre = Column.Key(curve.Unit) switch
        {
            "s/m" => 1,
            "ms/m" or "mmho/m" or "mmhos/m" or "mmho" => 1e-3,
            "ms/cm" => 0.1,
            "us/cm" => 1e-4,
            _ => null,
        };
        if (siemensPerMetre is { } conductivity)
        {
            return value => 1 / (conductivity * value);
        }

        // Loggers write the ohm metre as OHM/M too.
        bool isPlain = Column.Key(curve.Unit) is "" or "ohm/m";
        double? ohmMetres =
            Conductivities.Contains(curve.Key) ? null
            : isPlain ? 1
            : Units.OhmMetres(curve.Unit);
        return ohmMetres is { } scale
            ? value => scale * value
            : throw file.Error(curve.Line, $"the log must be in ohm m, or say that it is in mS/m, not in {TextFile.Quote(curve.Unit)}.");
    }

    private static Curve ReadLas(LasFile las, string[] names)
    {
        LasCurve curve = las.Require(names, CurveKey);
        return new Curve(Column.Key(curve.Name), curve.Unit, curve.Line, las.Samples(curve));
    }

    private static Curve ReadTable(TextFile[] sheets, string[] names)
    {
        Table table = Table.Find(sheets, header => header.Has("depth", "dept") && header.Has(names))
            ?? throw Table.NoHeader(sheets[0], $"the columns depth and {names[0]}");
        Column depth = table.Header.Require("depth", "dept");
        Column values = table.Header.Require(names);
        double scale = table.Header.Scale(depth, Units.Metres);
        return new Curve(
            values.BareKey,
            values.Unit,
            table.Header.Line,
            Array.ConvertAll(table.Rows, row =>
                (
                    scale * row.Number(depth),
                    row.Optional(values) is var value && value is -999.25 or -999 or -9999 ? double.NaN : value,
                    row.Line
                )
            )
        );
    }

    private sealed record Curve(string Key, string Unit, int Line, (double Depth, double Value, int Line)[] Samples);
}
