using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

/// <summary>Gauss–Newton with other problems and constraints than its own.</summary>
public sealed class SolverSeamTests : IDisposable
{
    private readonly ComputeDevice _device = ComputeDevice.Cpu(1);

    public void Dispose() => _device.Dispose();

    /// <summary>(d − x)² + λ (2x² − 2px) is least at x = (d + λp) / (1 + 2λ).</summary>
    [Fact]
    public void AProblemWithNoPotentialsInItReachesItsKnownMinimum()
    {
        var problem = new Identity([3, -1, 2, 0.5, 1, 1]);
        var damping = new Damping(new GridShape(6, 1, 1), [0, 0, 1, 0, -2, 0]);
        using var equations = new NormalEquations(_device, problem, damping.Shape, 1);
        var solver = new GaussNewton(problem, damping, equations, new double[6], new InversionOptions { Lambda = 1.5 });

        double[] model = solver.Run(InversionState.Start(new double[6])).Model;

        Assert.All(model, (x, i) => Assert.Equal((problem.Data[i] + (1.5 * damping.Pull[i])) / 4, x, 1e-9));
    }

    [Fact]
    public void AConstraintCanAddAnEdgeFixTheZonesAboveItAndCutTheSmoothingThere()
    {
        Survey line = ExactEarth.Measure(TestSurveys.Line(16, 1, ArrayType.Wenner), ExactEarth.TwoLayers(20, 200, 1.3), 0.01, 1);

        ResistivityModel model = Inverter.Run(line, new InversionOptions { Device = _device, Constraints = [new Cover(1.3, 20)] }).Model;

        Assert.Equal(20, model.ResistivityAt(7.4, 0, 1.29).Mean, 1e-9);
        Assert.InRange(model.ResistivityAt(7.4, 0, 1.31).Mean, 170, 230);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BothSolversHeedCancellation(bool iterative)
    {
        var layout = new Layout(TestSurveys.Area(4, 1));
        Grid grid = GridBuilder.Build(layout, GridDesigns.ForSimulation(layout, [], [], []) with { CellsPerSpacing = 1 });
        Coarsening? multigrid = iterative ? new Coarsening([grid.U.Nodes, grid.V.Nodes, grid.Depth.Nodes]) : null;
        var plan = new MemoryPlan(multigrid, 1, 8, 0, 0);
        using var forward = new ForwardOperator(_device, layout, grid, Wavenumbers.None, plan, new CancellationToken(canceled: true));

        // This prediction has no check of its own.
        Assert.Throws<OperationCanceledException>(() => forward.PredictLevel(Tensor.Isotropic(1)));
    }

    private sealed record Identity(double[] Data) : IInverseProblem, IMisfit, IJacobian
    {
        public IMisfit Misfit => this;

        public IJacobian Jacobian => this;

        public DataNorm Norm { get; } = new(Core.Inversion.Norm.LeastSquares);

        public int Readings => Data.Length;

        public int Unknowns => Data.Length;

        public Trial Evaluate(double[] model) => new(model, model, Residuals(model));

        public void Linearise(Trial trial, double[] weights) => Assert.All(weights, weight => Assert.Equal(1, weight));

        public double[] Residuals(double[] predicted) => Vectors.Difference(Data, predicted);

        public double RelativeRms(double[] predicted) => double.NaN;

        public double[] Multiply(double[] x) => x;

        public double[] MultiplyTransposed(double[] y) => y;
    }

    private sealed record Damping(GridShape Shape, double[] Pull) : IRegulariser
    {
        public int Components => 1;

        public double Measure(double[] x) => 2 * Vectors.Dot(x, x);

        public double[] Stencil() =>
            [.. Enumerable.Range(0, Shape.Nodes * Shape.Slots).Select(i => i % Shape.Slots == Shape.Slots / 2 ? 2.0 : 0)];
    }

    private sealed class Cover(double thickness, double ohmMetres) : IConstraint
    {
        public GridDesign Design(GridDesign design, Layout layout) => design with { InterfacesDepth = [thickness] };

        public IEarth Bound(InverseProblem problem, IEarth reference)
        {
            Array.ForEach(Inside(problem), zone => problem.Bound(zone, new BoundedLog(ohmMetres, ohmMetres)));
            return reference;
        }

        public void Shape(Roughness roughness, InversionRun run) =>
            Array.ForEach(Inside(run.Problem), zone => roughness.ScaleFace(zone, 2, 0));

        private int[] Inside(InverseProblem problem) =>
            [.. problem.ZoneCentres().Index().Where(zone => zone.Item.Depth < thickness).Select(zone => zone.Index)];
    }
}
