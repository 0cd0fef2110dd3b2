using ResInv.Formats.Output;
using ResInv.Formats.Surveys;
using ResInv.Reports.Figures;

namespace ResInv.Reports;

/// <summary>Writes the diagnosis of a survey to a folder.</summary>
internal static class SurveyInfoWriter
{
    /// <summary>Returns the names of the files written.</summary>
    public static List<string> Write(string directory, SurveyInfo info, bool figures)
    {
        List<string> names = [];
        using var folder = OutputFolder.Begin(directory, "info");
        Json.Save(PathOf("info.json"), info.ToJson());
        QualityFiles.WriteRejected(PathOf(QualityFiles.RejectedName), info.Quality);
        if (figures && info.Import.HasPositions && info.Outline.Electrodes > 0)
        {
            SurveyFigure.Save(PathOf("pseudosection.png"), info);
        }

        if (figures && info.Quality.Pairs.Count > 0)
        {
            ReciprocalFigure.Save(PathOf("reciprocal-errors.png"), info.Quality);
        }

        folder.Commit();
        return names;

        string PathOf(string name)
        {
            names.Add(name);
            return folder.PathOf(name);
        }
    }
}
