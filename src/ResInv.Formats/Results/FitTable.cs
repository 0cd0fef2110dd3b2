using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;

namespace ResInv.Formats.Results;

/// <summary>How an inversion fits each reading.</summary>
internal static class FitTable
{
    public static Quantity Measured(InversionResult inversion) => Apparent(inversion, "rhoa_ohm_m", "Measured apparent resistivity", d => inversion.Survey.Readings[d].Resistance);

    public static Quantity Predicted(InversionResult inversion) => Apparent(inversion, "rhoa_predicted", "Predicted apparent resistivity", d => inversion.Predicted[d]);

    /// <summary>The misfits in units of the errors, whose mean square is χ².</summary>
    public static Quantity Residuals(InversionResult inversion)
    {
        double[] uniform = new double[inversion.Predicted.Count], predicted = new double[uniform.Length];
        for (int d = 0; d < uniform.Length; d++)
        {
            (uniform[d], predicted[d]) = (1 / inversion.GeometricFactors[d], inversion.Predicted[d]);
        }

        return new("residual", "Misfit in units of the error", "", new DataMisfit(inversion.Survey, uniform, Norm.LeastSquares).Residuals(predicted), ScaleKind.Diverging);
    }

    /// <summary>Writes <c>fit.csv</c>.</summary>
    public static void Write(string path, InversionResult inversion, IEnumerable<Quantity> extra)
    {
        List<Quantity> columns = [Predicted(inversion), new("resistance_predicted", "", "Ω", [.. inversion.Predicted]), Residuals(inversion), .. extra];
        using var csv = new CsvWriter(path, [.. "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,resistance_ohm,k_m,rhoa_ohm_m,relative_error".Split(','), .. columns.ConvertAll(column => column.Name)]);
        for (int d = 0; d < inversion.Predicted.Count; d++)
        {
            Reading r = inversion.Survey.Readings[d];
            foreach (int e in (ReadOnlySpan<int>)[r.A, r.B, r.M, r.N])
            {
                _ = e < 0 ? csv.Empty().Empty().Empty() : csv.Numbers(inversion.Survey.Electrodes[e].X, inversion.Survey.Electrodes[e].Y, inversion.Survey.Electrodes[e].Z);
            }

            csv.Numbers(r.Resistance, inversion.GeometricFactors[d], r.Resistance * inversion.GeometricFactors[d], r.RelativeError);
            columns.ForEach(column => csv.Number(column.Values[d]));
            csv.EndRow();
        }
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
