using ResInv.Core.Hydro;
using ResInv.Formats.Hydro;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;

namespace ResInv.Reports.Hydro;

/// <summary>Writes a storage estimate's folder: tables, summary, figures and report.</summary>
internal static class StorageFolder
{
    /// <summary>
    /// The folder asked for, or its subfolder <c>storage</c> if it holds an inversion, whose summary and report must stay.
    /// </summary>
    public static string Destination(string directory)
    {
        return Has("summary.json") && Has("model.csv") && (Has("model.vtu") || !Has("porosity.csv"))
            ? Path.Combine(directory, "storage")
            : directory;

        bool Has(string name) => File.Exists(Path.Combine(directory, name));
    }

    /// <summary>Writes the folder, and returns its summary. <paramref name="about"/> gives the title, the command and the inputs.</summary>
    public static JsonMap Write(
        string directory,
        StorageResult result,
        StoredResult about,
        bool figures,
        IReadOnlyList<CarriedColumn>? carried = null
    )
    {
        Dictionary<string, ReportFigure> pictures = figures ? Draw(result) : [];
        StoredResult stored = about with
        {
            Verdict = result.Verdict,
            Summary = StorageSummary.Of(result),
            Sections = StorageReport.Sections(result, pictures),
        };
        ResultWriter.Write(directory, stored, figures, folder => Stage(result, pictures, folder.PathOf, carried), "storage");
        return ResultSummary.Of(stored);
    }

    /// <summary>Writes the tables and pictures, each where <paramref name="pathOf"/> puts its name.</summary>
    public static void Stage(
        StorageResult result,
        IReadOnlyDictionary<string, ReportFigure> pictures,
        Func<string, string> pathOf,
        IReadOnlyList<CarriedColumn>? carried = null
    )
    {
        List<Quantity> columns = StorageTables.Quantities(result);
        StorageTables.Write(result, columns, carried ?? [], pathOf);
        VtuWriter.Write(pathOf("porosity.vtu"), result.Model, columns);
        foreach ((string name, ReportFigure picture) in pictures)
        {
            File.WriteAllBytes(pathOf(name), picture.Png);
        }
    }

    /// <summary>The pictures, by file name.</summary>
    public static Dictionary<string, ReportFigure> Draw(StorageResult result)
    {
        Dictionary<string, ReportFigure> pictures = [];
        if (result.Total.Volume > 0)
        {
            var maps = new StorageMaps(result);
            Add("porosity.png", "Porosity and water content at the best values of the inputs.", maps.Porosity());
            Add("uncertainty.png", "The range of each cell.", maps.Uncertainty());
            Add("tornado.png", "The inputs that matter most.", StorageCharts.Tornado(result));
            Add(
                "distributions.png",
                "How porosity varies within each unit, and the total between realisations.",
                StorageCharts.Distributions(result)
            );
            Add("comparison.png", "The model against independent estimates.", ComparisonFigure.Of(result));
        }

        return pictures;

        void Add(string name, string caption, Figure? figure)
        {
            using (figure)
            {
                if (figure is not null)
                {
                    pictures[name] = figure.ToReport(caption);
                }
            }
        }
    }
}
