using System.Collections.Concurrent;
using System.Diagnostics;
using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

/// <summary>One inversion shared among ranks: threads that stand for them, and real ones under Open MPI and MPICH.</summary>
public sealed class RankTests : IDisposable
{
    private static readonly Survey Line = ExactEarth.Measure(
        TestSurveys.Line(20, 2, ArrayType.Wenner, ArrayType.DipoleDipole),
        ExactEarth.TwoLayers(200, 20, 2.4),
        0.02,
        seed: 4
    );

    private readonly Workspace _workspace = new();

    public RankTests() => SurveyFile.Write(_workspace["line.ohm"], Line);

    private string[] Invert => ["invert", _workspace["line.ohm"], "--no-figures", "--distributed", "--out", _workspace["out"]];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(2, 4)]
    [InlineData(5, 3)]
    [InlineData(3, 0)]
    [InlineData(40, 0)]
    public async Task AnyNumberOfRanksGivesTheSameReadingsAndProducts(int count, int windows)
    {
        var layout = new Layout(
            Sequences.Line(ArrayType.DipoleDipole, count > 9 ? 9 : 40, 1, maxSeparation: 4).Draped((x, _) => Math.Sin(x / 4))
        );
        Grid grid = GridBuilder.Build(layout, GridDesigns.ForInversion(layout, null, null));
        int readings = layout.Readings.Length;
        var planner = new WindowPlanner(layout, grid, 2, 1);
        var plan = new MemoryPlan(null, 2, layout.Stations.Length, readings, 0)
        {
            Windows = windows == 0 ? null : [.. Enumerable.Range(0, readings).Chunk((readings / windows) + 1).Select(planner.WindowOf)],
        };
        ThreadRank[] ranks = ThreadRank.Team(count);
        Task[] workers = [.. ranks.Skip(1).Select(rank => Task.Factory.StartNew(() => Serve(rank), TaskCreationOptions.LongRunning))];

        double[][] shared = Answers(plan with { Ranks = ranks[0] });
        new Order(Verb.Leave, 0).Send(ranks[0]);
        await Task.WhenAll(workers);

        Assert.All(Answers(plan).Zip(shared), pair => Devices.Reference.AssertClose(pair.First, pair.Second, 1e-3));

        static void Serve(IRanks rank)
        {
            using ComputeDevice device = ComputeDevice.Cpu(1);
            RankWorker.Serve(rank, device, default);
        }

        double[][] Answers(MemoryPlan each)
        {
            using ComputeDevice device = ComputeDevice.Cpu(1);
            using var forward = new ForwardOperator(device, layout, grid, new Wavenumbers([0.1, 1], [0.3, 0.7]), each);
            using var jacobian = new Jacobian(device, forward, readings, forward.Zones);
            var random = new Random(1);
            double[] x = [.. Enumerable.Range(0, forward.Zones).Select(_ => 0.2 + random.NextDouble())],
                level = forward.PredictLevel(Tensor.Isotropic(2));
            Tensor[] earth = Array.ConvertAll(x, Tensor.Isotropic);
            jacobian.Expect(earth);
            double[] y = forward.Predict(earth);
            jacobian.Update(earth, Array.ConvertAll(y, r => 1 / r));
            return [level, y, jacobian.Multiply(x), jacobian.MultiplyTransposed(y), jacobian.SumMagnitudes(y), jacobian.NormalProduct(x)];
        }
    }

    [Theory]
    [InlineData("openmpi")]
    [InlineData("mpich")]
    public void TwoRanksGiveTheSerialModel(string mpi)
    {
        Outcome outcome = ToolProcess.Run(Launcher(mpi, 2), [.. Invert, "--json", "--max-memory", "1GB"]);

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Equal(2, Json.Parse(outcome.Output).Number("ranks"));
        Assert.Contains("each with at most 500 MB", outcome.Error);
        AssertIsTheSerialModel();
    }

    [Fact]
    public void ABadFileIsReportedOnceAndEndsEveryRank()
    {
        File.WriteAllText(_workspace["line.ohm"], "not a survey");

        Outcome outcome = ToolProcess.Run(Launcher("mpich", 2), Invert);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Single(outcome.Error.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("openmpi", "KILL", "as it does when a rank is lost")]
    [InlineData("mpich", "STOP", "a rank was lost")]
    public void ALostRankEndsTheRunAndResumeGoesOnWithoutIt(string mpi, string signal, string message)
    {
        // Rank 1 notes its process, and the appraisal keeps both ranks busy after the iterations.
        string[] noting = ["sh", "-c", $"[ \"$OMPI_COMM_WORLD_RANK$PMI_RANK\" = 0 ] || echo $$ > '{_workspace["pid"]}'; exec \"$@\"", "sh"];
        using Process run = ToolProcess.Start(
            [.. Launcher(mpi, 2), .. noting],
            [.. Invert, "--uncertainty", "--doi"],
            "RESINV_RANK_TIMEOUT=3"
        );
        while (run.StandardError.ReadLine() is { } line && !line.StartsWith("iteration  1", StringComparison.Ordinal)) { }

        using (Process kill = Process.Start("sh", ["-c", $"kill -{signal} {File.ReadAllText(_workspace["pid"]).Trim()}"]))
        {
            kill.WaitForExit();
        }

        Outcome lost = ToolProcess.Finish(run),
            resumed = Workspace.Succeed([.. Invert, "--resume"]);

        Assert.NotEqual(0, lost.ExitCode);
        Assert.Contains(message, lost.Error);
        Assert.DoesNotContain("iteration  0", resumed.Error);
        AssertIsTheSerialModel();
    }

    private static string[] Launcher(string mpi, int ranks) =>
        mpi == "mpich"
            ? ["timeout", "60", Needs.Program("mpirun.mpich", "mpich"), "-n", $"{ranks}"]
            :
            [
                Needs.Program("mpirun.openmpi", "openmpi-bin"),
                "--allow-run-as-root",
                "--oversubscribe",
                "--bind-to",
                "none",
                "-n",
                $"{ranks}",
            ];

    private void AssertIsTheSerialModel()
    {
        Workspace.Succeed("invert", _workspace["line.ohm"], "--no-figures", "--out", _workspace["serial"]);
        IReadOnlyList<ModelCell> serial = ResultFolder.Read(_workspace["serial"]).Model!.Cells,
            shared = ResultFolder.Read(_workspace["out"]).Model!.Cells;
        Assert.All(serial.Zip(shared), pair => Assert.Equal(1, pair.First.Resistivity / pair.Second.Resistivity, 0.005));
    }

    /// <summary>A rank that is a thread.</summary>
    private sealed class ThreadRank(int rank, ThreadRank[] team) : IRanks
    {
        private readonly BlockingCollection<byte[]> _orders = [];
        private readonly BlockingCollection<double[]> _answers = [];

        public int Rank => rank;

        public int Count => team.Length;

        public long Budget => long.MaxValue;

        public static ThreadRank[] Team(int count)
        {
            var team = new ThreadRank[count];
            for (int rank = 0; rank < count; rank++)
            {
                team[rank] = new ThreadRank(rank, team);
            }

            return team;
        }

        public void Send(ReadOnlySpan<byte> order)
        {
            foreach (ThreadRank other in team.Skip(1))
            {
                other._orders.Add(order.ToArray());
            }
        }

        public void SendLater(ReadOnlySpan<byte> order) => Send(order);

        public byte[] Receive() => _orders.Take();

        public void Sum(double[] values)
        {
            if (rank > 0)
            {
                _answers.Add([.. values]);
                return;
            }

            foreach (ThreadRank other in team.Skip(1))
            {
                Assert.True(other._answers.TryTake(out double[]? answer, TimeSpan.FromMinutes(1)));
                Vectors.Sum(values, answer).CopyTo(values, 0);
            }
        }
    }
}
