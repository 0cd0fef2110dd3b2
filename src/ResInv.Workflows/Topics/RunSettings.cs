using ResInv.Compute.Ilgpu;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>How any job runs. These belong to the machine and the moment, so a project has no keys for them.</summary>
internal static class RunSettings
{
    public const string Title = "Running";

    private static readonly Topic<Job> Topic = new(Title) { DecidesResult = false };
    private static readonly Topic<Job>.Part<ComputeOptions> Compute = Topic.Over(job => job.Compute, (job, o) => job.Compute = o);

    public static Setting NoFigures { get; } =
        Topic.Setting("no-figures", Kind.Switch, "Skip the figures and the report.", job => !job.Figures, (job, v) => job.Figures = !v);

    public static Setting MaxMemory { get; } =
        Compute.Setting(
            "max-memory",
            Kind.Memory(),
            "The most memory to take, such as 4GB or 500MB. Default: most of the device's.",
            o => o.MaxMemoryBytes,
            (o, v) => o with { MaxMemoryBytes = v }
        );

    public static Setting Device { get; } =
        Compute.Setting(
            "device",
            Kind.Choice<DeviceKind>(),
            "Where to compute. Default: auto, which takes the one predicted to be faster. See 'resinv devices'.",
            o => o.Device,
            (o, v) => o with { Device = v }
        );

    public static Setting Precision { get; } =
        Compute.Setting(
            "precision",
            Kind.Choice<Precision>(),
            "A GPU's arithmetic; mixed is as accurate, for cards weak in double. Default: auto.",
            o => o.Precision,
            (o, v) => o with { Precision = v }
        );

    public static Setting Threads { get; } =
        Compute.Setting(
            "threads",
            Kind.Integer("N", 1, 4096),
            "The most CPU threads to use. Default: one per core.",
            o => o.Threads,
            (o, v) => o with { Threads = v }
        );

    /// <summary>Every job that computes takes these, so that a script can give all commands the same ones.</summary>
    public static Setting[] Devices { get; } = [Device, Precision, Threads];
}
