namespace ResInv.Core.Benchmarking;

/// <summary>A device in one precision, as the benchmark met it.</summary>
/// <param name="Label">Short and unique, for tables and legends.</param>
/// <param name="Kind">cpu, cuda or opencl.</param>
/// <param name="Name">The hardware.</param>
/// <param name="IsGpu">False for the CPU, by whatever route.</param>
/// <param name="CompileSeconds">Opening it, compiling its kernels and checking it; NaN if that was not done.</param>
/// <param name="Refusal">Why it could not be used, if so.</param>
internal sealed record BenchDevice(string Label, string Kind, string Name, bool IsGpu, double CompileSeconds, string? Refusal = null);

/// <summary>One line of the table; a null stage is the whole inversion.</summary>
internal readonly record struct StageFigures(Stage? Stage, double Seconds, double SpeedUp, double Difference)
{
    public string Name => Stage?.ToString().ToLowerInvariant() ?? "total";
}

/// <summary>One problem on one device: its timing, or why there is none.</summary>
internal sealed record BenchRun(BenchProblem Problem, BenchDevice Device, TimedInversion? Timing, string? Skipped = null);

/// <summary>Every problem on every device. The first device is the CPU, which the others are compared with.</summary>
internal sealed record BenchResult(IReadOnlyList<BenchProblem> Problems, IReadOnlyList<BenchDevice> Devices, IReadOnlyList<BenchRun> Runs)
{
    public IEnumerable<BenchRun> RunsOf(BenchProblem problem) => Runs.Where(run => run.Problem == problem);

    /// <summary>The stages and then the total; empty if the run was skipped. Comparisons are NaN for the CPU itself.</summary>
    public StageFigures[] Figures(BenchRun run)
    {
        TimedInversion? cpu = run.Device == Devices[0] ? null : RunsOf(run.Problem).First().Timing;
        return run.Timing is not { } timing
            ? []
            :
            [
                .. Enum.GetValues<Stage>()
                    .Select(stage => new StageFigures(
                        stage,
                        timing.Seconds[(int)stage],
                        cpu?.Seconds[(int)stage] / timing.Seconds[(int)stage] ?? double.NaN,
                        cpu is null ? double.NaN : timing.Difference(cpu, stage)
                    )),
                new StageFigures(
                    null,
                    timing.TotalSeconds,
                    cpu?.TotalSeconds / timing.TotalSeconds ?? double.NaN,
                    cpu is null ? double.NaN : timing.ModelDifference(cpu)
                ),
            ];
    }
}
