using ResInv.Core.Hydro;

namespace ResInv.Core.Soundings;

/// <summary>Square cells that fill an outline, on which the stations' values are spread.</summary>
internal sealed class BasinMap
{
    private const int CellCount = 12_000;

    private readonly IReadOnlyList<DarZarrouk> _rows;
    private readonly Interpolation _method;

    public BasinMap(Outline outline, IReadOnlyList<DarZarrouk> rows, Interpolation method)
    {
        (Outline, _rows, _method) = (outline, rows, method);
        double west = outline.Corners.Min(c => c.X),
            south = outline.Corners.Min(c => c.Y),
            north = outline.Corners.Max(c => c.Y);
        Size = Math.Max(Math.Sqrt(outline.Area / CellCount), (north - south) / (10 * CellCount));
        Cells =
        [
            .. Enumerable
                .Range(0, (int)((north - south) / Size) + 1)
                .Select(j => south + ((j + 0.5) * Size))
                .SelectMany(y =>
                    outline
                        .Crossings(y)
                        .Order()
                        .Chunk(2)
                        .SelectMany(span =>
                            Enumerable.Range(Column(span[0]), Column(span[1]) - Column(span[0])).Select(i => (west + ((i + 0.5) * Size), y))
                        )
                ),
        ];

        int Column(double x) => (int)Math.Ceiling(((x - west) / Size) - 0.5);
    }

    public Outline Outline { get; }

    /// <summary>A cell's side in metres.</summary>
    public double Size { get; }

    /// <summary>The centres.</summary>
    public (double X, double Y)[] Cells { get; }

    /// <summary>For each quantity a value in each cell, from the stations that have one.</summary>
    public double[][] Spread(params Func<DarZarrouk, double>[] quantities)
    {
        if (!double.IsNaN(_rows[0].Station.Area))
        {
            return Array.ConvertAll(quantities, quantity =>
                Array.ConvertAll(NearestColumns, row => row is null ? double.NaN : quantity(row))
            );
        }

        // Weights cost most, and quantities that the same stations have can share them.
        double[][] spread = Array.ConvertAll(quantities, _ => Array.ConvertAll(Cells, _ => double.NaN));
        foreach (
            int[] alike in Enumerable
                .Range(0, quantities.Length)
                .GroupBy(q => string.Concat(_rows.Select(row => double.IsFinite(quantities[q](row)) ? '1' : '0')))
                .Where(same => same.Key.Contains('1'))
                .Select(same => same.ToArray())
        )
        {
            // Soundings repeated at one place count as their mean.
            var places = _rows
                .Where(row => double.IsFinite(quantities[alike[0]](row)))
                .GroupBy(row => (row.Station.X, row.Station.Y))
                .ToArray();
            var interpolator = new PlanInterpolator([.. places.Select(place => place.Key)], _method);
            double[][] values = Array.ConvertAll(alike, q => Array.ConvertAll(places, place => place.Average(quantities[q])));
            for (int c = 0; c < Cells.Length; c++)
            {
                for (int k = 0; k < alike.Length; k++)
                {
                    spread[alike[k]][c] = interpolator.Blend(Cells[c].X, Cells[c].Y, values[k]);
                }
            }
        }

        return spread;
    }

    // A model's columns are not interpolated: ground that the survey does not see stays blank.
    private DarZarrouk?[] NearestColumns => field ??= Array.ConvertAll(Cells, cell =>
        {
            return _rows.MinBy(Distance2) is { } nearest && Distance2(nearest) <= nearest.Station.Area ? nearest : null;

            double Distance2(DarZarrouk row) =>
                ((row.Station.X - cell.X) * (row.Station.X - cell.X)) + ((row.Station.Y - cell.Y) * (row.Station.Y - cell.Y));
        });
}
