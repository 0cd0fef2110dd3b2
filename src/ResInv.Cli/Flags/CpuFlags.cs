using System.CommandLine;
using ResInv.Compute.Ilgpu;

namespace ResInv.Cli.Flags;

/// <summary>The device flags of a command whose work is too small for a GPU, so that a script can give every command the same ones.</summary>
internal sealed class CpuFlags(Command command)
{
    private readonly DeviceFlags _device = new(command);

    /// <summary>Checks the flags, says so if they ask for a GPU, and gives the most threads to use.</summary>
    public int Read(ParseResult parsed, Terminal terminal)
    {
        if (_device.Kind(parsed) is not (DeviceKind.Auto or DeviceKind.Cpu))
        {
            terminal.Progress("note: this command always computes on the CPU.");
        }

        return _device.Threads(parsed);
    }
}
