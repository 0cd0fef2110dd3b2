using ResInv.Core.Anisotropy;

namespace ResInv.Workflows;

/// <summary>What a job does about anisotropy. By default, nothing.</summary>
public sealed record FabricOptions
{
    /// <summary>
    /// A square sounding from the same ground. It corrects the readings, or joins them if the inversion is <see cref="Anisotropic"/>.
    /// </summary>
    public string? SquareFile { get; init; }

    /// <summary>The array that the sounding was read with; by default, as its file says.</summary>
    public AzimuthalArray? SquareArray { get; init; }

    /// <summary>The sounding's centre in the survey's coordinates, for an anisotropic inversion.</summary>
    public (double X, double Y)? SquareAt { get; init; }

    /// <summary>How the sounding is analysed.</summary>
    public SquareOptions Square { get; init; } = new();

    /// <summary>How the readings are corrected. Its azimuth, strike and dip also serve an anisotropic inversion.</summary>
    public CorrectionOptions Correction { get; init; } = new();

    /// <summary>Whether to invert for anisotropy and strike too.</summary>
    public bool Anisotropic { get; init; }

    /// <summary>How they may then vary.</summary>
    public FabricVariation Variation { get; init; }

    /// <summary>Roughly the azimuth towards which the fabric dips, in degrees.</summary>
    public double? DipDirection { get; init; }

    /// <summary>Checks the options together, and gives those of the inversion; null unless it is anisotropic.</summary>
    internal AnisotropyOptions? Check()
    {
        Correction.Check();
        AnisotropyOptions? sought = !Anisotropic
            ? null
            : new()
            {
                Variation = Variation,
                Dip = Correction.Dip,
                DipDirection = DipDirection,
                Strike = Correction.Strike,
            };
        sought?.Check();
        return sought;
    }

    /// <summary>Reads the sounding. Null if there is nothing to do, so that nothing more need be loaded.</summary>
    /// <param name="context">Told the warnings.</param>
    /// <param name="sought">The inversion's own options for anisotropy, if a program has set them directly.</param>
    internal AnisotropyStep? Open(JobContext context, AnisotropyOptions? sought = null) =>
        SquareFile is null && !Anisotropic && sought is null ? null : Step(context, Check() ?? sought);

    private AnisotropyStep Step(JobContext context, AnisotropyOptions? sought) =>
        new()
        {
            Sounding = SquareFile is null
                ? null
                : SharedAnalysis.Of(
                    Formats.SquareFile.Read(SquareFile, SquareArray),
                    Square with
                    {
                        MappedStrike = Square.MappedStrike ?? Correction.Strike,
                    }
                ),
            SoundingAt = sought is null ? null : SquareAt,
            Correction = Correction,
            Inversion = sought,
            Warn = context.Warn,
        };
}
