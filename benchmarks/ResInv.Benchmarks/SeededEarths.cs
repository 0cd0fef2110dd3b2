using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Benchmarks;

/// <summary>Resistivity in Ω·m at a distance along a line and a depth, in metres.</summary>
internal delegate double Section(double x, double depth);

/// <summary>Simulated earths of ten kinds under 48 electrodes 2 m apart, with sizes, places and contrasts drawn from a seed.</summary>
internal static class SeededEarths
{
    public const int Electrodes = 48;
    public const double Spacing = 2,
        Length = (Electrodes - 1) * Spacing;

    public static string[] Kinds { get; } =
    ["bedrock", "clay", "layers", "crust", "karst", "dykes", "contact", "dipping", "blocks", "gradual"];

    public static Survey[] Arrays { get; } =
    [
        Sequences.Line(ArrayType.Wenner, Electrodes, Spacing),
        Sequences.Line(ArrayType.DipoleDipole, Electrodes, Spacing, maxSeparation: 6, maxDipole: 4),
        Sequences.Line(ArrayType.Gradient, Electrodes, Spacing),
    ];

    public static Section Draw(string kind, int seed)
    {
        var random = new Random((1000 * seed) + Array.IndexOf(Kinds, kind));
        double contrast = Math.Exp(Between(Math.Log(5), Math.Log(30))),
            either = random.Next(2) == 0 ? contrast : 1 / contrast;
        double top = Between(3, 8),
            middle = Between(30, 64),
            width = Between(3, 8),
            cover = Between(0, 2);
        double relief = Between(0, 0.4),
            wavelength = Between(20, 60),
            phase = Between(0, 2),
            lean = 1 / Math.Tan(Between(0.3, 1.1));
        double[] places = [Between(18, 32), Between(40, 54), Between(62, 76)],
            depths = [Between(0.5, 4), Between(1, 5), Between(0.5, 4)];
        (double Along, double Down, double Phase)[] waves =
        [
            .. Enumerable.Range(0, 30).Select(_ => (random.NextNormal() / 10, random.NextNormal() / top, Between(0, Math.Tau))),
        ];

        return kind switch
        {
            "bedrock" => (x, z) => z < top * Wave(x) ? 40 : 40 * contrast,
            "clay" => (x, z) => z < top * Wave(x) ? 20 * contrast : 20,
            "layers" => (x, z) => z > 0.5 * top * Wave(x) && z < (0.5 * top) + width ? 100 * Math.Pow(either, 0.7) : 100,
            "crust" => (x, z) =>
                z < (0.25 + (0.3 * cover)) * Wave(x) ? 30 * contrast
                : z < 2 * top ? 30
                : 90,
            "karst" => (x, z) =>
                z < 1 + cover + Near(x, (i, away) => away < width ? 2 * depths[i] * (1 - (away / width)) : 0) ? 40 : 60 * contrast,
            "dykes" => (x, z) =>
                z < cover ? 60
                : Near(x, (i, away) => i != 1 && away < width / 2 ? 1 : 0) > 0 ? 200 * either
                : 200,
            "contact" => (x, z) => x < middle + (0.2 * lean * z) ? 100 : 100 * either,
            "dipping" => (x, z) => Math.Abs(x - middle + 10 - (lean * z)) < width * double.Hypot(1, lean) / 2 ? 200 * either : 200,
            "blocks" => (x, z) =>
                100 * Math.Pow(either, 0.8 * Near(x, (i, away) => away < width / 2 && InBlock(i, z) ? 1 - (2 * (i % 2)) : 0)),
            _ => (x, z) => 100 * Math.Exp(0.22 * waves.Sum(wave => Math.Cos((wave.Along * x) + (wave.Down * z) + wave.Phase))),
        };

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

        double Wave(double x) => 1 + (relief * double.SinPi((2 * x / wavelength) + phase));

        double Near(double x, Func<int, double, double> body) => places.Select((place, i) => body(i, Math.Abs(x - place))).Sum();

        bool InBlock(int i, double z) => z > depths[i] && z < depths[i] + top;
    }

    /// <summary>Noise-free resistances, on a grid four times finer than an inversion's, which does not follow the earth.</summary>
    public static double[] Simulate(Survey survey, Section earth, ComputeDevice device)
    {
        var layout = new Layout(survey);
        Grid grid = GridBuilder.Build(layout, GridDesigns.ForSimulation(layout, [], [], []));
        using var forward = new ForwardOperator(
            new Resources(device),
            layout,
            grid,
            GridCorrection.WavenumbersFor(layout, GridCorrection.Precise)
        );
        double[] factors = GridCorrection.LevelFactors(layout, forward, 1);
        int rows = grid.Zones.Nz;
        Tensor[] conductivity =
        [
            .. Enumerable
                .Range(0, forward.Zones)
                .Select(zone =>
                    Tensor.Isotropic(
                        1 / earth(layout.Frame.ToUser(grid.U.ZoneCentre(zone / rows), 0).X, grid.Depth.ZoneCentre(zone % rows))
                    )
                ),
        ];
        return [.. forward.Predict(conductivity).Zip(factors, (resistance, factor) => resistance * factor)];
    }

    /// <summary>The RMS difference of log₁₀ ρ down to 14 m, over the trapezoid that the arrays see.</summary>
    public static double Difference(Section a, Section b)
    {
        const double Taper = 22.0 / 14;
        double sum = 0,
            count = 0;
        for (double z = 0.125; z < 14; z += 0.25)
        {
            for (double x = 2.125 + (Taper * z); x < Length - 2 - (Taper * z); x += 0.25)
            {
                (sum, count) = (sum + Math.Pow(Math.Log10(a(x, z) / b(x, z)), 2), count + 1);
            }
        }

        return Math.Sqrt(sum / count);
    }
}
