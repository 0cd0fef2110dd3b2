using System.Runtime.InteropServices;

namespace ResInv.Compute.Cpu;

/// <summary>
/// Asks Linux to back a block with 2 MB pages. Touching fresh 4 kB pages can take a fifth of a run, most of all in
/// a virtual machine. It is only advice, so a refusal does not matter, and other systems are not asked.
/// </summary>
internal static unsafe class HugePages
{
    private const long PageBytes = 2 << 20;
    private const int MadvHugePage = 14;

    private static readonly delegate* unmanaged<void*, nuint, int, int> Advise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? (delegate* unmanaged<void*, nuint, int, int>)address
            : null;

    public static void Request(void* block, long bytes)
    {
        long first = ((long)block + PageBytes - 1) & -PageBytes,
            end = ((long)block + bytes) & -PageBytes;
        if (end > first && Advise != null)
        {
            _ = Advise((void*)first, (nuint)(end - first), MadvHugePage);
        }
    }
}
