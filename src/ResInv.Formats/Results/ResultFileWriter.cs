using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Formats.Results.Hdf5;

namespace ResInv.Formats.Results;

/// <summary>Writes <c>result.h5</c>, whose layout docs/results.md describes. Numbers are datasets; all text is one JSON string.</summary>
internal sealed class ResultFileWriter
{
    /// <summary>Rises only when older releases would misread the file. Added datasets and keys leave it as it is.</summary>
    public const int FormatVersion = 1;

    private readonly List<Dataset> _datasets = [];
    private int _figures;

    public static void Write(Stream stream, StoredResult result)
    {
        var file = new ResultFileWriter();
        file.Add(result);
        Write(stream, file._datasets);
    }

    /// <summary>Writes a toy file to memory. PureHDF compiles code for each type on first use, which a spare core can do early.</summary>
    public static void Rehearse()
    {
        string metadata = Json.Write(new JsonMap { ["Ω"] = (object[])[0.5, 1, "·\n", StopReason.Fitted] });
        Write(new MemoryStream(), [new("a/b", new double[2], 2, "m"), new("c", new int[1]), new("metadata", metadata)]);
    }

    private static void Write(Stream stream, List<Dataset> datasets) =>
        Hdf5Writer.Write(
            stream,
            datasets,
            new()
            {
                ["format"] = "resinv-result",
                ["format_version"] = FormatVersion,
                ["adler32"] = Dataset.Checksum(datasets),
            }
        );

    private static double[] Rows(int count, int columns, Func<int, double[]> row)
    {
        double[] values = new double[count * columns];
        for (int n = 0; n < count; n++)
        {
            row(n).CopyTo(values, n * columns);
        }

        return values;
    }

    private void Add(StoredResult result)
    {
        AddElectrodes("electrodes", result.Electrodes);
        if (result.Reciprocals.Length > 0)
        {
            _datasets.Add(new("quality/reciprocals", result.Reciprocals, 2));
        }

        var metadata = new JsonMap
        {
            ["title"] = result.Title,
            ["version"] = result.Version,
            ["command"] = result.Command,
            ["inputs"] = ResultSummary.Inputs(result),
            ["summary"] = ResultSummary.Of(result),
            ["added_summary"] = result.Summary,
            ["warnings"] = result.Warnings,
            ["model"] = result.Model is null ? null : AddModel(result.Model),
            ["inversion"] = result.Inversion is null ? null : AddInversion(result.Inversion),
            ["cell_quantities"] = AddQuantities("cell_quantities", result.CellQuantities),
            ["reading_quantities"] = AddQuantities("reading_quantities", result.ReadingQuantities),
            ["quality"] = result.Quality is null ? null : AddSection(result.Quality),
            ["sections"] = result.Sections.Select(AddSection).ToList(),
        };
        _datasets.Add(new("metadata", Json.Write(metadata)));
    }

    private void AddElectrodes(string path, IReadOnlyList<Electrode> electrodes) =>
        _datasets.Add(
            new(path, Rows(electrodes.Count, 4, e => [electrodes[e].X, electrodes[e].Y, electrodes[e].Z, electrodes[e].Depth]), 4, "m")
        );

    private JsonMap AddModel(ResistivityModel model)
    {
        _ = AddQuantities("model", [.. ModelColumns.Places(model), .. ModelColumns.Values(model)]);
        if (model.Realisations.Count > 0)
        {
            _datasets.Add(new("model/realisations", model.Realisations.SelectMany(draw => draw).ToArray(), model.Cells.Count));
        }

        if (model.Grid is { } grid)
        {
            _datasets.AddRange([
                new("grid/frame", (double[])[grid.Frame.OriginX, grid.Frame.OriginY, grid.Frame.Cos, grid.Frame.Sin]),
                new("grid/u", grid.U, 0, "m"),
                new("grid/v", grid.V, 0, "m"),
                new("grid/depth", grid.Depth, 0, "m"),
                new("grid/ground", grid.Ground, grid.V.Length, "m"),
            ]);
        }

        return new JsonMap { ["dimension"] = model.Dimension };
    }

    private JsonMap AddInversion(InversionResult inversion)
    {
        Survey survey = inversion.Survey;
        int count = survey.Readings.Count;
        int[] abmn = new int[4 * count],
            lines = new int[count];
        double[] resistance = new double[count],
            error = new double[count],
            stacking = new double[count],
            reported = new double[count],
            factors = new double[count],
            predicted = new double[count];
        for (int d = 0; d < count; d++)
        {
            Reading r = survey.Readings[d];
            (abmn[4 * d], abmn[(4 * d) + 1], abmn[(4 * d) + 2], abmn[(4 * d) + 3], lines[d]) = (r.A, r.B, r.M, r.N, r.Line);
            (resistance[d], error[d], stacking[d], reported[d]) = (r.Resistance, r.RelativeError, r.StackingError, r.ReportedResistivity);
            (factors[d], predicted[d]) = (inversion.GeometricFactors[d], inversion.Predicted[d]);
        }

        IReadOnlyList<InversionStep> steps = inversion.History;
        AddElectrodes("survey/electrodes", survey.Electrodes);
        _datasets.AddRange([
            new("survey/abmn", abmn, 4),
            new("survey/line", lines),
            new("survey/resistance", resistance, 0, "Ω"),
            new("survey/relative_error", error),
            new("survey/stacking_error", stacking),
            new("survey/reported_resistivity", reported, 0, "Ω·m"),
            new("fit/geometric_factor", factors, 0, "m"),
            new("fit/predicted", predicted, 0, "Ω"),
            new("fit/history", Rows(steps.Count, 4, n => [steps[n].Iteration, steps[n].Chi2, steps[n].RelativeRms, steps[n].Lambda]), 4),
        ]);
        if (inversion.SetAside is { Count: > 0 } aside)
        {
            _datasets.Add(new("fit/set_aside", Rows(aside.Count, 9, n => Row(aside[n], aside[n].Reading)), 9));

            static double[] Row(SetAsideReading one, Reading r) =>
                [one.Index, r.A, r.B, r.M, r.N, r.Line, r.Resistance, r.RelativeError, one.Predicted];
        }

        if (inversion.Interfaces.Count > 0)
        {
            _datasets.Add(new(InterfaceTable.Dataset, InterfaceTable.ToRows(inversion.Interfaces), InterfaceTable.Header.Length));
        }

        if (inversion.CorrectionDeviations is { Count: > 0 } deviations)
        {
            _datasets.Add(new("survey/correction_deviation", deviations.ToArray()));
        }

        if (inversion.Polarisation is { } polarisation)
        {
            _datasets.AddRange(StoredPolarisation.Datasets(polarisation));
        }

        if (survey.Terrain is { Points: var points })
        {
            _datasets.Add(new("survey/terrain", Rows(points.Count, 3, n => [points[n].X, points[n].Y, points[n].Z]), 3, "m"));
        }

        return new JsonMap
        {
            ["source"] = survey.Source,
            ["format"] = survey.Format,
            ["notes"] = survey.Notes,
            ["crs"] = survey.Crs,
            [StoredPolarisation.Key] = inversion.Polarisation is { } fit ? StoredPolarisation.Summary(fit) : null,
            ["ip"] = StoredIp.Add(survey, _datasets),
            ["settings"] = ResultSummary.Settings(inversion.Options),
            ["stop_reason"] = inversion.StopReason,
            ["device"] = inversion.Device,
            ["device_name"] = inversion.DeviceName,
            ["seconds"] = inversion.Seconds,
            ["warnings"] = inversion.Warnings,
            ["noise_estimate"] = inversion.NoiseEstimate,
        }.With(ResultSummary.Keys(inversion.Verdict));
    }

    private List<JsonMap> AddQuantities(string group, IReadOnlyList<Quantity> quantities)
    {
        _datasets.AddRange(quantities.Select(quantity => new Dataset($"{group}/{quantity.Name}", quantity.Values, 0, quantity.Unit)));
        return
        [
            .. quantities.Select(quantity => new JsonMap
            {
                ["name"] = quantity.Name,
                ["label"] = quantity.Label,
                ["unit"] = quantity.Unit,
                ["scale"] = quantity.Scale,
            }),
        ];
    }

    private JsonMap AddSection(ReportSection section) =>
        new()
        {
            ["title"] = section.Title,
            ["findings"] = section.Findings,
            ["warnings"] = section.Warnings,
            ["paragraphs"] = section.Paragraphs,
            ["tables"] = section.Tables.Select(table => new JsonMap
            {
                ["caption"] = table.Caption,
                ["header"] = table.Header,
                ["rows"] = table.Rows,
            }),
            ["figures"] = section
                .Figures.Select(figure =>
                {
                    _datasets.Add(new($"figures/{++_figures}", figure.Png));
                    return new JsonMap { ["caption"] = figure.Caption, ["dataset"] = _datasets[^1].Path };
                })
                .ToList(),
        };
}
