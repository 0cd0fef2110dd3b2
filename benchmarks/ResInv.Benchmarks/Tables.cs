using BenchmarkDotNet.Attributes;
using ResInv.Core.Surveys;
using ResInv.Formats;

namespace ResInv.Benchmarks;

/// <summary>Reading a table of readings with coordinates.</summary>
[Cold(3)]
public class Tables
{
    private readonly string _path = Path.Combine(Path.GetTempPath(), $"resinv-{Guid.NewGuid():N}.csv");

    [Params(100_000, 1_000_000)]
    public int Readings { get; set; }

    [GlobalSetup]
    public void Write()
    {
        Survey line = SimulatedSurveys.Geometry("line-1000");
        var random = new Random(1);
        SurveyFile.Write(
            _path,
            line with
            {
                Readings =
                [
                    .. Enumerable
                        .Range(0, Readings)
                        .Select(d => line.Readings[d % line.Readings.Count] with { Resistance = random.NextDouble() }),
                ],
            }
        );
    }

    [GlobalCleanup]
    public void Delete() => File.Delete(_path);

    [Benchmark]
    public void Read()
    {
        long before = GC.GetTotalAllocatedBytes(),
            size = new FileInfo(_path).Length;
        SurveyFile.Read(_path);
        long allocated = GC.GetTotalAllocatedBytes() - before;
        WorkColumn.Say($"{Readings}", _ => $"a file of {size / 1e6:0} MB, {allocated / 1e6:0} MB allocated");
    }
}
