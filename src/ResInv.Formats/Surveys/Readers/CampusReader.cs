using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// The .res file of ImagerPro, for the Campus Tigre. Its C1 to P2 are sockets on cables that may run backwards and wrap round,
/// so the electrodes are placed from each row's mid-point, and from the spacing that its two values imply.
/// </summary>
internal static class CampusReader
{
    /// <summary>How far from a whole number of spacings an electrode may come out, through rounding.</summary>
    private const double OffGrid = 0.03;

    /// <summary>RES2DINV's codes, by a word of the array's name. The first that fits counts.</summary>
    private static readonly (string Word, int Code)[] Arrays =
    [
        ("schlumberger", 7),
        ("beta", 4),
        ("gamma", 5),
        ("wenner", 1),
        ("dipoledipole", 3),
        ("doubledipole", 3),
        ("polepole", 2),
    ];

    public static SurveyDraft? TryRead(TextFile file)
    {
        if (
            SurveyReader.FindLine(file, "ImagerPro", SurveyReader.MaxTitleLines) == 0
            || Table.Find(file, header => header.Has("x-coord") && header.Has("level")) is not { } table
        )
        {
            return null;
        }

        Header header = table.Header;
        (IndexArray array, double declared) = ReadSettings(table);
        var draft = new SurveyDraft(file.Path, "campus-res") { Tolerance = OffGrid * array.Spacing };
        (Column x, Column level, Column? factor) = (header.Require("x-coord"), header.Require("level"), header.Find("n-factor"));
        (Column resistance, Column apparent, Column? error) = (
            header.Require("res(ohms)"),
            header.Require("res(ohm-m)"),
            header.Find("%error")
        );
        double? origin = null;
        foreach (TableRow row in table.Rows)
        {
            (double ohms, double ohmMetres) = (row.Optional(resistance), row.Optional(apparent));
            var unit = new IndexRow(0, 1, factor is null ? 1 : row.Number(factor), default);
            double steps = Math.Abs(ohmMetres / ohms / Factor(array.Place(unit, 0))) / array.Spacing;
            steps = steps is > 0 and < 1e4 ? steps : row.Number(level);
            IndexRow own = unit with { A = Math.Round(steps) * array.Spacing };
            double leftmost = row.Number(x) - (array.Place(own, 0).Max(e => e?.X ?? 0) / 2);
            if (
                !(
                    own.A > 0
                    && own.N > 0
                    && IsWhole(steps, OffGrid * steps)
                    && IsWhole((leftmost - (origin ??= leftmost)) / array.Spacing, OffGrid)
                )
            )
            {
                throw row.Error(
                    "this Campus reading does not fit the array and spacing that the file names. Export it from ImagerPro for RES2DINV."
                );
            }

            int[] four = Array.ConvertAll(array.Place(own, leftmost), place =>
                place is { } electrode ? draft.At(electrode, row.Line) : Reading.Remote
            );
            draft.Add(
                new Reading(four[0], four[1], four[2], four[3])
                {
                    Resistance = Math.Abs(ohms) * Math.Sign(double.IsNaN(ohmMetres) ? 1 : ohmMetres),
                    ReportedResistivity = ohmMetres,
                    StackingError = row.Lenient(error) / 100,
                    Line = row.Line,
                }
            );
        }

        if (declared > draft.Readings.Count)
        {
            draft.Warn(
                $"The file declares {declared} readings, but holds {draft.Readings.Count}. The run was stopped, or the file is cut short."
            );
        }

        UnreadColumns.Note(draft, header);
        return draft;
    }

    private static bool IsWhole(double value, double within) => Math.Abs(value - Math.Round(value)) <= within;

    private static double Factor(Electrode?[] four)
    {
        int[] roles = [.. four.Select((place, role) => place is null ? Reading.Remote : role)];
        return HalfSpace.Factor(Array.ConvertAll(four, place => place ?? default), new Reading(roles[0], roles[1], roles[2], roles[3]));
    }

    private static (IndexArray Array, double Readings) ReadSettings(Table readings)
    {
        TextFile file = readings.File;
        int named = SurveyReader.FindLine(file, "Array Type:", readings.Header.Line);
        string name = named > 0 ? Column.Key(file[named]) : "";
        int code = Array.Find(Arrays, array => name.Contains(array.Word, StringComparison.Ordinal)).Code;
        if (code == 0 || Table.Find(file, header => header.Has("spacing") && header.Has("readings")) is not { } settings)
        {
            throw file.Error(named, "this Campus (ImagerPro) file names no array and spacing that can be read. Export it for RES2DINV.");
        }

        settings.EndsAt = line => line.Contains("X-Coord", StringComparison.OrdinalIgnoreCase);
        (TableRow row, Column column) = (settings.Rows[0], settings.Header.Require("spacing"));
        double spacing = row.Number(column) * settings.Header.Scale(column, Units.Metres);
        return spacing is > 1e-2 and < 1e4
            ? (new IndexArray(code, spacing, 0), row.Lenient(settings.Header.Require("readings")))
            : throw row.Error($"the spacing is {TextFile.Quote(row[column])}, but needs a positive number of metres.");
    }
}
