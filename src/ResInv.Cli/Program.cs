using System.CommandLine;
using ResInv.Core;

namespace ResInv.Cli;

internal static partial class Program
{
    private const int BadInput = 2;
    private const int Failure = 1;

    /// <summary>Runs one command line, and returns its exit code.</summary>
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("DC resistivity inversion, from the instrument's file to stored groundwater.");
        AddSurveyFileCommands(root, terminal);
        AddModellingCommands(root, terminal);
        AddVolumeCommands(root, terminal);
        AddAnisotropyCommands(root, terminal);
        AddSoundingCommands(root, terminal);
        AddStorageCommands(root, terminal);
        AddReportCommands(root, terminal);
        AddProjectCommands(root, terminal);
        AddDeviceCommands(root, terminal);

        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (UsageErrors.Any(parsed))
        {
            UsageErrors.Explain(parsed, terminal);
            return BadInput;
        }

        try
        {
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

    static partial void AddSurveyFileCommands(RootCommand root, Terminal terminal);

    static partial void AddModellingCommands(RootCommand root, Terminal terminal);

    static partial void AddVolumeCommands(RootCommand root, Terminal terminal);

    static partial void AddAnisotropyCommands(RootCommand root, Terminal terminal);

    static partial void AddSoundingCommands(RootCommand root, Terminal terminal);

    static partial void AddStorageCommands(RootCommand root, Terminal terminal);

    static partial void AddReportCommands(RootCommand root, Terminal terminal);

    static partial void AddProjectCommands(RootCommand root, Terminal terminal);

    static partial void AddDeviceCommands(RootCommand root, Terminal terminal);

    private static int Main(string[] args) => Run(args, Terminal.OfProcess());
}
