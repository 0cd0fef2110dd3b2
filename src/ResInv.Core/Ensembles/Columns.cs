using ResInv.Core.Grids;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Core.Ensembles;

/// <summary>
/// A grid's zones as vertical columns, numbered with v fastest. An earth of the ensemble has one profile in each. Lengths are metres.
/// </summary>
internal sealed class Columns
{
    private readonly Grid _grid;
    private readonly double[] _edgesU,
        _edgesV,
        _edgesDepth;
    private readonly double[][] _solidEdges;

    public Columns(Layout layout, Grid grid, WaterCover? water = null)
    {
        (_grid, Frame, Spacing) = (grid, layout.Frame, layout.Spacing);
        (_edgesU, _edgesV, _edgesDepth) = (grid.U.ZoneEdges(), grid.V.ZoneEdges(), grid.Depth.ZoneEdges());

        // The ring of padding takes the earth just outside the model, not that at its own distant centre.
        _edgesDepth[^1] = (2 * _edgesDepth[^2]) - _edgesDepth[^3];
        double[] u = Centres(_edgesU),
            v = Is3D ? Centres(_edgesV) : [0];
        Places = [.. u.SelectMany(along => v.Select(across => (along, across)))];
        Water = [.. Enumerable.Range(0, Count).Select(UserPlace).Select(place => water?.DepthAt(place.X, place.Y) ?? 0)];
        Ground = [.. Places.Select((place, c) => layout.Ground.ElevationAt(place.U, place.V) - Water[c])];
        _solidEdges = Array.ConvertAll(Water, depth =>
            depth == 0 ? _edgesDepth : Array.ConvertAll(_edgesDepth, edge => Math.Max(0, edge - depth))
        );
        Surveyed = [.. Enumerable.Range(0, Count).Where(c => IsAmongElectrodes(layout, Places[c]))];
        Width = Sample.Median(Axis.Differences(_edgesU));
        SeenDepth = Math.Max(Spacing, layout.DepthOfInvestigation() - Surveyed.Average(c => Water[c]));
    }

    public Frame Frame { get; }

    public bool Is3D => _grid.Shape.Is3D;

    public int Count => Places.Length;

    public int Rows => _edgesDepth.Length - 1;

    public (double U, double V)[] Places { get; }

    /// <summary>The depth of the surface water over each column. A profile starts at its bed.</summary>
    public double[] Water { get; }

    /// <summary>The solid ground's elevation over each column.</summary>
    public double[] Ground { get; }

    /// <summary>The columns that lie among the electrodes.</summary>
    public int[] Surveyed { get; }

    /// <summary>The electrode spacing.</summary>
    public double Spacing { get; }

    /// <summary>A typical column's width.</summary>
    public double Width { get; }

    /// <summary>About how deep the readings see.</summary>
    public double SeenDepth { get; }

    /// <summary>The depth of the padding's top.</summary>
    public double Depth => _edgesDepth[^2];

    /// <summary>The depths between a column's zones. A zone of surface water has no thickness.</summary>
    public ReadOnlySpan<double> EdgesOf(int column) => _solidEdges[column];

    /// <summary>The share of a zone that is surface water.</summary>
    public double WaterShare(int zone) =>
        Math.Clamp((Water[zone / Rows] - _edgesDepth[zone % Rows]) / (_edgesDepth[(zone % Rows) + 1] - _edgesDepth[zone % Rows]), 0, 1);

    /// <summary>The depth of a zone's middle.</summary>
    public double MiddleOf(int column, int row) => (EdgesOf(column)[row] + EdgesOf(column)[row + 1]) / 2;

    /// <summary>The zone of a column at a depth, counted from the top.</summary>
    public int RowAt(int column, double depth) => Between(_edgesDepth, Water[column] + depth);

    public (double X, double Y) UserPlace(int column) => Frame.ToUser(Places[column].U, Places[column].V);

    /// <summary>The column at a place in the user's coordinates, or the nearest one.</summary>
    public int At(double x, double y)
    {
        (double u, double v) = Frame.ToLocal(x, y);
        return (Between(_edgesU, u) * (_edgesV.Length - 1)) + Between(_edgesV, v);
    }

    /// <summary>The four columns around a place in the user's coordinates, with bilinear weights.</summary>
    public (int Column, double Weight)[] Around(double x, double y)
    {
        (double u, double v) = Frame.ToLocal(x, y);
        int across = _edgesV.Length - 1;
        (int i, double f) = Beside(u, Between(_edgesU, u), _edgesU.Length - 1, n => Places[n * across].U);
        (int j, double g) = Is3D ? Beside(v, Between(_edgesV, v), across, n => Places[n].V) : (0, 0);
        int first = (i * across) + j,
            step = Is3D ? 1 : 0;
        return [(first, (1 - f) * (1 - g)), (first + step, (1 - f) * g), (first + across, f * (1 - g)), (first + across + step, f * g)];

        static (int Low, double Share) Beside(double place, int own, int count, Func<int, double> centre)
        {
            int low = Math.Clamp(place < centre(own) ? own - 1 : own, 0, count - 2);
            return (low, Math.Clamp((place - centre(low)) / (centre(low + 1) - centre(low)), 0, 1));
        }
    }

    /// <summary>The columns nearest to a place, unless they lie beyond a reach. With y = NaN only x counts.</summary>
    public IEnumerable<int> Near(double x, double y, double reach)
    {
        const double Rounding = 1e-6;
        double[] distances =
        [
            .. Enumerable.Range(0, Count).Select(UserPlace).Select(place => double.Hypot(place.X - x, double.IsNaN(y) ? 0 : place.Y - y)),
        ];
        double nearest = Math.Min(distances.Min(), reach);
        return Enumerable.Range(0, Count).Where(c => distances[c] <= nearest + Rounding);
    }

    private static int Between(ReadOnlySpan<double> edges, double value)
    {
        int found = edges.BinarySearch(value);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, edges.Length - 2);
    }

    private static double[] Centres(double[] edges)
    {
        double[] centres = [.. edges.Zip(edges.Skip(1), (low, high) => (low + high) / 2)];
        (centres[0], centres[^1]) = ((2 * edges[1]) - centres[1], (2 * edges[^2]) - centres[^2]);
        return centres;
    }

    private static bool IsAmongElectrodes(Layout layout, (double U, double V) place)
    {
        double reach = layout.Spacing / 2;
        return place.U >= layout.LowU - reach
            && place.U <= layout.HighU + reach
            && place.V >= layout.LowV - reach
            && place.V <= layout.HighV + reach;
    }
}
