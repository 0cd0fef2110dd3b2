using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Formats.Toml;

namespace ResInv.Formats.Projects;

/// <summary>Lays a project's tables of settings over weaker ones. The keys are the commands' options, with underscores.</summary>
internal static class SettingTables
{
    public static readonly string[] ReadKeys = ["electrodes", "topography", "spacing", "distances", "length_unit", "negative_z", "remote", "restore_signs"];

    public static readonly string[] QualityKeys = ["enabled", "max_stacking_error", "max_geometric_factor", "max_reciprocal_error", "error_floor", "keep_negative", "drop_electrodes"];

    public static readonly string[] InversionKeys =
    [
        "error", "lambda", "robust", "blocky", "vertical_weight", "reference", "reference_weight", "min_resistivity", "max_resistivity", "cell_size", "depth", "dimension",
        "max_iterations", "doi", "uncertainty", "anisotropic", "fabric", "strike", "dip", "dip_direction",
    ];

    public static readonly string[] CorrectionKeys = ["method", "target", "strike", "dip"];

    /// <summary>Stands for a data file's name without its extension, in the path of a side file.</summary>
    private const string Stem = "{name}";

    /// <summary>The reading keys of a table that may hold others too.</summary>
    /// <param name="weaker">What holds where the table is silent.</param>
    /// <param name="table">The table, if any.</param>
    /// <param name="file">The data file; null only to check the table.</param>
    public static ReadOptions With(this ReadOptions weaker, TomlTable? table, string? file) => table is null ? weaker : new ReadOptions
    {
        ElectrodeFile = SideFile(table, "electrodes", file) ?? weaker.ElectrodeFile,
        TopographyFile = SideFile(table, "topography", file) ?? weaker.TopographyFile,
        Spacing = table.Number("spacing", 0.0011, 99_999) ?? weaker.Spacing,
        Distances = table.Choice<DistanceKind>("distances") ?? weaker.Distances,
        LengthUnit = table.Choice<LengthUnit>("length_unit") ?? weaker.LengthUnit,
        NegativeZ = table.Choice<NegativeZ>("negative_z") ?? weaker.NegativeZ,
        RemoteElectrodes = Electrodes(table, "remote") ?? weaker.RemoteElectrodes,
        RestoreSigns = table.Flag("restore_signs") ?? weaker.RestoreSigns,
    };

    /// <summary>Applies the <c>quality</c>, <c>inversion</c> and <c>correction</c> tables within a table.</summary>
    public static Processing With(this Processing weaker, TomlTable parent)
    {
        Processing result = weaker with { Quality = Quality(weaker.Quality, parent.Table("quality")), Correction = Correction(weaker.Correction, parent.Table("correction")) };
        return parent.Table("inversion") is { } inversion ? Inversion(result, inversion) : result;
    }

    /// <summary>Runs a check that knows no file, and puts its complaint at a table's line.</summary>
    public static void Check(TomlTable table, Action check)
    {
        try
        {
            check();
        }
        catch (InvalidInputException e) when (string.IsNullOrEmpty(e.File))
        {
            throw new InvalidInputException(e.Cause, table.File, table.Line);
        }
    }

    private static QualityOptions Quality(QualityOptions weaker, TomlTable? table)
    {
        if (table?.Allow(QualityKeys) is null)
        {
            return weaker;
        }

        var options = new QualityOptions
        {
            Enabled = table.Flag("enabled") ?? weaker.Enabled,
            MaxStackingError = table.Fraction("max_stacking_error") ?? weaker.MaxStackingError,
            MaxGeometricFactor = table.Positive("max_geometric_factor") ?? weaker.MaxGeometricFactor,
            MaxReciprocalError = table.Fraction("max_reciprocal_error") ?? weaker.MaxReciprocalError,
            ErrorFloor = table.Fraction("error_floor") ?? weaker.ErrorFloor,
            KeepNegative = table.Flag("keep_negative") ?? weaker.KeepNegative,
            DroppedElectrodes = Electrodes(table, "drop_electrodes") ?? weaker.DroppedElectrodes,
        };
        Check(table, () => options.Validate(int.MaxValue));
        return !options.Enabled && Array.Find(QualityKeys[1..5], table.Has) is { } idle ? throw table.Error(idle, "has no effect, because quality control is not enabled.") : options;
    }

    private static CorrectionOptions Correction(CorrectionOptions weaker, TomlTable? table)
    {
        if (table?.Allow(CorrectionKeys) is null)
        {
            return weaker;
        }

        CorrectionOptions options = weaker with
        {
            Method = table.Choice<CorrectionMethod>("method") ?? weaker.Method,
            Target = table.Choice<CorrectionTarget>("target") ?? weaker.Target,
            Strike = table.Number("strike") ?? weaker.Strike,
            Dip = table.Number("dip") ?? weaker.Dip,
        };
        Check(table, options.Check);
        return options;
    }

    private static Processing Inversion(Processing processing, TomlTable table)
    {
        table.Allow(InversionKeys);
        InversionOptions weaker = processing.Inversion;
        (IEarth? reference, string? file) = !table.Has("reference") ? (weaker.Reference, processing.ReferenceFile)
            : table.IsText("reference") ? ReferenceEarth.Read(Path.GetFullPath(table.Path("reference")!))
            : (new EarthModel(table.Positive("reference")!.Value), null);
        InversionOptions options = weaker with
        {
            Error = table.Fraction("error") ?? weaker.Error,
            Lambda = table.Positive("lambda") ?? weaker.Lambda,
            Norm = table.Flag("robust") is not { } robust ? weaker.Norm : robust ? Norm.Robust : Norm.LeastSquares,
            ModelNorm = table.Flag("blocky") is not { } blocky ? weaker.ModelNorm : blocky ? ModelNorm.Blocky : ModelNorm.Smooth,
            VerticalWeight = table.Positive("vertical_weight") ?? weaker.VerticalWeight,
            Reference = reference,
            ReferenceWeight = table.Positive("reference_weight") ?? weaker.ReferenceWeight,
            MinResistivity = table.Positive("min_resistivity") ?? weaker.MinResistivity,
            MaxResistivity = table.Positive("max_resistivity") ?? weaker.MaxResistivity,
            CellSize = table.Positive("cell_size") ?? weaker.CellSize,
            Depth = table.Positive("depth") ?? weaker.Depth,
            Dimension = table.Integer("dimension", 2, 3) ?? weaker.Dimension,
            MaxIterations = table.Integer("max_iterations", 1) ?? weaker.MaxIterations,
            DepthOfInvestigation = table.Flag("doi") ?? weaker.DepthOfInvestigation,
            Uncertainty = table.Flag("uncertainty") ?? weaker.Uncertainty,
            Anisotropy = Anisotropy(weaker.Anisotropy, table),
        };
        Check(table, options.Check);
        return processing with { Inversion = options, ReferenceFile = file };
    }

    private static AnisotropyOptions? Anisotropy(AnisotropyOptions? weaker, TomlTable table)
    {
        if (!(table.Flag("anisotropic") ?? weaker is not null))
        {
            return Array.Find(["fabric", "strike", "dip", "dip_direction"], table.Has) is { } idle ? throw table.Error(idle, "has an effect only with anisotropic = true.") : null;
        }

        weaker ??= new AnisotropyOptions();
        var options = new AnisotropyOptions
        {
            Variation = table.Choice<FabricVariation>("fabric") ?? weaker.Variation,
            Strike = table.Number("strike") ?? weaker.Strike,
            Dip = table.Number("dip") ?? weaker.Dip,
            DipDirection = table.Number("dip_direction") ?? weaker.DipDirection,
        };
        Check(table, options.Check);
        return options;
    }

    private static string? SideFile(TomlTable table, string key, string? file)
    {
        if (table.Path(key, mustExist: false) is not { } path || (file is null && path.Contains(Stem, StringComparison.Ordinal)))
        {
            return null;
        }

        path = path.Replace(Stem, Path.GetFileNameWithoutExtension(file), StringComparison.Ordinal);
        return File.Exists(path) ? path : throw table.Error(key, $"names '{path}', which does not exist.");
    }

    private static int[]? Electrodes(TomlTable table, string key) =>
        table.Numbers(key)?.Select(number => number is >= 1 and <= int.MaxValue && double.IsInteger(number) ? (int)number : throw table.Error(key, "takes electrode numbers from 1, such as [12, 31].")).ToArray();
}
