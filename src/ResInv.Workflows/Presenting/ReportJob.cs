using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Reports.Html;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows;

/// <summary>Rebuilds a report from <c>result.h5</c> alone, and returns its path.</summary>
/// <param name="result">A result folder, or its <c>result.h5</c>.</param>
public sealed class ReportJob(string result) : Job<string>
{
    private static readonly Topic<ReportJob> Topic = new("");

    private static readonly JobDescription Declared = new(
        "report",
        "Rebuild report.html from a stored result.",
        "resinv report out --title \"North field, line 1\"",
        JobOutput.File("The HTML file to write. Default: report.html beside result.h5.") with
        {
            IsRequired = false,
        },
        [
            Topic.Argument("result", Kind.File("DIR"), "A result folder, or its result.h5.", job => job.Result, (job, v) => job.Result = v),
            Topic.Setting("title", Kind.Text("TEXT"), "A heading in place of the stored one.", job => job.Title, (job, v) => job.Title = v),
        ]
    )
    {
        HasJson = false,
    };

    /// <summary>The result folder, or its <c>result.h5</c>.</summary>
    public string Result { get; set; } = result;

    /// <summary>A heading in place of the stored one.</summary>
    public string? Title { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override string Execute(JobContext context)
    {
        StoredResult stored = ResultFolder.Read(Result);
        string directory = Directory.Exists(Result) ? Result : Path.GetDirectoryName(Path.GetFullPath(Result))!;
        string path = context.OptionalOutput ?? Path.Combine(directory, ResultWriter.ReportFile);
        context.CheckOutput();
        OutputPath.RequireExtension(path, "a report", ".html", ".htm");

        byte[] html = HtmlReport.Of(stored with { Title = Title ?? stored.Title });
        if (context.OptionalOutput is null)
        {
            OutputFolder.Amend(directory, ResultFolder.ResultFile, ResultWriter.ReportFile, html);
        }
        else
        {
            AtomicFile.WriteBytes(path, html);
        }

        context.Tell($"wrote {path}");
        return path;
    }
}
