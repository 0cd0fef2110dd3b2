using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>Looks for the drivers' libraries, without ILGPU.</summary>
internal static class GpuDrivers
{
    private static readonly Lazy<nint> Cuda = new(() => Load("nvcuda.dll", "libcuda.so.1", "/usr/lib/wsl/lib/libcuda.so.1"));
    private static readonly Lazy<nint> OpenCl = new(() =>
        Load("OpenCL.dll", "libOpenCL.so.1", "/System/Library/Frameworks/OpenCL.framework/OpenCL")
    );

    // ILGPU asks for libcuda.so and libOpenCL.so, which only development packages have. An assembly can have
    // just one import resolver, and ILGPU may set its own, so this answers the event that follows a failed search.
    static GpuDrivers() => AssemblyLoadContext.GetLoadContext(typeof(GpuDrivers).Assembly)!.ResolvingUnmanagedDll += Resolve;

    public static bool HasCuda => Cuda.Value != 0;

    public static bool HasOpenCl => OpenCl.Value != 0;

    /// <summary>
    /// False only if there is surely no GPU. On Linux the device files tell, which saves starting an OpenCL driver for the CPU.
    /// </summary>
    public static bool MayHaveGpu()
    {
        bool hardware =
            !OperatingSystem.IsLinux()
            || Array.Exists(["/dev/nvidiactl", "/dev/dri", "/dev/kfd", "/dev/dxg", "/dev/nvmap", "/dev/mali0"], Path.Exists);
        return HasCuda || (hardware && HasOpenCl);
    }

    /// <summary>The status of cuInit, which ILGPU does not pass on. 0 is success.</summary>
    public static unsafe int StartCuda() => ((delegate* unmanaged<int, int>)NativeLibrary.GetExport(Cuda.Value, "cuInit"))(0);

    private static nint Resolve(Assembly assembly, string name) =>
        assembly.GetName().Name != "ILGPU"
            ? 0
            : name switch
            {
                "cuda" or "libcuda.so" => Cuda.Value,
                "OpenCL" or "libOpenCL.so" => OpenCl.Value,
                _ => 0,
            };

    private static nint Load(string windows, params string[] elsewhere)
    {
        foreach (string name in OperatingSystem.IsWindows() ? [windows] : elsewhere)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                return library;
            }
        }

        return 0;
    }
}
