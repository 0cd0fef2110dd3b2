using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ResInv.Compute.Cpu;

/// <summary>Hints of what will be read soon. Any address is safe, and where .NET has no such instruction they do nothing.</summary>
internal static unsafe class Cache
{
    /// <summary>Into the first-level cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>Into the second-level cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Stream(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }
}
