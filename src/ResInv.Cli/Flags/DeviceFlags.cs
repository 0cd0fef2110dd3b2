using System.CommandLine;
using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Surveys;

namespace ResInv.Cli.Flags;

/// <summary>Where to compute: <c>--threads</c>.</summary>
internal sealed class DeviceFlags
{
    private readonly Option<int?> _threads = Flag.Of<int?>("--threads", "The most CPU threads to use. Default: one per core.", "N");

    public DeviceFlags(Command command) => command.Add(_threads);

    public int Threads(ParseResult parsed) => parsed.GetValue(_threads) switch
    {
        null => Environment.ProcessorCount,
        >= 1 and <= 4096 and int threads => threads,
        int threads => throw new InvalidInputException($"--threads runs from 1 to 4096, not {threads}."),
    };

    /// <summary>Opens the device for a job on this survey.</summary>
    public ComputeDevice Open(ParseResult parsed, Survey survey, Terminal terminal) => ComputeDevice.Cpu(Threads(parsed));
}
