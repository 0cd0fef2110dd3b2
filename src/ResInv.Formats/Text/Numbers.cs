using System.Buffers;
using System.Globalization;

namespace ResInv.Formats.Text;

/// <summary>The decimal marks that a file's numbers show beyond doubt. They settle what 1,234 and 1.234 mean.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Parses numbers as people and instruments write them, whatever the machine's locale.</summary>
internal static class Numbers
{
    private const int MaxLength = 128;
    private static SearchValues<char>? _groupSeparators;

    /// <summary>Whether the text is a finite number, with either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, DecimalMarks.Point, out _);

    /// <summary>Whether the text is empty or a usual mark for a missing value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || (
            !char.IsAsciiDigit(text[^1])
            && text.Length <= 4
            && text.ToString().ToUpperInvariant() is "-" or "--" or "–" or "—" or "NA" or "N/A" or "#N/A" or "NULL" or "NONE"
        );

    /// <summary>Parses a finite number. Digits may be grouped in thousands where <paramref name="marks"/> leaves no doubt.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMarks marks, out double value)
    {
        if (marks != DecimalMarks.Comma && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return double.IsFinite(value);
        }

        return TryParseLocal(text.Trim(), marks, out value);
    }

    /// <summary>Parses a number that an instrument wrote, in which a point or a comma can only be the decimal mark.</summary>
    public static bool TryParseEither(ReadOnlySpan<char> text, out double value) =>
        TryParse(text, text.Contains(',') ? DecimalMarks.Comma : DecimalMarks.Point, out value);

    /// <summary>Why <see cref="TryParse"/> failed, to follow the name of the value in a message.</summary>
    public static string Complaint(ReadOnlySpan<char> text) =>
        text.IsWhiteSpace() ? "is empty, but needs a number."
        : IsNumber(text)
            ? $"is {TextFile.Quote(text)}, where the mark could be a decimal mark or group thousands. "
                + "Save the file with one decimal mark and no thousands separators."
        : $"is {TextFile.Quote(text)}, which is not a finite number.";

    /// <summary>The decimal mark that this text proves, if any.</summary>
    public static DecimalMarks Evidence(ReadOnlySpan<char> text)
    {
        int at = text.LastIndexOfAny('.', ',');
        return at < 0 || IsGrouped(text, text[at]) || !IsNumber(text.TrimEnd('%')) ? DecimalMarks.None
            : text[at] == ',' ? DecimalMarks.Comma
            : DecimalMarks.Point;
    }

    private static bool TryParseLocal(ReadOnlySpan<char> text, DecimalMarks marks, out double value)
    {
        value = double.NaN;
        text = text.TrimStart('\'');
        if (text.Length is 0 or > MaxLength)
        {
            return false;
        }

        int last = text.LastIndexOfAny('.', ','),
            mark = last;
        if (last >= 0 && IsGrouped(text, text[last]))
        {
            DecimalMarks own = text[last] == ',' ? DecimalMarks.Comma : DecimalMarks.Point;
            if (text.Count(text[last]) > 1 || (own == DecimalMarks.Comma && marks == DecimalMarks.Point))
            {
                mark = -1;
            }
            else if (own == DecimalMarks.Comma ? marks != own : marks == DecimalMarks.Comma)
            {
                return false;
            }
        }

        ReadOnlySpan<char> whole = mark < 0 ? text : text[..mark];
        int group = whole.IndexOfAny(_groupSeparators ??= SearchValues.Create(".,' \u00A0\u202F\u2019"));
        if (group >= 0 && (!IsGrouped(whole, whole[group]) || (mark >= 0 && whole[group] == text[mark])))
        {
            return false;
        }

        Span<char> plain = stackalloc char[MaxLength];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (group < 0 || i >= whole.Length || text[i] != whole[group])
            {
                plain[length++] =
                    i == mark
                        ? '.'
                        : text[i] switch
                        {
                            '\u2212' or '\u2013' => '-',
                            'D' or 'd' => 'e',
                            char c => c,
                        };
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    // One to three digits, not starting with 0, then groups of exactly three.
    private static bool IsGrouped(ReadOnlySpan<char> text, char separator)
    {
        text = text.TrimStart("+-\u2212");
        int first = text.IndexOf(separator);
        if (first is < 1 or > 3 || text[0] == '0' || (text.Length - first) % 4 != 0)
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            if (i >= first && (i - first) % 4 == 0 ? text[i] != separator : !char.IsAsciiDigit(text[i]))
            {
                return false;
            }
        }

        return true;
    }
}
