using BenchmarkDotNet.Attributes;
using ResInv.Compute;
using ResInv.Compute.Cpu;

namespace ResInv.Benchmarks;

/// <summary>
/// Factorising the same matrices and solving for every electrode. CHOLMOD gets all cores too: a wavenumber each
/// in 2.5D, and threaded OpenBLAS in 3D.
/// </summary>
[WarmupCount(1)]
[IterationCount(5)]
[InvocationCount(1, 1)]
public unsafe class AgainstCholmod
{
    private StageRig _rig = null!;
    private Cholmod[] _systems = [];

    [Params("line-64", "line-256", "area-12", "area-24")]
    public string Survey { get; set; } = "";

    [GlobalSetup(Target = nameof(NestedDissection))]
    public void Build() => _rig = new StageRig(Survey);

    [GlobalSetup(Target = nameof(SuiteSparse))]
    public void BuildAndCompare()
    {
        Build();
        GridShape shape = _rig.Grid.Shape;
        int size = shape.Nodes * shape.Slots;
        OpenBlas.SetThreads(shape.Is3D ? Environment.ProcessorCount : 1);
        _systems =
        [
            .. Enumerable
                .Range(0, _rig.Systems.Count)
                .Select(s => _rig.Own(new Cholmod(shape, _rig.Stencil.Slice((long)s * size, size).ToArray(), _rig.Electrodes))),
        ];
        SuiteSparse();
        for (int node = 0; node < shape.Nodes; node++)
        {
            int electrode = node % _rig.Electrodes.Count;
            if (
                !(
                    Math.Abs(
                        _systems[0].Potential(node, electrode) - _rig.Fields.Values.Pointer()[((long)node * _rig.Fields.Stride) + electrode]
                    ) < 1e-7
                )
            )
            {
                throw new InvalidOperationException("The two solvers differ.");
            }
        }
    }

    [GlobalCleanup]
    public void Release() => _rig.Dispose();

    [Benchmark]
    public void NestedDissection()
    {
        _rig.FactoriseAndSolve();
        string size = $"{_rig.Systems.Count} × {_rig.Grid.Shape.Nodes} nodes, {_rig.Electrodes.Count} electrodes";
        WorkColumn.Say(Survey, _ => size);
    }

    [Benchmark]
    public void SuiteSparse() =>
        Parallel.ForEach(_systems, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, system =>
            system.FactoriseAndSolve()
        );
}
