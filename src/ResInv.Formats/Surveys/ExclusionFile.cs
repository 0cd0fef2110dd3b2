using System.Globalization;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Reads a list of readings to leave out: rows of a reading table, or electrode numbers.</summary>
public static class ExclusionFile
{
    /// <summary>No survey has more electrodes, so a longer range is a slip.</summary>
    private const int MostElectrodes = 100_000;

    private static readonly string[] Roles = ["a", "b", "m", "n"];

    /// <summary>
    /// Under a header with <c>ax</c>, <c>bx</c>, <c>mx</c> and <c>nx</c>, or with <c>a</c>, <c>b</c>, <c>m</c> and <c>n</c>, each row is
    /// a reading. Without a header, so is a row that starts with four numbers; any other lists electrodes, such as <c>7, 10-14</c>.
    /// </summary>
    /// <exception cref="Core.InvalidInputException">The file is missing, or a row cannot be read.</exception>
    public static Exclusions Read(string path)
    {
        var file = TextFile.Read(path);
        List<Exclusion> rows = [];
        string[]? header = null;
        for (int line = 1; line <= file.LineCount; line++)
        {
            if (TextFile.IsBlank(file[line]) || TextFile.IsComment(file[line]))
            {
                continue;
            }

            string[] cells = Split(file[line].ToString());
            if (header is null && rows.Count == 0 && cells[0] is [char first, ..] && char.IsLetter(first))
            {
                header = Header(file, line, cells);
                continue;
            }

            var row = new Row(file, line, cells);
            rows.AddRange(header is null ? row.Bare() : [header.Contains("ax") ? row.Places(header) : row.Numbers(header)]);
        }

        return new Exclusions(rows) { Source = path };
    }

    /// <summary>The electrodes that a number or a range such as 10-14 stands for; null if the text is neither.</summary>
    internal static IEnumerable<int>? Electrodes(string text)
    {
        string[] ends = text.Split('-', '–');
        return
            ends.Length <= 2
            && Number(ends[0]) is >= 1 and int first
            && Number(ends[^1]) is int last
            && last >= first
            && last - first < MostElectrodes
            ? Enumerable.Range(first, last - first + 1)
            : null;
    }

    private static int? Number(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    // A spreadsheet that writes decimal commas separates with semicolons.
    private static string[] Split(string line)
    {
        string text = line.Split('#')[0];
        string[] cells =
            text.AsSpan().IndexOfAny(';', '\t') >= 0 ? text.Split(';', '\t')
            : text.Contains(',', StringComparison.Ordinal) ? text.Split(',')
            : text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return cells.Length == 0 ? [""] : Array.ConvertAll(cells, cell => cell.Trim(' ', '"'));
    }

    private static string[] Header(TextFile file, int line, string[] cells)
    {
        string[] names = Array.ConvertAll(cells, cell => cell.ToLowerInvariant());
        return Array.TrueForAll(Roles, role => names.Contains(names.Contains("ax") ? role + "x" : role))
            ? names
            : throw file.Error(line, "a header here needs the columns a, b, m and n, or ax, bx, mx and nx as in fit.csv.");
    }

    private sealed class Row(TextFile file, int line, string[] cells)
    {
        public IEnumerable<Exclusion> Bare()
        {
            string[] words = Array.FindAll(cells, cell => cell.Length > 0);
            if (words.Length < 4 || !Array.TrueForAll(words[..4], word => Number(word) is not null))
            {
                return
                [
                    .. words
                        .SelectMany(word => Electrodes(word) ?? throw Refuse(word, "an electrode's number or a range such as 10-14"))
                        .Select(number => new Exclusion([number]) { Line = line }),
                ];
            }

            return words.Length > 4 && Array.TrueForAll(words, word => Electrodes(word) is not null)
                ? throw file.Error(
                    line,
                    "this could be a reading or a list of electrodes. Give four numbers for a reading, or one electrode to a line."
                )
                : [new Exclusion(Array.ConvertAll(words[..4], word => Number(word)!.Value)) { Line = line }];
        }

        public Exclusion Numbers(string[] header) =>
            new(
                Array.ConvertAll(Roles, role =>
                    Cell(header, role) is { Length: > 0 } text ? Number(text) ?? throw Refuse(text, "an electrode's number") : 0
                )
            )
            {
                Line = line,
            };

        public Exclusion Places(string[] header) =>
            new([])
            {
                Places = Array.ConvertAll(Roles, role =>
                    Cell(header, role + "x").Length == 0
                        ? (Electrode?)null
                        : new Electrode(Metres(header, role + "x"), Metres(header, role + "y"), Metres(header, role + "z"))
                ),
                Line = line,
            };

        private double Metres(string[] header, string name) =>
            Cell(header, name) is not { Length: > 0 } text ? 0
            : Text.Numbers.TryParseEither(text, out double value) && double.IsFinite(value) ? value
            : throw Refuse(text, "a coordinate");

        private string Cell(string[] header, string name) =>
            Array.IndexOf(header, name) switch
            {
                < 0 => "",
                int column when column < cells.Length => cells[column],
                _ => throw file.Error(line, $"this row ends before its column '{name}'."),
            };

        private Core.InvalidInputException Refuse(string text, string wanted) =>
            file.Error(line, $"{TextFile.Quote(text)} is not {wanted}.");
    }
}
