using System.Globalization;

namespace ResInv.Workflows.Projects;

/// <summary>This process's place among those that share a project, as its launcher's environment tells. No MPI library is loaded.</summary>
/// <param name="Rank">From 0.</param>
/// <param name="Size">How many workers were asked for. Not all need ever start.</param>
internal sealed record Team(int Rank = 0, int Size = 1)
{
    /// <summary>
    /// The job array that it belongs to, if any. Its tasks start at different times, and each leaves when nothing is left for it.
    /// </summary>
    public string? JobArray { get; init; }

    /// <summary>Of processes that are launched together, one reports the outcome and gives the exit code.</summary>
    public bool Speaks { get; init; } = true;

    /// <summary>Its share of the machine's cores.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public static Team Of(Func<string, string?> variable, int cores)
    {
        (int rank, int size) = Place("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
            ?? Place("PMI_RANK", "PMI_SIZE")
            ?? Place("SLURM_PROCID", "SLURM_NTASKS")
            ?? (0, 1);
        int neighbours = Math.Max(1, Number("OMPI_COMM_WORLD_LOCAL_SIZE") ?? Number("MPI_LOCALNRANKS") ?? 1);
        var team = new Team(rank, size)
        {
            Speaks = rank == 0,
            Threads = Math.Clamp(Number("SLURM_CPUS_PER_TASK") ?? (cores / neighbours), 1, cores),
        };
        if (Number("SLURM_ARRAY_TASK_ID") is not { } task)
        {
            return team;
        }

        // Tasks may be listed with gaps, as in --array=1,5,9. The rank only says where to begin, so two may share one.
        int tasks = Math.Max(1, Number("SLURM_ARRAY_TASK_COUNT") ?? 1),
            index = Math.Abs(task - (Number("SLURM_ARRAY_TASK_MIN") ?? 0)) / Math.Max(1, Number("SLURM_ARRAY_TASK_STEP") ?? 1);
        return team with { Rank = (index % tasks * size) + rank, Size = tasks * size, JobArray = variable("SLURM_ARRAY_JOB_ID") ?? "" };

        int? Number(string name) =>
            int.TryParse(variable(name), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

        (int, int)? Place(string rankName, string sizeName) =>
            Number(rankName) is { } own && Number(sizeName) is { } all && own < all ? (own, all) : null;
    }
}
