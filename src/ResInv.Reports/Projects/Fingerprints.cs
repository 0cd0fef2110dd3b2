using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Quality;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Projects;
using ResInv.Formats.Results;

namespace ResInv.Reports.Projects;

/// <summary>Settings as values to hash. The files that they name are hashed by content, as inputs.</summary>
internal static class Fingerprints
{
    public static string[] Of(IEnumerable<InputFile> inputs) => [.. inputs.Select(input => input.Sha256)];

    public static object?[] Of(ReadOptions read) =>
        [read.ElectrodeFile is null, read.TopographyFile is null, read.Spacing, read.Distances, read.LengthUnit, read.NegativeZ, read.RemoteElectrodes, read.RestoreSigns];

    /// <summary>All that decides the model. The site is left out, since it decides only the storage.</summary>
    public static object?[] Of(Processing processing)
    {
        (QualityOptions quality, CorrectionOptions correction) = (processing.Quality, processing.Correction);
        return
        [
            quality.Enabled, quality.MaxStackingError, quality.MaxGeometricFactor, quality.MaxReciprocalError, quality.ErrorFloor, quality.KeepNegative, quality.DroppedElectrodes,
            ResultSummary.Settings(processing.Inversion),
            processing is { ReferenceFile: null, Inversion.Reference: EarthModel uniform } ? uniform.ResistivityAt(0, 0, 0).Mean : null,
            processing.Square is { } square ? Of(square) : null,
            processing.Square is null ? null : new JsonMap { ["method"] = correction.Method, ["target"] = correction.Target, ["strike"] = correction.Strike, ["dip"] = correction.Dip },
            processing.Square is null && processing.Inversion.Anisotropy is null ? null : correction.Azimuth,
            processing.Inversion.Anisotropy is null ? null : (object?[])[processing.Square?.At?.X, processing.Square?.At?.Y],
        ];
    }

    /// <summary>What the analysis depends on, apart from its layers.</summary>
    public static object?[] Of(SquareEntry square) =>
        [square.Array, square.Options.Conductance, square.Options.Error, square.Options.MappedStrike, square.Options.Axes?.Along, square.Options.Axes?.Across];
}
