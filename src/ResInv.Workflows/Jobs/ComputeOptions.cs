using ResInv.Compute;
using ResInv.Compute.Ilgpu;
using ResInv.Core;
using ResInv.Core.Surveys;

namespace ResInv.Workflows;

/// <summary>Where a job computes. Nothing here changes its numbers beyond rounding.</summary>
public sealed record ComputeOptions
{
    /// <summary>The size of job, per CPU thread, that takes about as long as starting a GPU and compiling its kernels.</summary>
    private const double SizePerThread = 1e6;

    /// <summary>Memory bandwidth bounds much of the work, so threads beyond these are not counted.</summary>
    private const int MostThreads = 4;

    /// <summary>The kind of device. By default a GPU takes the large jobs.</summary>
    public DeviceKind Device { get; init; } = DeviceKind.Auto;

    /// <summary>A GPU's arithmetic; by default, double.</summary>
    public Precision? Precision { get; init; }

    /// <summary>The most CPU threads to use; by default, one per core.</summary>
    public int? Threads { get; init; }

    /// <summary>The most memory to take, in bytes; by default, most of the device's.</summary>
    public long? MaxMemoryBytes { get; init; }

    internal int ThreadCount => Threads ?? Environment.ProcessorCount;

    internal bool WantsGpu => Device is not (DeviceKind.Auto or DeviceKind.Cpu);

    /// <summary>Whether a job repays starting a GPU. Solves grow as electrodes², and sensitivities as electrodes × readings.</summary>
    internal static bool GainsFromGpu(Survey survey, int threads)
    {
        const int costOf3D = 2;
        double size = (double)survey.Electrodes.Count * (survey.Electrodes.Count + survey.Readings.Count);
        double least = SizePerThread * Math.Min(threads, MostThreads);
        return size >= least || (costOf3D * size >= least && survey.Dimension == 3);
    }

    /// <summary>Opens the device for a job on this survey.</summary>
    internal ComputeDevice Open(Survey survey, JobContext context)
    {
        DeviceKind kind = Device == DeviceKind.Auto && !GainsFromGpu(survey, ThreadCount) ? DeviceKind.Cpu : Device;
        Precision precision = Precision ?? ResInv.Compute.Ilgpu.Precision.Double;
        try
        {
            ComputeDevice device = Devices.Open(
                kind, ThreadCount, precision, reason => context.Report(new ProgressWarning($"passed over {reason}.") { Reach = Reach.Always }));
            if (device.Kind != "cpu")
            {
                context.Report(new ProgressNote($"device: {device.Kind}, {device.Name}") { Reach = Reach.Always });
            }
            else if (precision == ResInv.Compute.Ilgpu.Precision.Mixed)
            {
                context.Tell("note: this job runs on the CPU, which always solves in double precision.");
            }

            return device;
        }
        catch (DeviceUnavailableException e)
        {
            throw Missing(e);
        }
    }

    /// <summary>For work that is too small for a GPU: says so if one was asked for, and gives the most threads to use.</summary>
    internal int OnCpu(JobContext context)
    {
        if (WantsGpu)
        {
            context.Tell("note: this command always computes on the CPU.");
        }

        return ThreadCount;
    }

    /// <summary>The CPU, and then the devices to compare it with.</summary>
    /// <exception cref="InvalidInputException">The kind of GPU that was asked for is not there.</exception>
    internal List<DeviceInfo> Compared()
    {
        List<DeviceInfo> devices = Devices.Find(Device, ThreadCount);
        return !WantsGpu || devices.Skip(1).Any(device => device.Refusal is null) ? devices
            : throw Missing(Devices.Unavailable(Device, devices.Skip(1).Select(device => device.Explain(device.Refusal!))));
    }

    private static InvalidInputException Missing(DeviceUnavailableException e) =>
        new($"{e.Message} Use {SettingName.Of("device", "cpu")}, or see 'resinv devices'.");
}
