using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;

namespace ResInv.Benchmarks;

/// <summary>The arrays of one inversion's default grid, so that its stages can be run one at a time.</summary>
internal sealed class StageRig : IDisposable
{
    private readonly List<IDisposable> _owned = [];

    public StageRig(string survey)
    {
        Layout = new Layout(SimulatedSurveys.Geometry(survey));
        Grid grid = GridBuilder.Build(Layout, GridDesigns.ForInversion(Layout, null, null));
        Device = Own(ComputeDevice.Cpu());
        Grid = Own(grid.Upload(Device));
        Systems = Own(
            OuterBoundary.Systems(Device, OuterBoundary.CentreOf(Layout), grid, GridCorrection.WavenumbersFor(Layout, GridCorrection.Quick))
        );
        Electrodes = Own(grid.Connect(Device, Layout.Stations));
        var random = new Random(1);
        Conductivity = Own(
            Device.Upload<Tensor>([.. Enumerable.Range(0, Grid.Zones).Select(_ => Tensor.Isotropic(0.01 + (0.01 * random.NextDouble())))])
        );
        long rows = (long)Systems.Count * grid.Shape.Nodes;
        Stencil = Own(Device.Allocate<double>(rows * grid.Shape.Slots));
        Fields = new Fields(Own(Device.Allocate<double>(rows * Fields.StrideFor(Electrodes.Count))), grid.Shape.Nodes, 0, Electrodes.Count);
        Solver = Own(Device.CreateCholesky(new EliminationTree(grid.Shape), Systems.Count));
        Cost = EliminationTree.Cost(grid.Shape);
        Device.Assemble(Grid, Systems, Conductivity, Stencil);
        FactoriseAndSolve();
    }

    public Layout Layout { get; }

    public ComputeDevice Device { get; }

    public DeviceGrid Grid { get; }

    public DeviceSystems Systems { get; }

    public DeviceElectrodes Electrodes { get; }

    public DeviceArray<Tensor> Conductivity { get; }

    public DeviceArray<double> Stencil { get; }

    public Fields Fields { get; }

    public IStencilSolver Solver { get; }

    public FactorCost Cost { get; }

    public void FactoriseAndSolve()
    {
        Solver.Factorise(Stencil);
        Solver.Solve(Electrodes, Fields, atElectrodesOnly: false);
    }

    public T Own<T>(T part)
        where T : IDisposable
    {
        _owned.Insert(0, part);
        return part;
    }

    public void Dispose() => _owned.ForEach(part => part.Dispose());
}
