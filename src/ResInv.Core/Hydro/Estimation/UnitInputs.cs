using static ResInv.Core.Hydro.SiteParameter;
using Values = System.Collections.Generic.IReadOnlyDictionary<ResInv.Core.Hydro.SiteParameter, ResInv.Core.Hydro.RangedValue>;

namespace ResInv.Core.Hydro;

/// <summary>Settles each input of one unit: boreholes' values come first, then the unit's, then the defaults.</summary>
internal sealed class UnitInputs
{
    private readonly StorageSetup _setup;
    private readonly UnitSetup _unit;
    private readonly HydroUnit? _described;

    /// <summary>The tables that hold for the whole unit, the strongest first.</summary>
    private readonly Values[] _general;

    /// <summary>Each borehole's tables for this unit, likewise.</summary>
    private readonly (Borehole Hole, Values[] Tables)[] _boreholes;

    public UnitInputs(StorageSetup setup, UnitSetup unit, HydroUnit? described, IEnumerable<(Borehole, Values[])> boreholes)
    {
        (_setup, _unit, _described, _boreholes) = (setup, unit, described, [.. boreholes]);
        _general = described is null ? [setup.Site.Defaults] : [described.Parameters, setup.Site.Defaults];
    }

    private string Place =>
        _described is not null ? $"unit '{_unit.Name}'"
        : _setup.Site.Units.Count == 0 ? "the site"
        : $"the {_unit.Cells.Length} cells that lie in no unit";

    public void Fill()
    {
        bool knownPorosity = Take(Porosity);
        Assume(SiteParameter.Temperature, Hydro.Temperature.Reference);
        TakeWater();
        if (_setup.Site.WaterTable is not null && !Take(Saturation))
        {
            _unit.Fields[(int)Saturation] = new InputField(1);
        }
        else if (_setup.Site.WaterTable is null && !knownPorosity)
        {
            Assume(Saturation, 1);
        }

        if (_unit.Law == PetrophysicalLaw.Nechai)
        {
            Take(MatrixResistivity);
        }
        else
        {
            Assume(A, 1);
            Assume(M, 2);
            Assume(N, 2);
        }

        if (_unit.Law == PetrophysicalLaw.WaxmanSmits)
        {
            Assume(GrainDensity, 2.65);
            Require(
                TakeCecFromIp() || Take(Cec, ReadCec),
                "Waxman–Smits needs 'cec', or 'minerals' with a 'clay_fraction' or a gamma log,"
            );
        }

        if (_setup.Site.WaterTable is not null && !knownPorosity)
        {
            TakeVadose();
        }

        Take(Stronger(YieldFactor, SpecificRetention));
        Take(Compressibility);
    }

    private static RangedValue? First(IEnumerable<Values> tables, SiteParameter parameter) =>
        tables.FirstOrDefault(table => table.ContainsKey(parameter))?[parameter];

    private static bool GivesWater(Values table) => table.ContainsKey(WaterResistivity) || table.ContainsKey(SpecificConductance);

    private static RangedValue? ReadWater(Values table, Values[] weaker) =>
        First([table], SpecificConductance)?.Reciprocal(1e4) ?? First([table], WaterResistivity);

    /// <summary>
    /// Null where the water is at the ground's temperature. One given beside a conductance belongs to that conductance alone.
    /// </summary>
    private static RangedValue? WaterTemperatureOf(Values[] tables)
    {
        int source = Array.FindIndex(tables, GivesWater);
        return source >= 0 && tables[source].ContainsKey(SpecificConductance)
            ? First([tables[source]], WaterTemperature) ?? Hydro.Temperature.Reference
            : First(tables.Where(table => !table.ContainsKey(SpecificConductance)), WaterTemperature);
    }

    private static RangedValue? ReadCec(Values table, Values[] weaker) =>
        First([table], Cec)
        ?? (
            (table.ContainsKey(ClayFraction) || table.ContainsKey(ClayCec)) && First([table, .. weaker], ClayFraction) is { } clay
                ? First([table, .. weaker], ClayCec)?.Times(clay)
                : null
        );

    /// <summary>A borehole's plain value takes on the unit's range: in proportion, or in degrees for a temperature.</summary>
    private static RangedValue WithRangeOf(RangedValue own, RangedValue? general, SiteParameter parameter)
    {
        if (own.HasRange || general is not { HasRange: true } range)
        {
            return own;
        }

        double scale = parameter is SiteParameter.Temperature or WaterTemperature || range.Value == 0 ? 1 : own.Value / range.Value;
        (double low, double high, _) = parameter.Limits();
        return range with
        {
            Value = own.Value,
            Min = Math.Max(low, own.Value + (scale * (range.Min - range.Value))),
            Max = Math.Min(high, own.Value + (scale * (range.Max - range.Value))),
        };
    }

    private void TakeWater()
    {
        Require(Take(WaterResistivity, ReadWater), "give 'water_resistivity' or 'specific_conductance'");
        (Borehole Hole, RangedValue? Own, RangedValue? Ground)[] sampled =
        [
            .. _boreholes
                .Where(b => b.Tables.Any(GivesWater) || First(b.Tables, WaterTemperature) is not null)
                .Select(b =>
                    (b.Hole, WaterTemperatureOf([.. b.Tables, .. _general]), First([.. b.Tables, .. _general], SiteParameter.Temperature))
                ),
        ];
        if (sampled.Length == 0 || sampled.Any(b => b.Own is not null))
        {
            RangedValue ground = _unit.Fields[(int)SiteParameter.Temperature]!.Typical;
            Spread(
                WaterTemperature,
                sampled.Length == 0 ? WaterTemperatureOf(_general) : null,
                [.. sampled.Select(b => (b.Hole, b.Own ?? b.Ground ?? ground))]
            );
            bool siteWide = _unit.Fields[(int)WaterResistivity]!.IsSiteWide && _described?.Parameters.ContainsKey(WaterTemperature) != true;
            _unit.Fields[(int)WaterTemperature] = _unit.Fields[(int)WaterTemperature] is { } field
                ? field with
                {
                    IsSiteWide = siteWide,
                }
                : null;
        }
    }

    // A unit's own value overrules the site's "ip". IpClay finds the values, once all other inputs are known.
    private bool TakeCecFromIp()
    {
        bool hasOwn = _described is not null && ReadCec(_described.Parameters, _general[1..]) is not null;
        _unit.CecFromIp = _described?.CecFromIp == true || (_setup.Site.CecFromIp && !hasOwn);
        if (_unit.CecFromIp)
        {
            _unit.Fields[(int)Cec] = new InputField(0);
            _unit.KnownCec =
            [
                .. from borehole in _boreholes
                let cec = borehole
                    .Tables.Select((table, t) => ReadCec(table, [.. borehole.Tables[(t + 1)..], .. _general]))
                    .FirstOrDefault(found => found is not null)
                where cec is not null
                select (borehole.Hole, cec.Value),
            ];
        }

        return _unit.CecFromIp;
    }

    private void TakeVadose()
    {
        if (Stronger(VanGenuchtenAlpha, VadoseSaturation) == VanGenuchtenAlpha)
        {
            Require(Take(VanGenuchtenAlpha) && Take(VanGenuchtenN), "a van Genuchten profile needs its 'n'");
            Assume(ResidualSaturation, 0);
        }
        else
        {
            Require(Take(VadoseSaturation), "above the water table, give a 'saturation' or a 'van_genuchten' profile");
        }
    }

    /// <summary>Of two alternatives, the one in the strongest table.</summary>
    private SiteParameter Stronger(SiteParameter one, SiteParameter other) =>
        _boreholes
            .SelectMany(b => b.Tables)
            .Concat(_general)
            .FirstOrDefault(table => table.ContainsKey(one) || table.ContainsKey(other))
            ?.ContainsKey(one) == true
            ? one
            : other;

    private void Require(bool holds, string need)
    {
        if (!holds)
        {
            throw new InvalidInputException($"{need} for {Place}.", _setup.Site.File, _described?.Line ?? 0);
        }
    }

    private void Assume(SiteParameter parameter, double value)
    {
        if (!Take(parameter))
        {
            _unit.Fields[(int)parameter] = new InputField(value);
            _setup.Assumed(parameter, value, _unit.Name);
        }
    }

    private bool Take(SiteParameter parameter) => Take(parameter, (table, _) => First([table], parameter));

    /// <summary>
    /// Sets an input from what <paramref name="read"/> finds in a table, given the weaker ones; false if it finds nothing.
    /// </summary>
    private bool Take(SiteParameter parameter, Func<Values, Values[], RangedValue?> read)
    {
        RangedValue? Find(Values[] tables, Values[] weaker) =>
            tables.Select((table, t) => read(table, [.. tables[(t + 1)..], .. weaker])).FirstOrDefault(found => found is not null);

        (Borehole Hole, RangedValue? Value)[] found = [.. _boreholes.Select(b => (b.Hole, Find(b.Tables, _general)))];
        Spread(parameter, Find(_general, []), [.. found.Where(b => b.Value is not null).Select(b => (b.Hole, b.Value!.Value))]);
        Values[][] ofUnit =
        [
            .. _boreholes.Select(b => (Values[])[.. b.Tables, .. _general]),
            .. _described is null ? [] : (Values[][])[_general],
        ];
        if (_unit.Fields[(int)parameter] is { } field && !ofUnit.Any(tables => read(tables[0], tables[1..]) is { HasRange: true }))
        {
            _unit.Fields[(int)parameter] = field with { IsSiteWide = true };
        }

        if (parameter == Cec)
        {
            // Half of a mineralogy would otherwise lose in silence to a weaker table's 'cec'.
            Values[][] unused =
            [
                .. _boreholes.Where((_, b) => found[b].Value is null).Select(b => b.Tables),
                found.All(b => b.Value is null) && ReadCec(_general[0], _general[1..]) is null ? _general[..1] : [],
            ];
            Require(
                !unused.SelectMany(tables => tables).Any(table => table.ContainsKey(ClayFraction) || table.ContainsKey(ClayCec)),
                "'minerals' and a 'clay_fraction' (or a gamma log) go together; one is missing"
            );
        }

        return _unit.Uses(parameter);
    }

    private void Spread(SiteParameter parameter, RangedValue? general, (Borehole Hole, RangedValue Value)[] samples)
    {
        if (samples.Length == 0)
        {
            _unit.Fields[(int)parameter] = general is { } everywhere ? new InputField(everywhere) : null;
            return;
        }

        RangedValue[] own = [.. samples.Select(sample => WithRangeOf(sample.Value, general, parameter))];
        double[] best = [.. own.Select(q => q.Value)],
            least = [.. own.Select(q => q.Min)],
            most = [.. own.Select(q => q.Max)];
        var typical = new RangedValue(best.Average(), least.Average(), most.Average(), own.FirstOrDefault(q => q.HasRange).Distribution);
        var between = new PlanInterpolator(
            [.. samples.Select(sample => (sample.Hole.X, sample.Hole.Y))],
            _setup.Site.Interpolation,
            _setup.Site.KrigingRange
        );
        typical = typical is { Min: <= 0, Distribution: Distribution.LogUniform }
            ? typical with
            {
                Distribution = Distribution.Uniform,
            }
            : typical;
        _unit.Fields[(int)parameter] = new InputField(
            typical,
            [
                .. _setup.Model.Cells.Select(cell => new RangedValue(
                    between.Blend(cell.X, cell.Y, best),
                    between.Blend(cell.X, cell.Y, least),
                    between.Blend(cell.X, cell.Y, most)
                )),
            ]
        );
    }
}
