using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows;

/// <summary>Writes a section, a slice, a profile or the depth to a value for a GIS, Surfer or CAD, and returns the file's path.</summary>
/// <example><code>new ExportJob("volume") { Depth = 5, Crs = "EPSG:32633" }.Run("slice.tif");</code></example>
/// <param name="result">A result folder, its <c>result.h5</c>, or a table of cells.</param>
public sealed class ExportJob(string result) : Job<string>
{
    private static readonly Topic<ExportJob> Topic = new(""),
        What = new("What to export"),
        How = new("How");

    private static readonly JobDescription Declared = new(
        "export",
        "Write a section, slice, profile or boundary for QGIS, Surfer or CAD.",
        "resinv export volume --depth 5 --crs EPSG:32633 --out slice.tif",
        JobOutput.File("A GeoTIFF (.tif) or Surfer grid (.grd), contours (.dxf, .geojson), or a table (.csv)."),
        [
            Topic.Argument(
                "result",
                Kind.File("RESULT"),
                "A result folder, or a table of cells.",
                job => job.Result,
                (job, v) => job.Result = v
            ),
            What.Setting(
                "quantity",
                Kind.Text("NAME"),
                "A column of the result's cells. Default: resistivity.",
                job => job.Quantity,
                (job, v) => job.Quantity = v
            ),
            What.Setting("depth", Kind.Number("M", 0, 1e5), "A volume's slice at this depth.", job => job.Depth, (job, v) => job.Depth = v),
            What.Setting(
                "elevation",
                Kind.Number("M", -1e5, 1e5),
                "Its level slice at this elevation.",
                job => job.Elevation,
                (job, v) => job.Elevation = v
            ),
            What.Setting(
                "path",
                new ValuesKind("X,Y,X,Y,..."),
                "Its section below these corners on the map.",
                job => job.Path,
                (job, v) => job.Path = v
            ),
            What.Setting(
                "profile",
                new ValuesKind("X[,Y]"),
                "A table down one place: a distance along a line, or a place on the map.",
                job => job.Profile,
                (job, v) => job.Profile = v
            ),
            What.Setting(
                "contour",
                Kind.Number("OHM_M", -1e30, 1e30),
                "The depth at which this value is first crossed: a line below a section, or a map.",
                job => job.Contour,
                (job, v) => job.Contour = v
            ),
            What.Setting(
                "below",
                Kind.Number("M", 0, 1e5),
                "Seek that crossing only below this depth, as under a dry crust.",
                job => job.Below,
                (job, v) => job.Below = v
            ) with
            {
                OnlyWith = What.When(job => job.Contour is not null, () => $"with {SettingName.Of("contour")}"),
            },
            How.Setting(
                "crs",
                Kind.Text("EPSG:CODE"),
                "The projected system that x and y are in. Default: the result's own, if it has one.",
                job => job.Crs,
                (job, v) => job.Crs = v
            ),
            How.Setting(
                "levels",
                new ValuesKind("N|V,V,..."),
                "How many contours, or their values. Default: those of the figure.",
                job => job.Levels,
                (job, v) => job.Levels = v
            ),
            How.Setting(
                "pixel",
                Kind.Number("M", 1e-4, 1e5),
                "A raster's pixel. Default: half the smallest cell, or less.",
                job => job.Pixel,
                (job, v) => job.Pixel = v
            ),
            How.Setting(
                "include-unseen",
                Kind.Switch,
                "Also export the ground that the readings cover poorly.",
                job => job.IncludeUnseen,
                (job, v) => job.IncludeUnseen = v
            ),
        ]
    )
    {
        HasJson = false,
    };

    /// <summary>The result folder or table.</summary>
    public string Result { get; set; } = result;

    /// <summary>The name of the column to export; by default resistivity, or porosity for a storage folder.</summary>
    public string? Quantity { get; set; }

    /// <summary>The depth of a volume's slice, in metres.</summary>
    public double? Depth { get; set; }

    /// <summary>The elevation of its level slice.</summary>
    public double? Elevation { get; set; }

    /// <summary>The path of its section on the map, as x, y, x, y and so on.</summary>
    public IReadOnlyList<double>? Path { get; set; }

    /// <summary>Where to take a profile: a distance along a section, or x and y.</summary>
    public IReadOnlyList<double>? Profile { get; set; }

    /// <summary>The value whose first crossing to follow.</summary>
    public double? Contour { get; set; }

    /// <summary>The depth in metres above which crossings are passed over.</summary>
    public double Below { get; set; }

    /// <summary>The projected system that the result's x and y are in, such as "EPSG:32633". Nothing is reprojected.</summary>
    public string? Crs { get; set; }

    /// <summary>The contours' values; or one number, which says how many there are.</summary>
    public IReadOnlyList<double>? Levels { get; set; }

    /// <summary>The side of a raster's pixel, in metres.</summary>
    public double? Pixel { get; set; }

    /// <summary>Whether ground that the readings cover poorly has values too.</summary>
    public bool IncludeUnseen { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override string Execute(JobContext context)
    {
        string extension = OutputPath.RequireExtension(
            context.Output,
            "an export",
            ".tif",
            ".tiff",
            ".grd",
            ".dxf",
            ".geojson",
            ".json",
            ".csv"
        );
        extension = extension switch
        {
            ".tiff" => ".tif",
            ".json" => ".geojson",
            _ => extension,
        };
        RefuseContradictions(extension);
        var shown = ShownResult.Read(Result, null, context.Warn);
        context.CheckOutput();
        if (shown.VerdictOn(Quantity) is { Grade: not Core.Inversion.Grade.Good } verdict)
        {
            context.Warn($"this result is {verdict.Name}. {string.Join(' ', verdict.Reasons)}");
        }

        context.Tell($"wrote {context.Output}: {new ExportRun(this, shown, context, extension).Write()}");
        return context.Output;
    }

    private void RefuseContradictions(string extension)
    {
        (string Name, object? Value)[] choices =
        [
            ("depth", Depth),
            ("elevation", Elevation),
            ("profile", Profile),
            ("contour", Contour),
            ("path", Path),
        ];
        string[] given = [.. choices.Where(choice => choice.Value is not null).Select(choice => choice.Name)];
        if (given.Length > 1 && given is not ["contour", "path"])
        {
            throw new InvalidInputException($"give {SettingName.Of(given[0])} or {SettingName.Of(given[1])}, not both.");
        }

        Require(Path is null || PathsKind.Fault(Path) is null, "path", PathsKind.Fault(Path ?? []) ?? "");
        Require(Profile is null or { Count: <= 2 }, "profile", "takes a distance, or x and y.");
        Require(Profile is null || extension == ".csv", "profile", "makes a table, so the output must end in .csv.");
        Require(Pixel is null || extension is ".tif" or ".grd", "pixel", "has an effect only on a .tif or .grd file.");
        Require(
            Levels is null || (extension is ".dxf" or ".geojson" && Contour is null),
            "levels",
            "has an effect only on the contours of a .dxf or .geojson file."
        );

        static void Require(bool holds, string setting, string complaint)
        {
            if (!holds)
            {
                throw new InvalidInputException(SettingName.Of(setting), complaint);
            }
        }
    }
}
