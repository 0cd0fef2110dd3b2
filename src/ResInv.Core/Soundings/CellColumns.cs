using ResInv.Core.Inversion;

namespace ResInv.Core.Soundings;

/// <summary>The columns of a section or volume, each down to its deepest cell that the survey sees, or to its first masked one.</summary>
/// <param name="Dimension">The model's.</param>
/// <param name="Stations">The columns with a seen cell.</param>
/// <param name="Unseen">How many have none.</param>
internal sealed record CellColumns(int Dimension, IReadOnlyList<Station> Stations, int Unseen)
{
    /// <summary>
    /// For cells that stand in columns from the ground down, whose centres and sizes fix their thicknesses; otherwise null.
    /// </summary>
    public static CellColumns? Stacked(ResistivityModel model)
    {
        List<Column> columns = [];
        foreach (var stack in Enumerable.Range(0, model.Cells.Count).GroupBy(c => (model.Cells[c].X, model.Cells[c].Y)))
        {
            double top = 0,
                area = double.NaN;
            List<(int, double)> cells = [];
            foreach (int c in stack.OrderBy(c => model.Cells[c].Depth))
            {
                ModelCell cell = model.Cells[c];
                area = cells.Count == 0 ? cell.Size / (2 * cell.Depth) : area;
                double thickness = cell.Size / area;
                if (!(Math.Abs(top + (thickness / 2) - cell.Depth) < 0.05 * thickness))
                {
                    return null;
                }

                cells.Add((c, thickness));
                top += thickness;
            }

            columns.Add(new Column(stack.Key.X, stack.Key.Y, area, cells));
        }

        // The cells of a triangular mesh each pass as a column of their own.
        return 2 * columns.Count > model.Cells.Count ? null : Seen(model, columns);
    }

    /// <summary>For any other cells, given a grid and the cell that fills each of its own, or −1.</summary>
    public static CellColumns Resampled(ResistivityModel model, ModelGrid grid, int[] cellOf) =>
        Seen(
            model,
            cellOf
                .Chunk(grid.Shape.Nz)
                .Select(
                    (stack, index) =>
                    {
                        int first = Array.FindIndex(stack, c => c >= 0);
                        ModelCell top = grid.Cell(index * stack.Length, 1);
                        return new Column(
                            top.X,
                            top.Y,
                            top.Size / (grid.Depth[1] - grid.Depth[0]),
                            first < 0 || grid.Depth[first] > model.Cells[stack[first]].Depth
                                ? []
                                :
                                [
                                    .. stack
                                        .Index()
                                        .Skip(first)
                                        .TakeWhile(cell => cell.Item >= 0)
                                        .Select(cell =>
                                            (cell.Item, grid.Depth[cell.Index + 1] - (cell.Index == first ? 0 : grid.Depth[cell.Index]))
                                        ),
                                ]
                        );
                    }
                )
        );

    private static CellColumns Seen(ResistivityModel model, IEnumerable<Column> columns)
    {
        double[] visibility = model.Visibility();
        List<Station> stations = [];
        int number = 0;
        foreach (Column column in columns)
        {
            number++;
            var cells = column.Cells.TakeWhile(cell => double.IsFinite(model.Cells[cell.Index].Resistivity)).ToList();
            cells = cells[..(cells.FindLastIndex(cell => visibility[cell.Index] >= 0.5) + 1)];
            if (cells.Count > 0)
            {
                var earth = new LayeredEarth(
                    [.. cells.Append(cells[^1]).Select(cell => model.Cells[cell.Index].Resistivity)],
                    [.. cells.Select(cell => cell.Thickness)]
                );
                stations.Add(new Station($"column {number}", column.X, column.Y, earth) { Area = column.Area, EndsAboveHalfSpace = true });
            }
        }

        return stations.Count > 0
            ? new CellColumns(model.Dimension, stations, number - stations.Count)
            : throw new InvalidInputException("the model has no column of seen cells that starts at the ground.");
    }

    private sealed record Column(double X, double Y, double Area, List<(int Index, double Thickness)> Cells);
}
