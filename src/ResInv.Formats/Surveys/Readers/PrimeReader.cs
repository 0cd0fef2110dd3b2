using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>The BGS PRIME and ResIMGR monitoring systems: settings, perhaps positions, and a table whose names start with pt_.</summary>
internal static class PrimeReader
{
    /// <summary>The resistance's error is in tenths of a per cent.</summary>
    private const double ErrorScale = 1e-3;

    public static SurveyDraft? TryRead(TextFile file)
    {
        int within = SurveyReader.MaxTitleLines + 20;
        if (SurveyReader.FindLine(file, "set_meas_", within) + SurveyReader.FindLine(file, "pt_calc_res", within) == 0)
        {
            return null;
        }

        Table table = Table.Find(file, header => header.Has("pt_calc_res"))
            ?? throw file.Error(file.LineCount, "this PRIME file has no table with the column 'pt_calc_res'. It looks truncated.");
        table.AllowsUnnamedCells = true;
        var draft = new SurveyDraft(file.Path, "bgs-prime");
        Dictionary<int, int>? placed = ReadPositions(table, draft);
        Header header = table.Header;
        Column[] roles = [header.Require("pt_c1_no"), header.Require("pt_c2_no"), header.Require("pt_p1_no"), header.Require("pt_p2_no")];
        (Column resistance, Column? error) = (header.Require("pt_calc_res"), header.Find("pt_calc_res_error"));
        int[] four = [int.MinValue, int.MinValue, 0, 0];
        int faults = 0;
        foreach (TableRow row in table.Rows)
        {
            if (file[row.Line].Contains("**Error", StringComparison.OrdinalIgnoreCase))
            {
                faults++;
                continue;
            }

            // The further channels of one injection may leave its current electrodes out.
            for (int role = 0; role < 4; role++)
            {
                four[role] =
                    role < 2 && row[roles[role]].IsEmpty && four[role] != int.MinValue
                        ? four[role]
                        : Electrode(row, row.Integer(roles[role]));
            }

            row.RequireCells(resistance);
            faults += double.IsNaN(row.Lenient(resistance)) ? 1 : 0;
            draft.Add(
                new Reading(four[0], four[1], four[2], four[3])
                {
                    Resistance = row.Lenient(resistance),
                    StackingError = row.Lenient(error) * ErrorScale,
                    Line = row.Line,
                }
            );
        }

        if (faults > 0)
        {
            draft.Warn($"{faults} rows hold the instrument's report of a fault, and no resistance.");
        }

        if (SurveyReader.NumbersAfter(file, "set_no_of_meas", header.Line) is [double declared] && declared > table.Rows.Length)
        {
            draft.Warn(
                $"The file declares {declared} readings, but holds {table.Rows.Length}. The run was stopped, or the file is cut short."
            );
        }

        UnreadColumns.Note(draft, header);
        return draft;

        int Electrode(TableRow row, int number) =>
            placed is null ? draft.Named(new ElectrodeLabel(0, number), row.Line)
            : placed.TryGetValue(number, out int index) ? index
            : throw row.Error($"there is no electrode {number} among the {placed.Count} whose positions the file lists.");
    }

    // A count, a row of names, and then a number and x, y and z for each. Null if the file has none.
    private static Dictionary<int, int>? ReadPositions(Table table, SurveyDraft draft)
    {
        var lines = new LineReader(table.File);
        lines.MoveTo(SurveyReader.FindLine(table.File, "no_of_electrodes", table.Header.Line));
        Dictionary<int, int> placed = [];
        while (lines.Line > 0 && lines.Next() && lines.Line < table.Header.Line)
        {
            if (lines.NumberCount >= 4)
            {
                var position = new Electrode(lines.Number(1, "x"), lines.Number(2, "y"), lines.Number(3, "z"));
                placed[lines.Integer(0, "an electrode's number")] = draft.AddElectrode(position, lines.Line);
            }
        }

        return placed.Count > 0 ? placed : null;
    }
}
