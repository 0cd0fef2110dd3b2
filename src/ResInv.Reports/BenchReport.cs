using System.Globalization;
using System.Text;
using ResInv.Core.Benchmarking;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;

namespace ResInv.Reports;

/// <summary>A benchmark as a table and as JSON.</summary>
internal static class BenchReport
{
    public static string Table(BenchResult result)
    {
        var text = new StringBuilder();
        int width = Math.Max(6, result.Devices.Max(device => device.Label.Length));
        foreach (BenchDevice device in result.Devices)
        {
            string note =
                device.Refusal is not null ? $"; not used: {device.Refusal}"
                : double.IsNaN(device.CompileSeconds) ? ""
                : $"; {Cell(device.CompileSeconds, "0.0")} s to compile and check, not counted below";
            Line($"{device.Label.PadRight(width)}  {device.Name}{note}");
        }

        foreach (BenchProblem problem in result.Problems)
        {
            Line($"");
            Line($"{problem.Name}{(problem.IsSimulated ? " (simulated)" : "")}{Size(result, problem)}");
            Line($"  {"device".PadRight(width)}  {"stage",-13} {"seconds",9} {"speed-up",9} {"difference",11}");
            foreach (BenchRun run in result.RunsOf(problem))
            {
                string label = run.Device.Label;
                if (run.Skipped is not null)
                {
                    Line($"  {label.PadRight(width)}  skipped: {run.Skipped}");
                }

                foreach (StageFigures stage in result.Figures(run))
                {
                    Line(
                        $"  {label.PadRight(width)}  {stage.Name,-13} {stage.Seconds,9:0.0000} {Cell(stage.SpeedUp, stage.SpeedUp < 0.1 ? "0.000" : "0.00"),9} {Cell(stage.Difference, "0.0e0"),11}"
                    );
                    label = "";
                }
            }
        }

        return text.ToString();

        void Line(FormattableString line) => text.Append(FormattableString.Invariant(line).TrimEnd()).Append('\n');
    }

    public static JsonMap ToJson(BenchResult result) =>
        new()
        {
            ["devices"] = result.Devices.Select(device => new JsonMap
            {
                ["label"] = device.Label,
                ["kind"] = device.Kind,
                ["name"] = device.Name,
                ["gpu"] = device.IsGpu,
                ["compile_seconds"] = device.CompileSeconds,
                ["refusal"] = device.Refusal,
            }),
            ["problems"] = result.Problems.Select(problem => new JsonMap
            {
                ["name"] = problem.Name,
                ["simulated"] = problem.IsSimulated,
                ["dimension"] = Inverted(result, problem)?.Model.Dimension,
                ["electrodes"] = Inverted(result, problem)?.Survey.Electrodes.Count,
                ["readings"] = Inverted(result, problem)?.Survey.Readings.Count,
                ["cells"] = Inverted(result, problem)?.Model.Cells.Count,
                ["runs"] = result
                    .RunsOf(problem)
                    .Select(run => new JsonMap
                    {
                        ["device"] = run.Device.Label,
                        ["skipped"] = run.Skipped,
                        ["iterations"] = run.Timing?.Result.Iterations,
                        ["chi2"] = run.Timing?.Result.Chi2,
                        ["stages"] = result
                            .Figures(run)
                            .Select(stage => new JsonMap
                            {
                                ["stage"] = stage.Name,
                                ["seconds"] = stage.Seconds,
                                ["speed_up"] = stage.SpeedUp,
                                ["difference"] = stage.Difference,
                            }),
                    }),
            }),
        };

    /// <summary>The counts of a problem, to follow its name; empty if no device ran it.</summary>
    public static string Size(BenchResult result, BenchProblem problem) =>
        Inverted(result, problem) is { } inverted
            ? FormattableString.Invariant($": {inverted.Survey.Electrodes.Count} electrodes, ")
                + FormattableString.Invariant($"{inverted.Survey.Readings.Count} readings, {inverted.Model.Cells.Count} cells, ")
                + FormattableString.Invariant($"{inverted.Iterations} iterations")
            : "";

    private static InversionResult? Inverted(BenchResult result, BenchProblem problem) =>
        result.RunsOf(problem).Select(run => run.Timing?.Result).FirstOrDefault(found => found is not null);

    private static string Cell(double value, string format) =>
        double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "";
}
