namespace ResInv.Core.Quality;

/// <summary>The limits of quality control. Errors are fractions, and infinity switches a limit off.</summary>
public sealed record QualityOptions
{
    /// <summary>The default limit on the geometric factor, in electrode spacings. Dipole-dipole passes it up to n = 18.</summary>
    internal const double FactorPerSpacing = 25_000;

    internal const double DefaultStackingError = 0.04;

    /// <summary>No model is more accurate than this, so a smaller error in a file is raised to it.</summary>
    internal const double LeastError = 0.005;

    /// <summary>If false, only readings that cannot be modelled are set aside: nothing is filtered, merged or reweighted.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>The largest spread between stacks. By default it is 0.04, unless three quarters of the readings exceed that.</summary>
    public double? MaxStackingError { get; init; }

    /// <summary>The largest geometric factor in metres. By default it is 25,000 electrode spacings, for surface arrays in a line.</summary>
    public double? MaxGeometricFactor { get; init; }

    /// <summary>The largest difference between a reading and its reciprocal or repeat, relative to their mean.</summary>
    public double MaxReciprocalError { get; init; } = 0.10;

    /// <summary>
    /// The largest factor by which an apparent resistivity on a surface line may stand out from those of the nearest arrays.
    /// </summary>
    public double MaxOutlierFactor { get; init; } = 4;

    /// <summary>The error of modelling, which reciprocals cannot see. It is added in quadrature to a fitted error model.</summary>
    public double ErrorFloor { get; init; } = 0.02;

    /// <summary>Whether to keep negative apparent resistivities on surface arrays in a line. Other arrays always keep theirs.</summary>
    public bool KeepNegative { get; init; }

    /// <summary>Electrodes whose readings are left out, numbered from 1.</summary>
    public IReadOnlyList<int> DroppedElectrodes { get; init; } = [];

    /// <summary>Readings that are left out by name.</summary>
    public Exclusions? Excluded { get; init; }

    internal void Validate(int electrodes)
    {
        Require(
            MaxStackingError is null or (> 0 and <= 1) or double.PositiveInfinity,
            $"the limit on stacking error is a fraction (0.04 for 4 %), not {MaxStackingError}."
        );
        Require(
            MaxGeometricFactor is null or > 0,
            $"the limit on the geometric factor is a positive number of metres, not {MaxGeometricFactor}."
        );
        Require(
            MaxReciprocalError is (> 0 and <= 1) or double.PositiveInfinity,
            $"the limit on reciprocal error is a fraction (0.1 for 10 %), not {MaxReciprocalError}."
        );
        Require(MaxOutlierFactor > 1, $"the outlier factor is above 1, not {MaxOutlierFactor}.");
        Require(ErrorFloor is > 0 and < 1, $"the error floor is a fraction between 0 and 1 (0.02 for 2 %), not {ErrorFloor}.");
        foreach (int number in DroppedElectrodes)
        {
            Require(
                number >= 1 && number <= electrodes,
                $"electrode {number} cannot be dropped: the electrodes run from 1 to {electrodes}."
            );
        }

        static void Require(bool met, FormattableString cause)
        {
            if (!met)
            {
                throw new InvalidInputException(FormattableString.Invariant(cause));
            }
        }
    }
}
