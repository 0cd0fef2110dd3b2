namespace ResInv.Core.Grids;

/// <summary>One axis of a grid.</summary>
/// <param name="Nodes">Ascending places in metres. The v axis of a 2D grid has a single node.</param>
/// <param name="ZoneStarts">The first cell of each run of cells that share a conductivity, then the cell count.</param>
/// <param name="Interfaces">Places where the conductivity jumps, which interpolation must not reach across.</param>
internal sealed record Axis(double[] Nodes, int[] ZoneStarts, double[] Interfaces)
{
    /// <summary>The v axis of a 2D grid.</summary>
    public static Axis Strike { get; } = new([0], [0, 1], []);

    public int Zones => ZoneStarts.Length - 1;

    /// <summary>Cell widths in metres. A 2D grid is one metre thick.</summary>
    public double[] Widths() => Nodes.Length == 1 ? [1] : Differences(Nodes);

    /// <summary>The places between zones, and at both ends.</summary>
    public double[] ZoneEdges() => Nodes.Length == 1 ? [-0.5, 0.5] : Array.ConvertAll(ZoneStarts, cell => Nodes[cell]);

    public double ZoneCentre(int zone) => Nodes.Length == 1 ? 0 : (Nodes[ZoneStarts[zone]] + Nodes[ZoneStarts[zone + 1]]) / 2;

    public static double[] Differences(double[] places)
    {
        double[] widths = new double[places.Length - 1];
        for (int i = 0; i < widths.Length; i++)
        {
            widths[i] = places[i + 1] - places[i];
        }

        return widths;
    }

    /// <summary>Cubic Lagrange weights for a place, on consecutive nodes from First; a single weight if it lies on a node.</summary>
    public (int First, double[] Weights) Interpolate(double x)
    {
        int found = Nodes.Length == 1 ? 0 : Array.BinarySearch(Nodes, x);
        if (found >= 0)
        {
            return (found, [1]);
        }

        int first = Math.Clamp(~found - 1, 0, Nodes.Length - 2), last = first + 1;
        double fraction = (x - Nodes[first]) / (Nodes[last] - Nodes[first]);
        if (Math.Min(fraction, 1 - fraction) < 1e-6)
        {
            return (fraction < 0.5 ? first : last, [1]);
        }

        for (int added = 0; added < 2; added++)
        {
            // A much narrower neighbour would make the weights large.
            double least = 0.3 * (Nodes[last] - Nodes[first]) / (last - first);
            bool left = first > 0 && Array.IndexOf(Interfaces, Nodes[first]) < 0 && Nodes[first] - Nodes[first - 1] > least;
            bool right = last < Nodes.Length - 1 && Array.IndexOf(Interfaces, Nodes[last]) < 0 && Nodes[last + 1] - Nodes[last] > least;
            if (left && (!right || x - Nodes[first - 1] < Nodes[last + 1] - x))
            {
                first--;
            }
            else if (right)
            {
                last++;
            }
        }

        double[] weights = new double[last - first + 1];
        for (int i = first; i <= last; i++)
        {
            weights[i - first] = 1;
            for (int j = first; j <= last; j++)
            {
                weights[i - first] *= i == j ? 1 : (x - Nodes[j]) / (Nodes[i] - Nodes[j]);
            }
        }

        return (first, weights);
    }
}
