using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Monitoring;
using ResInv.Core.Surveys;
using ResInv.Formats.Hydro;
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
public sealed record WaterChangeResult(double Total, IReadOnlyList<double> WaterContent, string Finding)
{
    /// <summary>The total with its percentiles, which are unknown if an image was converted.</summary>
    public Estimate Range { get; init; }

    /// <summary>How far it can be trusted.</summary>
    public Verdict Verdict { get; init; } = Verdict.Good;
}

/// <summary>Turns the change that a <see cref="ChangeJob"/> found into one of stored water, and writes its folder.</summary>
/// <param name="baselineResult">The baseline's result folder.</param>
/// <param name="changeResult">The later date's.</param>
/// <param name="site">The law, units, boreholes and water table.</param>
public sealed class WaterChangeJob(string baselineResult, string changeResult, Site site) : Job<WaterChangeResult>
{
    private const string ResultKind = "storage";
    private static readonly Topic<WaterChangeJob> Topic = new("Monitoring");

    private static readonly JobDescription Declared = new(
        "water-change",
        "Turn a change in resistivity into one of stored water.",
        "",
        JobOutput.Folder(ResultKind),
        [
            Topic.Setting(
                "site",
                new SiteKind(),
                "The law, units, boreholes and water table.",
                job => job.Site,
                (job, v) => job.Site = v
            ) with
            {
                IsRequired = true,
            },
            Topic.Setting(
                "temperature",
                Kind.Number("CELSIUS", -5, 150),
                "The ground's temperature at the later date. Default: the site's.",
                job => job.Temperature,
                (job, v) => job.Temperature = v
            ),
            Topic.Setting(
                "from-image",
                Kind.Switch,
                "Convert the image of the change as it is, which is quicker but overstates it, and has no range.",
                job => job.FromImage,
                (job, v) => job.FromImage = v
            ),
            RunSettings.NoFigures,
            .. RunSettings.Devices,
        ]
    );

    /// <summary>The law, units, boreholes and water table.</summary>
    public Site Site { get; set; } = site;

    /// <summary>The ground's temperature at the later date, in °C. By default, the site's.</summary>
    public double? Temperature { get; set; }

    /// <summary>Whether to convert the image of the change as it is, in place of fitting an ensemble to the readings.</summary>
    public bool FromImage { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override WaterChangeResult Execute(JobContext context)
    {
        (StoredResult start, StoredResult later) = (ResultFolder.Read(baselineResult), ResultFolder.Read(changeResult));
        if (start.Model is null || later.Model is not { } after || after.Cells.Count != start.Model.Cells.Count)
        {
            throw new InvalidInputException($"this result is not on the cells of its baseline, {baselineResult}.", changeResult);
        }

        StoredResult about = context.About("Change in stored water", Site.Inputs) with { Electrodes = start.Electrodes };
        about.Settings["temperature"] = Temperature;
        WaterChange water = Estimate(ModelSource.Of(start), later, context);
        water = water with { Verdict = water.Verdict.And(StorageReview.Inherited(later.Verdict ?? Verdict.Good)) };

        (StoredResult stored, Quantity[] columns) = ChangeAccount.Describe(water, after, about, Figures);
        ResultWriter.Write(context.Output, stored, Figures, AddFiles, ResultKind);
        context.Conclude(stored);
        return new WaterChangeResult(water.Total, water.WaterContent, stored.Sections[^1].Findings[0])
        {
            Range = water.Range,
            Verdict = water.Verdict,
        };

        void AddFiles(OutputFolder folder)
        {
            ModelCsvWriter.Write(folder.PathOf(ChangeAccount.WaterTable), after, columns);
            ChangeAccount.AddPicture(folder, stored);
        }
    }

    private WaterChange Estimate(ModelSource before, StoredResult later, JobContext context)
    {
        Quantity? measured = later.ReadingQuantities.FirstOrDefault(quantity => quantity.Name == ChangeAccount.MeasuredRatio);
        if (FromImage || before.Inversion is not { } baseline || later.Inversion?.Survey is not { } repeated || measured is null)
        {
            double[] ofCells = [.. later.Model!.Cells.Zip(before.Model.Cells, (after, first) => after.Resistivity / first.Resistivity)];
            WaterChange converted = WaterChange.Estimate(
                before.Model,
                ofCells,
                Site,
                Temperature,
                StorageJob.OptionsFor(Compute, context, null)
            );
            return converted with { Verdict = StorageReview.Inherited(before.Verdict).And(converted.Verdict) };
        }

        Survey ratios = repeated with
        {
            Readings = [.. repeated.Readings.Zip(measured.Values, (reading, ratio) => reading with { Resistance = ratio })],
        };
        using ComputeDevice device = Compute.Open(() => Core.Forward.JobSize.OfEnsemble(baseline.Survey), context);
        return EnsembleChange.Estimate(baseline, ratios, Site, Temperature, StorageJob.OptionsFor(Compute, context, device));
    }
}
