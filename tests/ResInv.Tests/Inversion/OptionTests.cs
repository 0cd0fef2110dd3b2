using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

public class OptionTests
{
    private const double Thickness = 2.4;

    private static readonly Survey Geometry = TestSurveys.Line(24, 2, ArrayType.Wenner, ArrayType.DipoleDipole);
    private static readonly Survey Line = ExactEarth.Measure(Geometry, ExactEarth.TwoLayers(200, 20, Thickness), 0.02, seed: 4);
    private static readonly Lazy<InversionResult> Plain = new(() => Inverter.Run(Line));

    [Fact]
    public void Chi2IsTheMeanSquaredLogMisfitOverTheError()
    {
        InversionResult result = Plain.Value;

        Assert.Equal(
            result.Survey.Readings.Select((r, d) => Math.Pow(Math.Log(r.Resistance / result.Predicted[d]) / 0.02, 2)).Average(),
            result.Chi2,
            1e-9
        );
    }

    [Fact]
    public void ReadingsWithoutAnErrorGetThreePerCentUnderAFixedLambda()
    {
        Survey bare = Line with { Readings = [.. Line.Readings.Select(r => r with { RelativeError = double.NaN })] };

        Assert.All(Inverter.Run(bare, new InversionOptions { Lambda = 20 }).Survey.Readings, r => Assert.Equal(0.03, r.RelativeError));
    }

    [Fact]
    public void AUniformEarthGetsNoStructure()
    {
        InversionResult result = Inverter.Run(ExactEarth.Measure(Geometry, ExactEarth.TwoLayers(80, 80, 1), 0.02, seed: 5));

        Assert.Equal(StopReason.Fitted, result.StopReason);
        Assert.All(result.Model.Cells, cell => Assert.InRange(cell.Resistivity, 74, 86));
    }

    [Fact]
    public void AFixedLambdaIsKeptAndALargerOneFitsWorse()
    {
        InversionResult loose = Inverter.Run(Line, new InversionOptions { Lambda = Plain.Value.Lambda / 3 });
        InversionResult stiff = Inverter.Run(Line, new InversionOptions { Lambda = 2000 });

        Assert.Equal((Plain.Value.Lambda / 3, 2000, StopReason.Converged), (loose.Lambda, stiff.Lambda, stiff.StopReason));
        Assert.True(loose.Chi2 < 1 && stiff.Chi2 > 2, $"{loose.Chi2}, {stiff.Chi2}");
    }

    [Fact]
    public void DataThatCannotBeFittedGiveASensibleModelAndSaySo()
    {
        InversionResult result = Inverter.Run(
            ExactEarth.Measure(Geometry, ExactEarth.TwoLayers(200, 20, Thickness), 0.1, seed: 6),
            new InversionOptions { Error = 0.01 }
        );

        Assert.Equal(StopReason.CannotFit, result.StopReason);
        Assert.Contains(result.Warnings, warning => warning.Contains("cannot be fitted"));
        Assert.All(result.Model.Cells, cell => Assert.InRange(cell.Resistivity, 20 / 5.0, 200 * 5.0));
    }

    [Fact]
    public void TheRobustNormIgnoresOutliers()
    {
        Survey spoilt = Line with
        {
            Readings = [.. Line.Readings.Select((r, d) => d % 17 == 3 ? r with { Resistance = 3 * r.Resistance } : r)],
        };

        double robust = Distance(Inverter.Run(spoilt, new InversionOptions { Norm = Norm.Robust }), Plain.Value),
            squares = Distance(Inverter.Run(spoilt), Plain.Value);

        Assert.True(robust < 0.12 && robust < squares / 2, $"{robust}, {squares}");
    }

    [Theory]
    [InlineData(ModelNorm.Smooth)]
    [InlineData(ModelNorm.Blocky)]
    public void TheRobustNormFitsCleanDataFromAFarStart(ModelNorm modelNorm)
    {
        InversionResult result = Inverter.Run(Line, new InversionOptions { Norm = Norm.Robust, ModelNorm = modelNorm });

        Assert.True(result.History[0].Chi2 > 1000);
        Assert.InRange(result.Chi2, 0.9, 1.1);
    }

    [Fact]
    public void TheRehearsalTakesAStep() => Assert.Equal(1, Rehearsal.Run().Iterations);

    [Fact]
    public void TheBlockyNormIsNearerASharpEarth()
    {
        InversionResult blocky = Inverter.Run(Line, new InversionOptions { ModelNorm = ModelNorm.Blocky });

        Assert.InRange(blocky.Chi2, 0.9, 1.1);
        Assert.True(Miss(blocky) < 0.7 * Miss(Plain.Value), $"{Miss(blocky)}, {Miss(Plain.Value)}");

        static double Miss(InversionResult r) =>
            r
                .Model.Cells.Where(c => c.X is > 8 and < 38)
                .Average(c => Math.Abs(Math.Log(c.Resistivity / (c.Depth < Thickness ? 200 : 20))));
    }

    [Fact]
    public void ALowVerticalWeightFavoursLayers()
    {
        Assert.True(Lateral(Inverter.Run(Line, new InversionOptions { VerticalWeight = 0.2 })) < 0.6 * Lateral(Plain.Value));

        static double Lateral(InversionResult r) =>
            r.Model.Cells.GroupBy(c => c.Depth).Average(row => Math.Log(row.Max(c => c.Resistivity) / row.Min(c => c.Resistivity)));
    }

    [Fact]
    public void BoundsHoldEvenAgainstTheData()
    {
        IReadOnlyList<ModelCell> cells = Inverter.Run(Line, new InversionOptions { MinResistivity = 25, MaxResistivity = 150 }).Model.Cells;

        Assert.InRange(cells.Min(c => c.Resistivity), 25, 28);
        Assert.InRange(cells.Max(c => c.Resistivity), 135, 150);
    }

    [Fact]
    public void CellSizeAndDepthAreObeyedAndTheReferenceRulesWhereDataDoNot()
    {
        InversionResult result = Inverter.Run(
            Line,
            new InversionOptions
            {
                CellSize = 2,
                Depth = 60,
                Reference = new EarthModel(200),
                ReferenceWeight = 0.1,
            }
        );

        ModelGrid grid = result.Model.Grid!;
        Assert.Equal(60, grid.Depth[^1], 1e-9);
        Assert.All(grid.U.Zip(grid.U.Skip(1)).Where(edge => edge.First >= 0 && edge.Second <= 46), edge =>
            Assert.Equal(2, edge.Second - edge.First, 1e-6)
        );
        Assert.InRange(result.Model.ResistivityAt(23, 0, 58).Mean, 130, 260);
        Assert.InRange(result.Model.ResistivityAt(23, 0, 6).Mean, 10, 30);
    }

    [Fact]
    public void CoverageAndTheDoiIndexBothTellShallowFromDeep()
    {
        ResistivityModel model = Inverter.Run(Line, new InversionOptions { Depth = 50, DepthOfInvestigation = true }).Model;

        ModelCell shallow = model.Cells[model.Grid!.CellAt(23, 0, 1)],
            deep = model.Cells[model.Grid.CellAt(23, 0, 48)];
        Assert.True(shallow.DoiIndex < 0.02 && deep.DoiIndex > 0.3, $"{shallow.DoiIndex}, {deep.DoiIndex}");
        double[] underTheMiddle = [.. model.Visibility().Where((_, c) => model.Cells[c].X == shallow.X)];
        Assert.Equal(underTheMiddle.OrderDescending().Select(v => v >= 0.5), underTheMiddle.Select(v => v >= 0.5));
        Assert.True(shallow.Coverage > 1000 * deep.Coverage);
    }

    [Fact]
    public void UncertaintyMatchesTheInverseOfTheDenseNormalMatrix()
    {
        Survey line = ExactEarth.Measure(
            TestSurveys.Line(10, 1, ArrayType.Wenner, ArrayType.DipoleDipole),
            ExactEarth.TwoLayers(80, 80, 1),
            0.02,
            seed: 8
        );
        using ComputeDevice device = ComputeDevice.Cpu();
        var options = new InversionOptions();
        using var problem = new InverseProblem(
            device,
            new Core.Grids.Layout(line),
            new IsotropicParameters(new BoundedLog(null, null)),
            options
        );
        var roughness = new Roughness(problem.Grid, problem.Parameters, 1, 1e-3);
        Trial trial = problem.Evaluate(problem.Encode(new EarthModel(80)));
        var appraisal = new Appraisal(problem, trial, 10, options);
        appraisal.Sensitivity();

        List<double[]> draws = appraisal.Realisations(roughness);

        int n = problem.Zones;
        var j = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.OfColumnArrays(
            Enumerable.Range(0, n).Select(z => problem.Jacobian.Multiply(Unit(z, -1)))
        );
        double[] own = [.. Enumerable.Range(0, n).Select(z => roughness.Measure(Unit(z, -1)))];
        var r = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.Create(n, n, (p, q) =>
            p == q ? own[p] : (roughness.Measure(Unit(p, q)) - own[p] - own[q]) / 2
        );
        var variance = (j.TransposeThisAndMultiply(j) + (10 * r)).Inverse().Diagonal() * Math.Max(1, DataMisfit.Chi2(trial.Residuals));
        double[] ratios = [.. appraisal.Deviations(draws).Select((deviation, z) => deviation / Math.Sqrt(variance[z]))];
        Assert.InRange(ratios.Average(), 0.95, 1.05);
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.65, 1.35));

        double[] Unit(int p, int q) => [.. Enumerable.Range(0, n).Select(z => z == p || z == q ? 1.0 : 0)];
    }

    [Fact]
    public void TheThreadCountDoesNotChangeTheResult()
    {
        using ComputeDevice one = ComputeDevice.Cpu(1),
            many = ComputeDevice.Cpu(5);

        Assert.Equal(
            Inverter.Run(Line, new InversionOptions { Device = one }).Model.Cells,
            Inverter.Run(Line, new InversionOptions { Device = many }).Model.Cells
        );
    }

    [Fact]
    public void ReadingsThatVanishOrTurnNegativeAreFittedAsSignedResistances()
    {
        Survey squares = TestSurveys.Squares(4);
        squares = squares with { Readings = [.. squares.Readings.SelectMany(r => (Reading[])[r, new(r.A, r.N, r.B, r.M)])] };
        squares = ExactEarth.Measure(squares, ExactEarth.Contact(100, 30, 0.9), 0.02, seed: 9);

        InversionResult result = Inverter.Run(squares);

        Assert.Contains(squares.Readings, r => double.IsInfinity(squares.HalfSpaceFactor(r)) && r.Resistance < -0.1);
        Assert.Equal((squares.Readings.Count, StopReason.Fitted), (result.Survey.Readings.Count, result.StopReason));
        Assert.All(squares.Readings.Zip(result.Predicted).Where(p => Math.Abs(p.First.Resistance) > 0.2), p =>
            Assert.Equal(Math.Sign(p.First.Resistance), Math.Sign(p.Second))
        );
    }

    [Theory]
    [InlineData(3, null, null, "fraction")]
    [InlineData(null, -1.0, null, "lambda")]
    [InlineData(null, double.NaN, null, "lambda")]
    [InlineData(null, null, 1e-7, "CellSize")]
    public void BadSettingsAreNamed(int? error, double? lambda, double? cellSize, string named) =>
        Assert.Contains(
            named,
            Assert
                .Throws<InvalidInputException>(() =>
                    Inverter.Run(
                        Line,
                        new InversionOptions
                        {
                            Error = error,
                            Lambda = lambda,
                            CellSize = cellSize,
                        }
                    )
                )
                .Message
        );

    private static double Distance(InversionResult a, InversionResult b) =>
        Math.Sqrt(a.Model.Cells.Zip(b.Model.Cells, (p, q) => Math.Pow(Math.Log(p.Resistivity / q.Resistivity), 2)).Average());
}
