using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;

namespace ResInv.Core.Benchmarking;

/// <summary>The sizes of the simulated problems that are timed.</summary>
public enum BenchSize
{
    /// <summary>The smallest, which any device takes.</summary>
    Small,

    /// <summary>The middle size.</summary>
    Medium,

    /// <summary>The largest.</summary>
    Large,
}

/// <summary>A survey to time. A simulated one is made only when it is first needed.</summary>
internal sealed record BenchProblem(string Name, bool IsSimulated, BenchSize Size, Lazy<Survey> Survey)
{
    private const double Spacing = 2;

    /// <summary>A line, or a square grid of lines in both directions, over a layer and two blocks, with 2 % noise.</summary>
    public static BenchProblem Simulated(BenchSize size, int dimension, int threads) =>
        new(
            $"{size.ToString().ToLowerInvariant()}-{dimension}d",
            true,
            size,
            new(() =>
            {
                int electrodes = (dimension == 2 ? (int[])[24, 128, 512] : [5, 12, 20])[(int)size];
                double length = (electrodes - 1) * Spacing;
                Interval across = dimension == 2 ? Interval.Unbounded : new(0.25 * length, 0.75 * length),
                    depth = new(Spacing / 2, 2 * Spacing);
                var earth = new EarthModel(
                    100,
                    Body.Layer(3 * Spacing, 400),
                    new Body(20)
                    {
                        X = new(0.2 * length, 0.4 * length),
                        Y = across,
                        Depth = depth,
                    },
                    new Body(500)
                    {
                        X = new(0.6 * length, 0.8 * length),
                        Y = across,
                        Depth = depth,
                    }
                );
                using ComputeDevice cpu = ComputeDevice.Cpu(threads);
                return Simulator
                    .Run(
                        dimension == 2 ? Line(electrodes) : Sequences.Area(Line(electrodes)),
                        earth,
                        new SimulationOptions
                        {
                            Noise = 0.02,
                            CellsPerSpacing = 2,
                            Device = cpu,
                        }
                    )
                    .Survey;
            })
        );

    public static BenchProblem Of(Survey survey) =>
        new(
            Path.GetFileName(survey.Source),
            false,
            survey.Electrodes.Count <= (survey.Dimension == 2 ? 64 : 36) ? BenchSize.Small : BenchSize.Medium,
            new(survey)
        );

    private static Survey Line(int electrodes)
    {
        Survey wenner = Sequences.Line(ArrayType.Wenner, electrodes, Spacing, maxDipole: 16);
        return wenner with
        {
            Readings = [.. wenner.Readings, .. Sequences.Line(ArrayType.DipoleDipole, electrodes, Spacing, maxSeparation: 6).Readings],
        };
    }
}
