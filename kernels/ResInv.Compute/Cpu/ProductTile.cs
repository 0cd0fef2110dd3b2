using System.Runtime.CompilerServices;

namespace ResInv.Compute.Cpu;

/// <summary>The register tile under every dense product: six rows of C by one, two or four vectors.</summary>
internal static unsafe class ProductTile<TLanes, TVector, T>
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
    where T : unmanaged
{
    private interface IWidth
    {
        static abstract int Vectors { get; }
    }

    private static int Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Bytes / sizeof(T);
    }

    /// <summary>See <see cref="SimdKernels.Product(in Product{double})"/>. Costs 2mnk flops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(in Product<T> p)
    {
        int j = 0;
        if (TLanes.ManyRegisters)
        {
            for (; j + (3 * Lanes) < p.N; j += 4 * Lanes)
            {
                Strip<Four>(p, j);
            }
        }

        for (; j + Lanes < p.N; j += 2 * Lanes)
        {
            Strip<Two>(p, j);
        }

        if (j < p.N)
        {
            Strip<One>(p, j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Strip<TWidth>(in Product<T> p, int column)
        where TWidth : struct, IWidth
    {
        for (int row = 0; row < p.M; row += 6)
        {
            // A short tile repeats its last row instead of branching in the inner loop.
            int last = Math.Min(5, p.M - row - 1);
            nint step = p.RowStepA,
                nextA = p.DepthStepA,
                nextB = p.StrideB;
            nint r1 = Math.Min(1, last) * step,
                r2 = Math.Min(2, last) * step,
                r3 = Math.Min(3, last) * step,
                r4 = Math.Min(4, last) * step,
                r5 = last * step;
            T* a = p.A + (row * step),
                b = p.B + column;
            TVector c00 = default,
                c01 = default,
                c02 = default,
                c03 = default;
            TVector c10 = default,
                c11 = default,
                c12 = default,
                c13 = default;
            TVector c20 = default,
                c21 = default,
                c22 = default,
                c23 = default;
            TVector c30 = default,
                c31 = default,
                c32 = default,
                c33 = default;
            TVector c40 = default,
                c41 = default,
                c42 = default,
                c43 = default;
            TVector c50 = default,
                c51 = default,
                c52 = default,
                c53 = default;
            for (int k = p.K; k > 0; k--, a += nextA, b += nextB)
            {
                TVector b0 = TLanes.Load(b);
                TVector b1 = TWidth.Vectors > 1 ? TLanes.Load(b + Lanes) : default;
                TVector b2 = TWidth.Vectors > 2 ? TLanes.Load(b + (2 * Lanes)) : default;
                TVector b3 = TWidth.Vectors > 2 ? TLanes.Load(b + (3 * Lanes)) : default;
                Accumulate<TWidth>(a[0], b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
                Accumulate<TWidth>(a[r1], b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
                Accumulate<TWidth>(a[r2], b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
                Accumulate<TWidth>(a[r3], b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
                Accumulate<TWidth>(a[r4], b0, b1, b2, b3, ref c40, ref c41, ref c42, ref c43);
                Accumulate<TWidth>(a[r5], b0, b1, b2, b3, ref c50, ref c51, ref c52, ref c53);
            }

            T* c = p.C + (row * p.StrideC) + column;
            TVector scale = TLanes.Broadcast(p.Scale);
            Finish<TWidth>(true, c, p.Accumulate, scale, c00, c01, c02, c03);
            Finish<TWidth>(last >= 1, c + p.StrideC, p.Accumulate, scale, c10, c11, c12, c13);
            Finish<TWidth>(last >= 2, c + (2 * p.StrideC), p.Accumulate, scale, c20, c21, c22, c23);
            Finish<TWidth>(last >= 3, c + (3 * p.StrideC), p.Accumulate, scale, c30, c31, c32, c33);
            Finish<TWidth>(last >= 4, c + (4 * p.StrideC), p.Accumulate, scale, c40, c41, c42, c43);
            Finish<TWidth>(last >= 5, c + (5 * p.StrideC), p.Accumulate, scale, c50, c51, c52, c53);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate<TWidth>(
        T value,
        TVector b0,
        TVector b1,
        TVector b2,
        TVector b3,
        ref TVector c0,
        ref TVector c1,
        ref TVector c2,
        ref TVector c3
    )
        where TWidth : struct, IWidth
    {
        TVector a = TLanes.Broadcast(value);
        c0 = TLanes.MultiplyAdd<T>(a, b0, c0);
        if (TWidth.Vectors > 1)
        {
            c1 = TLanes.MultiplyAdd<T>(a, b1, c1);
        }

        if (TWidth.Vectors > 2)
        {
            c2 = TLanes.MultiplyAdd<T>(a, b2, c2);
            c3 = TLanes.MultiplyAdd<T>(a, b3, c3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish<TWidth>(bool wanted, T* c, bool accumulate, TVector scale, TVector c0, TVector c1, TVector c2, TVector c3)
        where TWidth : struct, IWidth
    {
        if (!wanted)
        {
            return;
        }

        Put(c, accumulate, scale, c0);
        if (TWidth.Vectors > 1)
        {
            Put(c + Lanes, accumulate, scale, c1);
        }

        if (TWidth.Vectors > 2)
        {
            Put(c + (2 * Lanes), accumulate, scale, c2);
            Put(c + (3 * Lanes), accumulate, scale, c3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(T* c, bool accumulate, TVector scale, TVector sum) =>
        TLanes.Store(TLanes.MultiplyAdd<T>(scale, sum, accumulate ? TLanes.Load(c) : default), c);

    private readonly struct One : IWidth
    {
        public static int Vectors => 1;
    }

    private readonly struct Two : IWidth
    {
        public static int Vectors => 2;
    }

    private readonly struct Four : IWidth
    {
        public static int Vectors => 4;
    }
}
