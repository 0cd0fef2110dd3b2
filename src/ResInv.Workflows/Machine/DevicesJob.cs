using ResInv.Compute.Ilgpu;
using ResInv.Core;
using ResInv.Formats.Output;
using static System.FormattableString;

namespace ResInv.Workflows;

/// <summary>Lists the CPU and the GPUs, with the reason for any that cannot be used.</summary>
public sealed class DevicesJob : Job<IReadOnlyList<DeviceInfo>>
{
    private static readonly JobDescription Declared = new(
        "devices",
        "List the CPU and the GPUs, with the reason for any that cannot be used.",
        "resinv devices",
        null,
        []
    );

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override IReadOnlyList<DeviceInfo> Execute(JobContext context)
    {
        IReadOnlyList<DeviceInfo> devices = Devices.List();
        DeviceInfo automatic = devices.FirstOrDefault(device => device is { SuitsAuto: true, Refusal: null }) ?? devices[0];
        context.Conclude(
            () => Lines(devices, automatic),
            () => new JsonMap { ["devices"] = devices.Select(Describe), ["auto"] = automatic.Kind }
        );
        return devices;
    }

    private static JsonMap Describe(DeviceInfo device) =>
        new()
        {
            ["kind"] = device.Kind,
            ["name"] = device.Name,
            ["gpu"] = device.IsGpu,
            ["memory_bytes"] = device.MemoryBytes,
            ["usable"] = device.Refusal is null,
            ["refusal"] = device.Refusal,
        };

    private static IEnumerable<string> Lines(IReadOnlyList<DeviceInfo> devices, DeviceInfo automatic)
    {
        var auto = SettingName.Of("device", "auto");
        foreach (DeviceInfo device in devices)
        {
            string memory = device.MemoryBytes > 0 ? Invariant($", {device.MemoryBytes / 1e9:0.0} GB") : "";
            string state =
                device.Refusal is not null ? $"refused: {device.Refusal}"
                : device.SuitsAuto || device.Kind == DeviceKind.Cpu ? "usable"
                : $"usable when named; {auto} takes only a GPU with its own memory";
            yield return $"{Json.Name(device.Kind),-7} {device.Name}{memory}";
            yield return $"{"",-7} {state}";
        }

        yield return "";
        yield return automatic.IsGpu
            ? $"{auto} takes {automatic.Name} for large jobs, and the CPU for small ones."
            : $"{auto} takes the CPU.";
    }
}
