using BenchmarkDotNet.Attributes;
using ResInv.Compute.Cpu;

namespace ResInv.Benchmarks;

/// <summary>C = A B in double precision, on all cores.</summary>
[WarmupCount(2)]
[IterationCount(9)]
[InvocationCount(1, 1)]
public unsafe class AgainstOpenBlas
{
    private HostArray<double> _a = null!,
        _b = null!,
        _c = null!;
    private Workers _workers = null!;

    [Params(1000, 3000)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        (_a, _b, _c, _workers) = (new(Size * Size), new(Size * Size), new(Size * Size), new(Environment.ProcessorCount));
        var random = new Random(1);
        for (int i = 0; i < Size * Size; i++)
        {
            (_a.Pointer[i], _b.Pointer[i]) = (random.NextDouble(), random.NextDouble());
        }

        OpenBlas.SetThreads(Environment.ProcessorCount);
        Dgemm();
        double[] theirs = _c.ToArray();
        BlockedKernel();
        if (theirs.Zip(_c.ToArray()).Any(pair => Math.Abs((pair.First / pair.Second) - 1) > 1e-12))
        {
            throw new InvalidOperationException("The two products differ.");
        }

        // OpenBLAS's threads spin for a while after a call.
        Thread.Sleep(300);
    }

    [GlobalCleanup]
    public void Release() => Array.ForEach<IDisposable>([_a, _b, _c, _workers], part => part.Dispose());

    [Benchmark]
    public void BlockedKernel()
    {
        BlockedProduct.Run(
            SimdKernels.Widest,
            new Product<double>(Size, Size, Size, 1, _a.Pointer, Size, 1, _b.Pointer, Size, _c.Pointer, Size, false),
            false,
            _workers
        );
        WorkColumn.Flops($"{Size}", 2 * Math.Pow(Size, 3));
    }

    [Benchmark]
    public void Dgemm()
    {
        OpenBlas.Product(
            OpenBlas.RowMajor,
            OpenBlas.AsIs,
            OpenBlas.AsIs,
            Size,
            Size,
            Size,
            1,
            _a.Pointer,
            Size,
            _b.Pointer,
            Size,
            0,
            _c.Pointer,
            Size
        );
        double flops = 2 * Math.Pow(Size, 3);
        WorkColumn.Say($"{Size}", seconds => $"{flops / seconds / 1e9:0.0} GFLOP/s, {OpenBlas.Core} kernels");
    }
}
