using System.Runtime.InteropServices;
using ResInv.Core;

namespace ResInv.Workflows;

/// <summary>
/// The few MPI functions that a shared inversion needs, from the library of whichever launcher started it. Open MPI's handles are
/// addresses, and those of MPICH and its kin (Intel MPI, MVAPICH, Cray) are fixed numbers; either fits a pointer-sized argument.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    /// <summary>Names the library, where the usual names do not find the launcher's.</summary>
    public const string Variable = "RESINV_MPI_LIBRARY";

    private const int ThreadSerialized = 2;

    /// <summary>No library's MPI_Status is larger.</summary>
    private const int StatusBytes = 64;

    private static readonly string[] OpenMpiNames = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] MpichNames = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib", "impi.dll", "msmpi.dll"];

    private readonly nint _library,
        _world,
        _bytes,
        _doubles,
        _sum,
        _noInfo;
    private readonly int _sharedMemory;

    /// <summary>Loads the library, and joins the other ranks.</summary>
    /// <exception cref="InvalidInputException">There is no library.</exception>
    public MpiLibrary(Func<string, string?> variable)
    {
        bool openMpi = (variable("OMPI_COMM_WORLD_SIZE") ?? variable("PMIX_RANK")) is not null;
        string[] names =
            variable(Variable) is { Length: > 0 } named ? [named]
            : openMpi ? [.. OpenMpiNames, .. MpichNames]
            : [.. MpichNames, .. OpenMpiNames];
        for (int at = 0; !NativeLibrary.TryLoad(names[at], out _library); at++)
        {
            if (at == names.Length - 1)
            {
                throw new InvalidInputException(
                    SettingName.Of("distributed"),
                    $"needs Open MPI or MPICH, but none of {string.Join(", ", names)} loads. {Variable} can name the library."
                );
            }
        }

        (_world, _bytes, _doubles, _sum, _noInfo, _sharedMemory) = NativeLibrary.TryGetExport(
            _library,
            "ompi_mpi_comm_world",
            out nint world
        )
            ? (world, Export("ompi_mpi_byte"), Export("ompi_mpi_double"), Export("ompi_mpi_op_sum"), Export("ompi_mpi_info_null"), 0)
            : (0x44000000, 0x4c00010d, 0x4c00080b, 0x58000003, 0x1c000000, 1);

        int provided;
        Check(((delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread"))(null, null, ThreadSerialized, &provided));
        (Rank, Count) = PlaceIn(_world);
        nint machine = 0;
        Check(
            ((delegate* unmanaged<nint, int, int, nint, nint*, int>)Export("MPI_Comm_split_type"))(
                _world,
                _sharedMemory,
                Rank,
                _noInfo,
                &machine
            )
        );
        (LocalRank, LocalCount) = PlaceIn(machine);
    }

    public int Rank { get; }

    public int Count { get; }

    /// <summary>Among the ranks on this machine.</summary>
    public int LocalRank { get; }

    public int LocalCount { get; }

    /// <summary>Starts sending rank 0's bytes to all, and returns the request.</summary>
    public nint StartBroadcast(void* bytes, int count)
    {
        nint request = 0;
        Check(
            ((delegate* unmanaged<void*, int, nint, int, nint, nint*, int>)Export("MPI_Ibcast"))(bytes, count, _bytes, 0, _world, &request)
        );
        return request;
    }

    /// <summary>Starts summing all ranks' values into rank 0's <paramref name="sums"/>.</summary>
    public nint StartSum(double* values, double* sums, int count)
    {
        nint request = 0;
        var reduce = (delegate* unmanaged<double*, double*, int, nint, nint, int, nint, nint*, int>)Export("MPI_Ireduce");
        Check(reduce(values, sums, count, _doubles, _sum, 0, _world, &request));
        return request;
    }

    public bool IsDone(nint* request)
    {
        int done;
        byte* status = stackalloc byte[StatusBytes];
        Check(((delegate* unmanaged<nint*, int*, void*, int>)Export("MPI_Test"))(request, &done, status));
        return done != 0;
    }

    /// <summary>Every rank must call it, or the launcher takes the run to have failed.</summary>
    public void Leave() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new IOException($"MPI failed with error {status}.");
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);

    private (int Rank, int Count) PlaceIn(nint communicator)
    {
        int rank,
            count;
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(communicator, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(communicator, &count));
        return (rank, count);
    }
}
