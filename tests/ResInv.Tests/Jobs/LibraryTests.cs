using System.Collections.Concurrent;
using ResInv.Core.Hydro;
using ResInv.Formats.Hydro;
using ResInv.Formats.Results;
using ResInv.Tests.Projects;
using ResInv.Tests.Support;
using ResInv.Workflows;

namespace ResInv.Tests.Jobs;

/// <summary>A program gets from the jobs what the tool gives.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly Workspace _work = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => _work.Dispose();

    [Fact]
    public void JobsWriteTheTablesOfAProject()
    {
        string later = _work.Line("later.ohm", 5, 130),
            first = _work["data/line1.ohm"];
        string project = _work.Lines(
            1,
            "[inversion]\nuncertainty = true\n[[monitoring]]\nbaseline = \"data/line1.ohm\"\ndates = \"later.ohm\""
        );
        ProjectResult run = new ProjectJob(project) { Figures = false }.Run(null, null, Cancellation);
        Assert.Equal(["done", "done", "done"], run.Entries.Select(entry => entry.Status));

        Site site = SiteFile.Read(_work["site.toml"]);
        var job = new InvertJob(first)
        {
            Site = site,
            Inversion = new() { Uncertainty = true },
            Figures = false,
        };
        StoredResult line = job.Run(_work["line"], null, Cancellation);
        new StorageJob(line, site) { Figures = false }.Run(_work["line/storage"], null, Cancellation);
        new ChangeJob(first, _work["line"], later) { Site = site, Figures = false }.Run(_work["date"], null, Cancellation);
        WaterChangeResult water = new WaterChangeJob(_work["line"], _work["date"], site) { Figures = false }.Run(
            _work["date/storage"],
            null,
            Cancellation
        );
        SmallSite.AssertSameTables(_work["results/line1"], _work["line"]);
        SmallSite.AssertSameTables(_work["results/monitoring/later"], _work["date"]);
        Assert.True(water.Total < 0);
    }

    [Fact]
    public void ProgressIsTyped()
    {
        ConcurrentQueue<JobProgress> told = [];
        StoredResult line = new InvertJob(_work.Line("a.ohm", 1)) { Figures = false }.Run(
            _work["out"],
            new Listener(told.Enqueue),
            Cancellation
        );
        Assert.Equal(line.Inversion!.History, told.OfType<IterationProgress>().Select(iteration => iteration.Step));
        Assert.Contains("\"chi2\"", Assert.Single(told.OfType<JobConclusion>()).Json, StringComparison.Ordinal);
    }

    [Fact]
    public void ACancelledJobLeavesTheEarlierResult()
    {
        var job = new InvertJob(_work.Line("a.ohm", 1)) { Figures = false };
        job.Run(_work["out"], null, Cancellation);
        string before = File.ReadAllText(_work["out/model.csv"]);

        using var interrupt = new CancellationTokenSource();
        job.Inversion = new() { Lambda = 500 };
        var atFirstStep = new Listener(news =>
        {
            if (news is IterationProgress)
            {
                interrupt.Cancel();
            }
        });
        Assert.ThrowsAny<OperationCanceledException>(() => job.Run(_work["out"], atFirstStep, interrupt.Token));
        Assert.Equal(before, File.ReadAllText(_work["out/model.csv"]));
    }
}
