using BenchmarkDotNet.Attributes;
using ResInv.Compute;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Benchmarks;

/// <summary>Whole inversions in a warm process: one thread against two, and ten times the electrodes, readings and cells.</summary>
[Cold(3)]
public class Inversions
{
    private Survey _survey = null!;
    private int _threads;

    /// <summary>The survey, and the threads after the slash.</summary>
    [Params("line-24/2", "line-240/2", "line-240/1", "area-8/2", "area-20/2", "area-20/1")]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void Simulate()
    {
        (_survey, _threads) = (SimulatedSurveys.Measured(Case[..^2]), Case[^1] - '0');
        WorkColumn.ResetPeak();
    }

    [Benchmark]
    public void Invert()
    {
        using ComputeDevice device = ComputeDevice.Cpu(_threads);
        InversionResult result = Inverter.Run(_survey, new InversionOptions { Device = device, CellSize = 0.5 });
        WorkColumn.SayWithPeak(
            Case,
            $"{_survey.Electrodes.Count} electrodes, {_survey.Readings.Count} readings, {result.Model.Cells.Count} cells, "
                + $"{result.Iterations} iterations"
        );
    }
}
