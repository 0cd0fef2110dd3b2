namespace ResInv.Core.Soundings;

/// <summary>Horizontal layers over a half-space.</summary>
/// <param name="Resistivities">In Ω·m, from the top; the last is the half-space.</param>
/// <param name="Thicknesses">In metres; one fewer than the resistivities.</param>
internal sealed record LayeredEarth(double[] Resistivities, double[] Thicknesses)
{
    // The weights fall as λr, so the first is below rounding error.
    private const double FirstLog = -36;

    // tanh is 1 to rounding error from here on: the layer hides everything below it.
    private const double Opaque = 19;

    private static readonly (double Product, double Weight)[] Filter =
    [
        .. Enumerable
            .Range(0, (int)((HankelFilter.Reach - FirstLog) / HankelFilter.Step))
            .Select(j => FirstLog + (j * HankelFilter.Step))
            .Select(s => (Math.Exp(s), HankelFilter.Weight(s))),
    ];

    public int Count => Resistivities.Length;

    /// <summary>The depth of a layer's top in metres.</summary>
    public double Top(int layer) => Thicknesses.Take(layer).Sum();

    /// <summary>The depth of a layer's base in metres; infinite for the half-space.</summary>
    public double Base(int layer) => layer < Thicknesses.Length ? Top(layer + 1) : double.PositiveInfinity;

    /// <summary>The potential in volts on the surface, at a distance in metres from a surface source of one ampere.</summary>
    public double Potential(double distance)
    {
        // V = 1/2π ∫ T(λ) J0(λr) dλ, with the top layer's share ρ1/r taken out
        double sum = Resistivities[0];
        foreach ((double product, double weight) in Filter)
        {
            sum += weight * (Transform(product / distance, []) - Resistivities[0]);
        }

        return sum / (2 * Math.PI * distance);
    }

    /// <summary>The resistivity transform T(λ), by Pekeris' recurrence.</summary>
    /// <param name="wavenumber">λ in 1/m.</param>
    /// <param name="gradient">Empty, or receives ∂T/∂ln ρ of each layer and then ∂T/∂ln h.</param>
    public double Transform(double wavenumber, Span<double> gradient)
    {
        int last = 0;
        for (double depth = 0; last < Thicknesses.Length && (depth += Thicknesses[last]) * wavenumber < Opaque;)
        {
            last++;
        }

        double transform = Resistivities[last];
        Span<double> passed = stackalloc double[gradient.IsEmpty ? 0 : last + 1];
        if (!gradient.IsEmpty)
        {
            gradient.Clear();
            gradient[last] = transform;
        }

        for (int i = last - 1; i >= 0; i--)
        {
            // T ← (T + ρt) / (1 + Tt/ρ), with t = tanh λh
            double rho = Resistivities[i],
                x = wavenumber * Thicknesses[i],
                t = Math.Tanh(x),
                ratio = transform / rho,
                inverse = 1 / (1 + (ratio * t));
            double above = (transform + (rho * t)) * inverse;
            if (!gradient.IsEmpty)
            {
                passed[i] = (1 - (t * t)) * inverse * inverse;
                gradient[i] = above - (transform * passed[i]);
                gradient[Count + i] = rho * (1 - (ratio * ratio)) * x * passed[i];
            }

            transform = above;
        }

        double chain = 1;
        for (int i = 1; i < passed.Length; i++)
        {
            chain *= passed[i - 1];
            gradient[i] *= chain;
            if (i < last)
            {
                gradient[Count + i] *= chain;
            }
        }

        return transform;
    }
}
