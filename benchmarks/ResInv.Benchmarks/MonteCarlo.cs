using BenchmarkDotNet.Attributes;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Formats.Hydro;

namespace ResInv.Benchmarks;

/// <summary>Storage by Waxman–Smits with its range: 1,000 draws on 100,000 cells, with the hillslope example's site.</summary>
[Cold(2)]
public class MonteCarlo
{
    private ResistivityModel _model = null!;

    [GlobalSetup]
    public void Build()
    {
        var random = new Random(1);
        _model = new ResistivityModel(
            3,
            [
                .. Enumerable
                    .Range(0, 100_000)
                    .Select(i => new ModelCell(
                        3 * (i / 1000),
                        3 * (i / 20 % 50),
                        -1 - (2 * (i % 20)),
                        1 + (2 * (i % 20)),
                        18,
                        1000 * Math.Exp((0.05 * (i % 20)) + (0.3 * random.NextNormal()))
                    )
                    {
                        LogDeviation = 0.1,
                    }),
            ]
        );
        WorkColumn.ResetPeak();
    }

    [Benchmark]
    public void Estimate()
    {
        Storage.Estimate(_model, SiteFile.Read("examples/hillslope/site.toml"));
        WorkColumn.SayWithPeak("", $"{_model.Cells.Count} cells");
    }
}
