using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Formats.Results.Hdf5;

namespace ResInv.Formats.Results;

/// <summary>Reads what <see cref="ResultFileWriter"/> wrote, in this release or any earlier one.</summary>
internal sealed class ResultFileReader(Dictionary<string, Dataset> datasets)
{
    /// <exception cref="InvalidInputException">The file is damaged, is no result, or is of a newer format.</exception>
    public static StoredResult Read(Stream stream, string path)
    {
        try
        {
            using var file = new Hdf5Reader(stream);
            long version = file.Attribute("format_version")
                ?? throw new InvalidInputException("this HDF5 file is not a resinv result, or is damaged: it has no format_version.", path);
            if (version > ResultFileWriter.FormatVersion)
            {
                throw new InvalidInputException(
                    $"this result has format version {version}, and resinv {StoredResult.ThisVersion} reads up to version "
                        + $"{ResultFileWriter.FormatVersion}. Install a newer release.",
                    path
                );
            }

            Dictionary<string, Dataset> datasets = file.Datasets();
            return file.Attribute("adler32") == Dataset.Checksum(datasets.Values)
                ? new ResultFileReader(datasets).Result()
                : throw new InvalidInputException(
                    "the file is damaged or was edited: its content does not match its checksum. "
                        + "Restore it from a copy, or repeat the run.",
                    path
                );
        }
        catch (Exception e) when (e is not InvalidInputException)
        {
            // PureHDF reports a bad file with exceptions of every type, System.Exception included.
            throw new InvalidInputException(
                $"the file is damaged or is not a resinv result. Restore it from a copy, or repeat the run. ({e.Message})",
                path
            );
        }
    }

    private StoredResult Result()
    {
        JsonMap metadata = Json.Parse(Get<string>("metadata"));
        ResistivityModel? model = metadata["model"] is JsonMap about
            ? StoredPolarisation.Read(Model((int)about.Number("dimension")), datasets)
            : null;
        return new StoredResult
        {
            Title = metadata.Text("title"),
            Version = metadata.Text("version"),
            Command = metadata.List<string>("command"),
            Inputs = metadata.List<JsonMap>("inputs").ConvertAll(input => new InputFile(input.Text("file"), input.Text("sha256"))),
            Summary = metadata.Map("added_summary"),
            Settings = metadata.Map("summary").Map("settings"),
            Warnings = metadata.List<string>("warnings"),
            Verdict = ResultSummary.VerdictIn(metadata.Map("summary")),
            Model = model,
            Electrodes = Electrodes("electrodes"),
            Inversion = metadata["inversion"] is JsonMap inversion ? Inversion(inversion, model!) : null,
            CellQuantities = Quantities(metadata, "cell_quantities"),
            ReadingQuantities = Quantities(metadata, "reading_quantities"),
            Quality = metadata["quality"] is JsonMap quality ? Section(quality) : null,
            Reciprocals = datasets.ContainsKey("quality/reciprocals") ? Numbers("quality/reciprocals") : [],
            Sections = metadata.List<JsonMap>("sections").ConvertAll(Section),
        };
    }

    private T Get<T>(string path) =>
        datasets.TryGetValue(path, out Dataset? dataset) ? (T)dataset.Data : throw new InvalidDataException($"It has no /{path}.");

    private double[] Numbers(string path) => Get<double[]>(path);

    private Electrode[] Electrodes(string path) => [.. Numbers(path).Chunk(4).Select(row => new Electrode(row[0], row[1], row[2], row[3]))];

    private ResistivityModel Model(int dimension)
    {
        double[] x = Numbers("model/x"),
            y = Numbers("model/y"),
            z = Numbers("model/z"),
            depth = Numbers("model/depth"),
            size = Numbers("model/size"),
            rho = Numbers("model/resistivity");
        double[] unknown = Array.ConvertAll(x, _ => double.NaN),
            coverage = Optional("coverage"),
            doi = Optional("doi"),
            deviation = Optional("uncertainty");
        double[] longitudinal = Optional("longitudinal"),
            transverse = Optional("transverse"),
            strike = Optional("strike"),
            dip = Optional("dip");
        double[] water = Optional("surface_water"),
            waterDepth = Optional("water_depth");
        ModelCell[] cells =
        [
            .. Enumerable
                .Range(0, x.Length)
                .Select(c => new ModelCell(x[c], y[c], z[c], depth[c], size[c], rho[c])
                {
                    Coverage = coverage[c],
                    DoiIndex = doi[c],
                    IsSurfaceWater = water[c] == 1,
                    WaterDepth = double.IsNaN(waterDepth[c]) ? 0 : waterDepth[c],
                    LogDeviation = deviation[c],
                    Fabric = double.IsNaN(longitudinal[c]) ? null : new Resistivity(longitudinal[c], transverse[c], strike[c], dip[c]),
                }),
        ];
        return new ResistivityModel(dimension, cells)
        {
            Grid =
                datasets.ContainsKey("grid/frame") && Numbers("grid/frame") is [double east, double north, double cos, double sin]
                    ? new ModelGrid(
                        new Frame(east, north, cos, sin),
                        Numbers("grid/u"),
                        Numbers("grid/v"),
                        Numbers("grid/depth"),
                        Numbers("grid/ground")
                    )
                    : null,
            Realisations = datasets.ContainsKey("model/realisations") ? [.. Get<float[]>("model/realisations").Chunk(cells.Length)] : [],
        };

        double[] Optional(string name) => datasets.ContainsKey($"model/{name}") ? Numbers($"model/{name}") : unknown;
    }

    private InversionResult Inversion(JsonMap about, ResistivityModel model)
    {
        double[] resistance = Numbers("survey/resistance"),
            error = Numbers("survey/relative_error"),
            stacking = Numbers("survey/stacking_error"),
            reported = Numbers("survey/reported_resistivity");
        IpValue?[]? ip = about["ip"] is JsonMap stored ? StoredIp.Read(stored, datasets) : null;
        double[]? deviations = datasets.ContainsKey("survey/correction_deviation") ? Numbers("survey/correction_deviation") : null;
        int[] lines = Get<int[]>("survey/line");
        Reading[] readings =
        [
            .. Get<int[]>("survey/abmn")
                .Chunk(4)
                .Select(
                    (e, d) =>
                        new Reading(e[0], e[1], e[2], e[3])
                        {
                            Resistance = resistance[d],
                            RelativeError = error[d],
                            StackingError = stacking[d],
                            ReportedResistivity = reported[d],
                            CorrectionDeviation = deviations?[d] ?? 0,
                            Line = lines[d],
                            Ip = ip?[d],
                        }
                ),
        ];
        var result = new InversionResult
        {
            Model = model,
            Survey = new Survey(Electrodes("survey/electrodes"), readings)
            {
                Terrain = datasets.ContainsKey("survey/terrain")
                    ? new Terrain([.. Numbers("survey/terrain").Chunk(3).Select(row => new GroundPoint(row[0], row[1], row[2]))])
                    : null,
                Source = about.Text("source"),
                Format = about.Text("format"),
                Crs = about["crs"] as string,
                Notes = about.List<string>("notes"),
            },
            Polarisation = about[StoredPolarisation.Key] is JsonMap fit ? StoredPolarisation.Read(fit, datasets) : null,
            GeometricFactors = Numbers("fit/geometric_factor"),
            Predicted = Numbers("fit/predicted"),
            History = [.. Numbers("fit/history").Chunk(4).Select(row => new InversionStep((int)row[0], row[1], row[2], row[3]))],
            StopReason = ResultSummary.Member<StopReason>(about.Text("stop_reason")),
            Options = ResultSummary.Options(about.Map("settings")),
            Device = about.Text("device"),
            DeviceName = about.Text("device_name"),
            Seconds = about.Number("seconds"),
            Warnings = about.List<string>("warnings"),
            NoiseEstimate = about["noise_estimate"] as double? ?? double.NaN,
            Interfaces = datasets.ContainsKey(InterfaceTable.Dataset) ? InterfaceTable.FromRows(Numbers(InterfaceTable.Dataset)) : [],
            SetAside = datasets.ContainsKey("fit/set_aside") ? [.. Numbers("fit/set_aside").Chunk(9).Select(SetAside)] : [],
        };

        // A result from before there were verdicts is judged now.
        return result with
        {
            Verdict = ResultSummary.VerdictIn(about) ?? FitReview.Of(result),
        };

        static SetAsideReading SetAside(double[] row) =>
            new(
                (int)row[0],
                new Reading((int)row[1], (int)row[2], (int)row[3], (int)row[4])
                {
                    Line = (int)row[5],
                    Resistance = row[6],
                    RelativeError = row[7],
                },
                row[8]
            );
    }

    private List<Quantity> Quantities(JsonMap metadata, string group) =>
        metadata
            .List<JsonMap>(group)
            .ConvertAll(about => new Quantity(
                about.Text("name"),
                about.Text("label"),
                about.Text("unit"),
                Numbers($"{group}/{about.Text("name")}"),
                ResultSummary.Member<ScaleKind>(about.Text("scale"))
            ));

    private ReportSection Section(JsonMap about) =>
        new(about.Text("title"))
        {
            Findings = about.List<string>("findings"),
            Warnings = about.List<string>("warnings"),
            Paragraphs = about.List<string>("paragraphs"),
            Tables = about
                .List<JsonMap>("tables")
                .ConvertAll(table => new ReportTable(
                    table.Text("caption"),
                    table.List<string>("header"),
                    table.List<List<object>>("rows").ConvertAll(row => row.ConvertAll(cell => cell as string ?? ""))
                )),
            Figures = about
                .List<JsonMap>("figures")
                .ConvertAll(figure => new ReportFigure(figure.Text("caption"), Get<byte[]>(figure.Text("dataset")))),
        };
}
