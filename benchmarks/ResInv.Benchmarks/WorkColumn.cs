using System.Diagnostics;
using System.Runtime.CompilerServices;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace ResInv.Benchmarks;

/// <summary>What a benchmark says of its work, given its median time in seconds: a rate, a size or a peak of memory.</summary>
internal sealed class WorkColumn : IColumn
{
    private static readonly Dictionary<string, Func<double, string>> Notes = [];
    private static long _bytesAtReset;

    public string Id => nameof(WorkColumn);

    public string ColumnName => "Work";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => false;

    public UnitType UnitType => UnitType.Dimensionless;

    public string Legend => "The rate at the median time, or the problem's size and the memory that it took";

    /// <summary><paramref name="variant"/> is the benchmark's parameter values, with spaces between them.</summary>
    public static void Say(string variant, Func<double, string> note, [CallerMemberName] string method = "") =>
        Notes[$"{method} {variant}"] = note;

    public static void Flops(string variant, double flops, [CallerMemberName] string method = "") =>
        Say(variant, seconds => $"{flops / seconds / 1e9:0.0} GFLOP/s", method);

    public static void Bytes(string variant, double bytes, [CallerMemberName] string method = "") =>
        Say(variant, seconds => $"{bytes / seconds / 1e9:0.0} GB/s", method);

    /// <summary>Starts the count of peak memory afresh, where the system allows it.</summary>
    public static void ResetPeak()
    {
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        if (OperatingSystem.IsLinux())
        {
            File.WriteAllText("/proc/self/clear_refs", "5");
        }

        _bytesAtReset = Environment.WorkingSet;
    }

    /// <summary>Adds how far the peak lay above the memory in use at <see cref="ResetPeak"/>.</summary>
    public static void SayWithPeak(string variant, string text, [CallerMemberName] string method = "")
    {
        using var process = Process.GetCurrentProcess();
        long peak = process.PeakWorkingSet64 - _bytesAtReset;
        Say(variant, _ => $"{text}, {peak / 1e6:0} MB", method);
    }

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        summary[benchmarkCase]?.ResultStatistics is { } times
        && Notes.TryGetValue(
            $"{benchmarkCase.Descriptor.WorkloadMethod.Name} {string.Join(' ', benchmarkCase.Parameters.Items.Select(p => p.Value))}",
            out Func<double, string>? note
        )
            ? note(times.Median / 1e9)
            : "";

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public bool IsAvailable(Summary summary) => true;
}
