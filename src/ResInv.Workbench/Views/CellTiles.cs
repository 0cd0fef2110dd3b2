using ResInv.Core.Sections;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ScottPlot;

namespace ResInv.Workbench.Views;

/// <summary>A section or slice as one tile for each cell, which the page can colour and point at.</summary>
internal sealed record CellTiles(string Title, Mosaic Mosaic, IReadOnlyList<Coordinates> Ground, IReadOnlyList<Coordinates> Electrodes)
{
    /// <summary>The map of one layer of cells, which follows the ground.</summary>
    public static CellTiles Slice(ModelView view, int layer)
    {
        (double top, double bottom) = (view.Grid.Depth[layer], view.Grid.Depth[layer + 1]);
        return new CellTiles(
            $"Depth {ModelView.Metres(top)}–{ModelView.Metres(bottom)} m",
            new Mosaic("x (m)", "y (m)", Tiles(Cut.AtDepth(view.Sampler, (top + bottom) / 2))),
            [],
            [.. view.Electrodes.Select(e => new Coordinates(e.Place.X, e.Place.Y))]
        );
    }

    /// <summary>The vertical section along u through a row of cells, or along v through a column.</summary>
    public static CellTiles Section(ModelView view, bool alongU, int index)
    {
        ModelPanel panel = view.Section(ModelColumns.Resistivity(view.Model), alongU, index);
        double[] across = alongU ? view.Grid.V : view.Grid.U;
        double reach = view.Model.Dimension == 2 ? double.PositiveInfinity : 0.51 * (across[index + 1] - across[index]);
        return new CellTiles(
            view.Model.Dimension == 2 ? "" : $"Section {panel.Title}",
            new Mosaic(panel.XLabel, "Elevation (m)", Tiles(panel.Cut)),
            [.. panel.Cut.Path.Where((_, n) => n % 2 == 0).Select(point => new Coordinates(point.Distance, point.Ground))],
            [
                .. view
                    .Electrodes.Where(e => panel.Project(e.U, e.V).Offset <= reach)
                    .Select(e => new Coordinates(panel.Project(e.U, e.V).Distance, e.Place.Z)),
            ]
        );
    }

    // A cut along the grid has a node at each edge and each centre, so a cell spans two steps each way.
    private static List<Tile> Tiles(Cut cut)
    {
        List<Tile> tiles = [];
        for (int column = 0; column + 2 < cut.Columns; column += 2)
        {
            for (int node = column * cut.Rows; node + 2 < (column + 1) * cut.Rows; node += 2)
            {
                if (cut.CellAt(node) is >= 0 and int cell)
                {
                    tiles.Add(new Tile(cell, At(node), At(node + (2 * cut.Rows)), At(node + (2 * cut.Rows) + 2), At(node + 2)));
                }
            }
        }

        return tiles;

        Coordinates At(int node) => new(cut.X[node], cut.Y[node]);
    }
}
