using ResInv.Core.Benchmarking;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ResInv.Reports.Figures;

/// <summary>Each stage's time on each device, one panel per problem. Times span decades, so they are dots on a log scale.</summary>
internal static class BenchChart
{
    public static void Save(BenchResult result, string path)
    {
        BenchProblem[] timed = [.. result.Problems.Where(problem => result.RunsOf(problem).Any(run => run.Timing is not null))];
        using var figure = new Figure("Time of an inversion, by stage and device", timed.Length == 1 ? 1000 : 1500);
        foreach (BenchProblem[] row in timed.Chunk(2))
        {
            figure.AddRow(400, [.. row.Select(problem => Panel(result, problem))]);
        }

        foreach (BenchDevice device in result.Devices.Where(device => device.Refusal is null))
        {
            string compiling = double.IsNaN(device.CompileSeconds)
                ? ""
                : $". Compiling took {FigureStyle.Rounded(device.CompileSeconds, 2)} s more, once";
            figure.AddNote($"{device.Label}: {device.Name}{compiling}.");
        }

        if (result.Devices.Count(device => device.Refusal is null) > 1)
        {
            figure.AddNote("The factor beside a dot is its speed-up over the CPU.");
        }

        if (timed.Any(problem => problem.IsSimulated))
        {
            figure.AddNote("The surveys are simulated.");
        }

        figure.Save(path);
    }

    private static Plot Panel(BenchResult result, BenchProblem problem)
    {
        Plot plot = FigureStyle.NewPlot(problem.Name + BenchReport.Size(result, problem), "Seconds");
        BenchRun[] runs = [.. result.RunsOf(problem).Where(run => run.Timing is not null)];
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        for (int r = 0; r < runs.Length; r++)
        {
            StageFigures[] stages = result.Figures(runs[r]);
            double shift = 0.6 * (r - ((runs.Length - 1) / 2.0)) / runs.Length;
            double[] x = [.. stages.Select(stage => Math.Log10(Math.Max(stage.Seconds, 1e-5)))],
                y = [.. stages.Select((_, s) => -s - shift)];
            Color colour = FigureStyle.Series(result.Devices.Where(device => device.Refusal is null).ToList().IndexOf(runs[r].Device));
            ScottPlot.Plottables.Scatter dots = plot.Add.ScatterPoints(x, y, colour);
            (dots.MarkerSize, dots.LegendText) = (11, runs[r].Device.Label);
            foreach (int s in Enumerable.Range(0, stages.Length).Where(s => double.IsFinite(stages[s].SpeedUp)))
            {
                ScottPlot.Plottables.Text label = plot.Add.Text($"{FigureStyle.Rounded(stages[s].SpeedUp, 2)}×", x[s], y[s]);
                (label.LabelAlignment, label.OffsetX, label.LabelFontColor, label.LabelFontSize) = (Alignment.MiddleLeft, 10, colour, 12);
            }

            (low, high) = (Math.Min(low, x.Min()), Math.Max(high, x.Max()));
        }

        string[] names = [.. result.Figures(runs[0]).Select(stage => stage.Name)];
        plot.Axes.Left.TickGenerator = new NumericManual([.. names.Select((_, s) => (double)-s)], names);
        FigureStyle.LogAxis(plot.Axes.Bottom);
        plot.Axes.SetLimits(low - 0.2, high + 0.1 + (0.1 * (high - low)), -0.5 - names.Length, 0.6);
        plot.ShowLegend(Alignment.LowerLeft, Orientation.Horizontal);
        return plot;
    }
}
