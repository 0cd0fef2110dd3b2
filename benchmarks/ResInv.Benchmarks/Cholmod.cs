using System.Runtime.InteropServices;
using ResInv.Compute;

namespace ResInv.Benchmarks;

/// <summary>
/// One stencil system in the system's CHOLMOD, with its default settings. Its ordering and analysis are done
/// once beforehand, and its solve reuses its workspace.
/// </summary>
internal sealed unsafe partial class Cholmod : IDisposable
{
    private const string Library = "libcholmod.so";
    private const int Real = 1,
        UpperTriangle = 1,
        SolveA = 0;

    // Larger than cholmod_common in any release
    private readonly void* _common = NativeMemory.AllocZeroed(1 << 16);
    private Sparse* _matrix;
    private Dense* _sources,
        _solution,
        _work,
        _moreWork;
    private void* _factor;

    public Cholmod(GridShape shape, ReadOnlySpan<double> stencil, DeviceElectrodes electrodes)
    {
        Check(Start(_common));
        _matrix = AllocateSparse(
            (nuint)shape.Nodes,
            (nuint)shape.Nodes,
            (nuint)(shape.Nodes * ((shape.Slots / 2) + 1)),
            1,
            1,
            UpperTriangle,
            Real,
            _common
        );
        int count = 0;
        for (int node = 0; node < shape.Nodes; node++)
        {
            _matrix->Starts[node] = count;
            for (int slot = 0; slot <= shape.Slots / 2; slot++)
            {
                if (stencil[(node * shape.Slots) + slot] is not 0 and double value)
                {
                    _matrix->Rows[count] =
                        node
                        + (
                            shape.Is3D
                                ? shape.Node((slot / 9) - 1, (slot / 3 % 3) - 1, (slot % 3) - 1)
                                : shape.Node((slot / 3) - 1, 0, (slot % 3) - 1)
                        );
                    _matrix->Values[count++] = value;
                }
            }
        }

        _matrix->Starts[shape.Nodes] = count;
        _sources = Zeros((nuint)shape.Nodes, (nuint)electrodes.Count, Real, _common);
        (int[] starts, int[] nodes, double[] weights) = (
            electrodes.Starts.ToArray(),
            electrodes.Nodes.ToArray(),
            electrodes.Weights.ToArray()
        );
        for (int e = 0; e < electrodes.Count; e++)
        {
            for (int at = starts[e]; at < starts[e + 1]; at++)
            {
                _sources->Values[((long)e * shape.Nodes) + nodes[at]] = weights[at];
            }
        }

        _factor = Analyse(_matrix, _common);
    }

    public double Potential(int node, int electrode) => _solution->Values[((long)electrode * (long)_solution->Stride) + node];

    public void FactoriseAndSolve()
    {
        Check(Factorise(_matrix, _factor, _common));
        Check(Solve(SolveA, _factor, _sources, null, ref _solution, null, ref _work, ref _moreWork, _common));
    }

    public void Dispose()
    {
        Check(FreeSparse(ref _matrix, _common) & FreeFactor(ref _factor, _common));
        Check(
            FreeDense(ref _sources, _common)
                & FreeDense(ref _solution, _common)
                & FreeDense(ref _work, _common)
                & FreeDense(ref _moreWork, _common)
                & Finish(_common)
        );
        NativeMemory.Free(_common);
    }

    private static void Check(int succeeded)
    {
        if (succeeded == 0)
        {
            throw new InvalidOperationException("A call to CHOLMOD failed.");
        }
    }

    [LibraryImport(Library, EntryPoint = "cholmod_start")]
    private static partial int Start(void* common);

    [LibraryImport(Library, EntryPoint = "cholmod_finish")]
    private static partial int Finish(void* common);

    [LibraryImport(Library, EntryPoint = "cholmod_allocate_sparse")]
    private static partial Sparse* AllocateSparse(
        nuint rows,
        nuint columns,
        nuint entries,
        int sorted,
        int packed,
        int symmetry,
        int type,
        void* common
    );

    [LibraryImport(Library, EntryPoint = "cholmod_zeros")]
    private static partial Dense* Zeros(nuint rows, nuint columns, int type, void* common);

    [LibraryImport(Library, EntryPoint = "cholmod_analyze")]
    private static partial void* Analyse(Sparse* matrix, void* common);

    [LibraryImport(Library, EntryPoint = "cholmod_factorize")]
    private static partial int Factorise(Sparse* matrix, void* factor, void* common);

    [LibraryImport(Library, EntryPoint = "cholmod_solve2")]
    private static partial int Solve(
        int system,
        void* factor,
        Dense* sources,
        void* subset,
        ref Dense* solution,
        void* solvedSubset,
        ref Dense* work,
        ref Dense* moreWork,
        void* common
    );

    [LibraryImport(Library, EntryPoint = "cholmod_free_sparse")]
    private static partial int FreeSparse(ref Sparse* matrix, void* common);

    [LibraryImport(Library, EntryPoint = "cholmod_free_dense")]
    private static partial int FreeDense(ref Dense* matrix, void* common);

    [LibraryImport(Library, EntryPoint = "cholmod_free_factor")]
    private static partial int FreeFactor(ref void* factor, void* common);

    // The fields that are used here, at their places on a 64-bit machine
    [StructLayout(LayoutKind.Explicit)]
    private struct Sparse
    {
        [FieldOffset(24)]
        public int* Starts;

        [FieldOffset(32)]
        public int* Rows;

        [FieldOffset(48)]
        public double* Values;
    }

    [StructLayout(LayoutKind.Explicit)]
    private struct Dense
    {
        [FieldOffset(24)]
        public nuint Stride;

        [FieldOffset(32)]
        public double* Values;
    }
}
