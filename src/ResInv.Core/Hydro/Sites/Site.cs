namespace ResInv.Core.Hydro;

/// <summary>The relation between resistivity and water.</summary>
public enum PetrophysicalLaw
{
    /// <summary>Clean rock: only the pore water conducts.</summary>
    Archie,

    /// <summary>Clay-bearing rock: the clay's counterions conduct too.</summary>
    WaxmanSmits,

    /// <summary>Fissured rock: water-filled fissures in a resistive matrix.</summary>
    Nechai,
}

/// <summary>What is known of the ground apart from its resistivity.</summary>
/// <param name="Law">The law wherever a unit names no other.</param>
/// <param name="Defaults">The values wherever a unit or a borehole gives no other.</param>
public sealed record Site(PetrophysicalLaw Law, IReadOnlyDictionary<SiteParameter, RangedValue> Defaults)
{
    /// <summary>Later units overwrite earlier ones. Cells in none of them take the defaults.</summary>
    public IReadOnlyList<HydroUnit> Units { get; init; } = [];

    /// <summary>The water table, if there is one within the model.</summary>
    public Horizon? WaterTable { get; init; }

    /// <summary>How much deeper the water table may lie, in metres: a range about 0.</summary>
    public RangedValue WaterTableShift { get; init; }

    /// <summary>A lake, river or sea over the ground, if there is one.</summary>
    public SurfaceWater? SurfaceWater { get; init; }

    /// <summary>Whether the exchange capacity comes from the normalised chargeability, in every unit that gives none of its own.</summary>
    public bool CecFromIp { get; init; }

    /// <summary>
    /// The chargeability in mV/V, or phase in mrad, of ground in which only the clay conducts. By default boreholes give it.
    /// </summary>
    public RangedValue? IpRatio { get; init; }

    /// <summary>The standard deviation of ln ρ in cells for which the inversion gives none.</summary>
    public double ResistivityError { get; init; }

    /// <summary>The number of Monte Carlo realisations; 0 for none.</summary>
    public int Draws { get; init; } = 1000;

    /// <summary>The seed of the Monte Carlo.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Cells whose centres lie deeper than this many metres count as unseen.</summary>
    public double MaxDepth { get; init; } = double.PositiveInfinity;

    /// <summary>Whether to count cells whatever their coverage or depth-of-investigation index.</summary>
    public bool IncludeUnseen { get; init; }

    internal const int MostDraws = 20_000;

    internal const string MissingLaw = "is missing. Start the file with law = \"archie\", \"waxman-smits\" or \"nechai\".";

    /// <summary>A site with no petrophysics, which can guide an inversion but gives no stored water.</summary>
    public static Site WithoutLaw { get; } = new(default, new Dictionary<SiteParameter, RangedValue>()) { HasLaw = false };

    internal bool HasLaw { get; init; } = true;

    internal IReadOnlyList<Borehole> Boreholes { get; init; } = [];

    internal Interpolation Interpolation { get; init; }

    /// <summary>The range of the kriging variogram in metres; by default half the greatest distance between boreholes.</summary>
    internal double? KrigingRange { get; init; }

    /// <summary>Independent estimates to compare with.</summary>
    internal IReadOnlyList<Observation> Observations { get; init; } = [];

    /// <summary>The site file, for errors.</summary>
    internal string? File { get; init; }

    /// <summary>The site file and the files that it names.</summary>
    internal IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>What reading those files gave cause to say.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The same site with one law in every unit.</summary>
    internal Site WithLaw(PetrophysicalLaw law) =>
        this with
        {
            Law = law,
            HasLaw = true,
            Units = [.. Units.Select(unit => unit with { Law = null })],
        };

    /// <summary>The last unit that holds a point, or the count of units if none does.</summary>
    internal int UnitAt(double x, double y, double depth, double ground, double resistivity)
    {
        for (int u = Units.Count - 1; u >= 0; u--)
        {
            if (Units[u].Contains(x, y, depth, ground, resistivity))
            {
                return u;
            }
        }

        return Units.Count;
    }

    /// <summary>Refuses what a site built in code may hold and a site file cannot.</summary>
    internal void Check()
    {
        if (!HasLaw)
        {
            throw new InvalidInputException("'law' " + MissingLaw, File);
        }

        Require(Draws is 0 or (>= 10 and <= MostDraws), $"the Monte Carlo takes 10 to {MostDraws} draws, or 0 for none, not {Draws}.");
        Require(ResistivityError is >= 0 and <= 1, "the resistivity error is a fraction from 0 to 1.");
        Require(
            IpRatio is null || (IpRatio.Value.Min > 0 && SiteParameters.RangeFault(IpRatio.Value) is null),
            "the IP ratio needs 0 < min ≤ value ≤ max."
        );
        Require(MaxDepth > 0, "the greatest depth must be above 0.");
        Require(
            SiteParameters.RangeFault(WaterTableShift) is null,
            $"the water table's shift {SiteParameters.RangeFault(WaterTableShift)}"
        );
        Require(Units.DistinctBy(unit => unit.Name).Count() == Units.Count, "two units have the same name.");
        foreach (
            (string place, IReadOnlyDictionary<SiteParameter, RangedValue> values) in Units
                .Select(unit => ($"unit '{unit.Name}'", unit.Parameters))
                .Prepend(("the defaults", Defaults))
        )
        {
            foreach ((SiteParameter parameter, RangedValue quantity) in values)
            {
                Require(parameter.Fault(quantity) is null, $"'{parameter.Key()}' of {place} {parameter.Fault(quantity)}");
            }

            foreach ((SiteParameter one, SiteParameter other) in SiteParameters.Alternatives)
            {
                Require(
                    !values.ContainsKey(one) || !values.ContainsKey(other),
                    $"give '{one.Key()}' or '{other.Key()}' for {place}, not both."
                );
            }
        }

        static void Require(bool holds, string cause)
        {
            if (!holds)
            {
                throw new InvalidInputException(cause);
            }
        }
    }
}

/// <summary>Values measured in a borehole.</summary>
/// <param name="Name">Its name.</param>
/// <param name="X">Its x in metres.</param>
/// <param name="Y">Its y; NaN if it is placed by x alone.</param>
/// <param name="Parameters">Values that hold in every unit.</param>
/// <param name="Units">Values by the name of a unit.</param>
/// <param name="Gamma">Its gamma log, if any.</param>
internal sealed record Borehole(
    string Name,
    double X,
    double Y,
    IReadOnlyDictionary<SiteParameter, RangedValue> Parameters,
    IReadOnlyDictionary<string, IReadOnlyDictionary<SiteParameter, RangedValue>> Units,
    GammaLog? Gamma = null
)
{
    public ResistivityLog? Resistivity { get; init; }
}

/// <summary>Resistivities in Ω·m at rising depths in metres below the ground, down a vertical hole.</summary>
internal sealed record ResistivityLog(double[] Depths, double[] Resistivities);
