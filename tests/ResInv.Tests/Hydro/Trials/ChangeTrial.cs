using ResInv.Compute;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Monitoring;
using ResInv.Core.Surveys;

namespace ResInv.Tests.Hydro.Trials;

/// <summary>
/// A simulated soil on rock, surveyed twice with 2 % noise, between which it is wetted or dried from above, or its water table moves.
/// </summary>
internal sealed class ChangeTrial
{
    private const double Noise = 0.02,
        Spacing = 2,
        WaterResistivity = 15,
        RockPorosity = 0.06;

    private readonly double _porosity,
        _base,
        _table,
        _dry,
        _front,
        _ramp,
        _wet,
        _patchiness,
        _rise,
        _length;

    public ChangeTrial(int seed, ComputeDevice device, int electrodes = 32)
    {
        var random = new Random(unchecked((int)(seed * 2654435761u)));
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        (_length, _porosity, _table, _dry) = (Spacing * (electrodes - 1), Between(0.2, 0.4), Between(2.5, 5), Between(0.35, 0.6));
        _base = _table + Between(2, 8);
        Kind = ((string[])["wetting", "drying", "gradual wetting", "water table"])[seed % 4];
        _front = Kind == "water table" ? 0 : Between(0.2, 0.6) * _table;
        _wet = _dry * (Kind == "drying" ? Between(0.6, 0.8) : Between(1.3, 1.65));
        (_ramp, _patchiness) = (Kind == "gradual wetting" ? Between(0.5, 1.2) : 0.001, Between(0, 0.4));
        _rise = Kind == "water table" ? Between(0.4, 1) * (random.Next(2) == 0 ? 1 : -1) : 0;

        Survey line = SimulatedSurvey.Line(seed, electrodes, Spacing);
        Survey before = SimulatedSurvey.Over(
            line,
            (x, _, depth) => WaterResistivity / Math.Pow(Water(x, depth, later: false), 2),
            Noise,
            seed,
            device
        );
        Survey after = SimulatedSurvey.Over(
            line,
            (x, _, depth) => WaterResistivity / Math.Pow(Water(x, depth, later: true), 2),
            Noise,
            ~seed,
            device
        );
        Reading[] ratios =
        [
            .. after.Readings.Zip(before.Readings, (later, first) =>
                later with
                {
                    Resistance = later.Resistance / first.Resistance,
                    RelativeError = Math.Sqrt(2) * Noise,
                }
            ),
        ];
        var site = new Site(
            PetrophysicalLaw.Archie,
            new Dictionary<SiteParameter, RangedValue>
            {
                [SiteParameter.WaterResistivity] = WaterResistivity,
                [SiteParameter.VadoseSaturation] = _dry,
            }
        )
        {
            WaterTable = Horizon.AtDepth(_table),
            Draws = 0,
        };
        WaterChange change = EnsembleChange.Estimate(
            Inverter.Run(before, new InversionOptions { Device = device }),
            line with
            {
                Readings = ratios,
            },
            site,
            null,
            new StorageOptions { Device = device, Threads = 1 }
        );

        const int Along = 100,
            Down = 1400;
        const double Deepest = 7;
        double truth =
            Enumerable
                .Range(0, Along * Down)
                .Select(n => (X: ((n / Down) + 0.5) / Along * _length, Depth: ((n % Down) + 0.5) / Down * Deepest))
                .Average(at => Water(at.X, at.Depth, later: true) - Water(at.X, at.Depth, later: false))
            * _length
            * Deepest;
        Judged = new Judged(truth, change.Range);
    }

    public string Kind { get; }

    public Judged Judged { get; }

    private double Water(double x, double depth, bool later)
    {
        double front = _front * (1 + (_patchiness * Math.Sin(9 * x / _length))),
            wetted = later && _front > 0 ? Math.Clamp(0.5 + ((front - depth) / (_ramp * front)), 0, 1) : 0;
        double saturation = depth >= _table - (later ? _rise : 0) ? 1 : double.Lerp(_dry, _wet, wetted);
        return saturation * (depth < _base ? _porosity : RockPorosity);
    }
}
