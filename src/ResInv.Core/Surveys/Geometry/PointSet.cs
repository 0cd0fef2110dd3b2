namespace ResInv.Core.Surveys;

/// <summary>A row of a <see cref="PointSet"/>, in metres.</summary>
internal sealed record PointRow(Electrode Position, int Line)
{
    public ElectrodeLabel? Label { get; init; }

    public bool IsBuried { get; init; }

    public bool IsRemote { get; init; }
}

/// <summary>The points of a side file: electrodes, or elevations of the ground.</summary>
/// <param name="source">The file's name, for messages.</param>
internal sealed class PointSet(string source)
{
    public string Source => source;

    public List<PointRow> Rows { get; } = [];

    public bool HasX { get; set; } = true;

    public bool HasY { get; set; }

    public bool HasZ { get; set; } = true;

    /// <summary>Whether the file names x and y as longitude and latitude.</summary>
    public bool NamesDegrees { get; set; }

    /// <summary>The factor by which the file's x and y were multiplied.</summary>
    public double MetresPerUnit { get; set; } = 1;

    public bool HasDepths { get; set; }

    public bool HasBuriedFlags { get; set; }

    /// <summary>Whether this is an AGI terrain file, which never lists electrodes.</summary>
    public bool IsTerrainFile { get; set; }

    /// <summary>Whether the file says that x is measured along the ground.</summary>
    public bool AlongGround { get; set; }

    /// <summary>A column of numbers whose name means nothing here, if there is one.</summary>
    public string? UnreadColumn { get; set; }

    public InvalidInputException Error(int line, string cause) => new(cause, source, line);
}
