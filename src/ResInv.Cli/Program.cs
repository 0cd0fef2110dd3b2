using System.CommandLine;
using ResInv.Cli.Commands;
using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;

namespace ResInv.Cli;

internal static class Program
{
    private const int BadInput = 2;
    private const int Failure = 1;

    /// <summary>In the order of the help. Only the command that is asked for is built, since building them all shows in the start-up.</summary>
    private static readonly string[] CommandNames =
        ["init", "run", "info", "convert", "survey", "forward", "invert", "volume", "square", "correct", "sounding", "storage", "calibrate", "mrs", "report", "devices", "bench"];

    /// <summary>Runs one command line, and returns its exit code.</summary>
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("DC resistivity inversion, from the instrument's file to stored groundwater.");
        string? named = args is [string first, ..] && CommandNames.Contains(first) ? first : null;
        foreach (string name in named is null ? CommandNames : [named])
        {
            // The list of all commands leaves out their examples.
            Command command = Create(name, terminal);
            command.Description = named is null ? command.Description!.Split('\n')[0] : command.Description;
            root.Add(command);
        }

        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (UsageErrors.Any(parsed))
        {
            UsageErrors.Explain(parsed, terminal);
            return BadInput;
        }

        try
        {
            using var guard = OutputGuard.Begin(terminal.Warn);
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (InvalidInputException e)
        {
            terminal.Fail(e.Message);
            return BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Fail("interrupted. No earlier result was changed; --resume continues an inversion.");
            return Failure;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or OutOfMemoryException or ArithmeticException)
        {
            terminal.Fail(e.Message);
            return Failure;
        }
        catch (Exception e)
        {
            terminal.Fail($"resinv has a fault; please report it with this text.{Environment.NewLine}{e}");
            return Failure;
        }
    }

    private static int Main(string[] args)
    {
        if (args is ["invert", ..] && Environment.ProcessorCount > 1 && !$"{string.Join('=', args)}=".Replace(':', '=').Contains("--threads=1=", StringComparison.Ordinal))
        {
            new Thread(() => Rehearsal.Run()) { IsBackground = true }.Start();
        }

        return Run(args, Terminal.OfProcess());
    }

    private static Command Create(string name, Terminal terminal) => name switch
    {
        "init" => InitCommand.Create(terminal),
        "run" => RunCommand.Create(terminal),
        "info" => InfoCommand.Create(terminal),
        "convert" => ConvertCommand.Create(terminal),
        "survey" => SurveyCommand.Create(terminal),
        "forward" => ForwardCommand.Create(terminal),
        "invert" => InvertCommand.Create(terminal),
        "volume" => VolumeCommand.Create(terminal),
        "square" => SquareCommand.Create(terminal),
        "correct" => CorrectCommand.Create(terminal),
        "sounding" => SoundingCommand.Create(terminal),
        "storage" => StorageCommand.Create(terminal),
        "calibrate" => CalibrateCommand.Create(terminal),
        "mrs" => MrsCommand.Create(terminal),
        "report" => ReportCommand.Create(terminal),
        "devices" => DevicesCommand.Create(terminal),
        "bench" => BenchCommand.Create(terminal),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };
}
