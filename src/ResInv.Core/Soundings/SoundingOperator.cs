namespace ResInv.Core.Soundings;

/// <summary>
/// The apparent resistivities of a sounding's spacings over any layered earth. All spacings share one grid of
/// wavenumbers, so a curve is one evaluation of the resistivity transform and one matrix product.
/// </summary>
internal sealed class SoundingOperator
{
    // MN/AB that stands for the ideal Schlumberger array; the difference goes as its square.
    private const double IdealRatio = 2e-4;

    // The weights of a potential difference fall as (λr)³, so they may stop at this ln λr.
    private const double FirstLog = -11;

    private readonly double[] _wavenumbers;
    private readonly double[][] _weights;

    public SoundingOperator(IReadOnlyList<SoundingReading> readings)
    {
        (double Near, double Far)[] distances =
        [
            .. readings
                .Select(r => (r.HalfAb, Mn: Math.Max(r.HalfMn, IdealRatio * r.HalfAb)))
                .Select(r => (r.HalfAb - r.Mn, r.HalfAb + r.Mn)),
        ];
        double first = FirstLog - Math.Log(distances.Max(d => d.Far)),
            last = HankelFilter.Reach - Math.Log(distances.Min(d => d.Near));
        double[] logs =
        [
            .. Enumerable.Range(0, (int)((last - first) / HankelFilter.Step) + 1).Select(j => first + (j * HankelFilter.Step)),
        ];
        _wavenumbers = Array.ConvertAll(logs, Math.Exp);

        // ρa = (V(near) − V(far)) · 2π / (1/near − 1/far)
        _weights = Array.ConvertAll(distances, d =>
            Array.ConvertAll(logs, s =>
                ((d.Far * HankelFilter.Weight(s + Math.Log(d.Near))) - (d.Near * HankelFilter.Weight(s + Math.Log(d.Far))))
                / (d.Far - d.Near)
            )
        );
    }

    /// <summary>The apparent resistivities in Ω·m.</summary>
    /// <param name="earth">The layers.</param>
    /// <param name="jacobian">If given, its row for each reading receives ∂ln ρa/∂ln ρ of each layer and then ∂ln ρa/∂ln h.</param>
    public double[] Predict(LayeredEarth earth, double[][]? jacobian = null)
    {
        int count = _wavenumbers.Length,
            parameters = jacobian is null ? 0 : (2 * earth.Count) - 1;
        double top = earth.Resistivities[0];
        double[] table = System.Buffers.ArrayPool<double>.Shared.Rent((parameters + 1) * count);
        Span<double> gradient = stackalloc double[parameters];

        // The top layer's share is known exactly, and without it the transform vanishes at large wavenumbers.
        for (int j = 0; j < count; j++)
        {
            table[j] = earth.Transform(_wavenumbers[j], gradient) - top;
            for (int p = 0; p < parameters; p++)
            {
                table[((p + 1) * count) + j] = gradient[p] - (p == 0 ? top : 0);
            }
        }

        double[] predicted = new double[_weights.Length];
        for (int i = 0; i < predicted.Length; i++)
        {
            predicted[i] = top + LeastSquares.Dot(_weights[i], table.AsSpan(0, count));
            for (int p = 0; p < parameters; p++)
            {
                jacobian![i][p] = ((p == 0 ? top : 0) + LeastSquares.Dot(_weights[i], table.AsSpan((p + 1) * count, count))) / predicted[i];
            }
        }

        System.Buffers.ArrayPool<double>.Shared.Return(table);
        return predicted;
    }
}
