using ResInv.Core.Hydro;

namespace ResInv.Core.Vadose;

/// <summary>One material of a profile, between two depths in metres. Its Ks is in m/day.</summary>
internal sealed record SoilLayer(double Top, double Bottom, VanGenuchten Soil);

/// <summary>Water content and conductivity at one head, with their derivatives by the head.</summary>
internal readonly record struct SoilState(double Head, double Water, double Capacity, double Conductivity, double Slope)
{
    /// <summary>The relations of <see cref="VanGenuchten"/> at once, sharing their powers, which are most of a simulation's time.</summary>
    public static SoilState At(VanGenuchten soil, double head)
    {
        double suction = -soil.Alpha * head;
        if (suction < 1e-100)
        {
            return new SoilState(head, soil.Saturated, 0, soil.SaturatedConductivity, 0);
        }

        double x = Math.Pow(suction, soil.N),
            logSe = -soil.M * Math.Log(1 + x),
            se = Math.Exp(logSe),
            range = soil.Saturated - soil.Residual;
        double empty = x / suction * se,
            filled = Math.Max(1 - empty, 0),
            rate = (soil.N - 1) / ((1 + x) * -head);
        double scale =
            soil.SaturatedConductivity * (soil.Connectivity == 0.5 ? Math.Sqrt(se) : Math.Exp(soil.Connectivity * logSe)) * filled;
        return new SoilState(
            head,
            soil.Residual + (range * se),
            range * se * x * rate,
            scale * filled,
            scale * rate * ((soil.Connectivity * x * filled) + (2 * empty))
        );
    }
}

/// <summary>Nodes down a layered profile. Every boundary is a node, so each element between two nodes has one material.</summary>
internal sealed class SoilColumn
{
    public SoilColumn(IReadOnlyList<SoilLayer> layers, double spacing)
    {
        List<double> depths = [0];
        List<VanGenuchten> soils = [];
        foreach (SoilLayer layer in layers)
        {
            // Heads change fastest under the surface and above a change of material, so nodes crowd towards both ends of a layer.
            for (double depth = layer.Top; depth < layer.Bottom;)
            {
                double step = Math.Min(spacing, (spacing / 5) + (0.2 * Math.Min(depth - layer.Top, layer.Bottom - depth)));
                depth = depth + (1.5 * step) > layer.Bottom ? layer.Bottom : depth + step;
                depths.Add(depth);
                soils.Add(layer.Soil);
            }
        }

        (Depths, Soils) = ([.. depths], [.. soils]);
    }

    public double[] Depths { get; }

    /// <summary>Of the element below each node but the last.</summary>
    public VanGenuchten[] Soils { get; }

    /// <summary>Darcy's downward flux through an element in m/day, and its derivatives by the upper and the lower head.</summary>
    public static (double Flux, double ByUpper, double ByLower) Flux(in SoilState upper, in SoilState lower, double length)
    {
        // K is the mean of the two ends. Near saturation its slope is infinite for n < 2, and the mean would
        // oscillate, so the downstream end loses its weight as its suction falls below the element's length.
        double gradient = 1 + ((upper.Head - lower.Head) / length);
        (SoilState from, SoilState to) = gradient >= 0 ? (upper, lower) : (lower, upper);
        double suction = Math.Max(-to.Head, 0),
            inverse = 1 / (suction + (length / 2)),
            weight = suction * inverse / 2;
        double conductivity = from.Conductivity + (weight * (to.Conductivity - from.Conductivity));
        double byFrom = (1 - weight) * from.Slope,
            byTo = (weight * to.Slope) - (suction > 0 ? length / 4 * inverse * inverse * (to.Conductivity - from.Conductivity) : 0);
        return (
            conductivity * gradient,
            ((gradient >= 0 ? byFrom : byTo) * gradient) + (conductivity / length),
            ((gradient >= 0 ? byTo : byFrom) * gradient) - (conductivity / length)
        );
    }

    /// <summary>The water in the column, in metres.</summary>
    public double Storage(double[] heads) =>
        Soils.Select((soil, e) => (Depths[e + 1] - Depths[e]) * (soil.WaterContent(heads[e]) + soil.WaterContent(heads[e + 1])) / 2).Sum();

    /// <summary>The heads that carry a steady downward flux to a water table; hydrostatic for no flux.</summary>
    public double[] SteadyHeads(double flux, double waterTable)
    {
        double[] heads = Array.ConvertAll(Depths, depth => depth - waterTable);
        for (int e = Soils.Length - 1; e >= 0 && flux > 0; e--)
        {
            double length = Depths[e + 1] - Depths[e],
                low = heads[e + 1] - length,
                high = Math.Max(heads[e + 1], 0) + (2 * length * flux / Soils[e].SaturatedConductivity);
            SoilState lower = SoilState.At(Soils[e], heads[e + 1]);
            for (int halving = 0; halving < 70; halving++)
            {
                heads[e] = (low + high) / 2;
                (low, high) = Flux(SoilState.At(Soils[e], heads[e]), lower, length).Flux < flux ? (heads[e], high) : (low, heads[e]);
            }
        }

        return heads;
    }

    /// <summary>Both ends of every element, so that water content may jump where the material does.</summary>
    public WaterProfile Profile(double[] heads) =>
        new([
            .. Soils.SelectMany(
                (soil, e) =>
                    (e > 0 && ReferenceEquals(soil, Soils[e - 1]) ? (int[])[e + 1] : [e, e + 1]).Select(node => new WaterSample(
                        Depths[node],
                        soil.WaterContent(heads[node]),
                        soil.Saturated
                    )
                    {
                        Head = heads[node],
                    })
            ),
        ]);
}
