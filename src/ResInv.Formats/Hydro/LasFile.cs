using ResInv.Core;
using ResInv.Formats.Text;

namespace ResInv.Formats.Hydro;

/// <summary>A curve's mnemonic, its unit as the file spells it, and the line that declares it.</summary>
internal sealed record LasCurve(string Name, string Unit, int Line);

/// <summary>A borehole log in LAS 1.2 or 2.0, wrapped or not.</summary>
internal sealed class LasFile
{
    private readonly TextFile _file;
    private readonly List<LasCurve> _curves;
    private readonly List<(double[] Values, int Line)> _rows;
    private readonly double _missing,
        _toMetres;

    private LasFile(TextFile file)
    {
        List<LasCurve> curves = [];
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
                curves.AddRange(section == 'C' ? [new LasCurve(name, unit, line)] : []);
                wrapped |= (section, name) == ('V', "WRAP") && value.StartsWith("Y", StringComparison.OrdinalIgnoreCase);
                missing = (section, name) == ('W', "NULL") && Numbers.TryParse(value, DecimalMarks.Point, out double mark) ? mark : missing;
                if ((section, name) == ('V', "VERS") && value.StartsWith('3'))
                {
                    throw file.Error(line, "this is LAS 3. Export the log as LAS 2.0, or as a table.");
                }
            }
        }

        if (section != 'A' || curves.Count < 2)
        {
            throw file.Error(0, "a LAS file needs a depth and another curve under ~Curve, and values under ~ASCII.");
        }

        _toMetres = (curves[0].Unit.Equals("F", StringComparison.OrdinalIgnoreCase) ? Units.MetresPerFoot : Units.Metres(curves[0].Unit))
            ?? throw file.Error(curves[0].Line, $"the first curve must be a depth in M or FT, not in {TextFile.Quote(curves[0].Unit)}.");
        (_file, _curves, _missing, _rows) = (file, curves, missing, ReadValues(file, line, curves.Count, wrapped));
    }

    /// <summary>All but the depth.</summary>
    public IEnumerable<LasCurve> Curves => _curves.Skip(1);

    /// <summary>Null if the file has no section of curves, whatever its name.</summary>
    public static LasFile? TryRead(TextFile file) =>
        Enumerable.Range(1, file.LineCount).Any(line => file[line].TrimStart().StartsWith("~C", StringComparison.OrdinalIgnoreCase))
            ? new LasFile(file)
            : null;

    /// <summary>The curve with the first of these names that occurs. The error points to the setting <paramref name="key"/>.</summary>
    public LasCurve Require(string[] names, string key) =>
        names
            .Select(name => Curves.Where(curve => Column.Key(curve.Name) == Column.Key(name)).ToArray())
            .FirstOrDefault(found => found.Length > 0) switch
        {
            null => throw Unchosen($"no curve is named {names[0]}.", key),
            [LasCurve only] => only,
            var twins => throw _file.Error(twins[1].Line, $"two curves are named {twins[0].Name}. Rename one."),
        };

    /// <summary>The error that asks for a curve by name.</summary>
    public InvalidInputException Unchosen(string cause, string key) =>
        _file.Error(_curves[0].Line, $"{cause} Name one of {string.Join(", ", Curves.Select(curve => curve.Name))} as '{key}'.");

    /// <summary>Depths in metres, and values in the curve's unit, which are NaN where the file has its null.</summary>
    public (double Depth, double Value, int Line)[] Samples(LasCurve curve)
    {
        int index = _curves.IndexOf(curve);
        return
        [
            .. _rows.Select(row => (_toMetres * row.Values[0], row.Values[index] == _missing ? double.NaN : row.Values[index], row.Line)),
        ];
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

        return values.Count == 0
            ? rows
            : throw new InvalidInputException(
                "the file ends in the middle of a depth's values. It looks truncated.",
                file.Path,
                file.LineCount
            );
    }
}
