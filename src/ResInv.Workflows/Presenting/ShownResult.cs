using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Polarisation;
using ResInv.Formats.Hydro;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;

namespace ResInv.Workflows;

/// <summary>A quantity with the colours that suit it.</summary>
/// <param name="Quantity">Per cell, or per reading.</param>
/// <param name="Scale">Its usual scale.</param>
/// <param name="Masked">Whether it means nothing where the survey does not see. Measures of trust are not masked.</param>
/// <param name="OfReadings">Whether it is per reading.</param>
internal sealed record ShownQuantity(Quantity Quantity, ColourScale Scale, bool Masked, bool OfReadings = false);

/// <summary>A stored section or volume, opened to be drawn or exported.</summary>
internal sealed class ShownResult
{
    private const string StorageTable = "porosity.csv";

    private ShownResult(string path, StoredResult result, Site? site, string usual) =>
        (Path, Result, View, Usual) = (path, result, ModelView.Of(result, site), usual);

    /// <summary>As the user gave it.</summary>
    public string Path { get; }

    public StoredResult Result { get; }

    public ModelView View { get; }

    /// <summary>The quantity to show unless another is asked for.</summary>
    private string Usual { get; }

    /// <summary>Opens a result folder, its <c>result.h5</c>, a storage folder, or any table of cells.</summary>
    public static ShownResult Read(string path, Site? site, Action<string> warn)
    {
        string folder = Directory.Exists(path) ? path : System.IO.Path.GetDirectoryName(path) ?? "";
        bool stored = Directory.Exists(path) || path.EndsWith(".h5", StringComparison.OrdinalIgnoreCase);
        StoredResult result = stored ? ResultFolder.Read(path) : new StoredResult { Title = System.IO.Path.GetFileName(path) };
        string table = stored ? System.IO.Path.Combine(folder, StorageTable) : path;
        if (stored)
        {
            // An export must not take the place of one of the result's own tables.
            Manifest
                .Read(folder.Length > 0 ? folder : ".")
                .FindAll(file => file.Name.EndsWith(".csv", StringComparison.Ordinal))
                .ForEach(file => OutputGuard.Reads(System.IO.Path.Combine(folder, file.Name)));
        }

        if (result.Model is null)
        {
            ModelSource source =
                !stored || File.Exists(table)
                    ? ModelTableFile.Read(table, null)
                    : throw new InvalidInputException(
                        "this result holds no section or volume. In a project, name the folder of one survey.",
                        path
                    );
            source.Warnings.ToList().ForEach(warn);
            result = result with { Model = source.Model, CellQuantities = [.. Carried(source)] };
        }

        bool storage =
            System.IO.Path.GetFileName(table) == StorageTable
            && result.Inversion is null
            && result.CellQuantities.Any(q => q.Name == "porosity");
        return new ShownResult(path, result, site, storage ? "porosity" : "resistivity");
    }

    /// <summary>The quantity of this name, with hyphens or underscores; null is the usual one.</summary>
    public ShownQuantity Find(string? name)
    {
        string wanted = (name ?? Usual).Replace('-', '_').ToLowerInvariant();
        List<string> names = [];
        foreach (ShownQuantity shown in All())
        {
            if (shown.Quantity.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            {
                return shown;
            }

            names.Add(shown.Quantity.Name);
        }

        throw new InvalidInputException(
            $"this result has no '{name}'. It has {string.Join(", ", names.Distinct())}.{Spelling.Suggest(wanted, names)}",
            Path
        );
    }

    /// <summary>How far a quantity can be trusted. Polarisation rests on the resistivity, and has a verdict of its own besides.</summary>
    public Verdict? VerdictOn(string? name) =>
        PolarisationOf(name) is { } fit ? fit.Verdict.And(Result.Verdict ?? Verdict.Good) : Result.Verdict;

    /// <summary>How well the readings behind a quantity are fitted; null without an inversion.</summary>
    public string? MisfitOf(string? name) =>
        PolarisationOf(name) is { } fit ? PolarisationFigure.Misfit(fit)
        : Result.Inversion is { } inversion ? ResultFigure.Misfit(inversion)
        : null;

    /// <summary>
    /// A table's other numeric columns. Storage leaves the cells that it does not count out of its figures, and so do these.
    /// </summary>
    private static IEnumerable<Quantity> Carried(ModelSource source)
    {
        double[]? counted = source.Carried.FirstOrDefault(column => column.Name == "counted")?.Numbers();
        foreach (CarriedColumn column in source.Carried)
        {
            double[] values = [.. column.Numbers().Select((value, cell) => counted?[cell] == 0 ? double.NaN : value)];
            if (Array.Exists(values, double.IsFinite))
            {
                yield return new Quantity(
                    column.Name,
                    char.ToUpperInvariant(column.Name[0]) + column.Name[1..].Replace('_', ' '),
                    "",
                    values
                );
            }
        }
    }

    private PolarisationResult? PolarisationOf(string? name) =>
        Find(name).Quantity.Name is "chargeability" or "phase" or StoredPolarisation.Normalised ? Result.Inversion?.Polarisation : null;

    private IEnumerable<ShownQuantity> All()
    {
        foreach ((Quantity quantity, ColourScale scale, bool masked) in ResultFigure.Panels(View, Result.CellQuantities))
        {
            yield return new ShownQuantity(quantity, scale, masked);
        }

        foreach (Quantity quantity in ModelColumns.Values(View.Model))
        {
            yield return new ShownQuantity(quantity, View.ScaleFor(quantity), Masked: true);
        }

        if (Result.Inversion is InversionResult inversion)
        {
            Quantity[] fit =
            [
                FitTable.Measured(inversion) with
                {
                    Name = "measured",
                },
                FitTable.Predicted(inversion) with
                {
                    Name = "predicted",
                },
                FitTable.Residuals(inversion) with
                {
                    Name = "residual",
                },
            ];
            foreach (Quantity quantity in fit.Concat(Result.ReadingQuantities))
            {
                yield return new ShownQuantity(quantity, ColourScale.For(quantity), Masked: false, OfReadings: true);
            }
        }
    }
}
