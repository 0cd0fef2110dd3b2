using ResInv.Compute.Dense;

namespace ResInv.Core.Ensembles;

/// <summary>A cosine over the survey's plan, with I half waves along u and J along v. Its wavenumber is in 1/m.</summary>
internal readonly record struct PlanWave(int I, int J, double Wavenumber);

/// <summary>The cosines of which random fields over a survey's plan are made.</summary>
internal sealed class PlanWaves
{
    private readonly Columns _columns;
    private readonly (double Low, double Length) _u,
        _v;

    public PlanWaves(Columns columns)
    {
        _columns = columns;
        _u = (columns.Places[0].U, columns.Places[^1].U - columns.Places[0].U);
        _v = (columns.Places[0].V, columns.Places[^1].V - columns.Places[0].V);

        // No half wave is shorter than a spacing, which the readings could not tell from noise.
        All =
        [
            .. from i in Enumerable.Range(0, 1 + (int)(_u.Length / columns.Spacing))
            from j in Enumerable.Range(0, 1 + (int)(_v.Length / columns.Spacing))
            let wave = new PlanWave(i, j, Math.PI * double.Hypot(i / _u.Length, j == 0 ? 0 : j / _v.Length))
            orderby wave.Wavenumber
            select wave,
        ];
    }

    /// <summary>The longest first.</summary>
    public PlanWave[] All { get; }

    /// <summary>One row per column and one column per wave, each with the given mean square.</summary>
    public DenseMatrix Modes(IReadOnlyList<(PlanWave Wave, double Variance)> waves)
    {
        DenseMatrix modes = DenseMatrix.Zeros(_columns.Count, waves.Count);
        for (int c = 0; c < _columns.Count; c++)
        {
            (double u, double v) = _columns.Places[c];
            for (int w = 0; w < waves.Count; w++)
            {
                modes[c, w] = Math.Sqrt(waves[w].Variance) * Cosine(waves[w].Wave.I, u, _u) * Cosine(waves[w].Wave.J, v, _v);
            }
        }

        return modes;
    }

    /// <summary>
    /// The modes of a field of unit variance with a Matérn spectrum of smoothness 3/2, whose correlation length is in metres.
    /// </summary>
    public DenseMatrix Field(double length, int mostModes)
    {
        PlanWave[] waves = All[..Math.Min(All.Length, mostModes)];
        double[] power = Array.ConvertAll(waves, wave => Math.Pow(1 + Math.Pow(wave.Wavenumber * length, 2), _columns.Is3D ? -2.5 : -2));
        double total = power.Sum();
        return Modes([.. waves.Select((wave, w) => (wave, power[w] / total))]);
    }

    private static double Cosine(int halfWaves, double place, (double Low, double Length) span) =>
        halfWaves == 0 ? 1 : Math.Sqrt(2) * Math.Cos(Math.PI * halfWaves * (place - span.Low) / span.Length);
}
