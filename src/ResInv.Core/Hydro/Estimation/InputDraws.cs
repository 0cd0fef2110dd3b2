using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ResInv.Core.Hydro;

/// <summary>An uncertain input, in one unit or (null) in all, and its rank correlation with the stored water.</summary>
internal sealed record SpreadDriver(string Input, string? Unit, double Correlation)
{
    /// <summary>The share of the variance of the ranks that it explains.</summary>
    public double Share => Correlation * Correlation;

    public string Label => Unit is null ? Input : $"{Input} ({Unit})";
}

/// <summary>
/// A Latin hypercube of the uncertain inputs. What was given once for the site is drawn once, and moves every unit together;
/// what was given for a unit is drawn for that unit.
/// </summary>
internal sealed class InputDraws
{
    private readonly StorageSetup _setup;
    private readonly Random _random;

    /// <summary>By input and unit (null for the site), the share of its distribution that lies below each realisation.</summary>
    private readonly OrderedDictionary<(SiteParameter Input, string? Unit), double[]> _shares = [];

    /// <param name="setup">The inputs.</param>
    /// <param name="earths">
    /// The number of earths to pair them with. If the site asks for no draws, each earth is taken once, at the best inputs.
    /// </param>
    public InputDraws(StorageSetup setup, int earths = 0)
    {
        (_setup, _random, Count) = (setup, new Random(setup.Site.Seed), setup.Site.Draws > 0 ? setup.Site.Draws : earths);
        Positions =
        [
            .. setup.Units.Select(unit =>
                unit.Inputs.Where(input => setup.Site.Draws > 0 && unit.IsUncertain(input))
                    .Where(input => input != SiteParameters.LogResistivity || setup.Uncertainty == InversionUncertainty.Deviations)
                    .Select(input => (input, Place(unit, input)))
                    .ToArray()
            ),
        ];
    }

    public int Count { get; }

    /// <summary>Per unit, each uncertain input's position in its range in each realisation.</summary>
    public (SiteParameter Input, double[] Positions)[][] Positions { get; }

    /// <summary>One share from each equally likely stratum, in random order.</summary>
    public double[] Stratified()
    {
        double[] shares = [.. Enumerable.Range(0, Count).Select(stratum => (stratum + 0.5) / Count)];
        _random.Shuffle(shares);
        return shares;
    }

    /// <summary>Moves a unit's inputs to where they are in one realisation.</summary>
    public void Apply(CellPack pack, int unit, int realisation)
    {
        foreach ((SiteParameter input, double[] positions) in Positions[unit])
        {
            pack[input] = pack.At(input, positions[realisation]);
        }
    }

    /// <summary>
    /// The inputs by the strength of their rank correlation with the stored water. Parameters within three standard errors of none are left
    /// out.
    /// </summary>
    public SpreadDriver[] Drivers(DrawTotals total)
    {
        const double Rounding = 1e-9;
        if (total.Water.Max() - total.Water.Min() <= Rounding * Math.Abs(total.Water.Max()))
        {
            return [];
        }

        double chance = 3 / Math.Sqrt(Count);
        HashSet<SiteParameter> inLaws =
        [
            .. _setup.Units.SelectMany(unit => unit.LawInputs).Where(input => input != SiteParameters.LogResistivity),
        ];
        List<SpreadDriver> drivers =
        [
            .. _shares
                .Where(drawn => inLaws.Contains(drawn.Key.Input))
                .Select(drawn => Driver(drawn.Key.Input, _setup.Units.Count > 1 ? drawn.Key.Unit : null, drawn.Value))
                .Where(driver => Math.Abs(driver.Correlation) >= chance),
        ];
        if (_setup.Uncertainty != InversionUncertainty.None)
        {
            drivers.Add(Driver(SiteParameters.LogResistivity, null, total.Resistivity));
        }

        return [.. drivers.Where(driver => double.IsFinite(driver.Correlation)).OrderByDescending(driver => driver.Share)];

        SpreadDriver Driver(SiteParameter input, string? unit, double[] values) =>
            new(input.Key(), unit, Correlation.Spearman(values, total.Water));
    }

    private double[] Place(UnitSetup unit, SiteParameter input)
    {
        InputField field = unit.Fields[(int)input]!;
        (SiteParameter, string?) key = (input, field.IsSiteWide ? null : unit.Name);
        if (!_shares.TryGetValue(key, out double[]? shares))
        {
            _shares[key] = shares = Stratified();
        }

        return Array.ConvertAll(shares, share =>
            input == SiteParameters.LogResistivity
                ? Normal.InvCDF(0, 1, share) / StorageSetup.Deviations
                : field.Typical.Position(field.Typical.Quantile(share))
        );
    }
}
