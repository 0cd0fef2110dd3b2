using ResInv.Core;
using ResInv.Formats.Toml;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows.Projects;

/// <summary>Draws a project's models in the style of its <c>[plot]</c> table.</summary>
internal static class StyledFigures
{
    /// <summary>A job with the project's style; null if it has none.</summary>
    public static PlotJob? Read(TomlTable root)
    {
        if (root.Table(StyleSettings.Table) is not { } table)
        {
            return null;
        }

        var job = new PlotJob();
        StyleSettings.Fill(job, table);
        SettingTables.Check(table, job.Style.Check);
        return job;
    }

    /// <summary>A PDF and a PNG of each model, by file name, all on one colour scale. One that cannot be drawn so gets a warning.</summary>
    public static Dictionary<string, byte[]> Draw(Project project, IReadOnlyList<SiteRow> models, List<string> warnings)
    {
        Dictionary<string, byte[]> files = [];
        if (project.Plot is not { } job || models.Count == 0)
        {
            return files;
        }

        ModelEntry[] entries = [.. project.Surveys, .. project.Volumes, .. project.Monitoring.Select(series => series.Baseline)];
        ShownResult[] results =
        [
            .. models.Select(row =>
                ShownResult.Read(row.Directory, Array.Find(entries, entry => entry.Name == row.Name)?.Job.Site, warnings.Add)
            ),
        ];
        PlotSheet? sheet = null;
        foreach ((SiteRow row, ShownResult result) in models.Zip(results))
        {
            try
            {
                // The site's report already gives each verdict.
                sheet ??= new PlotSheet(job, results, text => warnings.Add($"In the project's style, {text}")) { WarnsOfVerdicts = false };
                Array.ForEach([".pdf", ".png"], extension =>
                    files[$"figures/{row.Name.Replace('/', '-')}{extension}"] = sheet.Draw([result], extension)
                );
            }
            catch (InvalidInputException e)
            {
                warnings.Add($"{row.Name} has no figure in the project's style: {e.Cause}");
            }
        }

        return files;
    }
}
