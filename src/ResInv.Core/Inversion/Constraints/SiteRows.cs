using ResInv.Core.Grids;

namespace ResInv.Core.Inversion;

/// <summary>Chooses the depths at which a grid needs edges, so that its rows follow a site's surfaces. Depths are metres.</summary>
internal sealed class SiteRows(Layout layout, double modelDepth)
{
    /// <summary>A surface whose depth varies by less than this many spacings is parallel to the ground.</summary>
    private const double Parallel = 0.01;

    private readonly List<double> _edges = [];

    public double[] Edges => [.. _edges];

    // A row costs far more in 3D.
    private (double Spacings, double OfDepth) Thickness => layout.Dimension == 2 ? (0.125, 0.06) : (0.2, 0.12);

    private double BedGap => (layout.Dimension == 2 ? 0.04 : 0.12) * layout.Spacing;

    /// <summary>One edge on a surface that is parallel to the ground, or thin rows through the depths of an uneven one.</summary>
    public void Follow(IReadOnlyList<double> depths)
    {
        (double top, double bottom) = (depths.Min(), Math.Min(depths.Max(), modelDepth));
        if (depths.Max() - top < Parallel * layout.Spacing)
        {
            Add(top, Parallel * layout.Spacing);
            return;
        }

        for (double depth = Math.Max(0, top); depth < bottom + (RowAt(depth) / 2); depth += RowAt(depth))
        {
            Add(depth, 0.7 * RowAt(depth));
        }
    }

    /// <summary>Edges at the electrodes on a bed, where the contrast with the water matters most.</summary>
    public void Touch(double[] depths)
    {
        foreach (double depth in depths.OrderDescending())
        {
            Add(depth, BedGap);
        }

        // The grid's error is taken from a uniform earth, which holds at a contrast only if the rows either side are alike.
        for (double away = 1.5 * BedGap; _edges.Count > 1 && away < layout.Spacing / 2; away *= 2.5)
        {
            Add(depths.Max() + away, BedGap);
            Add(depths.Min() - away, BedGap);
        }
    }

    /// <summary>Rows that thin towards the surface, for the wedge of water at a shore.</summary>
    public void Shore(double deepestWater)
    {
        for (double depth = BedGap; depth < Math.Min(deepestWater, layout.Spacing / 2); depth *= 2)
        {
            Add(depth, depth / 2);
        }
    }

    private double RowAt(double depth) => (Thickness.Spacings * layout.Spacing) + (Thickness.OfDepth * depth);

    private void Add(double depth, double leastGap)
    {
        if (depth >= leastGap && depth < modelDepth - (RowAt(depth) / 2) && _edges.TrueForAll(edge => Math.Abs(edge - depth) >= leastGap))
        {
            _edges.Add(depth);
        }
    }
}
