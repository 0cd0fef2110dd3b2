namespace ResInv.Workflows;

/// <summary>Every job, by its command's name.</summary>
public static class JobCatalogue
{
    /// <summary>In the order of the help.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        "init",
        "run",
        "info",
        "convert",
        "survey",
        "forward",
        "invert",
        "volume",
        "square",
        "correct",
        "sounding",
        "storage",
        "calibrate",
        "mrs",
        "report",
        "devices",
        "bench",
    ];

    /// <summary>A job with nothing set; null if there is none of that name.</summary>
    public static Job? Create(string name) => name switch
    {
        "invert" => new InvertJob(),
        "storage" => new StorageJob(),
        _ => null,
    };
}
