using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Projects;

namespace ResInv.Workflows.Projects;

/// <summary>A task's line in the site's tables, from the summaries of its folders. Those of a failed task are empty.</summary>
internal sealed record SiteRow(ProjectTask Task, Fault? Fault, JsonMap Result, JsonMap Water)
    : SiteResult(Task.Name, Task.Steps.Count > 0 ? Task.Steps[0].Directory : "", Result, Water)
{
    private static readonly string[] ResultKeys = ["dimension", "readings_used", "chi2", "relative_rms", "mean_ratio"];
    private static readonly string[] WaterKeys =
    [
        "stored_water",
        "stored_water_p10",
        "stored_water_p90",
        "stored_water_change",
        "volume_unit",
        "porosity",
    ];

    public IEnumerable<string> Warnings => Result.List<string>("warnings").Concat(Water.List<string>("warnings")).Distinct();

    /// <summary>That of its stored water, which takes in its model's, or else that of its model; null if it has neither.</summary>
    public Verdict? Verdict => ResultSummary.VerdictIn(Water) ?? ResultSummary.VerdictIn(Result);

    public static SiteRow Of(ProjectTask task, Fault? fault)
    {
        return new SiteRow(task, fault, SummaryOf(0), SummaryOf(1));

        JsonMap SummaryOf(int step) =>
            fault is not null || step >= task.Steps.Count
                ? []
                : task.Steps[step].Summary()
                    ?? throw new IOException(
                        $"{task.Steps[step].Directory} changed during the run. "
                            + "Is another version of the project running on the same folder?"
                    );
    }

    public static void WriteTable(string path, IReadOnlyList<SiteRow> rows)
    {
        using var csv = new CsvWriter(path, rows[0].ToJson().Select(column => column.Key));
        foreach (JsonMap row in rows.Select(row => row.ToJson()))
        {
            foreach ((string key, object? value) in row)
            {
                _ = value is double number ? csv.Number(number, "G9") : csv.Text(row.Text(key));
            }

            csv.EndRow();
        }
    }

    public JsonMap ToJson()
    {
        var row = new JsonMap
        {
            ["name"] = Name,
            ["kind"] = Task.Kind,
            ["status"] = Fault is null ? "done" : "failed",
        };
        Array.ForEach(ResultKeys, key => row[key] = Result[key]);
        Array.ForEach(WaterKeys, key => row[key] = Water[key]);
        row["error"] = Fault?.Message;
        row["stored_water_change_p10"] = Water["stored_water_change_p10"];
        row["stored_water_change_p90"] = Water["stored_water_change_p90"];
        row["verdict"] = Verdict?.Name;
        return row;
    }
}
