using ResInv.Core;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using ResInv.Reports.Figures;
using ResInv.Workbench.Live;
using ResInv.Workflows;
using ResInv.Workflows.Projects;
using ScottPlot;

namespace ResInv.Workbench.Views;

/// <summary>A survey's readings, what quality control says of them, and what its reader asks.</summary>
internal static class ReadingsView
{
    public static JsonMap Of(Session session, ModelEntry entry)
    {
        Snapshot snapshot = session.Current;
        JsonMap view = new()
        {
            ["questions"] = new List<JsonMap>(),
            ["findings"] = new List<string>(),
            ["suspects"] = new List<int>(),
        };
        if (entry.Job is not InvertJob job)
        {
            return view.With(OfLines(session.RunOf(entry.Name)?.Model));
        }

        try
        {
            var import = SurveyImport.Read(job.Files, job.Read);
            Survey survey = import.Survey;
            QualityReport quality = QualityControl.Apply(
                survey,
                job.Quality with
                {
                    KeepNegative = job.Quality.KeepNegative || job.Fabric.Anisotropic,
                }
            );
            var outline = new SurveyOutline(survey);
            ILookup<bool, JsonMap> asks = survey
                .Notes.Concat(quality.Warnings)
                .ToLookup(
                    note => import.Warnings.Contains(note) || quality.Warnings.Contains(note) || StateView.NamedIn(note, entry).Count > 0,
                    note => StateView.Question(snapshot, entry, note)
                );
            return view.With(Plotted(survey, quality, session.RunOf(entry.Name)?.Model?.Result))
                .With(
                    new JsonMap
                    {
                        ["summary"] = $"{survey.Format}, {survey.Readings.Count} readings, {outline.Electrodes} electrodes; {outline}.",
                        ["questions"] = asks[true].ToList(),
                        ["notes"] = asks[false].Select(note => note["text"]).ToList(),
                        ["findings"] = quality.Findings,
                        ["suspects"] = quality.SuspectElectrodes.Select(suspect => suspect.Electrode + 1).ToList(),
                        ["dropped"] = job.Quality.DroppedElectrodes,
                    }
                );
        }
        catch (InvalidInputException)
        {
            // The entry's run meets the same fault, and the page shows it from there.
            return view;
        }
    }

    private static JsonMap? OfLines(ShownModel? volume) =>
        volume is null
            ? null
            : new JsonMap
            {
                ["summary"] =
                    $"A volume, on {volume.Result.Electrodes.Count} electrodes. To look at a line's readings, add its file as a survey.",
                ["findings"] = volume.Summary.Map("quality").List<string>("findings"),
            };

    private static JsonMap Plotted(Survey survey, QualityReport quality, StoredResult? result)
    {
        double[] rhoa = [.. survey.Readings.Select(reading => survey.HalfSpaceFactor(reading) * reading.Resistance)];
        Mosaic? section = Pseudosection.Of(survey);
        Mosaic mosaic = section ?? InFileOrder(rhoa);
        var reasons = quality.Rejected.ToDictionary(rejection => rejection.Index, rejection => Json.Name(rejection.Reason));
        var plan = new SurveyPlan(survey);
        int[] electrodes = section is null ? [] : plan.Near;
        float[] values = Mosaics.PerTile(mosaic, d => rhoa[d]);
        return new JsonMap
        {
            ["plot"] = Mosaics
                .Of(mosaic)
                .With(
                    new JsonMap
                    {
                        ["electrodes"] = Mosaics.Flat(
                            electrodes.Select(e => new Coordinates(plan.Line.ToLocal(survey.Electrodes[e].X, survey.Electrodes[e].Y).U, 0))
                        ),
                    }
                ),
            ["electrodeNumbers"] = electrodes.Select(e => e + 1).ToList(),
            ["values"] = values,
            ["scale"] = Mosaics.Scale(
                ScaleKind.Log,
                "Apparent resistivity (Ω·m)",
                values.Where((_, t) => !reasons.ContainsKey(mosaic.Tiles[t].Index))
            ),
            ["readings"] = mosaic.Tiles.Select(tile => tile.Index).ToList(),
            ["lines"] = mosaic.Tiles.Select(tile => survey.Readings[tile.Index].Line).ToList(),
            ["abmn"] = mosaic
                .Tiles.Select(tile => survey.Readings[tile.Index])
                .SelectMany(r => (int[])[r.A + 1, r.B + 1, r.M + 1, r.N + 1])
                .ToList(),
            ["reasons"] = mosaic.Tiles.Select(tile => reasons.GetValueOrDefault(tile.Index, "")).ToList(),
        }.With(Misfit(quality, mosaic, result));
    }

    /// <summary>How far each reading lies from the model's response, in per cent.</summary>
    private static JsonMap? Misfit(QualityReport quality, Mosaic mosaic, StoredResult? result)
    {
        if (result?.Inversion is not { } inversion)
        {
            return null;
        }

        Dictionary<(Electrode, Electrode, Electrode, Electrode), double> percent = [];
        foreach (
            (Reading reading, double predicted) in inversion
                .Survey.Readings.Zip(inversion.Predicted)
                .Concat(inversion.SetAside.Select(aside => (aside.Reading, aside.Predicted)))
        )
        {
            percent[Places(inversion.Survey, reading)] = 100 * ((reading.Resistance / predicted) - 1);
        }

        Survey survey = quality.Source;
        var mergedInto = quality
            .Rejected.Where(rejection => rejection.Reason is RejectionReason.MergedRepeat or RejectionReason.MergedReciprocal)
            .ToDictionary(rejection => rejection.Index, rejection => rejection.Partner);
        var leftOut = quality.Rejected.Select(rejection => rejection.Index).Except(mergedInto.Keys).ToHashSet();
        float[] values = Mosaics.PerTile(mosaic, d =>
            leftOut.Contains(d) ? double.NaN : percent.GetValueOrDefault(Inverted(d), double.NaN)
        );
        var aside = inversion.SetAside.Select(one => Places(inversion.Survey, one.Reading)).ToHashSet();
        return new JsonMap
        {
            ["misfit"] = values,
            ["misfitScale"] = Mosaics.Scale(ScaleKind.Diverging, "Measured − modelled (%)", values),
            ["setAside"] = Enumerable.Range(0, values.Length).Where(t => aside.Contains(Inverted(mosaic.Tiles[t].Index))).ToList(),
        };

        (Electrode, Electrode, Electrode, Electrode) Inverted(int d) =>
            mergedInto.TryGetValue(d, out int partner) ? Inverted(partner) : Places(survey, survey.Readings[d]);
    }

    // A result may number its electrodes otherwise.
    private static (Electrode, Electrode, Electrode, Electrode) Places(Survey survey, Reading r)
    {
        return (At(r.A), At(r.B), At(r.M), At(r.N));

        Electrode At(int e) => e < 0 ? new Electrode(double.NaN, 0, 0) : survey.Electrodes[e];
    }

    /// <summary>Cross-hole and 3D readings have no pseudo-depth, so each is a dot at its place in the file.</summary>
    private static Mosaic InFileOrder(double[] rhoa)
    {
        (int Index, double Level)[] dots =
        [
            .. rhoa.Select((value, d) => (d, Math.Log10(Math.Abs(value)))).Where(dot => double.IsFinite(dot.Item2)),
        ];
        double height = dots.Length == 0 ? 1 : Math.Max(0.1, dots.Max(dot => dot.Level) - dots.Min(dot => dot.Level));
        (double dx, double dy) = (Math.Max(0.4, rhoa.Length / 400.0), height / 80);
        return new Mosaic("Reading", "log₁₀ |ρa|", [.. dots.Select(dot => Dot(dot.Index, dot.Index + 1, dot.Level))]);

        Tile Dot(int d, double x, double y) => new(d, new(x - dx, y - dy), new(x + dx, y - dy), new(x + dx, y + dy), new(x - dx, y + dy));
    }
}
