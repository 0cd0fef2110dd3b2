using System.Runtime.InteropServices;

namespace ResInv.Compute.Cpu;

/// <summary>Zeroed native memory on cache-line boundaries, with room for a vector to overrun its end.</summary>
internal sealed unsafe class HostArray<T> : DeviceArray<T>
    where T : unmanaged
{
    private const int Line = 64;
    private void* _block;

    public HostArray(long length)
        : base(length)
    {
        // Large zeroed blocks come untouched from the system, so pages that are never used cost nothing.
        _block = NativeMemory.AllocZeroed(checked((nuint)((length * sizeof(T)) + (3 * Line))));
        Pointer = (T*)(((nuint)_block + Line - 1) & ~(nuint)(Line - 1));
        HugePages.Request(Pointer, length * sizeof(T));
    }

    public T* Pointer { get; private set; }

    public override void Write(ReadOnlySpan<T> values, long offset = 0) => values.CopyTo(Part(offset, values.Length));

    public override void Read(Span<T> values, long offset = 0) => Part(offset, values.Length).CopyTo(values);

    public override void Dispose()
    {
        NativeMemory.Free(_block);
        _block = null;
        Pointer = null;
    }

    private Span<T> Part(long offset, int count)
    {
        ObjectDisposedException.ThrowIf(_block == null, this);
        return new Span<T>(Pointer + Slice(offset, count).Offset, count);
    }
}

internal static unsafe class HostArrays
{
    public static T* Pointer<T>(this DeviceArray<T> array)
        where T : unmanaged => ((HostArray<T>)array).Pointer;

    public static T* Pointer<T>(this DeviceSpan<T> span)
        where T : unmanaged => span.Array.Pointer() + span.Offset;
}
