using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Sections;

/// <summary>Gives shapes to another program's cells, of which only the centres and sizes are known.</summary>
internal static class CellTableGrid
{
    /// <summary>A grid, and for each of its cells the model's nearest cell, or −1 if none is near.</summary>
    public static (ModelGrid Grid, int[] CellOf) Fit(ResistivityModel model)
    {
        IReadOnlyList<ModelCell> cells = model.Cells;
        bool volume = model.Dimension == 3;
        Frame frame = volume ? new Frame(0, 0, 1, 0) : LineThrough(cells);
        (double U, double V)[] local = [.. cells.Select(cell => frame.ToLocal(cell.X, Known(cell.Y)))];
        double[][] places =
        [
            [.. local.Select(p => p.U)],
            [.. local.Select(p => volume ? p.V : 0)],
            [.. cells.Select(cell => cell.Depth)],
        ];
        double[] widths = [.. cells.Select(cell => Math.Pow(cell.Size, 1.0 / model.Dimension))];
        double[][] levels = Array.ConvertAll(places, Levels);
        bool regular = (double)levels[0].Length * levels[1].Length * levels[2].Length <= 3.0 * cells.Count;
        int[] counts = volume ? [70, 70, 30] : [500, 1, 140];
        double[][] edges =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(a =>
                    a == 1 && !volume ? [-0.5, 0.5]
                    : regular || levels[a].Length == 1 ? Around(levels[a], widths.Min())
                    : Even(levels[a][0] - (widths.Min() / 2), levels[a][^1] + (widths.Min() / 2), counts[a])
                ),
        ];
        edges[2][0] = Math.Max(edges[2][0], Math.Min(0, levels[2][0]));

        var grid = new ModelGrid(frame, edges[0], edges[1], edges[2], new double[edges[0].Length * edges[1].Length]);
        int[] cellOf = new int[grid.Shape.Nodes];
        double[] nearest = new double[cellOf.Length];
        Array.Fill(cellOf, -1);
        for (int c = 0; c < cells.Count; c++)
        {
            double reach = regular ? 0 : 1.5 * widths[c];
            for (
                int i = ModelSampler.Between(edges[0], places[0][c] - reach);
                i <= ModelSampler.Between(edges[0], places[0][c] + reach);
                i++
            )
            {
                for (
                    int j = ModelSampler.Between(edges[1], places[1][c] - reach);
                    j <= ModelSampler.Between(edges[1], places[1][c] + reach);
                    j++
                )
                {
                    for (
                        int k = ModelSampler.Between(edges[2], places[2][c] - reach);
                        k <= ModelSampler.Between(edges[2], places[2][c] + reach);
                        k++
                    )
                    {
                        int node = grid.Shape.Node(i, j, k);
                        double distance = Offset(0, i, c) + Offset(1, j, c) + Offset(2, k, c);
                        if ((regular || distance <= reach * reach) && (cellOf[node] < 0 || distance < nearest[node]))
                        {
                            (cellOf[node], nearest[node]) = (c, distance);
                        }
                    }
                }
            }
        }

        Drape(grid, cellOf, cells, regular || volume ? 1 : 8);
        return (grid, cellOf);

        double Offset(int axis, int at, int cell) => Math.Pow(((edges[axis][at] + edges[axis][at + 1]) / 2) - places[axis][cell], 2);
    }

    private static double Known(double y) => double.IsNaN(y) ? 0 : y;

    private static Frame LineThrough(IReadOnlyList<ModelCell> cells)
    {
        bool northwards =
            cells.Max(cell => Known(cell.Y)) - cells.Min(cell => Known(cell.Y)) > cells.Max(cell => cell.X) - cells.Min(cell => cell.X);
        ModelCell first = cells.MinBy(Along)!,
            last = cells.MaxBy(Along)!;
        double dx = last.X - first.X,
            dy = Known(last.Y) - Known(first.Y),
            length = double.Hypot(dx, dy);
        return Math.Abs(dy) <= 1e-6 * length ? new Frame(0, Known(first.Y), 1, 0) : new Frame(first.X, first.Y, dx / length, dy / length);

        double Along(ModelCell cell) => northwards ? cell.Y : cell.X;
    }

    /// <summary>The distinct places, allowing for the rounding in a table.</summary>
    private static double[] Levels(double[] places)
    {
        double[] sorted = [.. places.Order()];
        return [.. sorted.Where((place, i) => i == 0 || place - sorted[i - 1] > 1e-5 * (sorted[^1] - sorted[0]))];
    }

    private static double[] Around(double[] centres, double width) =>
        centres.Length == 1
            ? [centres[0] - (width / 2), centres[0] + (width / 2)]
            :
            [
                (1.5 * centres[0]) - (centres[1] / 2),
                .. centres.Zip(centres.Skip(1), (a, b) => (a + b) / 2),
                (1.5 * centres[^1]) - (centres[^2] / 2),
            ];

    private static double[] Even(double low, double high, int count) =>
        [.. Enumerable.Range(0, count + 1).Select(i => low + ((high - low) * i / count))];

    // The ground at an edge is the mean of z + depth over the top cells of the columns within reach.
    private static void Drape(ModelGrid grid, int[] cellOf, IReadOnlyList<ModelCell> cells, int reach)
    {
        (int nx, int ny, int nz) = grid.Shape;
        double[] tops =
        [
            .. cellOf
                .Chunk(nz)
                .Select(column => column.Where(c => c >= 0).Select(c => cells[c].Z + cells[c].Depth).FirstOrDefault(double.NaN)),
        ];
        double usual = tops.Where(double.IsFinite).DefaultIfEmpty(0).Average();
        for (int edge = 0; edge < grid.Ground.Length; edge++)
        {
            int i = edge / (ny + 1),
                j = edge % (ny + 1);
            grid.Ground[edge] = Near(i, nx)
                .SelectMany(u => Near(j, ny).Select(v => tops[(u * ny) + v]))
                .Where(double.IsFinite)
                .DefaultIfEmpty(usual)
                .Average();
        }

        IEnumerable<int> Near(int edge, int count) =>
            Enumerable.Range(edge - reach, 2 * reach).Where(column => column >= 0 && column < count);
    }
}
