using ResInv.Core.Hydro;
using ResInv.Core.Numerics;

namespace ResInv.Tests.Hydro.Trials;

/// <summary>What a site file says of the horizons.</summary>
internal enum Knowledge
{
    Everywhere,
    TwoBoreholes,

    /// <summary>The units are named, with a depth for each that is a third off, and said to be so.</summary>
    Guessed,

    /// <summary>No units at all. The rock then has one petrophysics throughout.</summary>
    Nothing,
}

/// <summary>
/// A random, simulated hard-rock site: regolith, often fissured rock, and fresh rock. It is made in porosity, from sines, ramps and blobs,
/// and turned into resistivity by laws written out here, so it shares nothing with the estimator's prior. Lengths are metres.
/// </summary>
internal sealed class HardRockSite
{
    private const double GrainDensity = 2.65;

    private readonly Random _random;
    private readonly Func<double, double, double>[] _horizons;
    private readonly (double Porosity, double M, double Cec)[] _rocks;
    private readonly Func<double, double, double, double> _variation = (_, _, _) => 0;
    private readonly Func<double, double, double, double, double> _fracturing = (_, _, _, porosity) => porosity;
    private readonly double _waterResistivity,
        _ramp,
        _vadoseSaturation;
    private readonly bool _decays;

    /// <param name="seed">Decides everything.</param>
    /// <param name="length">The survey's length along x, in spacings.</param>
    /// <param name="width">Its width along y, in spacings; 0 for a line.</param>
    public HardRockSite(int seed, double length, double width = 0)
    {
        // Neighbouring seeds give System.Random related streams.
        _random = new Random(unchecked((int)(seed * 2654435761u)));
        (Knowledge, Law) = ((Knowledge)(seed % 4), seed / 4 % 2 == 0 ? PetrophysicalLaw.Archie : PetrophysicalLaw.WaxmanSmits);
        Spacing = Between(2, 4);
        (Length, Width) = (length * Spacing, width * Spacing);
        MaxDepth = Between(0.13, 0.19) * Length;
        _waterResistivity = LogBetween(10, 50);

        double regolith = Between(0.2, 0.55) * MaxDepth;
        Func<double, double, double> upper = Undulating(regolith),
            fissured = Undulating(regolith * Between(0.6, 1.8));
        bool threeUnits = Chance(0.75);
        _horizons = threeUnits ? [upper, (x, y) => upper(x, y) + fissured(x, y)] : [upper];
        (double Porosity, double M, double Cec)[] rocks =
        [
            (Between(0.14, 0.38), Between(1.8, 2.2), Between(1, 5)),
            (LogBetween(0.025, 0.1), Between(1.7, 2), Between(0.4, 1.5)),
            (LogBetween(0.005, 0.025), Between(1.6, 1.9), Between(0.1, 0.4)),
        ];
        rocks = Knowledge == Knowledge.Nothing ? [.. rocks.Select(rock => rock with { M = rocks[1].M, Cec = rocks[1].Cec })] : rocks;
        _rocks = threeUnits ? rocks : [rocks[0], rocks[2]];
        Names = threeUnits ? ["regolith", "fissured", "fresh"] : ["regolith", "fresh"];

        (IsGradual, IsVaried, HasZone) = (Chance(0.35), Chance(0.5), Chance(0.35));
        (_ramp, _decays, SaysGradual) = (Between(0.3, 1.1) * regolith, Chance(0.4), IsGradual && Chance(0.5));
        _variation = IsVaried ? Blobs(Between(0.08, 0.25)) : _variation;
        _fracturing = HasZone ? Zone() : _fracturing;
        (WaterTable, _vadoseSaturation) = (Chance(0.25) ? Between(0.2, 0.5) * regolith : 0, Between(0.4, 0.7));
    }

    public Knowledge Knowledge { get; }

    public PetrophysicalLaw Law { get; }

    public double Spacing { get; }

    public double Length { get; }

    public double Width { get; }

    public double MaxDepth { get; }

    public double WaterTable { get; }

    public string[] Names { get; }

    public bool IsGradual { get; }

    /// <summary>Whether the site file admits that the weathering is gradual.</summary>
    public bool SaysGradual { get; }

    public bool IsVaried { get; }

    /// <summary>Whether it has a fracture zone, which the site file never mentions.</summary>
    public bool HasZone { get; }

    public int UnitAt(double x, double y, double depth) => _horizons.Count(horizon => depth >= horizon(x, y));

    public (int Unit, double WaterContent, double Resistivity) At(double x, double y, double depth)
    {
        int unit = UnitAt(x, y, depth);
        double porosity = IsGradual ? Weathered(x, y, depth) : _rocks[unit].Porosity;
        porosity = Math.Min(0.5, (unit > 0 ? _fracturing(x, y, depth, porosity) : porosity) * Math.Exp(_variation(x, y, depth)));
        double saturation = depth < WaterTable ? _vadoseSaturation : 1;

        // Waxman and Smits at 25 °C, with a = 1 and n = 2
        double mobility = 4.6 * (1 - (0.6 * Math.Exp(-0.77 / _waterResistivity)));
        double counterions = Law == PetrophysicalLaw.Archie ? 0 : GrainDensity * _rocks[unit].Cec / 100 * (1 - porosity) / porosity;
        double conductivity =
            Math.Pow(porosity, _rocks[unit].M)
            * saturation
            * saturation
            * ((1 / _waterResistivity) + (mobility * counterions / saturation));
        return (unit, porosity * saturation, 1 / conductivity);
    }

    /// <summary>The site file. Each true parameter lies anywhere in its range, which reaches a share either side of its middle.</summary>
    public Site Described(double spreadOfM, double spreadOfWater, double spreadOfCec)
    {
        var random = new Random(unchecked((int)(_waterResistivity * 1e7)));
        Dictionary<SiteParameter, RangedValue> defaults = new()
        {
            [SiteParameter.WaterResistivity] = Around(_waterResistivity, spreadOfWater),
            [SiteParameter.VadoseSaturation] = _vadoseSaturation,
        };
        Horizon[] horizons = [.. _horizons.Select(horizon => Told(horizon, random))];
        HydroUnit[] units =
        [
            .. Names.Select(
                (name, u) =>
                    new HydroUnit(name)
                    {
                        Top = u > 0 ? horizons[u - 1] : null,
                        Bottom = horizons.ElementAtOrDefault(u),
                        BottomUncertainty = Knowledge == Knowledge.Guessed ? horizons.ElementAtOrDefault(u)?.ConstantDepth / 3 : null,
                        Sharp = !SaysGradual,
                        Parameters = new Dictionary<SiteParameter, RangedValue>
                        {
                            [SiteParameter.M] = Around(_rocks[u].M, spreadOfM),
                            [SiteParameter.Cec] = Around(_rocks[u].Cec, spreadOfCec),
                        },
                    }
            ),
        ];
        return new Site(Law, Knowledge == Knowledge.Nothing ? defaults.Concat(units[0].Parameters).ToDictionary() : defaults)
        {
            Units = Knowledge == Knowledge.Nothing ? [] : units,
            WaterTable = WaterTable > 0 ? Horizon.AtDepth(WaterTable) : null,
            MaxDepth = MaxDepth,
            IncludeUnseen = true,
        };

        RangedValue Around(double truth, double spread)
        {
            double middle = truth / (1 + (spread * ((2 * random.NextDouble()) - 1)));
            return RangedValue.Between(middle * (1 - spread), middle * (1 + spread));
        }
    }

    private Horizon Told(Func<double, double, double> horizon, Random random)
    {
        (double X, double Y)[] everywhere = [.. from x in Steps(Length) from y in Steps(Width) select (x, y)];
        (double X, double Y)[] boreholes = [(0.2 * Length, 0.3 * Width), (0.8 * Length, 0.7 * Width)];
        return Knowledge == Knowledge.Guessed
            ? Horizon.AtDepth(everywhere.Average(place => horizon(place.X, place.Y)) * Math.Exp(random.NextNormal() / 3))
            : Horizon.ThroughDepths([
                .. (Knowledge == Knowledge.Everywhere ? everywhere : boreholes).Select(place =>
                    (place.X, Width > 0 ? place.Y : double.NaN, horizon(place.X, place.Y))
                ),
            ]);

        IEnumerable<double> Steps(double extent) =>
            Enumerable.Range(0, 1 + (int)Math.Round(extent / Spacing)).Select(step => step * Spacing);
    }

    /// <summary>Porosity that runs straight from one rock's to the next across each horizon, or decays exponentially below it.</summary>
    private double Weathered(double x, double y, double depth)
    {
        double porosity = _rocks[0].Porosity;
        for (int h = 0; h < _horizons.Length; h++)
        {
            double below = (depth - _horizons[h](x, y)) / _ramp;
            double passed = _decays ? 1 - Math.Exp(-3 * Math.Max(0, below + 0.2)) : Math.Clamp(below + 0.5, 0, 1);
            porosity += passed * (_rocks[h + 1].Porosity - _rocks[h].Porosity);
        }

        return porosity;
    }

    private Func<double, double, double> Undulating(double mean)
    {
        double relief = Between(0.05, 0.2);
        (double Size, double Kx, double Ky, double Phase)[] sines =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ =>
                {
                    double wavenumber = 2 * Math.PI / (LogBetween(0.25, 2) * Length),
                        heading = Width > 0 ? Between(0, Math.PI) : 0;
                    return (
                        relief * Between(0.3, 1.3),
                        wavenumber * Math.Cos(heading),
                        wavenumber * Math.Sin(heading),
                        Between(0, 2 * Math.PI)
                    );
                }),
        ];
        return (x, y) => mean * (1 + sines.Sum(sine => sine.Size * Math.Sin((sine.Kx * x) + (sine.Ky * y) + sine.Phase)));
    }

    /// <summary>Bell-shaped lenses of many sizes, scaled to a standard deviation of ln porosity.</summary>
    private Func<double, double, double, double> Blobs(double deviation)
    {
        double reach = 0.1 * Length,
            flatness = Between(2, 6);
        (double X, double Y, double Depth, double Size, double Value)[] blobs =
        [
            .. Enumerable
                .Range(0, 150)
                .Select(_ =>
                    (
                        Between(-reach, Length + reach),
                        Width > 0 ? Between(-reach, Width + reach) : 0,
                        Between(0, 1.5 * MaxDepth),
                        LogBetween(1, 6) * Spacing,
                        _random.NextNormal()
                    )
                ),
        ];
        double spread = Math.Sqrt(
            Enumerable.Range(0, 400).Average(_ => Math.Pow(Sum(Between(0, Length), Between(0, Width), Between(0, MaxDepth)), 2))
        );
        return (x, y, depth) => deviation / spread * Sum(x, y, depth);

        double Sum(double x, double y, double depth)
        {
            double sum = 0;
            foreach ((double X, double Y, double Depth, double Size, double Value) blob in blobs)
            {
                (double along, double across, double down) = (x - blob.X, y - blob.Y, flatness * (depth - blob.Depth));
                double squared = ((along * along) + (across * across) + (down * down)) / (blob.Size * blob.Size);
                sum += squared < 9 ? blob.Value * Math.Exp(-squared) : 0;
            }

            return sum;
        }
    }

    /// <summary>A slab below the regolith that multiplies the porosity, or raises it to one value.</summary>
    private Func<double, double, double, double, double> Zone()
    {
        (double at, double halfWidth, double drift) = (Between(0.15, 0.85) * Length, Between(0.5, 2) * Spacing, Between(-0.6, 0.6));
        (double skew, double bottom) = (Between(-0.7, 0.7), Chance(0.3) ? Between(0.8, 1.3) * MaxDepth : double.PositiveInfinity);
        (bool multiplies, double factor, double raised) = (Chance(0.5), Between(2, 5), Between(0.07, 0.2));
        return (x, y, depth, porosity) =>
            depth > bottom || Math.Abs(x - at - (drift * (depth - (MaxDepth / 2))) - (skew * (y - (Width / 2)))) > halfWidth
                ? porosity
                : Math.Max(porosity, multiplies ? Math.Min(0.3, factor * porosity) : raised);
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    private bool Chance(double probability) => _random.NextDouble() < probability;
}
