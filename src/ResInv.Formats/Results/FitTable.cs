using ResInv.Core.Inversion;
using ResInv.Formats.Surveys;

namespace ResInv.Formats.Results;

/// <summary>How an inversion fits each reading.</summary>
internal static class FitTable
{
    public static Quantity Measured(InversionResult inversion) =>
        Apparent(inversion, "rhoa_ohm_m", "Measured apparent resistivity", d => inversion.Survey.Readings[d].Resistance);

    public static Quantity Predicted(InversionResult inversion) =>
        Apparent(inversion, "rhoa_predicted", "Predicted apparent resistivity", d => inversion.Predicted[d]);

    /// <summary>The misfits in units of the errors, whose mean square is χ².</summary>
    public static Quantity Residuals(InversionResult inversion)
    {
        double[] uniform = new double[inversion.Predicted.Count],
            predicted = new double[uniform.Length];
        for (int d = 0; d < uniform.Length; d++)
        {
            (uniform[d], predicted[d]) = (1 / inversion.GeometricFactors[d], inversion.Predicted[d]);
        }

        return new(
            "residual",
            "Misfit in units of the error",
            "",
            new DataMisfit(inversion.Survey, uniform, Norm.LeastSquares).Residuals(predicted),
            ScaleKind.Diverging
        );
    }

    /// <summary>Writes <c>fit.csv</c>.</summary>
    public static void Write(string path, InversionResult inversion, IEnumerable<Quantity> extra)
    {
        List<Quantity> columns =
        [
            Predicted(inversion),
            new("resistance_predicted", "", "Ω", [.. inversion.Predicted]),
            Residuals(inversion),
            .. extra,
        ];
        ExtraColumn[] polarisation = inversion.Polarisation is { } fit ? StoredPolarisation.Columns(fit) : [];
        ReadingTable.Write(
            path,
            inversion.Survey,
            inversion.GeometricFactors,
            [
                .. columns.ConvertAll(column => new ExtraColumn(column.Name, (csv, d) => csv.Number(column.Values[d], "G10"))),
                .. CorrectionMark.Deviations(inversion.Survey),
                .. polarisation,
            ]
        );
    }

    // NaN where the geometric factor is infinite.
    private static Quantity Apparent(InversionResult inversion, string name, string label, Func<int, double> resistance)
    {
        double[] values = new double[inversion.Predicted.Count];
        for (int d = 0; d < values.Length; d++)
        {
            values[d] = double.IsFinite(inversion.GeometricFactors[d]) ? inversion.GeometricFactors[d] * resistance(d) : double.NaN;
        }

        return new(name, label, "Ω·m", values, ScaleKind.Log);
    }
}
