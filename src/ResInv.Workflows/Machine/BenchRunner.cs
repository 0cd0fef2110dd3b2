using System.Diagnostics;
using ResInv.Compute;
using ResInv.Compute.Ilgpu;
using ResInv.Core;
using ResInv.Core.Benchmarking;

namespace ResInv.Workflows;

/// <summary>Times problems on one device after another. It lives here because the core knows no GPU.</summary>
/// <param name="problems">What to invert.</param>
/// <param name="precision">Null for both on a real GPU.</param>
/// <param name="everything">Whether a CPU behind OpenCL also takes the problems that are not small.</param>
/// <param name="tell">For progress.</param>
/// <param name="cancellation">Stops the inversions.</param>
internal sealed class BenchRunner(
    IReadOnlyList<BenchProblem> problems,
    Precision? precision,
    bool everything,
    Action<string> tell,
    CancellationToken cancellation
)
{
    /// <summary>A first run includes just-in-time compiling, so a short one is repeated, and the fastest kept.</summary>
    private const int MostRuns = 3;
    private const double EnoughSeconds = 5;

    private readonly List<BenchDevice> _devices = [];
    private readonly List<BenchRun> _runs = [];

    /// <summary>The CPU must come first.</summary>
    public BenchResult Run(IEnumerable<DeviceInfo> devices)
    {
        foreach (DeviceInfo info in devices)
        {
            Precision[] precisions =
                info.Kind == DeviceKind.Cpu || info.Refusal is not null ? [Precision.Double]
                : precision is { } chosen ? [info.Resolve(chosen)]
                : info.IsGpu ? [Precision.Double, Precision.Mixed]
                : [Precision.Double];
            Array.ForEach(precisions, each => Run(info, each));
        }

        return new BenchResult(problems, _devices, _runs);
    }

    private void Run(DeviceInfo info, Precision arithmetic)
    {
        bool cpu = info.Kind == DeviceKind.Cpu,
            emulated = !cpu && !info.IsGpu && info.MemoryBytes > 0;
        string kind = info.Kind.ToString().ToLowerInvariant(),
            label = kind + (emulated ? " on a CPU" : "") + (arithmetic == Precision.Mixed ? ", mixed" : "");
        int earlier = _devices.Count(known => known.Label.Split(" #")[0] == label);
        var entry = new BenchDevice(earlier == 0 ? label : $"{label} #{earlier + 1}", kind, info.Name, info.IsGpu, double.NaN);
        if (!cpu && info.Refusal is null)
        {
            tell($"{entry.Label}: compiling kernels");
        }

        try
        {
            long started = Stopwatch.GetTimestamp();
            using ComputeDevice device = cpu ? info.Opener!(arithmetic) : Devices.OpenChecked(info, arithmetic);
            entry = entry with { CompileSeconds = cpu ? double.NaN : Stopwatch.GetElapsedTime(started).TotalSeconds };
            _runs.AddRange(
                problems.Select(problem =>
                    emulated && !everything && problem.Size != BenchSize.Small
                        ? new BenchRun(problem, entry, null, $"too slow on a CPU through OpenCL; {SettingName.Of("all")} runs it")
                        : Time(problem, entry, device)
                )
            );
        }
        catch (DeviceUnavailableException e)
        {
            entry = entry with { Refusal = e.Message };
        }

        _devices.Add(entry);
    }

    private BenchRun Time(BenchProblem problem, BenchDevice entry, ComputeDevice device)
    {
        tell($"{entry.Label}: {problem.Name}");
        try
        {
            List<TimedInversion> timings = [];
            while (timings.Count < MostRuns && timings.Sum(timing => timing.TotalSeconds) < EnoughSeconds)
            {
                timings.Add(TimedInversion.Run(device, problem.Survey.Value, cancellation));
            }

            return new BenchRun(problem, entry, timings.MinBy(timing => timing.TotalSeconds));
        }
        catch (Exception e) when (e is InsufficientMemoryException or InvalidInputException && (problem.IsSimulated || entry.Kind != "cpu"))
        {
            // A problem too large for one device should not cost the other results.
            return new BenchRun(problem, entry, null, e.Message);
        }
    }
}
