using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Formats.Hydro;

/// <summary>
/// A model from a result folder, its <c>result.h5</c> or a table of cells; the file that held it; and what reading gave cause to say.
/// </summary>
internal sealed record ModelSource(ResistivityModel Model, string File, IReadOnlyList<string> Warnings)
{
    /// <summary>A table's other columns.</summary>
    public IReadOnlyList<CarriedColumn> Carried { get; init; } = [];

    /// <summary>
    /// The inversion behind the model, with the whole result's verdict; null for a table, or a volume that was stacked from sections.
    /// </summary>
    public InversionResult? Inversion { get; init; }

    /// <summary>The result's verdict; good for a table.</summary>
    public Verdict Verdict { get; init; } = Verdict.Good;

    /// <param name="result">A result.</param>
    /// <param name="file">Where it was read from, if anywhere.</param>
    public static ModelSource Of(StoredResult result, string file = "")
    {
        ResistivityModel model = result.Model ?? throw new InvalidInputException("this result holds no section or volume.", file);
        Verdict verdict = result.Verdict ?? Verdict.Good;
        model = model with { Electrodes = result.Electrodes };
        return new ModelSource(model, file, [])
        {
            Verdict = verdict,
            Inversion = result.Inversion is { } inversion ? inversion with { Model = model, Verdict = verdict } : null,
        };
    }

    /// <param name="path">The folder or file.</param>
    /// <param name="dimension">2 or 3 for a table, in place of what its cells' places suggest.</param>
    public static ModelSource Read(string path, int? dimension = null)
    {
        if (dimension is not (null or 2 or 3))
        {
            throw new InvalidInputException($"the dimension is 2 or 3, not {dimension}.");
        }

        if (Directory.Exists(path))
        {
            OutputFolder.Recover(path);

            // Beside a user's own table, the result may be an earlier storage estimate, which holds no model.
            string[] names = System.IO.File.Exists(Path.Combine(path, "model.vtu"))
                ? [ResultFolder.ResultFile, "model.csv"]
                : ["model.csv", ResultFolder.ResultFile];
            path = names.Select(name => Path.Combine(path, name)).FirstOrDefault(System.IO.File.Exists)
                ?? throw new InvalidInputException($"this folder holds neither a {ResultFolder.ResultFile} nor a model.csv.", path);
        }

        if (!path.EndsWith(".h5", StringComparison.OrdinalIgnoreCase))
        {
            ModelSource table = ModelTableFile.Read(path, dimension);
            return !table.Model.Cells.Any(cell => cell.LogDeviation > 0)
                ? table
                : table with
                {
                    Warnings =
                    [
                        .. table.Warnings,
                        "a table does not say how its cells' errors are correlated, so a unit's cells err together, "
                            + "which widens the range. A result folder does say.",
                    ],
                };
        }

        ModelSource source = Of(ResultFolder.Read(path), path);
        return (dimension ?? source.Model.Dimension) == source.Model.Dimension
            ? source
            : throw new InvalidInputException($"this model is {source.Model.Dimension}D, not {dimension}D.", path);
    }
}
