namespace ResInv.Core.Soundings;

/// <summary>Which ground is the aquifer: that which meets every condition given. Depths are in metres.</summary>
internal sealed record AquiferRule
{
    /// <summary>The first and last layer, from 1.</summary>
    public (int First, int Last)? Layers { get; init; }

    public double? Top { get; init; }

    public double? Base { get; init; }

    /// <summary>In Ω·m.</summary>
    public (double Low, double High)? Resistivity { get; init; }

    public bool IsGiven => this != new AquiferRule();

    /// <summary>This rule, with another's conditions where it has none of its own.</summary>
    public AquiferRule Or(AquiferRule other) =>
        new()
        {
            Layers = Layers ?? other.Layers,
            Top = Top ?? other.Top,
            Base = Base ?? other.Base,
            Resistivity = Resistivity ?? other.Resistivity,
        };

    public bool Admits(LayeredEarth earth, int layer) =>
        (Layers is not { } numbers || (layer + 1 >= numbers.First && layer + 1 <= numbers.Last))
        && (Resistivity is not { } range || (earth.Resistivities[layer] >= range.Low && earth.Resistivities[layer] <= range.High));
}

/// <summary>A located sounding, or a column of a section or volume. An unknown value is NaN.</summary>
internal sealed record Station(string Name, double X, double Y, LayeredEarth Earth)
{
    /// <summary>The inversion that gave the layers, if any.</summary>
    public SoundingResult? Fit { get; init; }

    /// <summary>Whether the half-space is ground that was not seen, as under a column or a smooth model, and not a layer.</summary>
    public bool EndsAboveHalfSpace { get; init; }

    /// <summary>A column's plan area in m², or its width in metres in a section.</summary>
    public double Area { get; init; } = double.NaN;

    /// <summary>Conditions that hold here in place of the survey's.</summary>
    public AquiferRule Aquifer { get; init; } = new();

    /// <summary>In Ω·m, in place of the survey's.</summary>
    public double WaterResistivity { get; init; } = double.NaN;
}

/// <summary>A value with its range of equivalence.</summary>
internal readonly record struct Ranged(double Value, Extent Extent)
{
    public static Ranged Unknown { get; } = new(double.NaN, Extent.Unknown);

    public bool IsUnresolved => Extent.High > 10 * Extent.Low;

    public Ranged Times(double factor) => new(Value * factor, new Extent(Extent.Low * factor, Extent.High * factor));
}

/// <summary>The Dar Zarrouk parameters of a station, and what follows from them (Henriet 1976). An unknown value is NaN.</summary>
/// <param name="Station">The place and its layers.</param>
/// <param name="Depth">How deep the totals reach, in metres: to the top of the half-space.</param>
/// <param name="Conductance">S = Σ h/ρ, in siemens.</param>
/// <param name="TransverseResistance">T = Σ hρ, in Ω·m².</param>
internal sealed record DarZarrouk(Station Station, double Depth, double Conductance, double TransverseResistance)
{
    public double AquiferTop { get; init; } = double.NaN;

    public double AquiferThickness { get; init; } = double.NaN;

    /// <summary>Whether the aquifer goes on below the ground that was seen, so that its values are lower bounds.</summary>
    public bool AquiferIsCut { get; init; }

    /// <summary>S of everything above the aquifer.</summary>
    public Ranged OverburdenConductance { get; init; } = Ranged.Unknown;

    /// <summary>ΔS.</summary>
    public Ranged AquiferConductance { get; init; } = Ranged.Unknown;

    public Ranged AquiferResistance { get; init; } = Ranged.Unknown;

    public Ranged InfiltrationDays { get; init; } = Ranged.Unknown;

    /// <summary>The water per unit area, in metres.</summary>
    public Ranged WaterColumn { get; init; } = Ranged.Unknown;

    /// <summary>In m²/day.</summary>
    public Ranged Transmissivity { get; init; } = Ranged.Unknown;

    public static DarZarrouk Of(Station station, AquiferSettings settings)
    {
        LayeredEarth earth = station.Earth;
        AquiferRule rule = station.Aquifer.Or(settings.Aquifer);
        double floor = earth.Top(earth.Count - 1),
            top = rule.Top ?? 0,
            wanted = rule.Base ?? double.PositiveInfinity;
        var totals = new DarZarrouk(station, floor, Sum(earth, 0, floor, -1), Sum(earth, 0, floor, 1));
        if (rule.Layers?.Last > earth.Count || top >= wanted)
        {
            throw new InvalidInputException(
                top >= wanted
                    ? $"the aquifer's top must lie above its base, at '{station.Name}'."
                    : $"the aquifer is to include layer {rule.Layers!.Value.Last}, but '{station.Name}' has {earth.Count} layers. "
                        + $"Fix their number with {SettingName.Of("layers")}."
            );
        }

        double bottom = station.EndsAboveHalfSpace ? Math.Min(floor, wanted) : wanted;
        if (!rule.IsGiven || top >= bottom)
        {
            return totals;
        }

        // Equivalent models keep the best model's choice of layers, or the sums would jump as a resistivity left its range.
        bool[] chosen = [.. Enumerable.Range(0, earth.Count).Select(i => rule.Admits(earth, i))];
        int first = Enumerable.Range(0, earth.Count).FirstOrDefault(i => chosen[i] && earth.Base(i) > top && earth.Top(i) < bottom, -1),
            highest = Array.IndexOf(chosen, true);
        Ranged overburden = first < 0 ? Ranged.Unknown : Range(e => Sum(e, 0, AquiferTop(e), -1));
        Ranged conductance = Range(e => Sum(e, top, bottom, -1, chosen));
        return totals with
        {
            AquiferTop = first < 0 ? double.NaN : AquiferTop(earth),
            AquiferThickness = Sum(earth, top, bottom, 0, chosen),
            AquiferIsCut = bottom < wanted && chosen[^2],
            OverburdenConductance = overburden,
            AquiferConductance = conductance,
            AquiferResistance = Range(e => Sum(e, top, bottom, 1, chosen)),

            // S ρ is the thickness of standard overburden that conducts as well.
            InfiltrationDays = overburden.Times(settings.OverburdenResistivity / settings.InfiltrationRate),

            // Nechai's law with an insulating matrix: hΦ = 1.5 ΔS ρw
            WaterColumn = conductance.Times(
                1.5 * (double.IsNaN(station.WaterResistivity) ? settings.WaterResistivity ?? double.NaN : station.WaterResistivity)
            ),
        };

        double AquiferTop(LayeredEarth e) =>
            Math.Max(top, e.Top(earth.Top(first) < top && chosen[highest..first].All(c => c) ? highest : first));

        Ranged Range(Func<LayeredEarth, double> quantity) =>
            quantity(earth) is var value && double.IsFinite(value)
                ? new Ranged(value, station.Fit?.Equivalence?.Of(quantity) ?? Extent.Unknown)
                : Ranged.Unknown;
    }

    // Σ h ρᵖ between two depths
    private static double Sum(LayeredEarth earth, double top, double bottom, int power, bool[]? chosen = null)
    {
        double sum = 0,
            depth = 0;
        for (int i = 0; i < earth.Count; i++)
        {
            double below = i < earth.Thicknesses.Length ? depth + earth.Thicknesses[i] : double.PositiveInfinity,
                thickness = Math.Min(below, bottom) - Math.Max(depth, top);
            sum += thickness > 0 && (chosen?[i] ?? true) ? thickness * Math.Pow(earth.Resistivities[i], power) : 0;
            depth = below;
        }

        return sum;
    }
}
