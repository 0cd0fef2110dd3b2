using ResInv.Core.Grids;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Core.Ensembles;

/// <summary>A grid's zones as vertical columns, numbered with v fastest. An earth of the ensemble has one profile in each. Lengths are metres.</summary>
internal sealed class Columns
{
    private readonly Grid _grid;
    private readonly double[] _edgesU, _edgesV, _edgesDepth;

    public Columns(Layout layout, Grid grid)
    {
        (_grid, Frame, Spacing) = (grid, layout.Frame, layout.Spacing);
        (_edgesU, _edgesV, _edgesDepth) = (grid.U.ZoneEdges(), grid.V.ZoneEdges(), grid.Depth.ZoneEdges());

        // The ring of padding takes the earth just outside the model, not that at its own distant centre.
        _edgesDepth[^1] = (2 * _edgesDepth[^2]) - _edgesDepth[^3];
        double[] u = Centres(_edgesU), v = Is3D ? Centres(_edgesV) : [0];
        Places = [.. u.SelectMany(along => v.Select(across => (along, across)))];
        Ground = Array.ConvertAll(Places, place => layout.Ground.ElevationAt(place.U, place.V));
        Surveyed = [.. Enumerable.Range(0, Count).Where(c => IsAmongElectrodes(layout, Places[c]))];
        Width = Sample.Median(Axis.Differences(_edgesU));
        SeenDepth = layout.DepthOfInvestigation();
    }

    public Frame Frame { get; }

    public bool Is3D => _grid.Shape.Is3D;

    public int Count => Places.Length;

    public int Rows => _edgesDepth.Length - 1;

    public (double U, double V)[] Places { get; }

    /// <summary>The ground's elevation over each column.</summary>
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

    /// <summary>The depths between a column's zones.</summary>
    public ReadOnlySpan<double> EdgesOf(int column) => _edgesDepth;

    /// <summary>The depth of a zone's middle.</summary>
    public double MiddleOf(int column, int row) => (EdgesOf(column)[row] + EdgesOf(column)[row + 1]) / 2;

    /// <summary>The zone of a column at a depth, counted from the top.</summary>
    public int RowAt(int column, double depth) => Between(EdgesOf(column), depth);

    public (double X, double Y) UserPlace(int column) => Frame.ToUser(Places[column].U, Places[column].V);

    /// <summary>The column at a place in the user's coordinates, or the nearest one.</summary>
    public int At(double x, double y)
    {
        (double u, double v) = Frame.ToLocal(x, y);
        return (Between(_edgesU, u) * (_edgesV.Length - 1)) + Between(_edgesV, v);
    }

    /// <summary>The columns nearest to a place, unless they lie beyond a reach. With y = NaN only x counts.</summary>
    public IEnumerable<int> Near(double x, double y, double reach)
    {
        const double Rounding = 1e-6;
        double[] distances = [.. Enumerable.Range(0, Count).Select(UserPlace).Select(place => double.Hypot(place.X - x, double.IsNaN(y) ? 0 : place.Y - y))];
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
        return place.U >= layout.LowU - reach && place.U <= layout.HighU + reach && place.V >= layout.LowV - reach && place.V <= layout.HighV + reach;
    }
}
