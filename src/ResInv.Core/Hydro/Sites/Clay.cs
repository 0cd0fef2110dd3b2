namespace ResInv.Core.Hydro;

/// <summary>How the gamma index I becomes a clay fraction.</summary>
internal enum ClayRelation
{
    /// <summary>I itself.</summary>
    Linear,

    /// <summary>0.33 (2^(2I) − 1).</summary>
    Nonlinear,
}

/// <summary>A natural gamma log, with the readings of clean rock and of pure clay in its own unit.</summary>
internal sealed record GammaLog(double[] Depths, double[] Readings, double Clean, double Clay, ClayRelation Relation)
{
    /// <summary>How many readings lie beyond those two, and so count as clean rock or pure clay.</summary>
    public int Beyond => Readings.Count(reading => reading < Clean || reading > Clay);

    public double ClayFraction(double reading)
    {
        double index = Math.Clamp((reading - Clean) / (Clay - Clean), 0, 1);
        return Relation == ClayRelation.Linear ? index : 0.33 * (Math.Pow(2, 2 * index) - 1);
    }
}

/// <summary>Cation exchange capacity from mineralogy.</summary>
internal static class ClayMinerals
{
    /// <summary>In meq/100 g: the values that reproduce the Gortinlieve table of Mézquita González and others.</summary>
    public static IReadOnlyDictionary<string, RangedValue> Capacities { get; } =
        new Dictionary<string, RangedValue>
        {
            ["chlorite"] = 10,
            ["illite"] = 20,
            ["montmorillonite"] = 90,
            ["muscovite"] = 1,
        };

    /// <summary>Σ Xᵢ CECᵢ over the minerals' shares of the clay.</summary>
    public static RangedValue Capacity(IReadOnlyList<(double Share, RangedValue Capacity)> minerals) =>
        new(
            minerals.Sum(m => m.Share * m.Capacity.Value),
            minerals.Sum(m => m.Share * m.Capacity.Min),
            minerals.Sum(m => m.Share * m.Capacity.Max)
        );
}
