using ResInv.Formats.Text;

namespace ResInv.Formats.Hydro;

/// <summary>Reads a natural gamma log from a table, or from a LAS file.</summary>
internal static class GammaLogFile
{
    private static readonly string[] Curves =
    [
        "gamma",
        "gr",
        "gamma ray",
        "natural gamma",
        "ngam",
        "gam",
        "gamm",
        "ngr",
        "sgr",
        "grc",
        "gr_edtc",
        "cgr",
        "api",
        "cps",
    ];

    /// <summary>Depths in metres and readings, without the samples that are marked as missing.</summary>
    public static (double[] Depths, double[] Readings) Read(string path, string? curve = null)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        string[] names = curve is null ? Curves : [curve];
        IEnumerable<(double Depth, double Reading, int Line)> all = LasFile.TryRead(sheets[0]) is { } las
            ? las.Samples(las.Require(names, "gamma_curve"))
            : ReadTable(sheets, names);
        (double Depth, double Reading, int Line)[] samples = [.. all.Where(sample => !double.IsNaN(sample.Reading))];
        if (Array.FindIndex(samples, sample => sample.Reading < 0) is >= 0 and int negative)
        {
            throw sheets[0]
                .Error(
                    samples[negative].Line,
                    "a gamma reading cannot be negative. Leave a missing one empty, or name it as NULL in a LAS file."
                );
        }

        // A probe starts logging in the casing, above the ground.
        samples = Array.FindAll(samples, sample => sample.Depth >= 0);
        return samples.Length > 1
            ? ([.. samples.Select(sample => sample.Depth)], [.. samples.Select(sample => sample.Reading)])
            : throw sheets[0].Error(0, "the log has no gamma readings below the ground. Depths are positive downwards.");
    }

    private static IEnumerable<(double Depth, double Reading, int Line)> ReadTable(TextFile[] sheets, string[] names)
    {
        Table table = Table.Find(sheets, header => header.Has("depth", "dept") && header.Has(names))
            ?? throw Table.NoHeader(sheets[0], $"the columns depth and {names[0]}");
        Column depth = table.Header.Require("depth", "dept"),
            gamma = table.Header.Require(names);
        double scale = table.Header.Scale(depth, Units.Metres);
        return table.Rows.Select(row =>
            (
                scale * row.Number(depth),
                row.Optional(gamma) is var value && value is -999.25 or -999 or -9999 ? double.NaN : value,
                row.Line
            )
        );
    }
}
