using System.IO.Compression;
using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Workbench.Live;
using ResInv.Workflows;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Views;

/// <summary>Makes what the user takes away, with the same jobs as the commands, from results that are up to date.</summary>
internal static class Downloads
{
    private static readonly string[] Tables = ["model.csv", "model.vtu", "fit.csv", "rejected.csv", "storage/porosity.csv"];

    /// <summary>The files that each job may write, by their extension, and the settings that the page may give it.</summary>
    private static readonly Dictionary<string, (string[] Extensions, string[] Settings)> Makers = new()
    {
        ["plot"] = (["pdf", "png", "svg"], []),
        ["export"] = (["tif", "grd", "dxf", "geojson", "csv"], ["crs", "depth", "contour", "profile"]),
        ["report"] = (["html"], []),
    };

    /// <summary>Takes <c>what</c>: a table's name, <c>site-report</c>, or a job with its <c>format</c> and settings.</summary>
    public static (string Name, byte[] Bytes) Make(Session session, string entry, JsonMap query, CancellationToken cancellation)
    {
        Snapshot snapshot = session.Current;
        string what = query.Text("what");
        if (what == "site-report")
        {
            return session.State(entry).Map("report").Text("ending") == "done"
                ? ("site-report.html", Read(Path.Combine(snapshot.Project!.Output, "report.html")))
                : throw new InvalidInputException("the site's report is not up to date. Build it first.");
        }

        string directory = UpToDate(
            session,
            snapshot,
            entry,
            needsWater: what.StartsWith(TaskPlanner.StorageFolderName, StringComparison.Ordinal)
        );
        if (Tables.Contains(what))
        {
            return ($"{entry}-{Path.GetFileName(what)}", Read(Path.Combine(directory, what)));
        }

        string format = query.Text("format");
        if (!Makers.TryGetValue(what, out (string[] Extensions, string[] Settings) maker) || !maker.Extensions.Contains(format))
        {
            throw new InvalidInputException("there is no such download.");
        }

        Job job = what switch
        {
            "plot" => new PlotJob(directory) { Site = snapshot.Require(entry).Job.Site, Style = snapshot.Project!.Plot?.Style ?? new() },
            "export" => new ExportJob(directory),
            _ => new ReportJob(directory),
        };
        foreach (string name in maker.Settings.Where(name => query[name] is not null))
        {
            job.Set(name, query.Text(name));
        }

        string scratch = Path.Combine(directory, $".resinv-download-{Guid.NewGuid():N}"),
            file = $"{entry}.{format}";
        try
        {
            job.Perform(Path.Combine(Directory.CreateDirectory(scratch).FullName, file), null, cancellation);
            return Directory.GetFiles(scratch).Length == 1 ? (file, Read(Path.Combine(scratch, file))) : ($"{file}.zip", Zipped(scratch));
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    /// <summary>The entry's result folder. An older result must never pass for the one on the page.</summary>
    private static string UpToDate(Session session, Snapshot snapshot, string entry, bool needsWater)
    {
        ModelEntry listed = snapshot.Require(entry);
        EntryRun? run = session.RunOf(entry);
        JsonMap state = run?.Job.Describe(text => text) ?? [];
        bool done = state.Text("ending") == "done";
        bool ready = needsWater ? done && listed.Storage is not null : done || state.Text("stage") == "water";
        string directory =
            ready && run!.Revision == snapshot.Revision
                ? run.Model!.Directory
                : throw new InvalidInputException("the result is not up to date. Wait for the run, or start it again.");
        EntryRun.CheckResults(directory);
        return directory;
    }

    /// <summary>Some formats keep their coordinate system in a second file.</summary>
    private static byte[] Zipped(string folder)
    {
        using var zip = new MemoryStream();
        ZipFile.CreateFromDirectory(folder, zip);
        return zip.ToArray();
    }

    private static byte[] Read(string path)
    {
        Fence.Check(path);
        return File.Exists(path) ? File.ReadAllBytes(path) : throw new InvalidInputException("there is no such file.", path);
    }
}
