using System.CommandLine;
using ResInv.Cli.Bench;
using ResInv.Cli.Flags;
using ResInv.Core;
using ResInv.Core.Benchmarking;
using ResInv.Formats.Output;
using ResInv.Reports;

namespace ResInv.Cli.Commands;

internal sealed class BenchCommand
{
    private readonly Argument<string?> _file = new("FILE") { Description = "A survey to time, in place of the simulated problems.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<BenchSize?> _size = Flag.Choice<BenchSize>("--size", "Only the simulated problems of one size. Default: all three.");
    private readonly Option<int?> _dimension = Flag.Of<int?>("--dimension", "Only the simulated problems in 2D, or in 3D. Default: both.", "2|3");
    private readonly Option<bool> _all = Flag.Of<bool>("--all", "Give an OpenCL device that is really a CPU more than the small problems. It may take hours.");
    private readonly Option<string> _out = Flag.OutFolder(required: false);
    private readonly Option<bool> _json = Flag.Json(), _noFigures = Flag.NoFigures();
    private readonly SurveyFlags _survey;
    private readonly DeviceFlags _device;

    private BenchCommand(Command command)
    {
        command.Add(_file);
        foreach (Option option in (Option[])[_size, _dimension, _all, _out, _json, _noFigures])
        {
            command.Add(option);
        }

        (_device, _survey) = (DeviceFlags.ForComparison(command), new SurveyFlags(command));
    }

    public static Command Create(Terminal terminal)
    {
        Command command = Flag.Command("bench", "Time each stage of an inversion on the CPU and on every GPU, and compare their answers.", "resinv bench --out bench");
        var bench = new BenchCommand(command);
        command.SetAction(parsed => bench.Run(parsed, terminal));
        return command;
    }

    private void Run(ParseResult parsed, Terminal terminal)
    {
        string? folder = parsed.GetValue(_out);
        BenchProblem[] problems = Problems(parsed, terminal);
        if (folder is not null)
        {
            OutputFolder.CheckWritable(folder);
        }

        BenchResult result = new BenchRunner(problems, _device.ChosenPrecision(parsed), parsed.GetValue(_all), terminal).Run(_device.Compared(parsed));
        terminal.Output.WriteLine(parsed.GetValue(_json) ? BenchReport.ToJson(result).ToString() : BenchReport.Table(result).TrimEnd());
        if (folder is not null)
        {
            BenchReport.Write(result, folder, !parsed.GetValue(_noFigures));
        }

        terminal.Progress(folder is null ? "Add --out DIR to keep the table, the JSON and a chart." : $"Written to {folder}.");
    }

    private BenchProblem[] Problems(ParseResult parsed, Terminal terminal)
    {
        (BenchSize? size, int? dimension, int threads) = (parsed.GetValue(_size), parsed.GetValue(_dimension), _device.Threads(parsed));
        if (parsed.GetValue(_file) is { } file)
        {
            return size is null && dimension is null
                ? [BenchProblem.Of(_survey.Read(parsed, file, terminal))]
                : throw new InvalidInputException("--size and --dimension choose among the simulated problems, so they do not go with a file.");
        }

        int[] dimensions = dimension switch { null => [2, 3], 2 or 3 => [dimension.Value], _ => throw new InvalidInputException($"--dimension is 2 or 3, not {dimension}.") };
        return [.. (size is { } one ? [one] : Enum.GetValues<BenchSize>()).SelectMany(each => dimensions.Select(d => BenchProblem.Simulated(each, d, threads)))];
    }
}
