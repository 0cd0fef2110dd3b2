using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Checks common to formats that declare how many rows follow.</summary>
internal static class CountedRows
{
    /// <summary>Moves to the first line that starts with a number, past any titles; false if there is none near the top.</summary>
    public static bool FindFirstCount(LineReader lines)
    {
        lines.MoveTo(0);
        for (int titles = 0; titles <= SurveyReader.MaxTitleLines && lines.Next(); titles++)
        {
            if (lines.NumberCount > 0)
            {
                return lines.NumberCount == 1;
            }
        }

        return false;
    }

    /// <summary>Moves to the next of the declared rows, which needs at least <paramref name="width"/> values.</summary>
    public static void NextRow(this LineReader lines, int row, int count, string rows, int width)
    {
        if (!lines.Next())
        {
            throw lines.Error($"the file ends after {row} of the {count} {rows} that it declares. It looks truncated.");
        }

        if (lines.Count < width)
        {
            throw lines.Error(
                $"row {row + 1} of the {count} {rows} declared has {lines.Count} value{(lines.Count == 1 ? "" : "s")}, "
                    + $"but needs {width}. The row is cut short, or the count is wrong."
            );
        }
    }

    /// <summary>
    /// As <see cref="NextRow"/> for Geotomo's files, but false if what closes the readings comes early and shows them to be whole.
    /// </summary>
    public static bool NextRowOrEnd(this LineReader lines, int row, int count, int width, SurveyDraft draft)
    {
        int before = lines.Line;
        if (row > 0 && lines.Next() && (lines.Contains("Topograph") || (lines.Count == 1 && lines.Lenient(0) is 0 or 1 or 2)))
        {
            // A row that was cut or broken after its first digit is followed by the file's end, or by more rows.
            int closing = lines.Line;
            bool zero = lines.Lenient(0) == 0;
            if (lines.Next() ? lines.Count == 1 : zero && lines.File.EndsWithLineBreak)
            {
                draft.Warn(
                    $"The file declares {count} readings, but closes them on line {closing} after {row}. Those are read;",
                    $"check that none is lost."
                );
                lines.MoveTo(before);
                return false;
            }
        }

        lines.MoveTo(before);
        lines.NextRow(row, count, "readings", width);
        return true;
    }

    /// <summary>Moves past the declared rows, and refuses a further one.</summary>
    public static bool NextAfterRows(this LineReader lines, int count, int width)
    {
        bool any = lines.Next(),
            zeros = true;
        for (int i = 0; i < lines.NumberCount && zeros; i++)
        {
            zeros = lines.Lenient(i) == 0;
        }

        return lines.NumberCount < width || zeros
            ? any
            : throw lines.Error($"more readings follow the {count} that the file declares. Correct the count.");
    }
}
