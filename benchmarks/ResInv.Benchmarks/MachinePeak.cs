using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using ResInv.Compute.Cpu;

namespace ResInv.Benchmarks;

/// <summary>What all cores can do at best: multiply-adds in registers, and reading main memory.</summary>
[WarmupCount(2)]
[IterationCount(7)]
[InvocationCount(1, 1)]
public unsafe class MachinePeak
{
    private const int Rounds = 50_000_000;
    private const long Values = 1 << 26;

    private HostArray<double> _memory = null!;

    [GlobalSetup]
    public void Fill()
    {
        _memory = new HostArray<double>(Values);
        new Span<double>(_memory.Pointer, (int)Values).Fill(1);
    }

    [GlobalCleanup]
    public void Release() => _memory.Dispose();

    [Benchmark]
    public double MultiplyAdd()
    {
        int bits = SimdKernels.Widest.Bits;
        WorkColumn.Flops("", 2.0 * 12 * (bits / 64) * Rounds * Environment.ProcessorCount);
        return OnEachCore(_ =>
            bits == 512 ? Spin<Lanes512, Vector512<double>>()
            : bits == 256 ? Spin<Lanes256, Vector256<double>>()
            : Spin<Lanes128, Vector128<double>>()
        );
    }

    [Benchmark]
    public double ReadMemory()
    {
        WorkColumn.Bytes("", Values * sizeof(double));
        long share = Values / Environment.ProcessorCount / 4;
        return OnEachCore(core =>
        {
            // Four streams keep more reads in flight than one.
            double* a = _memory.Pointer + (4 * core * share);
            System.Numerics.Vector<double> first = default,
                second = default;
            for (long i = 0; i < share - 8; i += System.Numerics.Vector<double>.Count)
            {
                first += System.Numerics.Vector.Load(a + i) + System.Numerics.Vector.Load(a + share + i);
                second += System.Numerics.Vector.Load(a + (2 * share) + i) + System.Numerics.Vector.Load(a + (3 * share) + i);
            }

            return System.Numerics.Vector.Sum(first + second);
        });
    }

    private static double OnEachCore(Func<int, double> work)
    {
        double[] results = new double[Environment.ProcessorCount];
        Parallel.For(0, results.Length, core => results[core] = work(core));
        return results.Sum();
    }

    // Twelve independent chains hide the latency of a multiply-add.
    private static double Spin<TLanes, TVector>()
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        TVector x = TLanes.Broadcast(1e-9),
            a = TLanes.Broadcast(1.0),
            b = TLanes.Add(a, x),
            c = TLanes.Add(b, x),
            d = TLanes.Add(c, x),
            e = TLanes.Add(d, x),
            f = TLanes.Add(e, x);
        TVector g = TLanes.Add(f, x),
            h = TLanes.Add(g, x),
            i = TLanes.Add(h, x),
            j = TLanes.Add(i, x),
            k = TLanes.Add(j, x),
            l = TLanes.Add(k, x);
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c) = (TLanes.MultiplyAdd<double>(x, x, a), TLanes.MultiplyAdd<double>(x, x, b), TLanes.MultiplyAdd<double>(x, x, c));
            (d, e, f) = (TLanes.MultiplyAdd<double>(x, x, d), TLanes.MultiplyAdd<double>(x, x, e), TLanes.MultiplyAdd<double>(x, x, f));
            (g, h, i) = (TLanes.MultiplyAdd<double>(x, x, g), TLanes.MultiplyAdd<double>(x, x, h), TLanes.MultiplyAdd<double>(x, x, i));
            (j, k, l) = (TLanes.MultiplyAdd<double>(x, x, j), TLanes.MultiplyAdd<double>(x, x, k), TLanes.MultiplyAdd<double>(x, x, l));
        }

        TVector left = TLanes.Add(TLanes.Add(TLanes.Add(a, b), TLanes.Add(c, d)), TLanes.Add(e, f));
        return TLanes.Sum(TLanes.Add(left, TLanes.Add(TLanes.Add(TLanes.Add(g, h), TLanes.Add(i, j)), TLanes.Add(k, l))));
    }
}
