using System.Runtime.CompilerServices;

namespace ResInv.Compute.Cpu;

/// <summary>
/// Products with rows of <see cref="Brief"/> numbers. Two neighbours fill one 32-bit lane, and a shift or a mask makes a float of either.
/// So the vectors that go with them are split: <c>pairs</c> even columns, then as many odd ones.
/// </summary>
internal static unsafe class BriefRows<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    private const uint UpperHalf = 0xFFFF0000,
        NoSigns = 0x7FFF7FFF;

    private static int Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Bytes / sizeof(float);
    }

    // 2 flops per 2 bytes; up to four rows share each load of x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dots(uint* a, nint stride, int rows, int pairs, float* x, double* y)
    {
        int r1 = Math.Min(1, rows - 1),
            r2 = Math.Min(2, rows - 1),
            r3 = rows - 1;
        uint* a1 = a + (r1 * stride),
            a2 = a + (r2 * stride),
            a3 = a + (r3 * stride);
        TVector s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            t0 = default,
            t1 = default,
            t2 = default,
            t3 = default;
        TVector upper = TLanes.Broadcast(UpperHalf);
        for (nint j = 0; j < pairs; j += Lanes)
        {
            TVector even = TLanes.Load(x + j),
                odd = TLanes.Load(x + pairs + j);
            Accumulate(TLanes.Load(a + j), upper, even, odd, ref s0, ref t0);
            Accumulate(TLanes.Load(a1 + j), upper, even, odd, ref s1, ref t1);
            Accumulate(TLanes.Load(a2 + j), upper, even, odd, ref s2, ref t2);
            Accumulate(TLanes.Load(a3 + j), upper, even, odd, ref s3, ref t3);
        }

        (y[0], y[r1], y[r2], y[r3]) = (Sum(s0, t0), Sum(s1, t1), Sum(s2, t2), Sum(s3, t3));
    }

    // 2 flops per 2 bytes; up to four rows share each load and store of y.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(uint* a, nint stride, int rows, int pairs, double* x, float* y, bool magnitudes)
    {
        uint* a1 = rows > 1 ? a + stride : a,
            a2 = rows > 2 ? a1 + stride : a,
            a3 = rows > 3 ? a2 + stride : a;
        TVector x0 = TLanes.Broadcast((float)x[0]),
            x1 = TLanes.Broadcast(rows > 1 ? (float)x[1] : 0f);
        TVector x2 = TLanes.Broadcast(rows > 2 ? (float)x[2] : 0f),
            x3 = TLanes.Broadcast(rows > 3 ? (float)x[3] : 0f);
        TVector upper = TLanes.Broadcast(UpperHalf),
            kept = TLanes.Broadcast(magnitudes ? NoSigns : uint.MaxValue);
        for (nint j = 0; j < pairs; j += Lanes)
        {
            // These rows were just read for their dot products, so memory is free to bring the next four.
            Cache.Stream(a + j + (4 * stride));
            Cache.Stream(a1 + j + (4 * stride));
            Cache.Stream(a2 + j + (4 * stride));
            Cache.Stream(a3 + j + (4 * stride));
            TVector even = TLanes.Load(y + j),
                odd = TLanes.Load(y + pairs + j);
            Accumulate(TLanes.And(TLanes.Load(a + j), kept), upper, x0, x0, ref even, ref odd);
            Accumulate(TLanes.And(TLanes.Load(a1 + j), kept), upper, x1, x1, ref even, ref odd);
            Accumulate(TLanes.And(TLanes.Load(a2 + j), kept), upper, x2, x2, ref even, ref odd);
            Accumulate(TLanes.And(TLanes.Load(a3 + j), kept), upper, x3, x3, ref even, ref odd);
            TLanes.Store(even, y + j);
            TLanes.Store(odd, y + pairs + j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(TVector entries, TVector upper, TVector evenFactor, TVector oddFactor, ref TVector even, ref TVector odd)
    {
        even = TLanes.MultiplyAdd<float>(TLanes.ShiftUp16(entries), evenFactor, even);
        odd = TLanes.MultiplyAdd<float>(TLanes.And(entries, upper), oddFactor, odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(TVector even, TVector odd) => TLanes.SumFloats(TLanes.MultiplyAdd<float>(TLanes.Broadcast(1f), even, odd));
}
