using ResInv.Core;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats.Surveys;
using ResInv.Workbench.Live;
using ResInv.Workflows;

namespace ResInv.Workbench.Editing;

/// <summary>
/// Leaves a survey's readings out, or takes them back, in a list of its own. A row also stands for repeats and reciprocals.
/// </summary>
internal static class ExclusionEdits
{
    private const string Header = "a,b,m,n";

    /// <param name="draft">Gets the changes.</param>
    /// <param name="snapshot">The project.</param>
    /// <param name="entry">The survey.</param>
    /// <param name="indices">The readings' places in its file, from 0.</param>
    /// <param name="leave">False to take them back.</param>
    public static void Change(Draft draft, Snapshot snapshot, EntryEdits entry, int[] indices, bool leave)
    {
        var job = entry.Entry.Job as InvertJob ?? throw new InvalidInputException("a volume's readings are left out in the project file.");
        Survey survey = SurveyImport.Read(job.Files, job.Read).Survey;
        Reading[] picked = Array.ConvertAll(indices, d =>
            d >= 0 && d < survey.Readings.Count
                ? survey.Readings[d]
                : throw new InvalidInputException($"there is no reading {d + 1}.", survey.Source)
        );

        Exclusions? before = job.Quality.Excluded;
        string text = before is null ? "" : draft.Read(before.Source);
        string newLine = text.Contains('\r', StringComparison.Ordinal) ? "\r\n" : "\n";
        List<string> lines = [.. text.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n')];
        bool shared =
            (snapshot.Root!.Table("quality")?.Has("exclude") == true && entry.Entry.Table!.Table("quality")?.Has("exclude") != true)
            || snapshot.Entries.Count(other => other.Job.Quality.Excluded?.Source == before?.Source) > 1;
        string path;
        List<(Reading Reading, int Line)> listed;
        if (before is not null && !shared && lines.Contains(Header))
        {
            path = before.Source;
            listed =
            [
                .. before.Rows.Select(row =>
                    (new Reading(row.Numbers[0] - 1, row.Numbers[1] - 1, row.Numbers[2] - 1, row.Numbers[3] - 1), row.Line)
                ),
            ];
        }
        else
        {
            // A list that others use, or one in another form, stays as it is. The survey's own starts with what that one left out.
            path = draft.FreePath($"{entry.Entry.Name}-excluded", ".csv");
            draft.Project.Set(entry.Table.Then("quality"), "exclude", TomlText.Of(Path.GetFileName(path)));
            Exclusion?[] inherited = before?.Match(survey, new SurveyPlan(survey).MedianSpacing).ByReading ?? [];
            Reading[] kept = [.. survey.Readings.Where((_, d) => before is not null && inherited[d] is not null).DistinctBy(Key)];
            lines = ["# Readings that are left out, by their electrodes' numbers. 0 is a remote electrode.", Header, .. kept.Select(Row)];
            listed = [.. kept.Select((reading, n) => (reading, lines.Count - kept.Length + n + 1))];
        }

        HashSet<Quadrupole> chosen = [.. picked.Select(Key)];
        HashSet<int> struck = [.. listed.Where(row => !leave && chosen.Contains(Key(row.Reading))).Select(row => row.Line)];
        IEnumerable<string> added = leave ? picked.ExceptBy(listed.Select(row => Key(row.Reading)), Key).Select(Row) : [];
        draft.Write(path, string.Concat(lines.Where((_, n) => !struck.Contains(n + 1)).Concat(added).Select(line => line + newLine)));
    }

    private static Quadrupole Key(Reading reading) => Quadrupole.Of(reading, out _, out _);

    private static string Row(Reading r) => $"{r.A + 1},{r.B + 1},{r.M + 1},{r.N + 1}";
}
