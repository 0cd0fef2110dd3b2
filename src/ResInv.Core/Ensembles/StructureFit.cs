using ResInv.Compute.Dense;

namespace ResInv.Core.Ensembles;

/// <summary>
/// The most probable earth of one structure, with the normal distribution of its unknowns about it (Laplace's approximation).
/// </summary>
internal sealed record StructureFit
{
    public required EarthFamily Family { get; init; }

    public required double[] Unknowns { get; init; }

    /// <summary>The resistances in ohms over that earth.</summary>
    public required double[] Predicted { get; init; }

    /// <summary>Its residuals, in units of the stated errors.</summary>
    public required double[] Residuals { get; init; }

    /// <summary>The factor on each residual; below 1 for a reading that lies far from the rest.</summary>
    public required double[] Weights { get; init; }

    /// <summary>G, the sensitivities of the weighted residuals.</summary>
    public required DenseMatrix Sensitivities { get; init; }

    /// <summary>GᵀG / noise² + diag(1 / deviation²), the inverse of the unknowns' covariance.</summary>
    public required DenseCholesky Precision { get; init; }

    public required Scales Scales { get; init; }

    /// <summary>The logarithm of the readings' probability under this structure, whatever its unknowns, up to a constant.</summary>
    public required double LogEvidence { get; init; }

    public Structure Structure => Family.Structure;

    public Earth Earth => Family.Realise(Unknowns);
}
