using System.Collections.Concurrent;
using System.Diagnostics;
using ResInv.Tests.Support;
using ResInv.Workflows;
using ResInv.Workflows.Projects;

namespace ResInv.Tests.Projects;

public sealed class TeamTests : IDisposable
{
    private const int Lines = 6;

    /// <summary>Only so that a deadlock fails its test.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private static readonly string Tool = Path.Combine(AppContext.BaseDirectory, "resinv.dll");

    private readonly Workspace _work = new();
    private readonly string _project;

    public TeamTests()
    {
        _work.Line("dates/a.ohm", 11, 130);
        _work.Line("dates/b.ohm", 12, 160);
        _project = _work.Lines(Lines, "[[monitoring]]\nbaseline = \"data/line1.ohm\"\ndates = \"dates/*\"\n");
    }

    /// <summary>Each line, the baseline and two dates have a model and its storage.</summary>
    private static int Steps => 2 * (Lines + 3);

    private string Output => _work["results"];

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("", 0, 1, 8, true, null)]
    [InlineData(
        "OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=6 OMPI_COMM_WORLD_LOCAL_SIZE=3 SLURM_PROCID=0 SLURM_NTASKS=2",
        5,
        6,
        2,
        false,
        null
    )]
    [InlineData("PMI_RANK=1 PMI_SIZE=32 MPI_LOCALNRANKS=16", 1, 32, 1, false, null)]
    [InlineData("SLURM_PROCID=2 SLURM_NTASKS=4 SLURM_CPUS_PER_TASK=4", 2, 4, 4, false, null)]
    [InlineData(
        "SLURM_ARRAY_JOB_ID=77 SLURM_ARRAY_TASK_ID=5 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_STEP=2 SLURM_ARRAY_TASK_COUNT=4 "
            + "SLURM_PROCID=0 SLURM_NTASKS=1",
        2,
        4,
        8,
        true,
        "77"
    )]
    [InlineData("SLURM_ARRAY_JOB_ID=77 SLURM_ARRAY_TASK_ID=900 SLURM_ARRAY_TASK_COUNT=2", 0, 2, 8, true, "77")]
    [InlineData("OMPI_COMM_WORLD_RANK=7 OMPI_COMM_WORLD_SIZE=2 PMI_RANK=-1 PMI_SIZE=x SLURM_CPUS_PER_TASK=64", 0, 1, 8, true, null)]
    public void TheLaunchersVariablesGiveTheTeam(string variables, int rank, int size, int threads, bool speaks, string? array) =>
        Assert.Equal(
            new Team(rank, size)
            {
                Threads = threads,
                Speaks = speaks,
                JobArray = array,
            },
            TeamOf(variables)
        );

    [Fact]
    public async Task RanksUnderMpirunShareTheWorkAndEqualASerialRun()
    {
        string[] loopback =
        [
            "--host",
            "localhost:2",
            "--mca",
            "plm",
            "isolated",
            "--mca",
            "oob_tcp_if_include",
            "lo",
            "--mca",
            "btl",
            "self",
        ];
        _work.Write("data/line9.ohm", "not a survey");
        using Process mpirun = Start(
            Needs.Program("mpirun", "openmpi-bin"),
            [
                "--allow-run-as-root",
                "--oversubscribe",
                "--bind-to",
                "none",
                "-np",
                "2",
                .. loopback,
                "dotnet",
                Tool,
                "run",
                _project,
                "--no-figures",
            ]
        );
        string said;
        try
        {
            said = await mpirun
                .StandardError.ReadToEndAsync(TestContext.Current.CancellationToken)
                .WaitAsync(Patience, TestContext.Current.CancellationToken);
            await mpirun.WaitForExitAsync(TestContext.Current.CancellationToken);
        }
        finally
        {
            mpirun.Kill(true);
        }

        Assert.True(mpirun.ExitCode == 2, said);
        Assert.Single(said.Split('\n'), line => line.StartsWith("error: line9: ", StringComparison.Ordinal));
        Assert.Equal(
            Steps,
            said.Split('\n')
                .Count(line =>
                    line.StartsWith("line", StringComparison.Ordinal) || line.StartsWith("monitoring/", StringComparison.Ordinal)
                )
        );
        AssertEqualsASerialRun();
    }

    [Fact]
    public async Task TasksOfAJobArrayDoEachStepOnce()
    {
        RunOutcome[] outcomes = await Task.WhenAll(Enumerable.Range(0, 4).Select(task => Work(ArrayTask(task))))
            .WaitAsync(Patience, TestContext.Current.CancellationToken);
        Assert.Equal(Steps, outcomes.Sum(outcome => outcome.Computed));
        Assert.Contains(outcomes, outcome => outcome.Summary is not null);
        AssertEqualsASerialRun();
    }

    [Fact]
    public async Task ATaskLeavesWhatOthersHoldAndTheLastWritesTheReport()
    {
        using (Hold("line3"))
        {
            RunOutcome first = await Work(ArrayTask(0));
            Assert.Equal((Steps - 2, null), (first.Computed, first.Summary));
            Assert.False(File.Exists(_work["results/summary.json"]));
        }

        RunOutcome last = await Work(ArrayTask(3));
        Assert.Equal((2, Lines + 3), (last.Computed, last.Summary!.Number("done")));
    }

    [Fact]
    public async Task AFailureIsNotRepeatedWithinAJobArrayButIsByTheNext()
    {
        int tries = 0;
        Worker Failing(int task, int array) =>
            ArrayTask(task, array) with
            {
                Compute = new() { Threads = 1, MaxMemoryBytes = 1_000_000 },
                Report = news => Interlocked.Add(ref tries, news is ProgressFailure ? 1 : 0),
            };
        Assert.Equal(Lines + 3, (await Work(Failing(0, 1))).Faults.Count);
        Assert.Equal(Lines + 3, (await Work(Failing(1, 1))).Faults.Count);
        Assert.Equal(Lines + 1, tries);
        Assert.Empty((await Work(ArrayTask(0, 2))).Faults);
    }

    [Fact]
    public async Task AfterAKillARerunCompletesOnlyWhatIsMissing()
    {
        // While one line is held, the worker cannot finish before it is killed.
        using (Hold($"line{Lines}"))
        using (Process worker = Start("dotnet", [Tool, "run", _project, "--no-figures", "--threads", "2"]))
        {
            try
            {
                for (int steps = 0; steps < 5; steps++)
                {
                    Assert.NotNull(
                        await worker
                            .StandardError.ReadLineAsync(TestContext.Current.CancellationToken)
                            .AsTask()
                            .WaitAsync(Patience, TestContext.Current.CancellationToken)
                    );
                }
            }
            finally
            {
                worker.Kill();
            }

            await worker.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        string[] finished = [.. SmallSite.Stamps(Output).Keys];
        Assert.InRange(finished.Length, 5, Steps - 2);
        string[] redone = SmallSite.Redone(_project, Output);
        Assert.Empty(redone.Intersect(finished));
        Assert.Equal(Steps + 1, redone.Length + finished.Length);
        AssertEqualsASerialRun();
    }

    [Fact]
    public void AnotherMachinesClaimHoldsWithoutALockUntilItsLeaseRunsOut()
    {
        string path = _work.Write("job.claim", "another-node");
        Assert.Null(Claim.TryTake(path, out bool mayBeDead));
        Assert.True(mayBeDead);

        File.SetLastWriteTimeUtc(path, DateTime.UtcNow - (1.1 * Claim.Lease));
        using (Claim? taken = Claim.TryTake(path, out _))
        {
            Assert.NotNull(taken);
            Assert.Null(Claim.TryTake(path, out mayBeDead));
            Assert.False(mayBeDead);
        }

        Assert.Empty(File.ReadAllText(path));
    }

    [Fact]
    public void JobsRunSideBySideWithinTheThreadsAndALargeOneAlone()
    {
        const int threads = 3;
        int busy = 0;
        ConcurrentBag<(bool Large, int Own, int Busy)> seen = [];
        using var together = new Barrier(threads);
        ProjectTask[] jobs =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(n => new ProjectTask($"job{n}", TaskKind.Survey, [new Step(_work[$"job{n}"], "", [], context =>
                        {
                            seen.Add((n == 6, context.Threads, Interlocked.Add(ref busy, context.Threads)));
                            Assert.True(n >= threads || together.SignalAndWait(Patience));
                            Interlocked.Add(ref busy, -context.Threads);
                            return "";
                        })]) { IsLarge = n == 6 }),
        ];
        var scheduler = new Scheduler(Output, jobs, new Worker { Compute = new() { Threads = threads } });
        Assert.True(scheduler.Run());
        Assert.Equal(jobs.Length, scheduler.Computed);
        Assert.Equal(threads, seen.Max(step => step.Busy));
        Assert.Contains((true, threads, threads), seen);
    }

    [Fact]
    public async Task AnInterruptedRunKeepsWhatIsFinished()
    {
        using var interrupt = new CancellationTokenSource();
        var settings = new Worker
        {
            Compute = new() { Threads = 1 },
            Figures = false,
            Report = _ => interrupt.Cancel(),
            Cancellation = interrupt.Token,
        };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Work(settings));
        Assert.Equal(Steps - 1, (await Work(new Worker { Figures = false })).Computed);
    }

    private static Team TeamOf(string variables) =>
        Team.Of(
            variables
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('='))
                .ToDictionary(pair => pair[0], pair => pair[1])
                .GetValueOrDefault,
            8
        );

    private static Worker ArrayTask(int task, int array = 1) =>
        new()
        {
            Team = TeamOf($"SLURM_ARRAY_JOB_ID={array} SLURM_ARRAY_TASK_ID={task} SLURM_ARRAY_TASK_COUNT=4"),
            Compute = new() { Threads = 1 },
            Figures = false,
        };

    private static Process Start(string program, string[] args) =>
        Process.Start(
            new ProcessStartInfo(program, args)
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
                RedirectStandardInput = true,
            }
        )!;

    private Claim Hold(string job) => Claim.TryTake(_work[$"results/.resinv/jobs/{job}.claim"], out _)!;

    private Task<RunOutcome> Work(Worker settings) =>
        Task.Factory.StartNew(
            () =>
                ProjectFile.Read(_project) is var project
                    ? ProjectRunner.Run(project, ProjectRunner.Plan(project, settings), settings)
                    : null!,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private void AssertEqualsASerialRun()
    {
        Workspace.Resinv("run", _project, "--no-figures", "--threads", "1", "--out", _work["serial"]);
        SmallSite.AssertSameTables(_work["serial"], Output);
    }
}
