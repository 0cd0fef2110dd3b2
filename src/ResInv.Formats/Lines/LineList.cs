using System.Globalization;
using ResInv.Core;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Lines;

/// <summary>Reads a list of lines: a table with a header, or a <c>.pro</c> list of DC3dInvRes, which has none.</summary>
internal static class LineList
{
    private static readonly string[] FileNames = ["file", "file name", "path", "data file"];

    /// <param name="sheets">The list.</param>
    /// <param name="unit">Metres per unit, where it names none.</param>
    /// <returns>Null if the file is no list of lines.</returns>
    public static List<LineEntry>? TryRead(TextFile[] sheets, double unit) =>
        Table.Find(sheets, header =>
            header.Has(FileNames)
            && Array.Exists(["x1", "y1", "x2", "y2", "name", "electrodes", "topography", "spacing"], name => header.Has(name))
        )
            is { } table
            ? ReadTable(table, unit)
            : ReadBare(sheets[0], unit);

    private static List<LineEntry> ReadTable(Table table, double unit)
    {
        Header header = table.Header;
        Column file = header.Require(FileNames);
        Column? name = header.Find("name"),
            electrodes = header.Find("electrodes"),
            topography = header.Find("topography"),
            spacing = header.Find("spacing"),
            dropped = header.Find("drop electrodes");
        List<Column> axes = [];
        for (int n = 1; header.Has($"x{n}", $"y{n}") || (n == 2 && axes.Count > 0) || (n == 1 && header.Has("x2", "y2")); n++)
        {
            axes.AddRange(header.Require($"x{n}"), header.Require($"y{n}"));
        }

        return
        [
            .. table.Rows.Select(row =>
            {
                int filled = axes.FindLastIndex(axis => !row.IsMissing(axis)) + 1;
                double[] values =
                [
                    .. axes.Take(filled == 0 ? 0 : Math.Max(4, filled + (filled % 2)))
                        .Select(axis => row.Number(axis) * header.Scale(axis, Units.Metres, unit)),
                ];
                return new LineEntry(Beside(table.File, row.Text(file), row.Line), Pairs(values))
                {
                    Name = row.IsMissing(name) ? null : row.Text(name),
                    ElectrodeFile = row.IsMissing(electrodes) ? null : Beside(table.File, row.Text(electrodes), row.Line),
                    TopographyFile = row.IsMissing(topography) ? null : Beside(table.File, row.Text(topography), row.Line),
                    Spacing = row.IsMissing(spacing) ? null : row.Number(spacing!) * header.Scale(spacing, Units.Metres, unit) / unit,
                    DroppedElectrodes = row.IsMissing(dropped)
                        ? []
                        :
                        [
                            .. row.Text(dropped)
                                .Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries)
                                .SelectMany(text =>
                                    Surveys.ExclusionFile.Electrodes(text)
                                    ?? throw row.Error(
                                        $"'{dropped!.Name}' takes electrode numbers, such as 10-14 31, not {TextFile.Quote(text)}."
                                    )
                                ),
                        ],
                    List = table.File.Path,
                    Row = row.Line,
                };
            }),
        ];
    }

    // A row is a file's name, which may hold blanks, and then x and y of each point.
    private static List<LineEntry>? ReadBare(TextFile file, double unit)
    {
        List<LineEntry> entries = [];
        bool namesOnly = false;
        for (int line = 1; line <= file.LineCount; line++)
        {
            string text = file[line].Trim().ToString();
            if (TextFile.IsBlank(text) || TextFile.IsComment(text) || text[0] == '%')
            {
                continue;
            }

            // A table of one column, which Table does not take for one.
            if (namesOnly || (entries.Count == 0 && Array.Exists(FileNames, header => Column.Key(header) == Column.Key(text))))
            {
                entries.AddRange(
                    namesOnly ? [new LineEntry(Beside(file, text.Trim('"', ',', ';'), line), []) { List = file.Path, Row = line }] : []
                );
                namesOnly = true;
                continue;
            }

            int end = EndOfName(file, text);
            var values = new LineReader(new TextFile(file.Path, new string('\n', line - 1) + text[end..].TrimStart(',', ';', ' ', '\t')));
            string name = text[..end].Trim('"', ' ');
            bool any = values.Next();
            if (
                entries.Count == 0
                && !file.Path.EndsWith(".pro", StringComparison.OrdinalIgnoreCase)
                && (values.NumberCount < 4 || Numbers.IsNumber(name) || !Path.HasExtension(name))
            )
            {
                return null;
            }

            if (!any || values.Count < 4 || values.Count % 2 == 1)
            {
                throw file.Error(
                    line,
                    "a row is a file's name and then x and y of two or more points, "
                        + $"but {values.Count} value{(values.Count == 1 ? " follows" : "s follow")} {TextFile.Quote(name)}."
                );
            }

            double[] numbers = [.. Enumerable.Range(0, values.Count).Select(i => values.Number(i, $"{"xy"[i % 2]}{(i / 2) + 1}") * unit)];
            entries.Add(new LineEntry(Beside(file, name, line), Pairs(numbers)) { List = file.Path, Row = line });
        }

        return entries.Count > 0 ? entries : null;
    }

    // After a closing quote; else after the first words that name a file, or that a number follows.
    private static int EndOfName(TextFile list, string text)
    {
        if (text[0] == '"' && text.IndexOf('"', 1) is > 0 and int quote)
        {
            return quote + 1;
        }

        char[] separators = [' ', '\t', ',', ';'];
        int[] ends =
        [
            .. Enumerable
                .Range(1, Math.Min(text.Length - 1, 1000))
                .Where(i => separators.Contains(text[i]) && !separators.Contains(text[i - 1])),
        ];
        return ends.Where(end => Find(list, text[..end]) is not null)
            .Concat(
                ends.Where(end =>
                    text[end..].Split(separators, 2, StringSplitOptions.RemoveEmptyEntries) is [var next, ..] && Numbers.IsNumber(next)
                )
            )
            .FirstOrDefault(text.Length);
    }

    private static (double X, double Y)[] Pairs(double[] values) => [.. values.Chunk(2).Select(pair => (pair[0], pair[1]))];

    private static string Beside(TextFile list, string name, int line) =>
        name.Length == 0
            ? throw list.Error(line, "the row names no file.")
            : Find(list, name)
                ?? throw list.Error(line, $"there is no file {TextFile.Quote(name)}. Paths count from the list's own folder.");

    // Lists that were written on Windows have backslashes, and take no care over case.
    private static string? Find(TextFile list, string name)
    {
        string folder = Path.GetDirectoryName(list.Path) ?? "",
            path = Path.Combine(folder, name);
        if (File.Exists(path) || File.Exists(path = Path.Combine(folder, name.Replace('\\', '/'))))
        {
            return path;
        }

        string within = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        return
            Directory.Exists(within)
            && Array.FindAll(Directory.GetFiles(within), file =>
                Path.GetFileName(file).Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase)
            )
                is [var only]
            ? only
            : null;
    }

    /// <summary>The list in a folder or, if it has none, the R2 protocols there.</summary>
    public static string[] In(string folder)
    {
        string[] files = [.. Directory.GetFiles(folder).Order(StringComparer.Ordinal)];
        string[] lists = Array.FindAll(files, file => Is(Path.GetExtension(file), ".pro") || Is(Path.GetFileName(file), "lines.csv"));
        return lists.Length > 1
                ? throw new InvalidInputException($"the folder holds {lists.Length} lists of lines. Name the one to use.", folder)
            : lists.Length == 1 ? lists
            : Protocols(folder) is { Length: > 0 } protocols ? protocols
            : throw new InvalidInputException("the folder holds no lines.csv, no .pro list and no R2 protocols (.dat).", folder);

        static bool Is(string text, string wanted) => text.Equals(wanted, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The R2 protocols of a folder, in the order of their names.</summary>
    public static string[] Protocols(string folder) =>
        [
            .. Directory
                .GetFiles(folder.Length > 0 ? folder : ".")
                .Where(file =>
                    file.EndsWith(".dat", StringComparison.OrdinalIgnoreCase)
                    && SurveyReader.Read(TextFile.ReadSheets(file)).Format == "r2-protocol"
                )
                .OrderBy(file => file.Length)
                .ThenBy(file => file, StringComparer.Ordinal),
        ];
}
