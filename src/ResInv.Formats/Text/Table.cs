using ResInv.Core;

namespace ResInv.Formats.Text;

/// <summary>
/// A table with named columns: comma-, semicolon-, tab-, bar- or blank-separated text, or a workbook. Titles above the header,
/// a row of units below it, comments, blank rows, quotes and decimal commas are dealt with here. Use it from one thread.
/// </summary>
/// <example><code>
/// Table table = Table.Read(path, "the columns x and z", header => header.Has("x") &amp;&amp; header.Has("z", "elevation"));
/// Column x = table.Header.Require("x");
/// Column? note = table.Header.Find("note", "remark");
/// foreach (TableRow row in table.Rows) Use(row.Number(x), row.Text(note), row.Line);
/// </code></example>
internal sealed class Table
{
    public const int MaxTitleLines = 5000;
    public const string Delimiters = "\t;,| ";

    private readonly Cells _cells;
    private readonly int _firstLine;
    private TableRow[]? _rows;
    private DecimalMarks? _marks;

    private Table(TextFile file, Cells cells, Header header)
    {
        (File, _cells, Header) = (file, cells, header);
        _firstLine = cells.Split(header.Line).LastLine + 1;
        while (_firstLine <= file.LineCount && TextFile.IsBlank(file[_firstLine]))
        {
            _firstLine++;
        }

        if (_firstLine <= file.LineCount && UnitsRow(cells.Split(_firstLine)) is { } units)
        {
            Header = new Header(
                file,
                header.Line,
                [.. header.Columns.Select(c => new Column(c.Index, c.Name, units.ElementAtOrDefault(c.Index)))]
            );
            _firstLine++;
        }
        else if (_firstLine <= file.LineCount && RowUnits.Mark(header, cells) is { } columns)
        {
            Header = new Header(file, header.Line, columns);
        }
    }

    /// <summary>A table without a header. It starts on the line of the one that is made up for it.</summary>
    internal Table(TextFile file, Header header, Cells cells) => (File, _cells, Header, _firstLine) = (file, cells, header, header.Line);

    public TextFile File { get; }

    public Header Header { get; }

    /// <summary>Set before using <see cref="Rows"/> if other material follows the table: true for the first line of that.</summary>
    public Func<ReadOnlySpan<char>, bool>? EndsAt { get; set; }

    /// <summary>Set before using <see cref="Rows"/> if the format's rows may be longer than its header.</summary>
    public bool AllowsUnnamedCells { get; set; }

    /// <summary>The data rows; there is at least one.</summary>
    public TableRow[] Rows => _rows ??= FindRows();

    /// <summary>Metres per unit, if a line above the header says something like "Unit = feet".</summary>
    public double? TitleMetres
    {
        get
        {
            for (int line = 1; line < Header.Line; line++)
            {
                string[] words = File[line].ToString().Split(['=', ':'], 2);
                if (words.Length == 2 && Column.Key(words[0]) is "unit" or "units" or "lengthunit" or "lengthunits")
                {
                    string unit = words[1].Trim(' ', '\t', ',', ';', '"');
                    double? known = Units.Metres(unit);

                    // Several words are prose about several columns.
                    return known is not null || Units.IsKnown(unit) || unit.AsSpan().ContainsAny(" ,")
                        ? known
                        : throw File.Error(line, $"{TextFile.Quote(unit)} is no known unit of length, such as m or ft.");
                }
            }

            return null;
        }
    }

    internal DecimalMarks Marks => _marks ??= FindMarks();

    /// <summary>Reads the table under the first row that <paramref name="isHeader"/> accepts, in any sheet.</summary>
    /// <param name="path">The file.</param>
    /// <param name="wanted">The columns needed, in words, for the message if no row has them.</param>
    /// <param name="isHeader">Whether a row has the names needed; use <see cref="Header.Has"/>.</param>
    public static Table Read(string path, string wanted, Func<Header, bool> isHeader)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        return Find(sheets, isHeader) ?? throw NoHeader(sheets[0], wanted);
    }

    /// <summary>The one sheet's table that has such a header, or null. Several are an error.</summary>
    public static Table? Find(TextFile[] sheets, Func<Header, bool> isHeader)
    {
        Table? found = null;
        foreach (TextFile sheet in sheets)
        {
            Table? table = Find(sheet, isHeader);
            if (table is not null && found is not null)
            {
                throw sheet.Error(
                    0,
                    $"the sheets '{found.File.Sheet}' and '{sheet.Sheet}' both hold such a table. "
                        + "Save the one you want as a file of its own."
                );
            }

            found ??= table;
        }

        return found;
    }

    /// <summary>The table under the first row that <paramref name="isHeader"/> accepts, or null.</summary>
    public static Table? Find(TextFile file, Func<Header, bool> isHeader)
    {
        Table? commented = null;
        Cells[] splitters = Array.ConvertAll(Delimiters.ToCharArray(), delimiter => new Cells(file, delimiter));
        for (int line = 1; line <= Math.Min(file.LineCount, MaxTitleLines); line++)
        {
            if (TextFile.IsBlank(file[line]))
            {
                continue;
            }

            bool comment = TextFile.IsComment(file[line]);
            foreach (Cells cells in splitters)
            {
                if (
                    (cells.Delimiter == ' ' || file[line].Contains(cells.Delimiter))
                    && ReadHeader(file, cells.Split(line)) is { } header
                    && isHeader(header)
                    && (cells.Delimiter != ' ' || FitsNextRow(file, cells, header))
                )
                {
                    commented = new Table(file, cells, header);
                    if (!comment)
                    {
                        return commented;
                    }

                    break;
                }
            }

            // A header in a comment counts only if no plain one follows it.
            if (!comment && commented is not null)
            {
                break;
            }
        }

        return commented;
    }

    /// <summary>The error for a file in which no row has the columns wanted.</summary>
    public static InvalidInputException NoHeader(TextFile file, string wanted)
    {
        int line = 1;
        while (line < file.LineCount && (TextFile.IsBlank(file[line]) || TextFile.IsComment(file[line])))
        {
            line++;
        }

        return file.LineCount == 0
            ? file.Error(0, "the file is empty.")
            : file.Error(line, $"no header row names {wanted}. The file starts with {TextFile.Quote(file[line])}.");
    }

    internal Cells CellsOf(int line) => _cells.Split(line);

    private static Header? ReadHeader(TextFile file, Cells cells)
    {
        List<string> names = [];
        int words = 0;
        for (int i = 0; i < cells.Count && cells.Count <= Cells.MaxCount; i++)
        {
            ReadOnlySpan<char> name = i == 0 ? cells[i].TrimStart("#/ ") : cells[i];
            words += !name.IsEmpty && !Numbers.IsNumber(name) ? 1 : 0;
            if (cells.Delimiter == ' ' && names.Count > 0 && name is ['(' or '[', ..])
            {
                names[^1] += $" {name}";
            }
            else if (cells.Delimiter != ' ' || !name.IsEmpty)
            {
                names.Add(name.ToString());
            }
        }

        return words == 0 ? null : new Header(file, cells.Line, [.. names.Select((name, index) => new Column(index, name))]);
    }

    // A title may hold the names wanted among its words.
    private static bool FitsNextRow(TextFile file, Cells cells, Header header)
    {
        int line = header.Line + 1;
        while (line <= file.LineCount && (TextFile.IsBlank(file[line]) || TextFile.IsComment(file[line])))
        {
            line++;
        }

        return line > file.LineCount
            || (cells.Split(line).Count == header.Columns.Count && (header.Columns.Count > 1 || Numbers.IsNumber(cells[0])));
    }

    private static string[]? UnitsRow(Cells cells)
    {
        string[] units = new string[cells.Count];
        int known = 0;
        for (int i = 0; i < units.Length; i++)
        {
            units[i] = cells[i].Trim("#()[] ").ToString();
            known += Units.IsKnown(units[i]) ? 1 : 0;
            if (units[i].Length > 0 && (char.IsAsciiDigit(units[i][0]) || Numbers.IsNumber(units[i])))
            {
                return null;
            }
        }

        return known > 0 && 2 * known >= units.Count(unit => unit is not ("" or "-")) ? units : null;
    }

    private TableRow[] FindRows()
    {
        List<TableRow> rows = [];
        int width = Header.Columns.Count,
            previousCount = 0;
        for (int line = _firstLine; line <= File.LineCount && EndsAt?.Invoke(File[line]) != true; line++)
        {
            ReadOnlySpan<char> text = File[line];
            if (
                TextFile.IsBlank(text)
                || TextFile.IsComment(text)
                || (_firstLine > Header.Line && text.SequenceEqual(File[Header.Line]))
                || text.TrimStart("-=|+:`,; \t").IsEmpty
                || IsTotals(line)
            )
            {
                continue;
            }

            rows.Add(new TableRow(this, line));
            bool plain = _cells.Delimiter != ' ' && !text.Contains('"');
            int count = plain ? text.Count(_cells.Delimiter) + 1 : _cells.Split(line).Count;
            if (line == File.LineCount && !File.EndsWithLineBreak && count < Math.Min(previousCount, width))
            {
                throw File.Error(line, $"the file stops in the middle of a row, after {count} of {width} cells. It looks truncated.");
            }

            if (
                !AllowsUnnamedCells
                && (
                    (count > width && _cells.Delimiter is ',' or ' ' && _cells.Split(line).Filled > width)
                    || (count < width && _cells.Delimiter == ' ')
                )
            )
            {
                string hint =
                    _cells.Delimiter == ',' ? " If its numbers have decimal commas, save it with semicolons between the cells." : "";
                throw File.Error(
                    line,
                    $"the row has {count} cells, but {(_firstLine > Header.Line ? "the header" : "the first row")} "
                        + $"on line {Header.Line} has {width}.{hint}"
                );
            }

            (previousCount, line) = (count, plain ? line : _cells.Split(line).LastLine);
        }

        return rows.Count > 0 ? [.. rows] : throw File.Error(Header.Line, "the table has a header but no rows.");
    }

    // A spreadsheet's last row may sum up the others.
    private bool IsTotals(int line) =>
        line + 5 > File.LineCount
        && File[line].TrimStart("\",; \t") is var text
        && text.IndexOfAny(_cells.Delimiter, '"', ':') is > 0 and int end
        && Column.Key(text[..end]) is "total" or "totals" or "sum" or "mean" or "average";

    private DecimalMarks FindMarks()
    {
        if (!File.Text.AsSpan(File.Start(Rows[0].Line)).Contains(_cells.Delimiter == ',' ? '"' : ','))
        {
            return DecimalMarks.Point;
        }

        int points = 0,
            commas = 0;
        var cells = new Cells(File, _cells.Delimiter);
        foreach (TableRow row in Rows)
        {
            cells.Split(row.Line);
            for (int i = 0; i < cells.Count; i++)
            {
                DecimalMarks mark = Numbers.Evidence(cells[i]);
                (points, commas) = (points + (mark == DecimalMarks.Point ? 1 : 0), commas + (mark == DecimalMarks.Comma ? 1 : 0));
            }
        }

        // Spreadsheets put semicolons between cells where the comma is the decimal mark.
        return commas > points || (points == 0 && _cells.Delimiter == ';')
            ? DecimalMarks.Comma
            : (points > 0 ? DecimalMarks.Point : 0) | (commas > 0 ? DecimalMarks.Comma : 0);
    }
}
