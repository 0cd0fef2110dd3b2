using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Monitoring;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>The change in stored water between two dates.</summary>
/// <param name="Total">In m³, or m³ per metre across a section.</param>
/// <param name="WaterContent">The change of each cell's water content.</param>
/// <param name="Finding">The same in a sentence.</param>
public sealed record WaterChangeResult(double Total, IReadOnlyList<double> WaterContent, string Finding);

/// <summary>Turns the change that a <see cref="ChangeJob"/> found into one of stored water, and writes its folder.</summary>
/// <param name="baselineResult">The baseline's result folder.</param>
/// <param name="changeResult">The later date's.</param>
/// <param name="site">The law, units, boreholes and water table.</param>
public sealed class WaterChangeJob(string baselineResult, string changeResult, Site site) : Job<WaterChangeResult>
{
    private const string ResultKind = "storage";
    private static readonly Topic<WaterChangeJob> Topic = new("Monitoring");

    private static readonly JobDescription Declared = new(
        "water-change", "Turn a change in resistivity into one of stored water.", "", JobOutput.Folder(ResultKind),
        [
            Topic.Setting(
                "site", new SiteKind(), "The law, units, boreholes and water table.",
                job => job.Site, (job, v) => job.Site = v) with { IsRequired = true },
            Topic.Setting(
                "temperature", Kind.Number("CELSIUS", -5, 150), "The ground's temperature at the later date. Default: the site's.",
                job => job.Temperature, (job, v) => job.Temperature = v),
            RunSettings.NoFigures,
            RunSettings.Threads,
        ]);

    /// <summary>The law, units, boreholes and water table.</summary>
    public Site Site { get; set; } = site;

    /// <summary>The ground's temperature at the later date, in °C. By default, the site's.</summary>
    public double? Temperature { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override WaterChangeResult Execute(JobContext context)
    {
        StoredResult start = ResultFolder.Read(baselineResult);
        (ResistivityModel? before, ResistivityModel? after) = (start.Model, ResultFolder.Read(changeResult).Model);
        if (before is null || after?.Cells.Count != before.Cells.Count)
        {
            throw new InvalidInputException($"this result is not on the cells of its baseline, {baselineResult}.", changeResult);
        }

        StoredResult about = context.About("Change in stored water", Site.Inputs) with { Electrodes = start.Electrodes };
        about.Settings["temperature"] = Temperature;
        double[] ratios = [.. after.Cells.Zip(before.Cells, (later, first) => later.Resistivity / first.Resistivity)];
        var options = new StorageOptions { Threads = Compute.ThreadCount, Cancellation = context.Cancellation };
        var water = WaterChange.Estimate(before, ratios, Site, Temperature, options);

        (StoredResult stored, Quantity[] columns) = ChangeAccount.Describe(water, after, about, Figures);
        ResultWriter.Write(context.Output, stored, Figures, AddFiles, ResultKind);
        context.Conclude(stored);
        return new WaterChangeResult(water.Total, water.WaterContent, stored.Sections[^1].Findings[0]);

        void AddFiles(OutputFolder folder)
        {
            ModelCsvWriter.Write(folder.PathOf(ChangeAccount.WaterTable), after, columns);
            ChangeAccount.AddPicture(folder, stored);
        }
    }
}
