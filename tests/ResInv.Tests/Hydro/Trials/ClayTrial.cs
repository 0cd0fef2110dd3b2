using ResInv.Compute;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Tests.Hydro.Trials;

/// <summary>
/// A random, simulated sandy aquifer on tight bedrock, with clay lenses that the site file does not know, surveyed with 3 % noise in
/// resistance and 5 % in chargeability. It obeys Waxman and Smits, written out here, and its chargeability is a fixed multiple of the
/// clay's share of the conduction. The estimate is told neither that multiple nor that lenses have a porosity of their own.
/// </summary>
internal sealed class ClayTrial
{
    private const double Spacing = 2.5,
        GrainDensity = 2.65,
        M = 1.7;

    private readonly Random _random;
    private readonly (double X, double Depth, double Length, double Thickness, double Cec, double Porosity)[] _lenses;
    private readonly double _length,
        _maxDepth,
        _bedrock,
        _water,
        _porosity,
        _sandCec,
        _ratio,
        _phase;
    private readonly ComputeDevice _device;

    public ClayTrial(int seed, ComputeDevice device, int electrodes = 40)
    {
        (_random, _device, _length) = (new Random(unchecked((int)(seed * 2654435761u))), device, (electrodes - 1) * Spacing);
        (_maxDepth, _water, _porosity, _phase) = (0.15 * _length, LogBetween(8, 40), Between(0.2, 0.33), Between(0, 7));
        (_bedrock, _sandCec, _ratio) = (Between(0.7, 1.3) * _maxDepth, LogBetween(0.03, 0.3), LogBetween(35, 140));
        _lenses =
        [
            .. Enumerable
                .Range(0, _random.Next(2, 5))
                .Select(_ =>
                    (
                        Between(0.1, 0.9) * _length,
                        Between(0.15, 0.6) * _maxDepth,
                        Between(0.08, 0.22) * _length,
                        Between(0.08, 0.2) * _maxDepth,
                        LogBetween(1, 6),
                        _porosity * Between(0.8, 1.35)
                    )
                ),
        ];

        Survey sequence = SimulatedSurvey.Line(seed, electrodes, Spacing);
        Survey plain = SimulatedSurvey.Over(sequence, (x, _, depth) => At(x, depth).Resistivity, 0, seed, device);
        Survey charged = SimulatedSurvey.Over(
            sequence,
            (x, _, depth) => At(x, depth) is var p ? p.Resistivity / (1 - (p.Chargeability / 1000)) : 0,
            0,
            seed,
            device
        );
        Inversion = Inverter.Run(
            plain with
            {
                Readings =
                [
                    .. plain.Readings.Zip(charged.Readings, (r, c) =>
                        r with
                        {
                            Ip = new IpValue(
                                IpKind.Chargeability,
                                1000 * (1 - (r.Resistance / c.Resistance)) * (1 + (0.05 * _random.NextNormal()))
                            ),
                            Resistance = r.Resistance * Math.Exp(0.03 * _random.NextNormal()),
                            RelativeError = 0.03,
                        }
                    ),
                ],
            },
            new InversionOptions { Device = device }
        );
    }

    public InversionResult Inversion { get; }

    /// <summary>In m³ per metre.</summary>
    public double Truth => Steps(_length).Sum(x => Steps(_maxDepth).Sum(depth => At(x, depth).Porosity)) * _length * _maxDepth / 1e4;

    /// <summary>
    /// The stored water, with the clay from boreholes at these shares of the line, or from the chargeability calibrated on them.
    /// </summary>
    public Judged Estimate(bool fromIp, params double[] boreholes)
    {
        var site = new Site(
            PetrophysicalLaw.WaxmanSmits,
            new Dictionary<SiteParameter, RangedValue> { [SiteParameter.WaterResistivity] = _water, [SiteParameter.M] = M }
        )
        {
            Units =
            [
                new("sand")
                {
                    Bottom = Horizon.AtDepth(_bedrock),
                    CecFromIp = fromIp,
                    Parameters = fromIp ? [] : Cec(RangedValue.Between(0.5 * _sandCec, 1.5 * _sandCec)),
                },
                new("bedrock") { Top = Horizon.AtDepth(_bedrock), Law = PetrophysicalLaw.Archie },
            ],
            Boreholes =
            [
                .. boreholes.Select(share => new Borehole(
                    $"at {share}",
                    share * _length,
                    double.NaN,
                    Cec(Steps(Math.Min(_bedrock, _maxDepth)).Average(depth => At(share * _length, depth).Cec)),
                    new Dictionary<string, IReadOnlyDictionary<SiteParameter, RangedValue>>()
                )),
            ],
            MaxDepth = _maxDepth,
            IncludeUnseen = true,
            Draws = 200,
        };
        var options = new StorageOptions { Device = _device, Threads = _device.HostThreads };
        return new Judged(Truth, Storage.FromReadings(Inversion, site, options).Total.StoredWater);

        static Dictionary<SiteParameter, RangedValue> Cec(RangedValue value) => new() { [SiteParameter.Cec] = value };
    }

    private static IEnumerable<double> Steps(double extent) => Enumerable.Range(0, 100).Select(step => (step + 0.5) / 100 * extent);

    private (double Porosity, double Cec, double Resistivity, double Chargeability) At(double x, double depth)
    {
        (double porosity, double cec) = (_porosity * (1 + (0.1 * Math.Sin((x / 9) + _phase) * Math.Cos((depth / 3) + _phase))), _sandCec);
        foreach ((double X, double Depth, double Length, double Thickness, double Cec, double Porosity) lens in _lenses)
        {
            (porosity, cec) =
                double.Hypot((x - lens.X) / lens.Length, (depth - lens.Depth) / lens.Thickness) < 1
                    ? (lens.Porosity, lens.Cec)
                    : (porosity, cec);
        }

        (porosity, cec) = depth < _bedrock ? (porosity, cec) : (0.04, 0);
        double mobility = 4.6 * (1 - (0.6 * Math.Exp(-0.77 / _water))),
            pores = Math.Pow(porosity, M);
        double clay = pores * mobility * GrainDensity * cec / 100 * (1 - porosity) / porosity,
            conductivity = (pores / _water) + clay;
        return (porosity, cec, 1 / conductivity, _ratio * clay / conductivity);
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));
}
