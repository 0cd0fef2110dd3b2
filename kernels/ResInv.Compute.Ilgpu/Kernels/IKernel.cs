using ILGPU;

namespace ResInv.Compute.Ilgpu.Kernels;

// A kernel is a struct: its fields are the arguments. Flags are ints, because a bool cannot be passed to a device.
// Offsets into large arrays are 64-bit sums; every division, and all arithmetic inside a tile, is 32-bit.

/// <summary>A kernel in which a group of <see cref="Team.Size"/> threads works together through shared memory.</summary>
internal interface IGroupKernel
{
    void Run(int group);
}

/// <summary>A kernel with one independent thread per item. Consecutive items touch consecutive memory.</summary>
internal interface IItemKernel
{
    void Run(int item);
}

/// <summary>What an <see cref="IGroupKernel"/> asks of a device.</summary>
internal static class Team
{
    /// <summary>Two warps or one wavefront. It is the same on every device, and so is the order of every sum.</summary>
    public const int Size = 64;

    /// <summary>The most shared memory that any kernel declares.</summary>
    public const int SharedBytes = Tile.Side * Tile.Pitch * sizeof(double);

    /// <summary>How many blocks of a size it takes to cover a count.</summary>
    public static int Blocks(int count, int size) => (count + size - 1) / size;

    public static T SumOfEight<T>(ArrayView<T> v, int at, int step)
        where T : unmanaged, IReal<T> =>
        v[at]
            .Plus(v[at + step])
            .Plus(v[at + (2 * step)].Plus(v[at + (3 * step)]))
            .Plus(v[at + (4 * step)].Plus(v[at + (5 * step)]).Plus(v[at + (6 * step)].Plus(v[at + (7 * step)])));
}

/// <summary>The functions that ILGPU compiles. A long job is launched in slices, each told its first group.</summary>
internal static class Entry
{
    public static void Groups<TKernel>(TKernel kernel, int firstGroup)
        where TKernel : struct, IGroupKernel => kernel.Run(firstGroup + Grid.IdxX);

    public static void Items<TKernel>(TKernel kernel, int firstGroup, int items)
        where TKernel : struct, IItemKernel
    {
        int item = ((firstGroup + Grid.IdxX) * Group.DimX) + Group.IdxX;
        if (item < items)
        {
            kernel.Run(item);
        }
    }
}
