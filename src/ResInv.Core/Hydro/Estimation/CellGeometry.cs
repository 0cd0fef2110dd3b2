using ResInv.Core.Inversion;
using ResInv.Core.Numerics;

namespace ResInv.Core.Hydro;

/// <summary>Cells' thicknesses and footprints, worked out from their centres and sizes, which is all that a table gives.</summary>
internal sealed class CellGeometry
{
    private readonly IReadOnlyList<ModelCell> _cells;
    private readonly int _dimension;
    private readonly int[] _column;

    public CellGeometry(ResistivityModel model)
    {
        (_cells, _dimension) = (model.Cells, model.Dimension);
        (Thickness, _column) = (new double[_cells.Count], new int[_cells.Count]);
        int stacked = 0;
        foreach (
            IGrouping<(double, double), int> group in Enumerable
                .Range(0, _cells.Count)
                .GroupBy(i => (Math.Round(_cells[i].X, 4), Math.Round(_cells[i].Y, 4)))
        )
        {
            // Cells that touch in a column of plan size w have centres (s₁ + s₂) / 2w apart.
            int[] column = [.. group.OrderBy(i => _cells[i].Depth)];
            double[] plans =
            [
                .. column.Zip(column.Skip(1), (a, b) => (_cells[a].Size + _cells[b].Size) / (2 * (_cells[b].Depth - _cells[a].Depth))),
            ];
            double plan = model.Grid is { } grid ? _cells[column[0]].Size / (grid.Depth[1] - grid.Depth[0]) : Sample.Median(plans);
            bool touching = double.IsFinite(plan) && 2 * plans.Count(other => Math.Abs(other - plan) <= 0.05 * plan) >= plans.Length;
            stacked += touching ? column.Length : 0;
            foreach (int i in column)
            {
                (Thickness[i], _column[i]) = (touching ? _cells[i].Size / plan : Math.Pow(_cells[i].Size, 1.0 / _dimension), column[0]);
            }
        }

        InColumns = stacked == _cells.Count;
    }

    /// <summary>In metres. A cell outside any column is taken as a square or a cube.</summary>
    public double[] Thickness { get; }

    /// <summary>Whether all cells stand in columns, so that thicknesses and footprints are exact.</summary>
    public bool InColumns { get; }

    /// <summary>Whether cells' centres lie in one vertical plane, as a section's do.</summary>
    public static bool IsSection(IReadOnlyList<ModelCell> cells)
    {
        ModelCell a = cells.MaxBy(cell => Apart(cell, cells[0].X, cells[0].Y))!,
            b = cells.MaxBy(cell => Apart(cell, a.X, a.Y))!;
        double length = Apart(a, b.X, b.Y);
        return cells.All(cell => Math.Abs(((b.X - a.X) * (cell.Y - a.Y)) - ((b.Y - a.Y) * (cell.X - a.X))) <= 1e-3 * length * length);
    }

    /// <summary>The length of line (2D) or the area of ground (3D) over some cells, or over a share of each column of them.</summary>
    public double Footprint(IReadOnlyList<int> cells, Func<int, double>? share = null)
    {
        if (InColumns || cells.Count == 0)
        {
            return cells.DistinctBy(i => _column[i]).Sum(i => PlanSize(i) * (share?.Invoke(i) ?? 1));
        }

        if (_dimension == 3)
        {
            double side = Sample.Quantile(cells.Select(Width), 0.75);
            return side * side * cells.DistinctBy(i => (Math.Floor(_cells[i].X / side), Math.Floor(_cells[i].Y / side))).Count();
        }

        ModelCell end = _cells.MaxBy(cell => Apart(cell, _cells[0].X, _cells[0].Y))!;
        double length = 0,
            reached = double.NegativeInfinity;
        foreach ((double from, double width) in cells.Select(i => (Apart(_cells[i], end.X, end.Y) - (Width(i) / 2), Width(i))).Order())
        {
            length += Math.Max(0, from + width - Math.Max(from, reached));
            reached = Math.Max(reached, from + width);
        }

        return length;
    }

    /// <summary>The cells below a place, or below the model's nearest one. With y = NaN only x counts.</summary>
    public CellColumn Below(double x, double y)
    {
        int nearest = Enumerable.Range(0, _cells.Count).MinBy(i => Apart(_cells[i], x, y));
        ModelCell at = _cells[nearest];
        int[] cells =
        [
            .. Enumerable
                .Range(0, _cells.Count)
                .Where(i => InColumns ? _column[i] == _column[nearest] : Apart(_cells[i], at.X, at.Y) <= 0.75 * Width(i))
                .OrderBy(i => _cells[i].Depth),
        ];

        // Neighbours share out the depths between them, so that a mesh's cells neither overlap nor leave gaps.
        double[] edges = new double[cells.Length + 1];
        for (int k = 0; k < cells.Length; k++)
        {
            double top = _cells[cells[k]].Depth - (Thickness[cells[k]] / 2);
            edges[k] = k == 0 ? Math.Max(top, 0) : Math.Clamp((edges[k] + top) / 2, _cells[cells[k - 1]].Depth, _cells[cells[k]].Depth);
            edges[k + 1] = top + Thickness[cells[k]];
        }

        return new CellColumn(cells, edges, at.X, at.Y, at.Z + at.Depth, Math.Max(0, Apart(at, x, y) - Width(nearest)));
    }

    private static double Apart(ModelCell cell, double x, double y) => double.Hypot(cell.X - x, double.IsNaN(y) ? 0 : cell.Y - y);

    private double PlanSize(int cell) => _cells[cell].Size / Thickness[cell];

    private double Width(int cell) => _dimension == 2 ? PlanSize(cell) : Math.Sqrt(PlanSize(cell));
}

/// <summary>
/// Cells from the top down and the depths of their edges, with the column's place, the ground's elevation, and how far outside the model
/// the place asked for lies.
/// </summary>
internal sealed record CellColumn(int[] Cells, double[] Edges, double X, double Y, double Ground, double Offset)
{
    /// <summary>The cell at a depth, or the nearest one.</summary>
    public int CellAt(double depth) => Cells[Edges.Skip(1).SkipLast(1).Count(edge => edge <= depth)];

    /// <summary>The cells between two depths, each with the metres that it has there.</summary>
    public IEnumerable<(int Cell, double Metres)> Between(double top, double bottom) =>
        Cells.Select((cell, k) => (cell, Metres: Math.Min(bottom, Edges[k + 1]) - Math.Max(top, Edges[k]))).Where(part => part.Metres > 0);
}
