using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Tests.Hydro.Trials;

/// <summary>Noisy readings over an earth that is given point by point, from a grid three times as fine as an inversion's.</summary>
internal static class SimulatedSurvey
{
    public static Survey Over(
        Survey sequence,
        Func<double, double, double, double> resistivity,
        double noise,
        int seed,
        ComputeDevice device
    )
    {
        var layout = new Layout(sequence);
        bool line = layout.Dimension == 2;
        var design = new GridDesign
        {
            CellsPerSpacing = line ? 6 : 4,
            Depth = 1.5 * layout.DepthOfInvestigation(),
            Growth = line ? 0.03 : 0.08,
            PaddingGrowth = line ? 0.25 : 0.45,
            Padding = line ? 20 : 6,
        };
        Grid grid = GridBuilder.Build(layout, design);
        using var forward = new ForwardOperator(
            new Resources(device),
            layout,
            grid,
            GridCorrection.WavenumbersFor(layout, GridCorrection.Precise)
        );
        double[] correction = GridCorrection.LevelFactors(layout, forward, 1);
        GridShape zones = grid.Zones;
        double[] resistances = forward.Predict([
            .. Enumerable
                .Range(0, zones.Nodes)
                .Select(zone =>
                {
                    (double x, double y) = layout.Frame.ToUser(
                        grid.U.ZoneCentre(zone / zones.Nz / zones.Ny),
                        grid.V.ZoneCentre(zone / zones.Nz % zones.Ny)
                    );
                    (double top, double bottom) = (grid.Depth.Nodes[zone % zones.Nz], grid.Depth.Nodes[(zone % zones.Nz) + 1]);
                    double[] samples =
                    [
                        .. ((double[])[0.125, 0.375, 0.625, 0.875]).Select(share => resistivity(x, y, double.Lerp(top, bottom, share))),
                    ];
                    double along = samples.Average(rho => 1 / rho);
                    return new Tensor(along, along, 1 / samples.Average(), 0, 0, 0);
                }),
        ]);

        var random = new Random(seed);
        return sequence with
        {
            Readings =
            [
                .. sequence.Readings.Select(
                    (reading, d) =>
                        reading with
                        {
                            Resistance = resistances[d] * correction[d] * Math.Exp(noise * random.NextNormal()),
                            RelativeError = noise,
                        }
                ),
            ],
        };
    }

    /// <summary>A line with one of three arrays.</summary>
    public static Survey Line(int array, int electrodes, double spacing) =>
        (array % 3) switch
        {
            0 => Sequences.Line(ArrayType.Wenner, electrodes, spacing),
            1 => Sequences.Line(ArrayType.DipoleDipole, electrodes, spacing, maxSeparation: 6, maxDipole: 3),
            _ => Sequences.Line(ArrayType.Schlumberger, electrodes, spacing, maxSeparation: 8, maxDipole: 2),
        };

    /// <summary>Copies of a line, side by side along y.</summary>
    public static Survey Parallel(Survey line, int lines, double apart)
    {
        int count = line.Electrodes.Count;
        return new Survey(
            [.. from n in Enumerable.Range(0, lines) from electrode in line.Electrodes select electrode with { Y = n * apart }],
            [
                .. from n in Enumerable.Range(0, lines)
                from r in line.Readings
                select new Reading(r.A + (n * count), r.B + (n * count), r.M + (n * count), r.N + (n * count)),
            ]
        );
    }
}
