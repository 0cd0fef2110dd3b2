using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Cli;

/// <summary>Shows a part of a report in the terminal.</summary>
internal static class Findings
{
    /// <summary>What a stored result says about the run that made it.</summary>
    public static StoredResult About(string title, ParseResult parsed, IEnumerable<string?> inputs) =>
        new() { Title = title, Command = Flag.Words(parsed), Inputs = InputFile.Of(inputs) };

    /// <summary>Prints the warnings, and then the JSON if there is any, or else the tables and findings.</summary>
    public static void Print(Terminal terminal, ReportSection section, JsonMap? json)
    {
        foreach (string warning in section.Warnings)
        {
            terminal.Warn(warning);
        }

        foreach (string line in json is null ? [.. section.Tables.SelectMany(Lines), .. section.Findings] : (string[])[json.ToString()])
        {
            terminal.Output.WriteLine(line);
        }
    }

    /// <summary>The same for a result that was written to a folder. A table without a caption is for the report alone.</summary>
    public static void Print(Terminal terminal, StoredResult result, string folder, bool json)
    {
        var whole = new ReportSection("")
        {
            Warnings = result.AllWarnings(),
            Tables = [.. result.Sections.SelectMany(section => section.Tables).Where(table => table.Caption.Length > 0)],
            Findings = [.. result.Sections.SelectMany(section => section.Findings)],
        };
        Print(terminal, whole, json ? ResultSummary.Of(result) : null);
        terminal.Progress($"wrote {folder}");
    }

    private static string[] Lines(ReportTable table)
    {
        IReadOnlyList<string>[] rows = [table.Header, .. table.Rows];
        int[] widths = [.. table.Header.Select((_, column) => rows.Max(row => row[column].Length))];
        return [table.Caption, .. rows.Select(row => string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))).TrimEnd()), ""];
    }
}
