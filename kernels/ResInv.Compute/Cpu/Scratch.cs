namespace ResInv.Compute.Cpu;

/// <summary>One thread's reusable working memory. Each slot keeps its largest block.</summary>
internal sealed unsafe class Scratch : IDisposable
{
    private readonly HostArray<byte>?[] _blocks = new HostArray<byte>?[(int)Slot.Count];

    public enum Slot
    {
        PackedA,
        PackedB,
        Rows,
        Indices,
        Vector,
        Count,
    }

    /// <summary>The contents are whatever was left there.</summary>
    public T* Get<T>(Slot slot, long count)
        where T : unmanaged
    {
        ref HostArray<byte>? block = ref _blocks[(int)slot];
        if (block is null || block.Length < count * sizeof(T))
        {
            block?.Dispose();
            block = new HostArray<byte>(count * sizeof(T) * 5 / 4);
        }

        return (T*)block.Pointer;
    }

    public void Dispose()
    {
        foreach (HostArray<byte>? block in _blocks)
        {
            block?.Dispose();
        }
    }
}
