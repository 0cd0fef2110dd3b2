using ResInv.Core;

namespace ResInv.Formats.Lines;

/// <summary>A line's file, and where it lies.</summary>
/// <param name="File">The survey, in any format.</param>
/// <param name="Points">Its course on the map in metres, from its own x = 0; none if its electrodes are in map coordinates.</param>
internal sealed record LineEntry(string File, IReadOnlyList<(double X, double Y)> Points)
{
    /// <summary>By default, the file's name.</summary>
    public string? Name { get; init; }

    /// <summary>See <see cref="ReadOptions.ElectrodeFile"/>.</summary>
    public string? ElectrodeFile { get; init; }

    /// <summary>The elevations along this line, in its own coordinates.</summary>
    public string? TopographyFile { get; init; }

    /// <summary>See <see cref="ReadOptions.Spacing"/>.</summary>
    public double? Spacing { get; init; }

    /// <summary>Electrodes of this line whose readings are left out, numbered from 1.</summary>
    public IReadOnlyList<int> DroppedElectrodes { get; init; } = [];

    /// <summary>The file that lists the line, if any.</summary>
    public string? List { get; init; }

    /// <summary>Its line in that file, from 1.</summary>
    public int Row { get; init; }

    /// <summary>An error to throw, naming the row that lists the line.</summary>
    public InvalidInputException Error(string cause) => new(cause, List ?? File, Row);
}
