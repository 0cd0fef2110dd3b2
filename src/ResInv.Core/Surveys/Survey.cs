namespace ResInv.Core.Surveys;

/// <summary>Electrodes, and the readings taken with them.</summary>
/// <param name="Electrodes">Their positions.</param>
/// <param name="Readings">Every row of the file, usable or not, in file order.</param>
public sealed record Survey(IReadOnlyList<Electrode> Electrodes, IReadOnlyList<Reading> Readings)
{
    /// <summary>The ground surface, where more is known than the electrodes tell.</summary>
    public Terrain? Terrain { get; init; }

    /// <summary>The file that the survey came from, for messages; empty if there is none.</summary>
    public string Source { get; init; } = "";

    /// <summary>The name of the file's format; empty if there is none.</summary>
    public string Format { get; init; } = "";

    /// <summary>What the user should know about how the file was understood.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The map projection of x and y, such as <c>EPSG:32633</c> after degrees were projected to UTM; null if unknown.</summary>
    public string? Crs { get; init; }

    /// <summary>What the readings' <see cref="Reading.Ip"/> holds; null if none has any.</summary>
    public IpKind? IpKind
    {
        get
        {
            foreach (Reading reading in Readings)
            {
                if (reading.Ip is { } ip)
                {
                    return ip.Kind;
                }
            }

            return null;
        }
    }

    /// <summary>The files that were joined into this survey; empty if it has one <see cref="Source"/>.</summary>
    internal IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>2 if the electrodes lie along one line or in one vertical plane, and otherwise 3.</summary>
    public int Dimension => new SurveyPlan(this).Dimension;

    /// <summary>
    /// The geometric factor in metres for a uniform half-space, with its sign. It is infinite where a symmetric
    /// array reads nothing, and NaN where an electrode serves twice.
    /// </summary>
    public double HalfSpaceFactor(Reading reading) => HalfSpace.Factor(Electrodes, reading);
}
