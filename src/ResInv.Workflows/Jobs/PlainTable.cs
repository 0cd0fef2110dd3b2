using ResInv.Formats.Results;

namespace ResInv.Workflows;

/// <summary>A report's table as lines of text.</summary>
internal static class PlainTable
{
    public static string[] Lines(ReportTable table)
    {
        IReadOnlyList<string>[] rows = [table.Header, .. table.Rows];
        int[] widths = [.. table.Header.Select((_, column) => rows.Max(row => row[column].Length))];
        return [table.Caption, .. rows.Select(row => string.Join("  ", row.Select(Padded)).TrimEnd()), ""];

        string Padded(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
    }
}
