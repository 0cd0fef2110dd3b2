namespace ResInv.Core.Vadose;

/// <summary>Volumetric water content and porosity at a depth in metres. An unknown porosity is NaN.</summary>
internal readonly record struct WaterSample(double Depth, double WaterContent, double Porosity)
{
    /// <summary>The pressure head in metres, if simulated.</summary>
    public double Head { get; init; } = double.NaN;

    public double Saturation => WaterContent / Porosity;
}

/// <summary>Water content down a borehole.</summary>
/// <param name="Samples">By depth. A depth that is given twice is a jump.</param>
internal sealed record WaterProfile(IReadOnlyList<WaterSample> Samples)
{
    /// <summary>Interpolates linearly; null outside the profile. On a jump it gives the lower side.</summary>
    public WaterSample? At(double depth)
    {
        if (!(depth >= Samples[0].Depth && depth <= Samples[^1].Depth))
        {
            return null;
        }

        int above = 0;
        for (int below = Samples.Count; below - above > 1;)
        {
            int middle = (above + below) / 2;
            (above, below) = Samples[middle].Depth <= depth ? (middle, below) : (above, middle);
        }

        if (Samples[above].Depth == depth)
        {
            return Samples[above];
        }

        (WaterSample a, WaterSample b) = (Samples[above], Samples[above + 1]);
        double t = (depth - a.Depth) / (b.Depth - a.Depth);
        return new WaterSample(depth, double.Lerp(a.WaterContent, b.WaterContent, t), double.Lerp(a.Porosity, b.Porosity, t))
        {
            Head = double.Lerp(a.Head, b.Head, t),
        };
    }
}
