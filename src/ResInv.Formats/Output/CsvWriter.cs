using System.Globalization;
using System.Text;

namespace ResInv.Formats.Output;

/// <summary>Writes comma-separated UTF-8, the same in every locale. A number that is not finite is an empty cell.</summary>
/// <example><code>
/// using var csv = new CsvWriter(folder.PathOf("layers.csv"), "top", "resistivity", "rock");
/// csv.Number(0).Number(120).Text("sand").EndRow();
/// </code></example>
internal sealed class CsvWriter : IDisposable
{
    private readonly TextWriter _writer;
    private readonly bool _owned;
    private bool _inRow;

    public CsvWriter(string path, params IEnumerable<string> header)
        : this(new StreamWriter(path, false, new UTF8Encoding(false), 1 << 15), header) => _owned = true;

    /// <summary>Writes to a stream, and leaves it open.</summary>
    public CsvWriter(Stream stream, params IEnumerable<string> header)
        : this(new StreamWriter(stream, new UTF8Encoding(false), 1 << 15, true), header) => _owned = true;

    /// <summary>Writes to a writer, and leaves it open.</summary>
    public CsvWriter(TextWriter writer, params IEnumerable<string> header)
    {
        _writer = writer;
        foreach (string name in header)
        {
            Text(name);
        }

        if (_inRow)
        {
            EndRow();
        }
    }

    /// <summary>Writes the fewest digits that read back as the same number, unless a format such as "G7" is given.</summary>
    public CsvWriter Number(double value, string? format = null)
    {
        Empty();
        if (double.IsFinite(value))
        {
            Span<char> digits = stackalloc char[32];
            value += 0.0; // turns −0 into 0
            _writer.Write(
                value.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture)
                    ? digits[..length]
                    : value.ToString(format, CultureInfo.InvariantCulture)
            );
        }

        return this;
    }

    public CsvWriter Numbers(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Number(value);
        }

        return this;
    }

    /// <summary>Writes text. An apostrophe goes before any that a spreadsheet would run as a formula.</summary>
    public CsvWriter Text(string? text)
    {
        Empty();
        text ??= "";
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
        {
            text = "'" + text;
        }

        // Spreadsheets in many locales also split at semicolons and tabs.
        _writer.Write(
            text.AsSpan().IndexOfAny(",;\t") < 0 && text.AsSpan().IndexOfAny("\"\r\n") < 0
                ? text
                : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        );
        return this;
    }

    public CsvWriter Empty()
    {
        if (_inRow)
        {
            _writer.Write(',');
        }

        _inRow = true;
        return this;
    }

    public void EndRow()
    {
        _writer.Write('\n');
        _inRow = false;
    }

    /// <summary>Writes numbers, and ends the row.</summary>
    public void Row(params ReadOnlySpan<double> values) => Numbers(values).EndRow();

    public void Dispose()
    {
        if (_owned)
        {
            _writer.Dispose();
        }
    }
}
