using ResInv.Compute.Ilgpu.Runtime;

namespace ResInv.Compute.Ilgpu;

/// <summary>Finds and opens the devices of this machine. ILGPU is loaded only when there may be a GPU to use.</summary>
public static class Devices
{
    /// <summary>Opens the best device of a kind. Any but the CPU must once have solved small problems as the CPU does.</summary>
    /// <param name="kind">Which kind. <see cref="DeviceKind.Auto"/> pays for jobs that take the CPU more than a few seconds.</param>
    /// <param name="threads">The most CPU threads; by default, one per core.</param>
    /// <param name="precision">The arithmetic of a GPU's direct solver. The CPU always uses double precision.</param>
    /// <param name="refused">Told of each GPU that is passed over, and why.</param>
    /// <exception cref="DeviceUnavailableException">No device of the named kind can be used.</exception>
    public static ComputeDevice Open(
        DeviceKind kind,
        int? threads = null,
        Precision precision = Precision.Double,
        Action<string>? refused = null
    ) => Open(kind, 0, threads, precision, refused);

    /// <summary>
    /// Lists the CPU, then the other devices, best first, with the reason for each refusal. Each real GPU runs its self-check.
    /// </summary>
    /// <param name="threads">The most CPU threads; by default, one per core.</param>
    public static IReadOnlyList<DeviceInfo> List(int? threads = null) => [.. Find(DeviceKind.Auto, threads).Select(Checked)];

    /// <summary>The same, trying the usable GPUs from the one numbered <paramref name="card"/> on, counted round.</summary>
    internal static ComputeDevice Open(DeviceKind kind, int card, int? threads, Precision precision, Action<string>? refused)
    {
        if (kind == DeviceKind.Cpu || (kind == DeviceKind.Auto && !GpuDrivers.MayHaveGpu()))
        {
            return ComputeDevice.Cpu(threads);
        }

        IEnumerable<DeviceInfo> candidates = GpuCatalogue.Find(kind, GpuCatalogue.ForcesOpenCl);
        if (card > 0 && candidates.Where(each => each.SuitsAuto && each.Refusal is null).ToList() is [_, _, ..] cards)
        {
            candidates = [.. cards[(card % cards.Count)..], .. cards[..(card % cards.Count)]];
        }

        return OpenFirst(candidates, kind, precision, refused) ?? ComputeDevice.Cpu(threads);
    }

    /// <summary>The CPU and the devices of a kind, or of every kind for auto, without running any self-check.</summary>
    internal static List<DeviceInfo> Find(DeviceKind kind, int? threads)
    {
        using ComputeDevice cpu = ComputeDevice.Cpu(threads);
        return
        [
            new DeviceInfo(DeviceKind.Cpu, cpu.Name) { MemoryBytes = cpu.MemoryBytes, Opener = _ => ComputeDevice.Cpu(threads) },
            .. kind == DeviceKind.Cpu ? [] : GpuCatalogue.Find(kind, GpuCatalogue.ForcesOpenCl),
        ];
    }

    /// <summary>The first candidate that works. Where none does, a named kind is an error, and auto gives null.</summary>
    internal static ComputeDevice? OpenFirst(
        IEnumerable<DeviceInfo> candidates,
        DeviceKind kind,
        Precision precision,
        Action<string>? refused
    )
    {
        List<string> reasons = [];
        foreach (DeviceInfo candidate in candidates.Where(candidate => kind != DeviceKind.Auto || candidate.SuitsAuto))
        {
            try
            {
                ComputeDevice device = OpenChecked(candidate, precision);
                reasons.ForEach(reason => refused?.Invoke(reason));
                return device;
            }
            catch (DeviceUnavailableException e)
            {
                reasons.Add(candidate.Explain(e.Message));
            }
        }

        if (kind != DeviceKind.Auto)
        {
            throw Unavailable(kind, reasons);
        }

        reasons.ForEach(reason => refused?.Invoke(reason));
        return null;
    }

    internal static DeviceUnavailableException Unavailable(DeviceKind kind, IEnumerable<string> reasons) =>
        new($"no {(kind == DeviceKind.Cuda ? "CUDA" : "OpenCL")} device can be used: {string.Join("; ", reasons)}.");

    /// <exception cref="DeviceUnavailableException">With the bare reason as its message.</exception>
    internal static ComputeDevice OpenChecked(DeviceInfo info, Precision precision, bool checkAgain = false)
    {
        if (info.Refusal is not null)
        {
            throw new DeviceUnavailableException(info.Refusal);
        }

        ComputeDevice? device = null;
        try
        {
            device = info.Opener!(precision);
            SelfCheck.Run(device, checkAgain);
            return device;
        }
        catch (Exception e)
        {
            // Drivers and their compilers fail in ways that share no exception type.
            Discard(device);
            string cause = GpuQueue.Describe(e is IOException { InnerException: { } driver } ? driver : e.GetBaseException());
            throw new DeviceUnavailableException($"it failed the self-check ({cause.TrimEnd('.')})", e);
        }
    }

    private static void Discard(ComputeDevice? device)
    {
        try
        {
            device?.Dispose();
        }
        catch (Exception)
        {
            // A faulted driver refuses to free its memory too, and the first fault is the one to report.
        }
    }

    private static DeviceInfo Checked(DeviceInfo info)
    {
        try
        {
            (info.IsGpu ? OpenChecked(info, Precision.Double, checkAgain: true) : null)?.Dispose();
            return info;
        }
        catch (DeviceUnavailableException e)
        {
            return info with { Refusal = e.Message };
        }
    }
}
