using ResInv.Core;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Surveys;

namespace ResInv.Workflows;

/// <summary>Reads and screens a survey for a job, and tells what was found and assumed.</summary>
internal static class SurveyIntake
{
    /// <summary>Reads a survey, and declares the side files that it took as inputs.</summary>
    public static SurveyImport ReadSurvey(this JobContext context, string path, ReadOptions options) => context.ReadSurvey([path], options);

    /// <summary>The same for several files on one set of electrodes.</summary>
    public static SurveyImport ReadSurvey(this JobContext context, IReadOnlyList<string> paths, ReadOptions options)
    {
        var import = SurveyImport.Read(paths, options);
        Survey survey = import.Survey;
        var outline = new SurveyOutline(survey);
        context.Tell($"{survey.Source}: {survey.Format}, {survey.Readings.Count} readings, {outline.Electrodes} electrodes; {outline}.");
        context.TakeIn(import);
        return import;
    }

    /// <summary>Declares an import's side files, and tells its notes and warnings.</summary>
    public static void TakeIn(this JobContext context, SurveyImport import)
    {
        context.Reads(import.SideFiles);
        foreach (string note in import.Survey.Notes)
        {
            context.Report(import.Warnings.Contains(note) ? new ProgressWarning(note) : new ProgressNote($"note: {note}"));
        }
    }

    /// <summary>Applies quality control, and refuses a survey of which nothing is left.</summary>
    public static QualityReport Screen(this JobContext context, Survey survey, QualityOptions options)
    {
        QualityReport report = QualityControl.Apply(survey, options);
        context.Tell(string.Join($"{Environment.NewLine}  ", report.Findings));
        context.Warn(report.Warnings);
        if (report.UnmatchedExclusions is [var first, ..])
        {
            context.Warn($"{options.Excluded!.Source}, line {first.Line}: this names no reading of {survey.Source}.");
        }

        if (report.Kept.Readings.Count > 0)
        {
            return report;
        }

        string cause =
            report.Usable == 0
                ? "no reading has a measured value."
                : $"quality control leaves no reading. Loosen the limit that removes them, or give {SettingName.Of("no-qc")}.";
        throw new InvalidInputException(cause, report.Source.Source);
    }
}
