namespace ResInv.Formats.Text;

/// <summary>One row of delimited text at a time, split without allocating. A blank as the delimiter means any run of white space.</summary>
internal sealed class Cells(TextFile file, char delimiter)
{
    /// <summary>The most cells that a row may have.</summary>
    public const int MaxCount = 20_000;

    private const int MaxQuotedLength = 32_768;
    private int[] _bounds = new int[64];

    public char Delimiter => delimiter;

    /// <summary>The first line of the row held.</summary>
    public int Line { get; private set; }

    /// <summary>Its last line, which is later if a quoted cell holds a line break.</summary>
    public int LastLine { get; private set; }

    public int Count { get; private set; }

    /// <summary>The count without empty cells at the end.</summary>
    public int Filled
    {
        get
        {
            int count = Count;
            while (count > 0 && this[count - 1].IsEmpty)
            {
                count--;
            }

            return count;
        }
    }

    /// <summary>A cell without its quotes and outer blanks; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index < Count ? file.Text.AsSpan(_bounds[2 * index], _bounds[(2 * index) + 1] - _bounds[2 * index]).Trim() : default;

    public Cells Split(int line)
    {
        if (line == Line)
        {
            return this;
        }

        (Line, LastLine, Count) = (line, line, 0);
        string text = file.Text;
        int at = file.Start(line),
            end = at + file[line].Length;
        while (Count <= MaxCount)
        {
            while (at < end && char.IsWhiteSpace(text[at]) && (delimiter == ' ' || text[at] != delimiter))
            {
                at++;
            }

            if (delimiter == ' ' && (at == end || (Count > 0 && text[at] == '#')))
            {
                break;
            }

            int start = at,
                close = at < end && text[at] == '"' ? ClosingQuote(at) : -1;
            while (close >= end)
            {
                LastLine++;
                end = file.Start(LastLine) + file[LastLine].Length;
            }

            at = Math.Max(at, close);
            while (at < end && text[at] != delimiter && !(delimiter == ' ' && char.IsWhiteSpace(text[at])))
            {
                at++;
            }

            Add(close < 0 ? start : start + 1, close < 0 ? at : close);
            if (at++ >= end)
            {
                break;
            }
        }

        return this;
    }

    // A quote that does not close at the end of a cell is ordinary text.
    private int ClosingQuote(int open)
    {
        string text = file.Text;
        for (int at = open + 1; at < Math.Min(text.Length, open + MaxQuotedLength); at++)
        {
            if (text[at] == '"')
            {
                char next = at + 1 < text.Length ? text[at + 1] : '\n';
                if (next != '"')
                {
                    return next == delimiter || char.IsWhiteSpace(next) ? at : -1;
                }

                at++;
            }
        }

        return -1;
    }

    private void Add(int start, int end)
    {
        if (2 * Count == _bounds.Length)
        {
            Array.Resize(ref _bounds, 4 * Count);
        }

        (_bounds[2 * Count], _bounds[(2 * Count) + 1]) = (start, end);
        Count++;
    }
}
