using System.Globalization;
using System.Runtime.InteropServices;
using ResInv.Compute;
using ResInv.Compute.Ilgpu;
using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Workflows.Projects;

namespace ResInv.Workflows;

/// <summary>One process's part in an inversion that MPI ranks share. Rank 0 alone reads the files, reports and writes the result.</summary>
internal sealed class SharedRun : IDisposable
{
    /// <summary>Sets how many seconds rank 0 waits for a rank that does not answer.</summary>
    public const string PatienceVariable = "RESINV_RANK_TIMEOUT";

    private const double UsualPatienceSeconds = 120;

    private readonly MpiLibrary _mpi;
    private readonly MpiRanks _ranks;
    private readonly JobContext _context;
    private readonly PosixSignalRegistration? _termination;
    private bool _started,
        _finished;

    private SharedRun(Team team, ComputeOptions compute, JobContext context)
    {
        (_mpi, _context) = (new MpiLibrary(Environment.GetEnvironmentVariable), context);
        if (_mpi.Count != team.Size)
        {
            throw new InvalidInputException(
                $"the launcher started {team.Size} ranks, but the MPI library joined {_mpi.Count}. "
                    + $"Name the launcher's own in {MpiLibrary.Variable}."
            );
        }

        bool given = double.TryParse(
            Environment.GetEnvironmentVariable(PatienceVariable),
            CultureInfo.InvariantCulture,
            out double seconds
        );
        _ranks = new MpiRanks(_mpi, TimeSpan.FromSeconds(given && seconds > 0 ? seconds : UsualPatienceSeconds), context.Cancellation);
        Compute = compute with { Threads = compute.Threads ?? team.Threads, Card = _mpi.LocalRank };

        // A launcher that loses a rank ends the others with this signal.
        string stopped = $"the launcher stopped this run, as it does when a rank is lost. {MpiRanks.HowToGoOn}";
        _termination = IsLeader ? PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => context.Warn(stopped)) : null;
    }

    public int Count => _mpi.Count;

    public bool IsLeader => _mpi.Rank == 0;

    /// <summary>This rank's share of the machine.</summary>
    public ComputeOptions Compute { get; }

    /// <summary>Joins the other ranks; null if no launcher has started any, and then no MPI library is loaded.</summary>
    public static SharedRun? Join(ComputeOptions compute, JobContext context)
    {
        Team team = Team.Of(
            name => name.StartsWith("SLURM_ARRAY", StringComparison.Ordinal) ? null : Environment.GetEnvironmentVariable(name),
            Environment.ProcessorCount
        );
        if (team.Size > 1)
        {
            return new SharedRun(team, compute, context);
        }

        context.Tell($"note: there is only one rank. Start {SettingName.Of("distributed")} under mpirun or srun to share the work.");
        return null;
    }

    /// <summary>On rank 0, has the others open their devices. Inversions on <paramref name="device"/> are then shared.</summary>
    public void Lead(ComputeDevice device)
    {
        _started = true;
        _ranks.Send([device.Kind == "cpu" ? (byte)0 : (byte)1]);
        Agree(device);
        device.Ranks = _ranks;
        _context.Tell($"shared among {_mpi.Count} ranks, each with at most {MemorySize.Describe(_ranks.Budget)} of memory");
    }

    /// <summary>On rank 0, lets the others go once nothing more is to be solved.</summary>
    public void Finish()
    {
        new Order(Verb.Leave, 0).Send(_ranks);
        _finished = true;
        _context.Tell($"the ranks exchanged {MemorySize.Describe(_ranks.Traffic.Bytes)} in {_ranks.Traffic.Exchanges} broadcasts and sums");
    }

    /// <summary>On another rank, works for rank 0 until it has finished. Under auto, it takes a GPU if rank 0 has.</summary>
    public void Serve()
    {
        try
        {
            if (_ranks.Receive() is [byte leaderHasGpu])
            {
                using ComputeDevice device = Compute.OpenLike(leaderHasGpu == 1, _context);
                Agree(device);
                RankWorker.Serve(_ranks, device, _context.Cancellation);
            }

            _finished = true;
        }
        catch (Exception e) when (e is InvalidInputException or IOException or OutOfMemoryException or ArithmeticException)
        {
            throw new IOException($"rank {_mpi.Rank} on {Environment.MachineName} failed: {e.Message}", e);
        }
    }

    /// <summary>A rank that fails in mid-run leaves without a word, upon which the launcher ends the others.</summary>
    public void Dispose()
    {
        _termination?.Dispose();
        if (IsLeader && !_started)
        {
            _ranks.Send([]);
            _finished = true;
        }

        if (_finished)
        {
            _mpi.Leave();
        }
    }

    /// <summary>The ranks on one machine share its memory, or that of its cards. The plan must suit the rank that has least.</summary>
    private void Agree(ComputeDevice device)
    {
        int cards =
            device.Kind == "cpu" ? 1 : Math.Max(1, Devices.Find(Compute.Device, 1).Count(card => card.SuitsAuto && card.Refusal is null));
        double[] budgets = new double[_mpi.Count];
        budgets[_mpi.Rank] = Math.Min(
            (Compute.MaxMemoryBytes ?? long.MaxValue) / _mpi.LocalCount,
            new Resources(device).Budget / ((_mpi.LocalCount + cards - 1) / cards)
        );
        _ranks.Sum(budgets);
        _ranks.Budget = (long)budgets.Min();
    }
}
