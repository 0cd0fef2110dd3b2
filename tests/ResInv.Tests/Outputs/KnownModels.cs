using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;

namespace ResInv.Tests.Outputs;

/// <summary>
/// Invented models on a turned grid in UTM, under sloping ground, whose ln ρ is linear. So every sample has an exact value.
/// </summary>
internal static class KnownModels
{
    public const double East = 512_000,
        North = 5_403_000,
        Cos = 0.8,
        Sin = 0.6;

    /// <summary>The survey sees the ground down to about here.</summary>
    public const double SeenDepth = 10;

    public static double Ground(double u, double v) => 200 + (0.1 * u) - (0.05 * v);

    public static double Resistivity(double u, double v, double depth) => 20 * Math.Exp((0.02 * u) + (0.01 * v) + (0.3 * depth));

    public static double DepthOf(double resistivity, double u, double v) => Math.Log(resistivity / Resistivity(u, v, 0)) / 0.3;

    public static (double U, double V) Local(double x, double y) =>
        (((x - East) * Cos) + ((y - North) * Sin), ((y - North) * Cos) - ((x - East) * Sin));

    public static (double X, double Y) OnMap(double u, double v) => (East + (u * Cos) - (v * Sin), North + (u * Sin) + (v * Cos));

    /// <summary>40 m long, 14 m deep and, as a volume, 20 m wide.</summary>
    public static StoredResult Of(int dimension, double factor = 1)
    {
        double[] u = [.. Enumerable.Range(0, 21).Select(n => 2.0 * n)],
            v = dimension == 2 ? [-0.5, 0.5] : u[..11];
        double[] depth = [0, 0.5, 1, 2, 3, 4, 6, 8, 10, 12, 14];
        var grid = new ModelGrid(new Frame(East, North, Cos, Sin), u, v, depth, [.. u.SelectMany(a => v.Select(b => Ground(a, b)))]);
        ModelCell[] cells =
        [
            .. Enumerable
                .Range(0, grid.Shape.Nodes)
                .Select(c => grid.Cell(c, 1))
                .Select(cell =>
                    cell with
                    {
                        Resistivity = factor * Resistivity(Local(cell.X, cell.Y).U, Local(cell.X, cell.Y).V, cell.Depth),
                        Coverage = cell.Depth < SeenDepth ? 1 : 1e-6,
                    }
                ),
        ];
        return new StoredResult
        {
            Title = Samples.Hostile,
            Model = new ResistivityModel(dimension, cells) { Grid = grid },
            Electrodes = [.. u.Select(a => new Electrode(OnMap(a, 0).X, OnMap(a, 0).Y, Ground(a, 0)))],
        };
    }
}
