namespace ResInv.Core.Hydro;

/// <summary>Totals per realisation. <c>Resistivity</c> is the effect on the water of the resistivities alone.</summary>
internal sealed class DrawTotals(int draws)
{
    public double[] Water { get; } = new double[draws];

    public double[] Pores { get; } = new double[draws];

    /// <summary>The counted volume, which differs between earths whose boundaries do.</summary>
    public double[] Volume { get; } = new double[draws];

    public double[] Drainable { get; } = new double[draws];

    public double[] Resistivity { get; } = new double[draws];

    /// <summary>The counted volume without a solution, summed over the realisations.</summary>
    public double Lost { get; set; }

    public static DrawTotals Sum(IEnumerable<DrawTotals> parts, int draws)
    {
        var sum = new DrawTotals(draws);
        foreach (DrawTotals part in parts)
        {
            sum.Lost += part.Lost;
            for (int d = 0; d < draws; d++)
            {
                sum.Water[d] += part.Water[d];
                sum.Pores[d] += part.Pores[d];
                sum.Volume[d] += part.Volume[d];
                sum.Drainable[d] += part.Drainable[d];
                sum.Resistivity[d] += part.Resistivity[d];
            }
        }

        return sum;
    }
}
