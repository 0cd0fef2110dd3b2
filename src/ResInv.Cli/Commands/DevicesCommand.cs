using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Compute.Ilgpu;
using ResInv.Formats.Output;

namespace ResInv.Cli.Commands;

internal static class DevicesCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = Flag.Command("devices", "List the CPU and the GPUs, with the reason for any that cannot be used.", "resinv devices");
        Option<bool> json = Flag.Json();
        command.Add(json);
        command.SetAction(parsed => Print(Devices.List(), parsed.GetValue(json), terminal.Output));
        return command;
    }

    private static void Print(IReadOnlyList<DeviceInfo> devices, bool json, TextWriter output)
    {
        DeviceInfo automatic = devices.FirstOrDefault(device => device is { SuitsAuto: true, Refusal: null }) ?? devices[0];
        if (json)
        {
            output.WriteLine(new JsonMap
            {
                ["devices"] = devices.Select(device => new JsonMap
                {
                    ["kind"] = device.Kind,
                    ["name"] = device.Name,
                    ["gpu"] = device.IsGpu,
                    ["memory_bytes"] = device.MemoryBytes,
                    ["usable"] = device.Refusal is null,
                    ["refusal"] = device.Refusal,
                }),
                ["auto"] = automatic.Kind,
            });
            return;
        }

        foreach (DeviceInfo device in devices)
        {
            output.WriteLine($"{Json.Name(device.Kind),-7} {device.Name}{(device.MemoryBytes > 0 ? $", {device.MemoryBytes / 1e9:0.0} GB" : "")}");
            output.WriteLine($"{"",-7} " + (device.Refusal is not null ? $"refused: {device.Refusal}"
                : device.SuitsAuto || device.Kind == DeviceKind.Cpu ? "usable"
                : "usable when named; --device auto takes only a GPU with its own memory"));
        }

        output.WriteLine();
        output.WriteLine(automatic.IsGpu ? $"--device auto takes {automatic.Name} for large jobs, and the CPU for small ones." : "--device auto takes the CPU.");
    }
}
