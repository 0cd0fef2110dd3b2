using System.CommandLine;
using ResInv.Compute;
using ResInv.Compute.Ilgpu;
using ResInv.Core;
using ResInv.Core.Surveys;

namespace ResInv.Cli.Flags;

/// <summary>Where to compute: <c>--device</c>, <c>--precision</c> and <c>--threads</c>.</summary>
internal sealed class DeviceFlags
{
    /// <summary>The size of job, per CPU thread, that takes about as long as starting a GPU and compiling its kernels.</summary>
    private const double SizePerThread = 1e6;

    /// <summary>Memory bandwidth bounds much of the work, so threads beyond these are not counted.</summary>
    private const int MostThreads = 4;

    private readonly Option<DeviceKind?> _device = Flag.Choice<DeviceKind>("--device", "Where to compute. Default: auto, which takes a GPU for large jobs. See 'resinv devices'.");
    private readonly Option<Precision?> _precision = Flag.Choice<Precision>("--precision", "A GPU's arithmetic; mixed is as accurate, for cards weak in double. Default: double.");
    private readonly Option<int?> _threads = Flag.Of<int?>("--threads", "The most CPU threads to use. Default: one per core.", "N");

    public DeviceFlags(Command command)
    {
        command.Add(_device);
        command.Add(_precision);
        command.Add(_threads);
    }

    /// <summary>The same flags, for a command that compares devices.</summary>
    public static DeviceFlags ForComparison(Command command)
    {
        var flags = new DeviceFlags(command);
        flags._device.Description = "Compare only this kind of device with the CPU. Default: auto, which is every device present.";
        flags._precision.Description = "Only this arithmetic on GPUs. Default: both.";
        return flags;
    }

    /// <summary>Whether a job is large enough to repay starting a GPU. Solves grow as electrodes², and sensitivities as electrodes × readings.</summary>
    public static bool GainsFromGpu(Survey survey, int threads)
    {
        const int costOf3D = 2;
        double size = (double)survey.Electrodes.Count * (survey.Electrodes.Count + survey.Readings.Count), least = SizePerThread * Math.Min(threads, MostThreads);
        return size >= least || (costOf3D * size >= least && survey.Dimension == 3);
    }

    /// <summary>Opens a device for a job on this survey, however the choice was given.</summary>
    public static ComputeDevice Open(DeviceKind kind, Precision precision, int threads, Survey survey, Terminal terminal)
    {
        try
        {
            ComputeDevice device = Devices.Open(
                kind == DeviceKind.Auto && !GainsFromGpu(survey, threads) ? DeviceKind.Cpu : kind, threads, precision, reason => terminal.Warn($"passed over {reason}."));
            if (device.Kind != "cpu")
            {
                terminal.Progress($"device: {device.Kind}, {device.Name}");
            }
            else if (precision == Precision.Mixed)
            {
                terminal.Progress("note: this job runs on the CPU, which always solves in double precision.");
            }

            return device;
        }
        catch (DeviceUnavailableException e)
        {
            throw Missing(e);
        }
    }

    public int Threads(ParseResult parsed) => parsed.GetValue(_threads) switch
    {
        null => Environment.ProcessorCount,
        >= 1 and <= 4096 and int threads => threads,
        int threads => throw new InvalidInputException($"--threads runs from 1 to 4096, not {threads}."),
    };

    public DeviceKind Kind(ParseResult parsed) => parsed.GetValue(_device) ?? DeviceKind.Auto;

    public Precision? ChosenPrecision(ParseResult parsed) => parsed.GetValue(_precision);

    /// <summary>Opens the device for a job on this survey.</summary>
    public ComputeDevice Open(ParseResult parsed, Survey survey, Terminal terminal) =>
        Open(Kind(parsed), ChosenPrecision(parsed) ?? Precision.Double, Threads(parsed), survey, terminal);

    /// <summary>The CPU, and then the devices to compare it with.</summary>
    public List<DeviceInfo> Compared(ParseResult parsed)
    {
        DeviceKind kind = Kind(parsed);
        List<DeviceInfo> devices = Devices.Find(kind, Threads(parsed));
        return kind is DeviceKind.Auto or DeviceKind.Cpu || devices.Skip(1).Any(device => device.Refusal is null)
            ? devices
            : throw Missing(Devices.Unavailable(kind, devices.Skip(1).Select(device => device.Explain(device.Refusal!))));
    }

    private static InvalidInputException Missing(DeviceUnavailableException e) => new($"{e.Message} Use --device cpu, or see 'resinv devices'.");
}
