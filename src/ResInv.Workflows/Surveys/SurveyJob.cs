using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows;

/// <summary>The arrays that a sequence can be generated for.</summary>
public enum SequenceArray
{
    /// <inheritdoc cref="ArrayType.Wenner"/>
    Wenner = ArrayType.Wenner,

    /// <inheritdoc cref="ArrayType.Schlumberger"/>
    Schlumberger = ArrayType.Schlumberger,

    /// <inheritdoc cref="ArrayType.DipoleDipole"/>
    DipoleDipole = ArrayType.DipoleDipole,

    /// <inheritdoc cref="ArrayType.Gradient"/>
    Gradient = ArrayType.Gradient,

    /// <inheritdoc cref="ArrayType.PoleDipole"/>
    PoleDipole = ArrayType.PoleDipole,

    /// <inheritdoc cref="ArrayType.PolePole"/>
    PolePole = ArrayType.PolePole,

    /// <summary>Squares of several sizes, turned about one centre.</summary>
    Square = 100,
}

/// <summary>Generates a measuring sequence, and writes it.</summary>
/// <param name="array">The electrode array.</param>
public sealed class SurveyJob(SequenceArray array) : Job<Survey>
{
    internal const string OutputHelp = "The file to write; .csv is the reading table, and .ohm or .dat the unified format.";

    private static readonly Topic<SurveyJob> Topic = new(""),
        Line = new("A line"),
        Squares = new("Squares");

    private static readonly JobDescription Declared = new(
        "survey",
        "Generate a measuring sequence.",
        "resinv survey --array wenner --electrodes 48 --spacing 2 --out line.csv",
        JobOutput.File(OutputHelp),
        [
            Topic.Setting("array", Kind.Choice<SequenceArray>(), "The electrode array.", job => job.Array, (job, v) => job.Array = v) with
            {
                IsRequired = true,
            },
            Line.Setting(
                "electrodes",
                Kind.Integer("N", 2, 10_000),
                "How many electrodes the line has.",
                job => job.Electrodes,
                (job, v) => job.Electrodes = v
            ),
            Line.Setting("spacing", Kind.Number("METRES", 1e-3, 1e5), "Their spacing.", job => job.Spacing, (job, v) => job.Spacing = v),
            Line.Setting(
                "max-separation",
                Kind.Integer("N", 1),
                "The greatest n, in dipole lengths. Default: 8.",
                job => job.MaxSeparation,
                (job, v) => job.MaxSeparation = v
            ),
            Line.Setting(
                "max-dipole",
                Kind.Integer("N", 1),
                "The longest dipole, in spacings. Default: 1, or all that fit for wenner, gradient and pole-pole.",
                job => job.MaxDipole,
                (job, v) => job.MaxDipole = v
            ),
            Squares.Setting(
                "sides",
                Kind.NumberList("A,A,..."),
                "The side lengths, such as 5,10,25.",
                job => job.Sides?.ToArray(),
                (job, v) => job.Sides = v
            ),
            Squares.Setting(
                "azimuth-step",
                Kind.Number("DEGREES", 1, 90),
                "The turn between them. Default: 15.",
                job => job.AzimuthStep,
                (job, v) => job.AzimuthStep = v
            ),
            Squares.Setting(
                "centre",
                Kind.Pair("X,Y"),
                "Where the centre lies. Default: 0,0.",
                job => job.Centre,
                (job, v) => job.Centre = v
            ),
            Squares.Setting("gamma", Kind.Switch, "Add the diagonal readings.", job => job.Gamma, (job, v) => job.Gamma = v),
        ]
    )
    {
        HasJson = false,
    };

    /// <summary>The electrode array.</summary>
    public SequenceArray Array { get; set; } = array;

    /// <summary>How many electrodes a line has.</summary>
    public int? Electrodes { get; set; }

    /// <summary>Their spacing, in metres.</summary>
    public double? Spacing { get; set; }

    /// <summary>The greatest n, in dipole lengths; by default 8.</summary>
    public int? MaxSeparation { get; set; }

    /// <summary>The longest dipole, in spacings.</summary>
    public int? MaxDipole { get; set; }

    /// <summary>The squares' side lengths, in metres.</summary>
    public IReadOnlyList<double>? Sides { get; set; }

    /// <summary>The turn between squares, in degrees; by default 15.</summary>
    public double? AzimuthStep { get; set; }

    /// <summary>Where the squares' centre lies.</summary>
    public (double X, double Y)? Centre { get; set; }

    /// <summary>Whether to add the squares' diagonal readings.</summary>
    public bool Gamma { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override Survey Execute(JobContext context)
    {
        bool square = Array == SequenceArray.Square;
        foreach (Setting setting in Declared.Settings)
        {
            if (setting.Topic == (square ? "A line" : "Squares") && setting.Name != "spacing" && setting.Get(this) is not (null or false))
            {
                throw setting.Refuse($"does not apply to {(square ? "squares" : "a line")}.");
            }
        }

        Survey survey = square
            ? OfSquares()
            : Sequences.Line(
                (ArrayType)Array,
                Electrodes ?? throw new InvalidInputException($"a line needs {SettingName.Of("electrodes")}."),
                Spacing ?? throw new InvalidInputException($"a line needs {SettingName.Of("spacing")}."),
                MaxSeparation ?? 8,
                MaxDipole
            );
        foreach (string note in SurveyFile.Write(context.Output, survey))
        {
            context.Tell($"note: {note}");
        }

        context.Tell($"Wrote {survey.Readings.Count} readings on {survey.Electrodes.Count} electrodes to {context.Output}.");
        return survey;
    }

    private Survey OfSquares()
    {
        IReadOnlyList<double> sides = Sides
            ?? [Spacing ?? throw new InvalidInputException($"squares need {SettingName.Of("sides")}, such as 5,10,25.")];
        (double x, double y) = Centre ?? (0, 0);
        return SquareArray.Sounding(sides, AzimuthStep ?? 15, x, y, Gamma);
    }
}
