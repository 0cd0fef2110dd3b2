using System.Runtime.Intrinsics.X86;
using ILGPU.Runtime.CPU;
using ResInv.Compute;
using ResInv.Compute.Cpu;
using ResInv.Compute.Ilgpu;
using ResInv.Compute.Ilgpu.Runtime;
using ResInv.Tests.Support;

namespace ResInv.Tests.Devices;

/// <summary>The devices under test, by name. Tests that use OpenCL share its compiled kernels, so they form one collection.</summary>
internal static class TestDevices
{
    public const string Collection = "OpenCL";

    private static readonly GpuLimits Roomy = new(1L << 31, 1L << 30);

    private static readonly Lazy<GpuQueue?> SharedQueue = new(() =>
        GpuCatalogue.Find(DeviceKind.Opencl, forceOpenCl: true).FirstOrDefault(info => info.Refusal is null) is { } info
            ? ((GpuDevice)info.Opener!(Precision.Double)).Queue
            : null
    );

    /// <summary>"cramped" has to split every solve, Jacobian and launch.</summary>
    public static string[] All => [.. Cpus, "opencl", "opencl-cramped"];

    public static string[] Cpus => ["cpu-512", "cpu-256", "cpu-128"];

    public static ComputeDevice Open(string name, int threads = 3) =>
        name switch
        {
            "cpu-512" => Cpu(512, Avx512F.IsSupported, threads),
            "cpu-256" => Cpu(256, Avx2.IsSupported, threads),
            "cpu-128" => Cpu(128, true, threads),
            "opencl" => OpenCl(),
            "opencl-mixed" => OpenCl(Precision.Mixed),
            "opencl-cramped" => OpenCl(limits: Roomy with { BlockBytes = 1, LaunchWork = 4e5, CacheBytes = 0 }),
            "opencl-mixed-cramped" => OpenCl(Precision.Mixed, Roomy with { BlockBytes = 1, LaunchWork = 4e5 }),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

    public static GpuDevice OpenCl(Precision precision = Precision.Double, GpuLimits? limits = null)
    {
        Needs.Package(SharedQueue.Value is not null, "pocl-opencl-icd");
        return new GpuDevice(SharedQueue.Value!, "opencl", "OpenCL", limits ?? Roomy, precision, ownsQueue: false);
    }

    /// <summary>ILGPU's debugging accelerator: real threads, real barriers, and a bounds check on every access.</summary>
    public static GpuDevice Debugger(int lanes, Precision precision) =>
        new(
            new GpuQueue(new CPUDevice(lanes, numWarpsPerMultiprocessor: 64 / lanes, numMultiprocessors: 1)),
            "debugger",
            "debugger",
            Roomy,
            precision
        );

    private static CpuDevice Cpu(int bits, bool supported, int threads)
    {
        Assert.SkipUnless(supported, $"This processor has no {bits}-bit vectors.");
        return new CpuDevice(threads, SimdKernels.ForWidth(bits));
    }
}
