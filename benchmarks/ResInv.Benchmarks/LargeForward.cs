using BenchmarkDotNet.Attributes;
using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Benchmarks;

/// <summary>A 3D forward problem of 16 electrodes over a buried box, on ever finer grids, by multigrid.</summary>
[Cold(1)]
public class LargeForward
{
    [Params(250_000, 1_000_000, 2_000_000)]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void Reset() => WorkColumn.ResetPeak();

    [Benchmark]
    public void Predict()
    {
        using ComputeDevice device = ComputeDevice.Cpu();
        var resources = new Resources(device, 4_000_000_000);
        var earth = new EarthModel(
            100,
            Body.Layer(2, 500),
            new Body(10)
            {
                X = new Interval(1, 2),
                Y = new Interval(1, 2),
                Depth = new Interval(0.5, 1.5),
            }
        );
        Survey survey = SimulatedSurveys.Geometry("area-4");
        SimulationSite site = Enumerable
            .Range(4, 60)
            .Select(cells => new SimulationSite(survey, earth, new SimulationOptions { CellsPerSpacing = cells }, resources, []))
            .First(site => site.Grid.Shape.Nodes >= Nodes);
        Grid grid = site.Grid;
        using var forward = new ForwardOperator(resources, site.Layout, grid, Wavenumbers.None);
        forward.Predict(site.Conductivity());
        WorkColumn.SayWithPeak($"{Nodes}", $"{grid.Shape.Nodes} nodes, {(forward.Plan.Multigrid is null ? "direct" : "multigrid")}");
    }
}
