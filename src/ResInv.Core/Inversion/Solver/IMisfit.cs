namespace ResInv.Core.Inversion;

/// <summary>How far predictions lie from the data.</summary>
internal interface IMisfit
{
    /// <summary>How the residuals add up.</summary>
    DataNorm Norm { get; }

    /// <summary>Observed less predicted, in units of each datum's error.</summary>
    double[] Residuals(double[] predicted);

    /// <summary>The root mean square of the relative misfit, as a fraction.</summary>
    double RelativeRms(double[] predicted);
}
