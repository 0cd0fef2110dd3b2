using ResInv.Compute;
using ResInv.Compute.Dense;
using ResInv.Core.Ensembles;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Ensembles;

public sealed class ResponseTests : IDisposable
{
    private static readonly Survey Line = TestSurveys.Line(20, 2, ArrayType.Wenner, ArrayType.DipoleDipole);

    private readonly ComputeDevice _device = ComputeDevice.Cpu(2);

    [Theory]
    [InlineData(4, 0.01)]
    [InlineData(500, 0.01)]
    [InlineData(0.25, 0.015)]
    public void ABoundaryActsAtItsDepthWhereverItCutsTheCells(double contrast, double tolerance)
    {
        using EnsembleRun run = RunOn(Line);
        var random = new Random(3);
        for (int trial = 0; trial < 6; trial++)
        {
            double depth = 0.7 + (6 * random.NextDouble());
            Boundary boundary = Flat(run, "base", depth) with { Shift = 0, Relief = 0, Step = new Belief(-Math.Log(contrast), 0) };
            var family = new EarthFamily(
                new Core.Ensembles.Structure(new Belief(Math.Log(contrast), 1), 0).With(boundary),
                run.Columns,
                new PlanWaves(run.Columns),
                []
            );
            double[] predicted = run.Response.Predict(family.Realise([0]));
            double[] errors =
            [
                .. Line.Readings.Select(
                    (reading, d) => Math.Log(predicted[d] / ExactEarth.Resistance(Line, reading, ExactEarth.TwoLayers(1, contrast, depth)))
                ),
            ];
            Assert.InRange(Math.Sqrt(Vectors.MeanSquare(errors)), 0, tolerance);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void TheSensitivityToEveryTermIsTheResidualsDerivative(int dimension)
    {
        using EnsembleRun run = RunOn(dimension == 2 ? Line : TestSurveys.Area(5, 2));
        (Columns columns, EarthResponse response) = (run.Columns, run.Response);
        response.Sightings = [new Sighting(columns.Surveyed[3], 1.1, new Belief(5, 0.3))];
        Core.Ensembles.Structure structure = new Core.Ensembles.Structure(new Belief(7, 1), 0.2)
        {
            Zones = [new FractureZone("zone", columns.Places[columns.Count / 2].U, columns.Places[columns.Count / 2].V, 0, 1, 5)],
            Blocks = [new Block("block", [.. Enumerable.Range(0, columns.Count).Select(c => c < columns.Count / 3)], 0, 1)],
        }
            .With(Flat(run, "sharp", 1.1) with { StepVariation = 0.1 })
            .With(Flat(run, "gradual", 2.6) with { Transition = 0.5 });
        var waves = new PlanWaves(columns);
        var family = new EarthFamily(structure, columns, waves, TextureTerms.Of(columns, waves));
        var random = new Random(dimension);
        double[] at = [.. Scales.Expected.Deviations(family).Select(deviation => 0.2 * deviation * random.NextNormal())];
        double[] weights = [.. Enumerable.Range(0, run.Survey.Readings.Count + 1).Select(_ => 0.5 + random.NextDouble())];
        DenseMatrix sensitivities = response.Sensitivities(family, family.Realise(at), response.Predict(family.Realise(at)), weights);

        const double Step = 1e-4;
        foreach (Term term in family.Terms.DistinctBy(term => (term.Scale ?? term.Name, term.Doubt)))
        {
            double[] direction = [.. at.Select((_, p) => p >= term.First && p < term.First + term.Count ? random.NextNormal() : 0)];
            double[][] ends = response.ResidualsOfEach([
                .. ((double[])[-Step, Step]).Select(step => family.Realise(Vectors.AddScaled(at, step, direction))),
            ]);
            double[] measured = [.. weights.Select((weight, d) => weight * (ends[0][d] - ends[1][d]) / (2 * Step))];
            double error = Math.Sqrt(
                Vectors.MeanSquare(Vectors.Difference((sensitivities * DenseMatrix.Column(direction)).ColumnAt(0), measured))
            );
            Assert.True(
                error <= 0.02 * Math.Sqrt(Vectors.MeanSquare(measured)),
                $"{term.Name}: off by {error} of {Math.Sqrt(Vectors.MeanSquare(measured))}"
            );
        }
    }

    public void Dispose() => _device.Dispose();

    private static Boundary Flat(EnsembleRun run, string name, double depth) =>
        new(name, [.. Enumerable.Repeat(depth, run.Columns.Count)])
        {
            Shift = 0.3,
            Relief = 0.2,
            Step = new Belief(-1, 1),
        };

    private EnsembleRun RunOn(Survey sequence) =>
        new(
            Inverter.Run(
                ExactEarth.Measure(sequence, ExactEarth.TwoLayers(100, 100, 1), 0.02, 1),
                new InversionOptions { Device = _device }
            ),
            new EnsembleOptions(_device)
        );
}
