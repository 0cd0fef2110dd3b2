using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Writes a survey in another format. Nothing is filtered.</summary>
/// <param name="file">A survey in any known format.</param>
public sealed class ConvertJob(string file) : Job<Survey>, IReadsSurveys
{
    /// <summary>A survey is plain text, which must not pass for one of these, whatever format is asked for.</summary>
    private static readonly string[] NeverText =
    [
        ".xlsx",
        ".xls",
        ".ods",
        ".docx",
        ".pdf",
        ".png",
        ".svg",
        ".html",
        ".json",
        ".h5",
        ".zip",
    ];

    private static readonly Topic<ConvertJob> Topic = new("");

    private static readonly JobDescription Declared = new(
        "convert",
        "Write a survey in another format. Nothing is filtered.",
        "resinv convert line1.stg --format res2dinv --out line1.dat",
        JobOutput.File("The file to write: .csv is the reading table, .ohm or .dat unified, protocol.dat R2."),
        [
            Topic.Argument("file", Kind.File(), "A survey in any known format.", job => job.File, (job, v) => job.File = v),
            Topic.Setting(
                "format",
                Kind.Text("table|unified|res2dinv|r2"),
                "The format to write, whatever the file's name.",
                job => job.Format?.ToString(),
                (job, v) => job.Format = SurveyFile.FormatNamed(v)
            ),
            .. ReadSettings.All,
        ]
    )
    {
        HasJson = false,
    };

    /// <summary>The survey.</summary>
    public string File { get; set; } = file;

    /// <summary>The format to write; by default, the one that the output's name implies.</summary>
    public SurveyFormat? Format { get; set; }

    /// <summary>What the file does not say about its geometry.</summary>
    public ReadOptions Read { get; set; } = new();

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override Survey Execute(JobContext context)
    {
        SurveyFormat format = Format ?? SurveyFile.FormatOf(context.Output);
        if (Path.GetExtension(context.Output).ToLowerInvariant() is var extension && NeverText.Contains(extension))
        {
            throw new InvalidInputException(
                $"a survey cannot be written as {extension}. End the name in .csv, .dat or .ohm.",
                context.Output
            );
        }

        Survey survey = context.ReadSurvey(File, Read).Survey;
        foreach (string note in SurveyFile.Write(context.Output, survey, format))
        {
            context.Tell($"note: {note}");
        }

        context.Tell($"wrote {survey.Readings.Count} readings to {context.Output} ({format.ToString().ToLowerInvariant()})");
        return survey;
    }
}
