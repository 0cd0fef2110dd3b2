using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>GF Instruments ARES (.2dm): settings, then a table whose electrodes are numbered from 0.</summary>
internal static class AresReader
{
    public static bool Recognises(Header header) => header.Has("C1[el]") && header.Has("P1[el]");

    public static SurveyDraft Read(Table table)
    {
        Header header = table.Header;
        var draft = new SurveyDraft(table.File.Path, "ares-2dm");
        double spacing = Spacing(table);
        Column?[] columns = [header.Require("C1[el]"), header.Find("C2[el]"), header.Require("P1[el]"), header.Find("P2[el]")];
        double[] windows = Array.ConvertAll(SurveyReader.NumbersAfter(table.File, "IP windows", header.Line), milliseconds =>
            milliseconds / 1000
        );
        var values = new ValueColumns(table, draft, new IpTiming { WindowSeconds = windows });
        int grouped = 0;
        foreach (TableRow row in table.Rows)
        {
            values.Add(row, new Reading(Electrode(row, 0), Electrode(row, 1), Electrode(row, 2), Electrode(row, 3)));
        }

        if (grouped > 0)
        {
            draft.Note(
                $"In {grouped} places several electrodes were used together, as in 14*1. The number before the star gives the position."
            );
        }

        values.Finish();
        return draft;

        int Electrode(TableRow row, int role)
        {
            ReadOnlySpan<char> cell = row[columns[role]];
            if (row.IsMissing(columns[role]) || cell.StartsWith("inf", StringComparison.OrdinalIgnoreCase))
            {
                return Reading.Remote;
            }

            int star = cell.IndexOf('*');
            grouped += star > 0 ? 1 : 0;
            double number =
                star > 0 && Numbers.TryParse(cell[..star], DecimalMarks.Point, out double before) ? before : row.Number(columns[role]!);
            return draft.At(new Electrode(number * spacing, 0, 0), row.Line);
        }
    }

    private static double Spacing(Table table)
    {
        int line = SurveyReader.FindLine(table.File, "Electrode distance", table.Header.Line);
        if (line == 0)
        {
            throw table.File.Error(table.Header.Line, "no line 'Electrode distance: ...' stands above the table.");
        }

        ReadOnlySpan<char> text = table.File[line][(table.File[line].IndexOf(':') + 1)..].Trim(" \t\";,");
        int end = text.LastIndexOfAnyInRange('0', '9') + 1;
        double? unit = end == text.Length ? 1 : Units.Metres(text[end..].ToString());
        return Numbers.TryParseEither(text[..end], out double spacing) && spacing * unit is > 0 and double metres
            ? metres
            : throw table.File.Error(line, $"the electrode distance is {TextFile.Quote(text)}, but needs a positive number of metres.");
    }
}
