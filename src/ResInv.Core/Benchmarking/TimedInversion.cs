using ResInv.Compute;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Benchmarking;

/// <summary>One inversion with default options, the seconds of each <see cref="Stage"/>, and samples of their answers.</summary>
internal sealed record TimedInversion(InversionResult Result, double[] Seconds, Dictionary<Stage, double[]> Samples)
{
    public double TotalSeconds => Seconds.Sum();

    public static TimedInversion Run(ComputeDevice device, Survey survey, CancellationToken cancellation)
    {
        using var clock = new TimedDevice(device);
        InversionResult result = Inverter.Run(survey, new InversionOptions { Device = clock, Cancellation = cancellation });
        clock.Lap();
        return new TimedInversion(result, clock.Seconds, clock.Samples);
    }

    /// <summary>The largest relative difference of any cell's resistivity.</summary>
    public double ModelDifference(TimedInversion other) =>
        Result.Model.Cells.Count != other.Result.Model.Cells.Count
            ? double.NaN
            : Result.Model.Cells.Zip(other.Result.Model.Cells, (a, b) => Math.Abs((a.Resistivity / b.Resistivity) - 1)).Aggregate(Math.Max);

    /// <summary>
    /// The largest difference of a stage's answer, as a fraction of its largest value. The step's answer is the model.
    /// NaN for a stage with no answer of its own, or where the devices cut the work into different blocks.
    /// </summary>
    public double Difference(TimedInversion other, Stage stage) =>
        stage == Stage.Step ? ModelDifference(other)
        : Samples.TryGetValue(stage, out double[]? mine)
        && other.Samples.TryGetValue(stage, out double[]? theirs)
        && mine.Length == theirs.Length
            ? mine.Zip(theirs, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max) / theirs.Max(Math.Abs)
        : double.NaN;
}
