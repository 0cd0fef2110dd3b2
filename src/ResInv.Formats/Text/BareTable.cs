namespace ResInv.Formats.Text;

/// <summary>Finds rows of numbers that have no header, or none that can be used, and gives their columns names.</summary>
internal static class BareTable
{
    /// <summary>How many rows must be alike before a file is called a table.</summary>
    private const int SampleRows = 20;

    /// <summary>The table that starts at the first row of numbers with a cell for each name. What stands above it is passed over.</summary>
    public static Table Read(TextFile[] sheets, IReadOnlyList<string> names)
    {
        Table[] tables = [.. sheets.Select(sheet => Find(sheet, names)).OfType<Table>()];
        return tables switch
        {
            [] => throw sheets[0].Error(0, $"{names.Count} columns are named, but no row holds that many numbers."),
            [var only] => only,
            _ => throw sheets[0]
                .Error(
                    0,
                    $"the sheets '{tables[0].File.Sheet}' and '{tables[1].File.Sheet}' both hold such a table. "
                        + $"Save the one you want as a file of its own."
                ),
        };
    }

    /// <summary>The line and width of a file's first row of two numbers or more, if the rows after it are alike.</summary>
    public static (int Line, int Width)? Shape(TextFile file)
    {
        if (FirstRow(file, cells => cells.Filled >= 2 && NumbersIn(cells, cells.Filled) == cells.Filled) is not { } cells)
        {
            return null;
        }

        (int first, int width) = (cells.Line, cells.Filled);
        int[] rows = [.. Enumerable.Range(first, file.LineCount - first + 1).Where(line => !IsSkipped(file, line)).Take(SampleRows)];
        return rows.Length > 1 && Array.TrueForAll(rows, line => cells.Split(line).Filled == width && 2 * NumbersIn(cells, width) > width)
            ? (first, width)
            : null;
    }

    // Most of the cells are enough, or a first row with a slip in it would be taken for a title.
    private static Table? Find(TextFile file, IReadOnlyList<string> names)
    {
        int named = names.Count(name => Column.Key(name).Length > 0);
        if (FirstRow(file, cells => cells.Count >= names.Count && 2 * NumbersIn(cells, names.Count) > named) is not { } cells)
        {
            return null;
        }

        Column[] columns =
        [
            .. Enumerable
                .Range(0, Math.Max(names.Count, cells.Filled))
                .Select(i => new Column(i, i < names.Count ? names[i] : $"column {i + 1}")),
        ];
        return new Table(file, new Header(file, cells.Line, columns) { IsGiven = true }, cells);
    }

    private static Cells? FirstRow(TextFile file, Func<Cells, bool> fits)
    {
        Cells[] splitters = Array.ConvertAll(Table.Delimiters.ToCharArray(), delimiter => new Cells(file, delimiter));
        for (int line = 1; line <= Math.Min(file.LineCount, Table.MaxTitleLines); line++)
        {
            foreach (Cells cells in IsSkipped(file, line) ? [] : splitters)
            {
                // "1,5 0,5" has decimal commas, and is not three cells.
                if (fits(cells.Split(line)) && !(cells.Delimiter == ',' && HasSplitNumbers(cells)))
                {
                    return cells;
                }
            }
        }

        return null;
    }

    private static bool HasSplitNumbers(Cells cells) =>
        Enumerable
            .Range(0, cells.Count)
            .Any(i => cells[i].Contains(' ') && cells[i].ToString().All(c => char.IsAsciiDigit(c) || c is ' ' or '-'));

    private static bool IsSkipped(TextFile file, int line) => TextFile.IsBlank(file[line]) || TextFile.IsComment(file[line]);

    private static int NumbersIn(Cells cells, int count) => Enumerable.Range(0, count).Count(i => Numbers.IsNumber(cells[i]));
}
