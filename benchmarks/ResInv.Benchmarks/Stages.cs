using BenchmarkDotNet.Attributes;
using ResInv.Compute;
using ResInv.Compute.Cpu;

namespace ResInv.Benchmarks;

/// <summary>The hot stages of an inversion, on all cores. Rates count the arithmetic or the bytes that a stage cannot do without.</summary>
[WarmupCount(2)]
[IterationCount(7)]
[InvocationCount(1, 1)]
public unsafe class Stages
{
    private StageRig _rig = null!;
    private DeviceArray<Quadrupole> _readings = null!;
    private DeviceArray<double> _scale = null!,
        _x = null!,
        _y = null!;
    private DeviceMatrix<float> _jacobian;
    private double _pairs;

    [Params("line-256", "area-20")]
    public string Survey { get; set; } = "";

    [GlobalSetup]
    public void Build()
    {
        _rig = new StageRig(Survey);
        ComputeDevice device = _rig.Device;
        int readings = _rig.Layout.Readings.Length,
            zones = _rig.Grid.Zones,
            stride = ((zones + 15) & ~15) | 16;
        _readings = _rig.Own(device.Upload(_rig.Layout.Readings));
        _scale = _rig.Own(device.Upload<double>([.. Enumerable.Repeat(1.0, readings)]));
        (_x, _y) = (_rig.Own(device.Upload<double>([.. Enumerable.Repeat(1.0, zones)])), _rig.Own(device.Allocate<double>(zones)));
        _jacobian = new DeviceMatrix<float>(_rig.Own(device.Allocate<float>((long)readings * stride)), readings, zones, stride);
        _pairs = new ElectrodePairs(_readings.Pointer(), readings, _rig.Electrodes.Count).Runs.Sum(run => run.Rows * run.Columns);
        Sensitivities();
    }

    [GlobalCleanup]
    public void Release() => _rig.Dispose();

    [Benchmark]
    public void Assemble()
    {
        _rig.Device.Assemble(_rig.Grid, _rig.Systems, _rig.Conductivity, _rig.Stencil);
        WorkColumn.Bytes(Survey, _rig.Stencil.Length * sizeof(double));
    }

    [Benchmark]
    public void Factorise()
    {
        _rig.Solver.Factorise(_rig.Stencil);
        WorkColumn.Flops(Survey, _rig.Systems.Count * _rig.Cost.Flops);
    }

    /// <summary>Only the backward substitution is counted; the forward one skips most fronts.</summary>
    [Benchmark]
    public void Solve()
    {
        _rig.Solver.Solve(_rig.Electrodes, _rig.Fields, atElectrodesOnly: false);
        WorkColumn.Flops(Survey, 2.0 * _rig.Systems.Count * _rig.Cost.Entries * _rig.Electrodes.Count);
    }

    /// <summary>Counts the single-precision products of electrode pairs, at the least number of nodes that a zone has.</summary>
    [Benchmark]
    public void Sensitivities()
    {
        _rig.Device.Sensitivities(_rig.Grid, _rig.Systems, _rig.Conductivity, _rig.Fields, _readings, _scale, _jacobian);
        double flops = 2 * _pairs * _rig.Systems.Count * _rig.Grid.Zones * (_rig.Grid.Shape.Is3D ? 8 : 4);
        double bytes = (_rig.Fields.Values.Length * sizeof(double)) + (_jacobian.Values.Length * sizeof(float));
        WorkColumn.Say(Survey, seconds => $"{flops / seconds / 1e9:0.0} GFLOP/s, {bytes / seconds / 1e9:0.0} GB/s");
    }

    [Benchmark]
    public void NormalProduct()
    {
        _rig.Device.AddNormalProduct(_jacobian, _scale, _x, _y);
        WorkColumn.Bytes(Survey, _jacobian.Values.Length * sizeof(float));
    }
}
