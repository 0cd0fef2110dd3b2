using ResInv.Compute.Ilgpu;
using ResInv.Formats.Results;

namespace ResInv.Cli.Commands;

/// <summary>Prints a result's warnings, and then its findings with the tables that have captions, or its summary as JSON.</summary>
internal static class FindingsPrinter
{
    public static void Print(StoredResult result, string folder, bool json, Terminal terminal)
    {
        result.AllWarnings().ForEach(terminal.Warn);
        IEnumerable<string> lines = json ? [ResultSummary.Of(result).ToString()]
            : result.Sections.SelectMany(section => section.Findings.Concat(section.Tables.Where(table => table.Caption.Length > 0).SelectMany(Aligned)));
        foreach (string line in lines)
        {
            terminal.Output.WriteLine(line);
        }

        terminal.Progress($"wrote {folder}");
    }

    /// <summary>For a command whose work is too small for a GPU.</summary>
    public static void NoteDevice(DeviceKind asked, Terminal terminal)
    {
        if (asked is not (DeviceKind.Auto or DeviceKind.Cpu))
        {
            terminal.Warn("this command always computes on the CPU.");
        }
    }

    private static IEnumerable<string> Aligned(ReportTable table)
    {
        IReadOnlyList<string>[] rows = [table.Header, .. table.Rows];
        return rows.Select(row => "  " + string.Join("  ", row.Select((cell, column) => cell.PadRight(rows.Max(other => other[column].Length)))).TrimEnd());
    }
}
