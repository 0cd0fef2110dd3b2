using ResInv.Compute;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Tests.Hydro.Trials;

/// <summary>An estimate beside the truth.</summary>
internal readonly record struct Judged(double Truth, Estimate Estimate)
{
    public double Error => (Estimate.Best / Truth) - 1;

    public bool IsHeld => Estimate.P10 <= Truth && Truth <= Estimate.P90;

    public double HalfWidth => (Estimate.P90 - Estimate.P10) / 2 / Math.Abs(Estimate.Best);
}

/// <summary>A random site, surveyed with 3 % noise, whose water is then estimated with the defaults.</summary>
internal sealed class WaterTrial
{
    private const double Noise = 0.03;

    private readonly ComputeDevice _device;
    private readonly double[] _truths = new double[3];

    private WaterTrial(HardRockSite site, Survey sequence, int seed, ComputeDevice device)
    {
        (Site, _device) = (site, device);
        Survey = SimulatedSurvey.Over(sequence, (x, y, depth) => site.At(x, y, depth).Resistivity, Noise, seed, device);
        (int along, int across, int down) = site.Width > 0 ? (48, 10, 60) : (120, 1, 150);
        double size = site.Length * (site.Width > 0 ? site.Width : 1) * site.MaxDepth / (along * across * down);
        for (int n = 0; n < along * across * down; n++)
        {
            (int unit, double water, _) = site.At(
                ((n / down / across) + 0.5) / along * site.Length,
                ((n / down % across) + 0.5) / across * site.Width,
                ((n % down) + 0.5) / down * site.MaxDepth
            );
            _truths[unit] += water * size;
        }
    }

    public HardRockSite Site { get; }

    public Survey Survey { get; }

    public static WaterTrial Line(int seed, ComputeDevice device, int electrodes = 40)
    {
        var site = new HardRockSite(seed, electrodes - 1);
        return new WaterTrial(site, SimulatedSurvey.Line(seed, electrodes, site.Spacing), seed, device);
    }

    /// <summary>Four lines of 24 electrodes, two spacings apart.</summary>
    public static WaterTrial Volume(int seed, ComputeDevice device)
    {
        var site = new HardRockSite(seed, 23, 6);
        return new WaterTrial(
            site,
            SimulatedSurvey.Parallel(SimulatedSurvey.Line(seed, 24, site.Spacing), 4, 2 * site.Spacing),
            seed,
            device
        );
    }

    /// <summary>The site file with m known to ±2 %, the water to ±4 % and the CEC to ±5 %.</summary>
    public Site Narrow => Site.Described(0.02, 0.04, 0.05);

    /// <summary>The same with ±10 %, ±25 % and ±40 %.</summary>
    public Site Wide => Site.Described(0.1, 0.25, 0.4);

    public InversionResult Invert(bool uncertainty = false) =>
        Inverter.Run(Survey, new InversionOptions { Device = _device, Uncertainty = uncertainty });

    public StorageResult Estimate(InversionResult inversion, Site site) =>
        Storage.FromReadings(inversion, site, new StorageOptions { Device = _device, Threads = _device.HostThreads });

    public Judged Total(StorageResult result) => new(_truths.Sum(), result.Total.StoredWater);

    /// <summary>The units that the site file names, and that hold at least a hundredth of the water.</summary>
    public IEnumerable<(string Name, Judged Judged)> Units(StorageResult result) =>
        from unit in result.Units
        let index = Array.IndexOf(Site.Names, unit.Name)
        where index >= 0 && _truths[index] >= 0.01 * _truths.Sum()
        select (unit.Name, new Judged(_truths[index], unit.StoredWater));

    /// <summary>
    /// The error of ln ρ in each cell of the ground asked for, in its stated deviations, and whether the cell is in the lower half.
    /// </summary>
    public IEnumerable<(double Deviations, bool IsDeep)> Cells(ResistivityModel model) =>
        from cell in model.Cells
        where cell.X >= 0 && cell.X <= Site.Length && cell.Y >= 0 && cell.Y <= Site.Width && cell.Depth <= Site.MaxDepth
        let error = Math.Log(cell.Resistivity / Site.At(cell.X, cell.Y, cell.Depth).Resistivity)
        select (Math.Abs(error) / cell.LogDeviation, cell.Depth > Site.MaxDepth / 2);
}
