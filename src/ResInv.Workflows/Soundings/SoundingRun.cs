using System.Runtime.ExceptionServices;
using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Sections;
using ResInv.Core.Soundings;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Formats.Soundings;
using ResInv.Formats.Text;
using ResInv.Reports.Soundings;

namespace ResInv.Workflows;

/// <summary>One run of a <see cref="SoundingJob"/>, from its input to its result folder.</summary>
internal sealed class SoundingRun(SoundingJob job, JobContext context, int threads)
{
    public const string ResultKind = "sounding";

    private string Input => job.File;

    private SoundingOptions Inversion => job.Inversion;

    /// <summary>Inverts what needs it, and derives the Dar Zarrouk parameters.</summary>
    public StoredResult Interpret()
    {
        Inversion.Validate();
        var places = new SurveyDraft(Input, "");
        AquiferSettings settings = job.Aquifer.Open(places);
        settings.Validate();
        SoundingInput input = SoundingInput.Read(Input, new ReadOptions { Columns = job.Columns, ErrorUnit = job.ErrorUnit }, places);
        context.RefuseModelFolder();
        StoredResult about = context.About("", [.. input.Inputs, job.Aquifer.BoundaryFile, job.Aquifer.PumpingTestFile]);
        List<string> warnings = [.. input.Warnings, .. places.Warnings];
        places.Notes.Except(places.Warnings).ToList().ForEach(note => context.Tell($"note: {note}"));
        if (Inversion != new SoundingOptions() && input.Stations.All(station => station.Sounding is null))
        {
            warnings.Add(
                $"there is no sounding to invert, so {SettingName.Of("layers")}, {SettingName.Of("smooth")}, "
                    + $"{SettingName.Of("error")}, {SettingName.Of("robust")} and {SettingName.Of("segments")} have no effect."
            );
        }

        AquiferSurvey survey = input.Model is { } model ? OfColumns(model, settings, warnings) : OfStations(input, settings);
        warnings.AddRange(
            survey
                .Rows.SelectMany(row =>
                    row.Station.Fit?.Warnings().Select(warning => input.IsList ? $"{row.Station.Name}: {warning}" : warning) ?? []
                )
                .Concat(survey.Warnings)
        );
        Dictionary<string, double[]>? map = survey
            .Map?.Spread([.. AquiferFiles.Quantities.Select(q => (Func<DarZarrouk, double>)(row => q.Of(row).Value))])
            .Zip(AquiferFiles.Quantities)
            .ToDictionary(pair => pair.Second.Name, pair => pair.First);
        Dictionary<string, byte[]>? pictures = job.Figures ? [] : null;
        StoredResult result = about with
        {
            Title =
                survey.Kind == StationKind.Sounding
                    ? $"Sounding {survey.Rows[0].Station.Name}"
                    : $"Dar Zarrouk parameters of {Path.GetFileName(Path.TrimEndingDirectorySeparator(Input))}",
            Summary = Summary(survey).With(places.Zone is null ? null : new JsonMap { ["crs"] = places.Zone.Crs }),
            Settings = AquiferFiles.Settings(Inversion, settings),
            Warnings = warnings,
            Sections = SoundingReport.Sections(survey, map, pictures),
        };
        context.WriteTables(ResultKind, result, pictures, pathOf => WriteTables(pathOf, survey, map));
        return result;
    }

    /// <summary>Writes the readings that the input's spacings would give over some layers, with log-normal noise.</summary>
    public StoredResult Simulate(string layersFile, double noise, int seed)
    {
        Table table =
            job.Columns.Count > 0
                ? BareTable.Read(TextFile.ReadSheets(Input), job.Columns)
                : Table.Read(Input, "the columns AB/2 and MN/2, or the Wenner spacing a", header =>
                    SoundingTable.IsHeader(header) || (header.Columns.Count == 1 && header.Has("a"))
                );
        Sounding spacings = new SoundingTable(table).Spacings(Path.GetFileNameWithoutExtension(Input), table.Rows);
        LayeredEarth earth = LayerTable.Read(layersFile);
        context.RefuseModelFolder();
        StoredResult about = context.About($"Simulated sounding over {Path.GetFileName(layersFile)}", Input, layersFile);
        var random = new Random(seed);
        Sounding sounding = spacings with
        {
            Readings =
            [
                .. spacings.Readings.Zip(new SoundingOperator(spacings.Readings).Predict(earth), (reading, exact) =>
                    reading with
                    {
                        ApparentResistivity = exact * Math.Exp(noise * random.NextNormal()),
                        RelativeError = noise > 0 ? noise : double.NaN,
                    }
                ),
            ],
        };
        Dictionary<string, byte[]>? pictures = job.Figures
            ? new() { ["sounding.png"] = SoundingFigure.OfSimulation(sounding, earth) }
            : null;
        StoredResult result = about with
        {
            Summary = new JsonMap { ["readings"] = sounding.Readings.Count, ["layers"] = SoundingFiles.Layers(earth) },
            Settings = new JsonMap { ["noise"] = noise, ["seed"] = seed },
            Warnings =
                Inversion == new SoundingOptions() && job.Aquifer == new AquiferOptions()
                    ? spacings.Warnings
                    :
                    [
                        .. spacings.Warnings,
                        $"a simulation takes only {SettingName.Of("noise")} and {SettingName.Of("seed")}; "
                            + "the other settings have no effect.",
                    ],
            Sections =
            [
                new ReportSection("Simulation")
                {
                    Findings = [$"{sounding.Readings.Count} readings were simulated over {earth.Count} layers."],
                    Figures = [.. (pictures ?? []).Select(p => new ReportFigure("The simulated curve and its layers.", p.Value))],
                },
            ],
        };
        context.WriteTables("simulation", result, pictures, pathOf => SoundingFiles.WriteReadings(pathOf("sounding.csv"), sounding));
        return result;
    }

    private static AquiferSurvey OfColumns(ResistivityModel model, AquiferSettings settings, List<string> warnings)
    {
        if (settings.Aquifer.Layers is not null)
        {
            throw new InvalidInputException(
                $"a section or volume has no numbered layers. Name its aquifer with {SettingName.Of("aquifer-top")} "
                    + $"and {SettingName.Of("aquifer-base")}, or {SettingName.Of("aquifer-resistivity")}."
            );
        }

        CellColumns? columns = CellColumns.Stacked(model);
        if (columns is null)
        {
            (ModelGrid grid, int[] cellOf) = CellTableGrid.Fit(model);
            columns = CellColumns.Resampled(model, grid, cellOf);
            warnings.Add(
                "the cells do not stand in columns from the ground down, so they were resampled onto a grid by their nearest centres."
            );
        }

        if (columns.Unseen > 0)
        {
            warnings.Add(
                $"{columns.Unseen} of {columns.Unseen + columns.Stations.Count} columns have no cell that the survey sees, "
                    + "and are left out."
            );
        }

        return new AquiferSurvey(
            model.Dimension == 2 ? StationKind.Section : StationKind.Volume,
            [.. columns.Stations.Select(station => DarZarrouk.Of(station, settings))],
            settings
        );
    }

    private static JsonMap Summary(AquiferSurvey survey)
    {
        JsonMap summary =
            survey.Kind == StationKind.Sounding ? Of(survey.Rows[0]).With(AquiferFiles.Summary(survey.Rows[0]))
            : survey.IsModel ? new JsonMap { ["dimension"] = survey.Kind == StationKind.Section ? 2 : 3, ["columns"] = survey.Rows.Count }
            : new JsonMap
            {
                ["stations"] = survey.Rows.Select(
                    (row, i) =>
                        new JsonMap { ["name"] = row.Station.Name, ["folder"] = SoundingReport.FolderOf(row.Station, i) }.With(Of(row))
                ),
            };
        return summary.With(AquiferFiles.Summary(survey));

        static JsonMap Of(DarZarrouk row) =>
            (row.Station.Fit is { } fit ? SoundingFiles.Summary(fit) : []).With(
                new() { ["layers"] = SoundingFiles.Layers(row.Station.Earth) }
            );
    }

    private static void WriteTables(Func<string, string> pathOf, AquiferSurvey survey, Dictionary<string, double[]>? map)
    {
        AquiferFiles.WriteStations(pathOf("dar-zarrouk.csv"), survey);
        if (map is not null)
        {
            AquiferFiles.WriteMap(pathOf("map.csv"), survey.Map!, map);
        }

        foreach ((int i, Station station) in survey.Rows.Select(row => row.Station).Index().Where(_ => !survey.IsModel))
        {
            string prefix = survey.Kind == StationKind.Sounding ? "" : SoundingReport.FolderOf(station, i) + "/";
            LayerTable.Write(pathOf(prefix + "layers.csv"), station.Earth);
            if (station.Fit is { } fit)
            {
                SoundingFiles.Write(name => pathOf(prefix + name), fit);
            }
        }
    }

    private AquiferSurvey OfStations(SoundingInput input, AquiferSettings settings)
    {
        var rows = new DarZarrouk[input.Stations.Count];
        try
        {
            Parallel.For(
                0,
                rows.Length,
                new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = context.Cancellation },
                i => rows[i] = DarZarrouk.Of(input.Stations[i].Invert(Inversion, !input.IsList), settings)
            );
        }
        catch (AggregateException e)
        {
            ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }

        return new AquiferSurvey(input.IsList ? StationKind.Soundings : StationKind.Sounding, rows, settings);
    }
}
