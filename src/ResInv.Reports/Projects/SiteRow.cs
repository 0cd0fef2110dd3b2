using ResInv.Formats.Output;

namespace ResInv.Reports.Projects;

/// <summary>A job's line in the site's tables, from the summaries of its folders. Those of a failed job are empty.</summary>
internal sealed record SiteRow(Job Job, Fault? Fault, JsonMap Result, JsonMap Water)
{
    private static readonly string[] ResultKeys = ["dimension", "readings_used", "chi2", "relative_rms", "mean_ratio"];
    private static readonly string[] WaterKeys = ["stored_water", "stored_water_p10", "stored_water_p90", "stored_water_change", "volume_unit", "porosity"];

    public string Name => Job.Name;

    /// <summary>The name within its monitoring series.</summary>
    public string Leaf => Name[(Name.IndexOf('/', StringComparison.Ordinal) + 1)..];

    public string Directory => Job.Steps[0].Directory;

    public string VolumeUnit => Water.Text("volume_unit").Replace("m3", "m³", StringComparison.Ordinal);

    public IEnumerable<string> Warnings => Result.List<string>("warnings").Concat(Water.List<string>("warnings")).Select(Fault.InProjectTerms).Distinct();

    public static SiteRow Of(Job job, Fault? fault)
    {
        return new SiteRow(job, fault, SummaryOf(0), SummaryOf(1));

        JsonMap SummaryOf(int step) => fault is not null || step >= job.Steps.Count ? []
            : job.Steps[step].Summary() ?? throw new IOException($"{job.Steps[step].Directory} changed during the run. Is another version of the project running on the same folder?");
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
        var row = new JsonMap { ["name"] = Name, ["kind"] = Job.Kind, ["status"] = Fault is null ? "done" : "failed" };
        Array.ForEach(ResultKeys, key => row[key] = Result[key]);
        Array.ForEach(WaterKeys, key => row[key] = Water[key]);
        row["error"] = Fault?.Message;
        return row;
    }
}
