using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Toml;
using static System.FormattableString;

namespace ResInv.Formats.Hydro;

/// <summary>Reads the parameters that the defaults, a unit and a borehole all accept.</summary>
internal sealed class SiteValues
{
    private static readonly (string Key, SiteParameter Parameter)[] Profile =
    [
        ("alpha", SiteParameter.VanGenuchtenAlpha),
        ("n", SiteParameter.VanGenuchtenN),
        ("residual_saturation", SiteParameter.ResidualSaturation),
    ];

    private static readonly SiteParameter[] Plain = [.. Enum.GetValues<SiteParameter>().Except(Profile.Select(entry => entry.Parameter))];

    private readonly Dictionary<string, RangedValue> _capacities = new(ClayMinerals.Capacities);

    /// <param name="capacities">The table of minerals' exchange capacities, which adds to the usual ones or replaces them.</param>
    public SiteValues(TomlTable? capacities)
    {
        foreach (string mineral in capacities?.Keys ?? [])
        {
            _capacities[mineral] = Ranged(capacities!, mineral, SiteParameter.ClayCec)!.Value;
        }
    }

    public static string[] Keys { get; } = [.. Plain.Select(SiteParameters.Key), "minerals", "texture", "van_genuchten"];

    /// <summary>A number, <c>[min, max]</c>, <c>[min, value, max]</c> or a table, within the limits of a parameter.</summary>
    public static RangedValue? Ranged(TomlTable table, string key, SiteParameter limits) =>
        Ranged(table, key) is var found && found is { } quantity && limits.Fault(quantity) is { } fault
            ? throw table.Error(key, fault)
            : found;

    public static void Add(Dictionary<SiteParameter, RangedValue> values, TomlTable table, string key, SiteParameter parameter)
    {
        if (Ranged(table, key, parameter) is { } quantity)
        {
            values[parameter] = quantity;
        }
    }

    public static void AddProfile(Dictionary<SiteParameter, RangedValue> values, TomlTable table)
    {
        if (table.Table("van_genuchten")?.Allow(Profile.Select(entry => entry.Key)) is { } profile)
        {
            foreach ((string key, SiteParameter parameter) in Profile)
            {
                Add(
                    values,
                    profile.Has(key) || parameter == SiteParameter.ResidualSaturation ? profile : throw profile.Missing(key),
                    key,
                    parameter
                );
            }
        }
    }

    /// <summary>Whether a table says <c>cec = "ip"</c>.</summary>
    public static bool CecFromIp(TomlTable? table) => table?.IsText("cec") == true && table.Choice("cec", "ip") is not null;

    /// <summary>The table's <c>ip_ratio</c>, if it has one.</summary>
    public static RangedValue? IpRatio(TomlTable? table) =>
        table is null
            ? null
            : Ranged(table, "ip_ratio") switch
            {
                { } ratio when !(ratio.Min >= 1 && ratio.Max < 1000) => throw table.Error(
                    "ip_ratio",
                    "is in mV/V or mrad, from 1 up to 1000."
                ),
                { } ratio when SiteParameters.RangeFault(ratio) is { } fault => throw table.Error("ip_ratio", fault),
                var ratio => ratio,
            };

    /// <param name="table">The defaults, a unit or a borehole.</param>
    /// <param name="takesIp">Whether it may say <c>cec = "ip"</c>. A borehole cannot: its value is what calibrates that.</param>
    public Dictionary<SiteParameter, RangedValue> Read(TomlTable table, bool takesIp = false)
    {
        Dictionary<SiteParameter, RangedValue> values = [];
        foreach (SiteParameter parameter in Plain.Where(parameter => parameter != SiteParameter.Cec || !(takesIp && CecFromIp(table))))
        {
            Add(values, table, parameter.Key(), parameter);
        }

        AddProfile(values, table);
        if (
            table.Choice("texture", [.. Aquifer.RetentionByTexture.Keys]) is { } texture
            && !values.TryAdd(SiteParameter.SpecificRetention, Aquifer.RetentionByTexture[texture])
        )
        {
            throw Clash(table, "texture", "specific_retention");
        }

        if (table.Has("minerals") && !values.TryAdd(SiteParameter.ClayCec, Mixture(table)))
        {
            throw Clash(table, "minerals", "clay_cec");
        }

        foreach (
            (SiteParameter one, SiteParameter other) in SiteParameters.Alternatives.Where(pair =>
                values.ContainsKey(pair.Item1) && values.ContainsKey(pair.Item2)
            )
        )
        {
            throw Clash(table, KeyOf(one), KeyOf(other));
        }

        return values;

        string KeyOf(SiteParameter parameter) =>
            table.Has(parameter.Key())
                ? parameter.Key()
                : parameter switch
                {
                    SiteParameter.ClayCec => "minerals",
                    SiteParameter.SpecificRetention => "texture",
                    _ => "van_genuchten",
                };
    }

    private static RangedValue? Ranged(TomlTable table, string key) =>
        table.IsTable(key)
            ? Described(table.Table(key)!)
            : table.Numbers(key) switch
            {
                null => null,
                [double value] when !table.IsArray(key) => value,
                [double min, double max] => RangedValue.Between(min, max),
                [double min, double value, double max] => new RangedValue(value, min, max),
                _ => throw table.Error(key, "must be a number, [min, max] or [min, value, max]."),
            };

    private static InvalidInputException Clash(TomlTable table, string one, string other) =>
        table.LineOf(one) < table.LineOf(other)
            ? Clash(table, other, one)
            : table.Error(one, $"sets what '{other}' on line {table.LineOf(other)} already sets. Give one of them.");

    private static RangedValue Described(TomlTable table)
    {
        table.Allow("value", "min", "max", "spread", "distribution");
        double? value = table.Number("value");
        Distribution distribution = table.Choice<Distribution>("distribution")
            ?? (value is null ? Distribution.Uniform : Distribution.Triangular);
        if (table.Fraction("spread") is { } spread)
        {
            double best =
                table.Has("min") || table.Has("max")
                    ? throw table.Error("spread", "replaces 'min' and 'max'. Give one or the others.")
                    : value ?? throw table.Missing("value");
            return new RangedValue(best, best - (spread * Math.Abs(best)), best + (spread * Math.Abs(best)), distribution);
        }

        double min = table.Number("min") ?? value ?? throw table.Missing("min"),
            max = table.Number("max") ?? value ?? throw table.Missing("max");
        return new RangedValue(
            value ?? (distribution == Distribution.LogUniform && min > 0 && max > 0 ? Math.Sqrt(min * max) : (min + max) / 2),
            min,
            max,
            distribution
        );
    }

    private RangedValue Mixture(TomlTable table)
    {
        TomlTable minerals = table.Table("minerals")!;
        (double Share, RangedValue)[] parts =
        [
            .. minerals.Keys.Select(name =>
                (
                    minerals.Fraction(name)!.Value,
                    _capacities.TryGetValue(name, out RangedValue capacity)
                        ? capacity
                        : throw minerals.Error(
                            name,
                            $"has no known exchange capacity.{Spelling.Suggest(name, _capacities.Keys)} Give a new mineral's in "
                                + "[mineral_cec]."
                        )
                )
            ),
        ];
        double sum = parts.Sum(part => part.Share);
        return Math.Abs(sum - 1) <= 0.02
            ? ClayMinerals.Capacity(parts)
            : throw table.Error("minerals", Invariant($"are shares of the clay, which must add up to 1, not {sum:0.###}."));
    }
}
