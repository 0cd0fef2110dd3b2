using ResInv.Core;

namespace ResInv.Formats.Text;

/// <summary>
/// Steps through a file of free-form values, passing over blank lines and comments. Blanks, tabs and semicolons separate values;
/// so do commas, unless the file's rows of numbers show that the comma is its decimal mark.
/// </summary>
internal sealed class LineReader
{
    private readonly string _commentMarks;
    private readonly bool _decimalComma;
    private int[] _bounds = new int[64];

    /// <param name="file">The file; reading starts before its first line.</param>
    /// <param name="commentMarks">The characters that start a comment anywhere in a line. <c>//</c> does at the start of one.</param>
    public LineReader(TextFile file, string commentMarks = "#")
    {
        (File, _commentMarks) = (file, commentMarks);
        _decimalComma = file.Text.Contains(',', StringComparison.Ordinal) && HasDecimalCommas();
    }

    public TextFile File { get; }

    /// <summary>The current line, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>How many values the current line holds; 0 at the end of the file.</summary>
    public int Count { get; private set; }

    /// <summary>The whole current line.</summary>
    public ReadOnlySpan<char> Text => Count == 0 ? default : File[Line];

    /// <summary>How many of the values, from the first, are numbers.</summary>
    public int NumberCount
    {
        get
        {
            int count = 0;
            while (count < Count && TryNumber(count, out _))
            {
                count++;
            }

            return count;
        }
    }

    /// <summary>A value of the current line; empty past its end.</summary>
    public ReadOnlySpan<char> this[int index] => index < Count ? File[Line][_bounds[2 * index].._bounds[(2 * index) + 1]] : default;

    /// <summary>Moves to the next line that holds a value; false at the end of the file.</summary>
    public bool Next()
    {
        for (Count = 0; Count == 0 && Line < File.LineCount;)
        {
            Split(Content(++Line));
        }

        return Count > 0;
    }

    /// <summary>As <see cref="Next"/>, but the end of the file is an error that says what was <paramref name="expected"/>.</summary>
    public LineReader Expect(string expected) =>
        Next() ? this : throw Error($"the file ends where {expected} should follow. It looks truncated.");

    /// <summary>Makes a line current again; 0 goes back to the start.</summary>
    public void MoveTo(int line)
    {
        (Line, Count) = (line, 0);
        Split(line == 0 ? default : Content(line));
    }

    public bool Contains(string words) => Text.Contains(words, StringComparison.OrdinalIgnoreCase);

    /// <summary>The current line's values as names, without leading comment marks. A unit in brackets stays whole.</summary>
    public string[] Words()
    {
        List<string> words = [];
        for (int i = 0; i < Count; i++)
        {
            string word = this[i].TrimStart("*#").ToString();
            if (words is [.., ['[' or '(', ..] open] && open[^1] is not (']' or ')'))
            {
                words[^1] += " " + word;
            }
            else if (word.Length > 0)
            {
                words.Add(word);
            }
        }

        return [.. words];
    }

    public bool TryNumber(int index, out double value) =>
        Numbers.TryParse(this[index], _decimalComma && this[index].Contains(',') ? DecimalMarks.Comma : DecimalMarks.Point, out value);

    /// <summary>A finite number; anything else is an error about <paramref name="what"/>.</summary>
    public double Number(int index, string what) =>
        TryNumber(index, out double value)
            ? value
            : throw Error(
                index < Count
                    ? $"{what} {Numbers.Complaint(this[index])}"
                    : $"the line ends after {Count} value{(Count == 1 ? "" : "s")}, where {what} should follow."
            );

    /// <summary>A finite number, or NaN for a mark such as - or N/A.</summary>
    public double Optional(int index, string what) => index < Count && Numbers.IsMissing(this[index]) ? double.NaN : Number(index, what);

    /// <summary>A finite number, or NaN for anything else. For values that only inform.</summary>
    public double Lenient(int index) => index >= 0 && TryNumber(index, out double value) ? value : double.NaN;

    public int Integer(int index, string what) =>
        Number(index, what) is var value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw Error($"{what} is {TextFile.Quote(this[index])}, but needs a whole number of a sensible size.");

    /// <summary>The first value as the number of rows that follow, refused at once if it passes the limit or the end of the file.</summary>
    public int RowCount(string rows, int limit)
    {
        double count = Number(0, $"the number of {rows}");
        return count < 0 || !double.IsInteger(count)
                ? throw Error($"the number of {rows} is {TextFile.Quote(this[0])}, which is not a count.")
            : count > limit ? throw Error($"the file declares {this[0]} {rows}; the limit is {limit}.")
            : count > File.LineCount - Line
                ? throw Error($"the file declares {this[0]} {rows}, but only {File.LineCount - Line} lines follow. It looks truncated.")
            : (int)count;
    }

    /// <summary>An error to throw, naming the current line.</summary>
    public InvalidInputException Error(string cause) => File.Error(Line, cause);

    private ReadOnlySpan<char> Content(int line)
    {
        ReadOnlySpan<char> text = File[line];
        int comment = text.TrimStart().StartsWith("//") ? 0 : text.IndexOfAny(_commentMarks);
        return comment < 0 ? text : text[..comment];
    }

    private void Split(ReadOnlySpan<char> text)
    {
        for (int at = 0, start = -1; at <= text.Length && Count < Cells.MaxCount; at++)
        {
            bool separator =
                at == text.Length || text[at] is ';' or '"' || (text[at] == ',' && !_decimalComma) || char.IsWhiteSpace(text[at]);
            if (separator && start >= 0)
            {
                if (2 * Count == _bounds.Length)
                {
                    Array.Resize(ref _bounds, 4 * Count);
                }

                (_bounds[2 * Count], _bounds[(2 * Count) + 1]) = (start, at);
                Count++;
            }

            start =
                separator ? -1
                : start < 0 ? at
                : start;
        }
    }

    // Rows of numbers vote. "3,5 2,0" has decimal commas; "3,5,2" and "3.5, 2" do not; "3,5" alone could be either.
    private bool HasDecimalCommas()
    {
        int votes = 0;
        for (int line = 1; line <= File.LineCount && Math.Abs(votes) < 200; line++)
        {
            ReadOnlySpan<char> text = Content(line).Trim(" \t;");
            if (text.IsEmpty || !(char.IsAsciiDigit(text[0]) || text[0] is '-' or '+'))
            {
                continue;
            }

            int values = 0,
                withComma = 0,
                against = 0;
            foreach (Range range in text.SplitAny(" \t;"))
            {
                ReadOnlySpan<char> value = text[range];
                values += value.IsEmpty ? 0 : 1;
                bool comma = value.Contains(','),
                    point = value.Contains('.');
                if (comma && !point && value.Count(',') == 1 && value[0] != ',' && value[^1] != ',')
                {
                    withComma++;
                }
                else if (comma || (point && Numbers.IsNumber(value)))
                {
                    against++;
                }
            }

            votes +=
                against > withComma ? -1
                : withComma > against && values > 1 ? 1
                : 0;
        }

        return votes > 0;
    }
}
