using ResInv.Compute;
using ResInv.Core.Inversion;

namespace ResInv.Core.Hydro;

/// <summary>The ground that totals cover: under the survey, and above the site's greatest depth. A model reaches beyond both.</summary>
internal static class AskedGround
{
    /// <summary>A share this near to 0 or 1 is that, to the digits of a model file.</summary>
    private const double Rounding = 1e-4;

    /// <summary>The share of each cell that lies in it.</summary>
    public static double[] Shares(ResistivityModel model, CellGeometry geometry, double maxDepth)
    {
        Func<int, double> underSurvey = UnderSurvey(model);
        return [.. model.Cells.Select((cell, i) => underSurvey(i) * Above(cell.Depth, geometry.Thickness[i], maxDepth))];
    }

    /// <summary>The share of a cell, with its centre at a depth, that lies above another. Lengths are metres.</summary>
    public static double Above(double depth, double thickness, double maxDepth) => Rounded(0.5 + ((maxDepth - depth) / thickness));

    private static double Rounded(double share) =>
        share < Rounding ? 0
        : share > 1 - Rounding ? 1
        : share;

    private static Func<int, double> UnderSurvey(ResistivityModel model)
    {
        if (model.Grid is not { } grid)
        {
            return _ => 1;
        }

        // Remote poles lie outside the model, and do not stretch the survey.
        (double U, double V)[] places =
        [
            .. model
                .Electrodes.Select(electrode => grid.Frame.ToLocal(electrode.X, electrode.Y))
                .Where(place =>
                    place.U >= grid.U[0]
                    && place.U <= grid.U[^1]
                    && (model.Dimension == 2 || (place.V >= grid.V[0] && place.V <= grid.V[^1]))
                ),
        ];
        double[] along = Within(grid.U, [.. places.Select(place => place.U)]);
        double[] across = model.Dimension == 2 ? [1] : Within(grid.V, [.. places.Select(place => place.V)]);
        GridShape shape = grid.Shape;
        return cell => along[cell / shape.Nz / shape.Ny] * across[cell / shape.Nz % shape.Ny];
    }

    /// <summary>
    /// The share of each interval that lies between the outermost places. Places that span no cell, as in one borehole, set no bounds.
    /// </summary>
    private static double[] Within(double[] edges, double[] places)
    {
        (double Low, double High)[] cells = [.. edges.Zip(edges.Skip(1))];
        (double low, double high) = places.Length == 0 ? (0, 0) : (places.Min(), places.Max());
        bool spans = high - low >= cells.Min(cell => cell.High - cell.Low);
        return Array.ConvertAll(cells, cell =>
            spans ? Rounded((Math.Min(cell.High, high) - Math.Max(cell.Low, low)) / (cell.High - cell.Low)) : 1
        );
    }
}
