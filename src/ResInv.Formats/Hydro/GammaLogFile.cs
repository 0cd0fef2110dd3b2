using ResInv.Core;
using ResInv.Formats.Text;

namespace ResInv.Formats.Hydro;

/// <summary>Reads a natural gamma log from a table, or from a LAS 1.2 or 2.0 file, wrapped or not.</summary>
internal static class GammaLogFile
{
    private static readonly string[] Curves = ["gamma", "gr", "gamma ray", "natural gamma", "ngam", "gam", "gamm", "ngr", "sgr", "grc", "gr_edtc", "cgr", "api", "cps"];

    /// <summary>Depths in metres and readings, without the samples that are marked as missing.</summary>
    public static (double[] Depths, double[] Readings) Read(string path, string? curve = null)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        string[] names = curve is null ? Curves : [curve];
        bool las = Enumerable.Range(1, sheets[0].LineCount).Any(line => sheets[0][line].TrimStart().StartsWith("~C", StringComparison.OrdinalIgnoreCase));
        (double Depth, double Reading, int Line)[] samples = [.. (las ? ReadLas(sheets[0], names) : ReadTable(sheets, names)).Where(sample => !double.IsNaN(sample.Reading))];
        if (Array.FindIndex(samples, sample => sample.Reading < 0) is >= 0 and int negative)
        {
            throw sheets[0].Error(samples[negative].Line, "a gamma reading cannot be negative. Leave a missing one empty, or name it as NULL in a LAS file.");
        }

        // A probe starts logging in the casing, above the ground.
        samples = Array.FindAll(samples, sample => sample.Depth >= 0);
        return samples.Length > 1 ? ([.. samples.Select(sample => sample.Depth)], [.. samples.Select(sample => sample.Reading)])
            : throw sheets[0].Error(0, "the log has no gamma readings below the ground. Depths are positive downwards.");
    }

    private static IEnumerable<(double Depth, double Reading, int Line)> ReadTable(TextFile[] sheets, string[] names)
    {
        Table table = Table.Find(sheets, header => header.Has("depth", "dept") && header.Has(names)) ?? throw Table.NoHeader(sheets[0], $"the columns depth and {names[0]}");
        Column depth = table.Header.Require("depth", "dept"), gamma = table.Header.Require(names);
        double scale = table.Header.Scale(depth, Units.Metres);
        return table.Rows.Select(row => (scale * row.Number(depth), row.Optional(gamma) is var value && value is -999.25 or -999 or -9999 ? double.NaN : value, row.Line));
    }

    private static List<(double Depth, double Reading, int Line)> ReadLas(TextFile file, string[] names)
    {
        List<(string Name, string Unit, int Line)> curves = [];
        (char section, double missing, bool wrapped) = (' ', -999.25, false);
        int line = 1;
        for (; line <= file.LineCount && section != 'A'; line++)
        {
            // MNEMONIC.UNIT  VALUE : DESCRIPTION
            string text = file[line].Trim().ToString();
            if (text is ['~', char letter, ..])
            {
                section = char.ToUpperInvariant(letter);
            }
            else if (!text.StartsWith('#') && text.Split(':')[0].Split('.', 2) is [string mnemonic, string rest])
            {
                (string name, string unit) = (mnemonic.Trim().ToUpperInvariant(), rest.Split(' ', '\t')[0]);
                string value = rest[unit.Length..].Trim();
                curves.AddRange(section == 'C' ? [(name, unit, line)] : []);
                wrapped |= (section, name) == ('V', "WRAP") && value.StartsWith("Y", StringComparison.OrdinalIgnoreCase);
                missing = (section, name) == ('W', "NULL") && Numbers.TryParse(value, DecimalMarks.Point, out double mark) ? mark : missing;
                if ((section, name) == ('V', "VERS") && value.StartsWith('3'))
                {
                    throw file.Error(line, "this is LAS 3. Export the log as LAS 2.0, or as a table of depth and gamma.");
                }
            }
        }

        if (section != 'A' || curves.Count < 2)
        {
            throw file.Error(0, "a LAS file needs a depth and a gamma curve under ~Curve, and values under ~ASCII.");
        }

        int gamma = names.Select(name => curves.FindIndex(1, curve => Column.Key(curve.Name) == Column.Key(name))).FirstOrDefault(index => index > 0);
        double scale = (curves[0].Unit.Equals("F", StringComparison.OrdinalIgnoreCase) ? Units.MetresPerFoot : Units.Metres(curves[0].Unit))
            ?? throw file.Error(curves[0].Line, $"the first curve must be a depth in M or FT, not in {TextFile.Quote(curves[0].Unit)}.");
        return gamma > 0 ? ReadValues(file, line, curves.Count, wrapped).ConvertAll(row => (scale * row.Values[0], row.Values[gamma] == missing ? double.NaN : row.Values[gamma], row.Line))
            : throw file.Error(curves[0].Line, $"no curve is named {names[0]}. Name one of {string.Join(", ", curves.Skip(1).Select(curve => curve.Name))} as 'gamma_curve'.");
    }

    private static List<(double[] Values, int Line)> ReadValues(TextFile file, int first, int width, bool wrapped)
    {
        List<(double[], int)> rows = [];
        List<double> values = [];
        var reader = new LineReader(file);
        for (reader.MoveTo(first - 1); reader.Next();)
        {
            values.AddRange(Enumerable.Range(0, reader.Count).Select(index => reader.Number(index, "a value of the log")));
            if (values.Count > width || (!wrapped && values.Count < width))
            {
                throw reader.Error($"this depth has {values.Count} values, but the file names {width} curves.");
            }

            if (values.Count == width)
            {
                rows.Add(([.. values], reader.Line));
                values.Clear();
            }
        }

        return values.Count == 0 ? rows : throw new InvalidInputException("the file ends in the middle of a depth's values. It looks truncated.", file.Path, file.LineCount);
    }
}
