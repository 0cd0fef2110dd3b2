using System.Runtime.CompilerServices;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using ResInv.Compute.Ilgpu.Kernels;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>Asks the drivers what devices there are, and judges whether each can run the kernels.</summary>
internal static class GpuCatalogue
{
    private const string ForceVariable = "RESINV_OPENCL_FORCE";

    /// <summary>CL_DEVICE_HOST_UNIFIED_MEMORY, which ILGPU does not name.</summary>
    private const CLDeviceInfoType HostUnifiedMemory = (CLDeviceInfoType)0x1035;

    /// <summary>Whether to try an OpenCL device that does not advertise the generic address space, as PoCL 3 does not.</summary>
    public static bool ForcesOpenCl => Environment.GetEnvironmentVariable(ForceVariable) == "1";

    /// <summary>The devices of a kind, or of both for auto, best first. A kind that has none gets one entry that says why.</summary>
    public static IEnumerable<DeviceInfo> Find(DeviceKind kind, bool forceOpenCl)
    {
        foreach (DeviceKind each in kind == DeviceKind.Auto ? [DeviceKind.Cuda, DeviceKind.Opencl] : (DeviceKind[])[kind])
        {
            bool cuda = each == DeviceKind.Cuda, driver = cuda ? GpuDrivers.HasCuda : GpuDrivers.HasOpenCl;
            List<DeviceInfo> found = !driver ? [] : cuda ? CudaDevices() : OpenClDevices(forceOpenCl);
            string name = cuda ? "NVIDIA" : "OpenCL";
            foreach (DeviceInfo device in found.DefaultIfEmpty(new DeviceInfo(each, "none") { Refusal = driver ? $"the {name} driver reports no device" : $"no {name} driver is installed" }))
            {
                yield return device;
            }
        }
    }

    /// <summary>Why a device with these limits cannot run a <see cref="Team"/>; null if it can.</summary>
    public static string? TooSmall(int groupThreads, int sharedBytes) =>
        groupThreads < Team.Size ? $"its groups hold {groupThreads} threads, and the kernels need {Team.Size}"
        : sharedBytes < Team.SharedBytes ? $"it has {sharedBytes} bytes of shared memory, and the kernels need {Team.SharedBytes}"
        : null;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static List<DeviceInfo> CudaDevices() =>
    [
        .. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>().OrderByDescending(device => device.NumMultiprocessors).Select(device => Describe(
            device, DeviceKind.Cuda, device.Name, isGpu: true, device.MemorySize,
            device.Architecture is null || device.InstructionSet is not { } set || !PTXCodeGenerator.SupportedInstructionSets.Contains(set)
                ? "ILGPU cannot compile for this card with this driver"
                : null)),
    ];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static List<DeviceInfo> OpenClDevices(bool force) =>
    [
        .. CLDevice.GetDevices(_ => true).Cast<CLDevice>()
            .OrderByDescending(device => (IsGpu(device), HasOwnMemory(device), device.MemorySize))
            .Select(device => Describe(
                device, DeviceKind.Opencl, device.Name.Trim('\0', ' ') + (device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_CPU) ? " (a CPU through OpenCL)" : ""), IsGpu(device),
                LargestArray(device), Admit(device, force)) with { SharesMemory = !HasOwnMemory(device) }),
    ];

    private static bool IsGpu(CLDevice device) => (device.DeviceType & (CLDeviceType.CL_DEVICE_TYPE_GPU | CLDeviceType.CL_DEVICE_TYPE_CPU)) == CLDeviceType.CL_DEVICE_TYPE_GPU;

    // ILGPU passes the offset of a part of an OpenCL array in 32 bits.
    private static long LargestArray(CLDevice device) =>
        Math.Min(CLAPI.CurrentAPI.GetDeviceInfo<long>(device.DeviceId, CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE), (long)sizeof(float) * int.MaxValue);

    private static bool HasOwnMemory(CLDevice device) => CLAPI.CurrentAPI.GetDeviceInfo<int>(device.DeviceId, HostUnifiedMemory) == 0;

    private static string? Admit(CLDevice device, bool force)
    {
        if (!device.Capabilities.Float64)
        {
            return "it has no double precision";
        }

        if (device.CLStdVersion < CLBackend.MinimumVersion)
        {
            return $"it compiles OpenCL C {device.CLStdVersion.Major}.{device.CLStdVersion.Minor}, and ILGPU needs 2.0";
        }

        if (!device.Capabilities.GenericAddressSpace)
        {
            if (!force)
            {
                return $"it lacks the generic address space that ILGPU asks for; set {ForceVariable}=1 to try it all the same";
            }

            // The kernels use no generic pointer once optimised, but ILGPU offers no way to waive its check.
            typeof(CLCapabilityContext).GetProperty(nameof(CLCapabilityContext.GenericAddressSpace))!.SetValue(device.Capabilities, true);
        }

        return null;
    }

    private static DeviceInfo Describe(Device device, DeviceKind kind, string name, bool isGpu, long largestArray, string? refusal) => new(kind, name)
    {
        IsGpu = isGpu,
        MemoryBytes = device.MemorySize,
        Refusal = refusal ?? TooSmall(Math.Min(device.MaxNumThreadsPerGroup, device.MaxGroupSize.X), device.MaxSharedMemoryPerGroup),
        Opener = precision =>
        {
            var queue = new GpuQueue(device);

            // The display and other programs hold some memory. Only CUDA tells how much.
            long free = queue.Accelerator is CudaAccelerator cuda ? cuda.GetFreeMemory() * 95 / 100 : device.MemorySize * 85 / 100;
            return new GpuDevice(queue, kind == DeviceKind.Cuda ? "cuda" : "opencl", name, new GpuLimits(free, Math.Min(free, largestArray)), precision);
        },
    };
}
