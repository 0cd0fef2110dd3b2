using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

/// <summary>What a problem falls back on when memory is short, and going on after an interruption.</summary>
public sealed class ScaleTests(ITestOutputHelper output) : IDisposable
{
    private static readonly Survey Line = ExactEarth.Measure(
        TestSurveys.Line(20, 2, ArrayType.Wenner, ArrayType.DipoleDipole),
        ExactEarth.TwoLayers(200, 20, 2.4),
        0.02,
        seed: 4
    );

    private readonly ComputeDevice _device = ComputeDevice.Cpu();

    public void Dispose() => _device.Dispose();

    [Theory]
    [InlineData(0.02)]
    [InlineData(1.3)]
    public void TheIterativeSolverAgreesWithTheDirectOne(double topLayer)
    {
        var earth = new EarthModel(
            100,
            Body.Layer(topLayer, new Resistivity(10, 40, 30, 60)),
            new Body(5000) { X = new Interval(1.2, 3), Depth = new Interval(0, 2) }
        );
        var site = new SimulationSite(
            TestSurveys.Area(4, 1).Draped((x, y) => (0.3 * x) - (0.1 * y)),
            earth,
            new SimulationOptions { CellsPerSpacing = 2 },
            new Resources(_device),
            []
        );

        double worst = Predict(Coarsen(site.Grid)).Zip(Predict(null), (a, b) => Math.Abs((a / b) - 1)).Max();

        output.WriteLine($"worst difference {worst:E1}");
        Assert.InRange(worst, 0, 1e-4);

        double[] Predict(Coarsening? multigrid)
        {
            using var forward = new ForwardOperator(
                _device,
                site.Layout,
                site.Grid,
                Wavenumbers.None,
                new MemoryPlan(multigrid, 1, 8, 0, 0)
            );
            return forward.Predict(site.Conductivity());
        }
    }

    [Theory]
    [InlineData(false, 8, 1000)]
    [InlineData(false, 25, 7)]
    [InlineData(false, 8, 7)]
    [InlineData(true, 16, 1000)]
    public void SensitivitiesAreTheSameHoweverLittleIsHeld(bool iterative, int electrodes, int rows)
    {
        var layout = new Layout(TestSurveys.Area(5, 1));
        Grid grid = GridBuilder.Build(layout, GridDesigns.ForInversion(layout, null, null) with { CellsPerSpacing = 2 });
        var random = new Random(1);
        int readings = layout.Readings.Length;
        Tensor[] sigma = [.. Enumerable.Range(0, grid.Zones.Nodes).Select(_ => Tensor.Isotropic(0.5 + random.NextDouble()))];
        double[] x = [.. sigma.Select(_ => random.NextDouble())];

        double[] whole = NormalProduct(new MemoryPlan(null, 1, 25, readings, 0)),
            blocked = NormalProduct(new MemoryPlan(iterative ? Coarsen(grid) : null, 1, electrodes, Math.Min(rows, readings), 0));

        Assert.All(whole.Zip(blocked), pair => Assert.Equal(pair.First, pair.Second, 1e-4 * whole.Max()));

        double[] NormalProduct(MemoryPlan plan)
        {
            using var forward = new ForwardOperator(_device, layout, grid, Wavenumbers.None, plan);
            using var jacobian = new Jacobian(_device, forward, readings, sigma.Length);
            jacobian.Update(sigma, [.. forward.Predict(sigma).Select(r => 1 / r)]);
            return jacobian.MultiplyTransposed(jacobian.Multiply(x));
        }
    }

    [Fact]
    public void APlanNeverExceedsItsBudgetAndGivesUpMoreAsThatShrinks()
    {
        var layout = new Layout(TestSurveys.Area(22, 1));
        Grid grid = GridBuilder.Build(layout, GridDesigns.ForInversion(layout, null, null));
        List<MemoryPlan> plans = [];

        InvalidInputException refusal = Assert.Throws<InvalidInputException>(Shrink);

        Assert.Contains("MaxMemory", refusal.Message);
        Assert.Equal((null, layout.Stations.Length, layout.Readings.Length), (plans[0].Multigrid, plans[0].Columns, plans[0].JacobianRows));
        Assert.Contains(plans, plan => plan.Columns < layout.Stations.Length);
        Assert.Contains(plans, plan => plan.Multigrid is not null);

        void Shrink()
        {
            for (long budget = 3_000_000_000; ; budget = budget * 9 / 10)
            {
                plans.Add(MemoryPlan.ForInversion(new Resources(_device, budget), layout, grid, 1, 1));
                Assert.InRange(plans[^1].Bytes, 1, budget);
            }
        }
    }

    [Fact]
    public void TheLeastMemoryThatARefusalNamesIsEnoughAndGivesTheSameModel()
    {
        Survey line = ExactEarth.Measure(TestSurveys.Line(26, 2, ArrayType.Wenner), ExactEarth.TwoLayers(200, 100, 2.4), 0.02, seed: 4);
        string refusal =
                Assert
                    .Throws<InvalidInputException>(() => Inverter.Run(line, new InversionOptions { MaxMemoryBytes = 50_000_000 }))
                    .Message,
            plan = "";
        long least = MemorySize.Parse(refusal.Split("at least ")[1].Split(" of")[0])!.Value + 500_000;

        InversionResult tight = Inverter.Run(line, new InversionOptions { MaxMemoryBytes = least, Announce = text => plan = text });

        Assert.Contains("at a time", plan);
        Assert.All(tight.Model.Cells.Zip(Inverter.Run(line).Model.Cells), pair =>
            Assert.Equal(1, pair.First.Resistivity / pair.Second.Resistivity, 1e-3)
        );
    }

    [Theory]
    [InlineData("4GB", 4_000_000_000)]
    [InlineData("1.5 g", 1_500_000_000)]
    [InlineData("512MiB", 536_870_912L)]
    [InlineData("500", null)]
    [InlineData("-1GB", null)]
    [InlineData("GB", null)]
    [InlineData("4GM", null)]
    [InlineData("", null)]
    public void SizesAreReadWithTheirUnits(string text, object? bytes) =>
        Assert.Equal(
            bytes is null ? null : Convert.ToInt64(bytes, System.Globalization.CultureInfo.InvariantCulture),
            MemorySize.Parse(text)
        );

    [Theory]
    [InlineData(ModelNorm.Smooth, Norm.LeastSquares)]
    [InlineData(ModelNorm.Blocky, Norm.Robust)]
    public void AnInterruptedInversionResumesToTheSameResult(ModelNorm modelNorm, Norm norm)
    {
        using var folder = new Workspace();
        var options = new InversionOptions { ModelNorm = modelNorm, Norm = norm };
        Interrupt(folder, options);
        List<InversionStep> steps = [];

        InversionResult resumed = Inverter.Run(Line, options with { Checkpoint = Resume(folder), Progress = steps.Add }),
            straight = Inverter.Run(Line, options);

        Assert.Equal(3, steps[0].Iteration);
        Assert.Equal(straight.History, resumed.History);
        Assert.Equal(straight.Model.Cells, resumed.Model.Cells);
    }

    [Fact]
    public void AnAnisotropicInversionResumesWithItsCalibration()
    {
        using var folder = new Workspace();
        Survey squares = ExactEarth.Measure(
            TestSurveys.Squares(4),
            ExactEarth.SharedFabric(new Resistivity(50, 200, 54), 0.3, 1.5),
            0.01,
            seed: 2
        );
        var options = new InversionOptions { Anisotropy = new() };
        Interrupt(folder, options, squares);

        Assert.Equal(
            Inverter.Run(squares, options).Model.Cells,
            Inverter.Run(squares, options with { Checkpoint = Resume(folder) }).Model.Cells
        );
    }

    [Fact]
    public void AnotherProblemsCheckpointOrADamagedOneIsRefused()
    {
        using var folder = new Workspace();
        Interrupt(folder, new InversionOptions());

        Assert.Contains("other data or settings", Refusal(Line, new InversionOptions { VerticalWeight = 0.5 }));
        Assert.Contains("other data or settings", Refusal(Line with { Readings = [.. Line.Readings.Skip(1)] }, new InversionOptions()));
        File.WriteAllBytes(folder["checkpoint.bin"], File.ReadAllBytes(folder["checkpoint.bin"])[..500]);
        Assert.Contains("damaged", Refusal(Line, new InversionOptions()));

        string Refusal(Survey survey, InversionOptions options) =>
            Assert.Throws<InvalidInputException>(() => Inverter.Run(survey, options with { Checkpoint = Resume(folder) })).Message;
    }

    private static Coarsening Coarsen(Grid grid) => new([grid.U.Nodes, grid.V.Nodes, grid.Depth.Nodes]);

    private static CheckpointFile Resume(Workspace folder) => new(folder.Folder, resume: true, _ => { });

    private static void Interrupt(Workspace folder, InversionOptions options, Survey? survey = null)
    {
        using var interruption = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            Inverter.Run(
                survey ?? Line,
                options with
                {
                    Checkpoint = Resume(folder),
                    Cancellation = interruption.Token,
                    Progress = step => (step.Iteration == 2 ? interruption : null)?.Cancel(),
                }
            )
        );
    }
}
