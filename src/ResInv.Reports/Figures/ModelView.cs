using ResInv.Core.Inversion;
using ResInv.Core.Sections;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ScottPlot;

namespace ResInv.Reports.Figures;

/// <summary>Cuts a model into vertical sections and depth slices, in the user's coordinates.</summary>
internal sealed class ModelView
{
    /// <param name="model">Any model, with or without a grid.</param>
    /// <param name="electrodes">Those to mark; any outside the model are left out.</param>
    public ModelView(ResistivityModel model, IEnumerable<Electrode>? electrodes = null)
    {
        Model = model;
        (Grid, CellOf) = model.Grid is null ? CellTableGrid.Fit(model) : (model.Grid, [.. Enumerable.Range(0, model.Cells.Count)]);
        Visibility = model.Visibility();
        double slack = 0.01 * (Grid.U[^1] - Grid.U[0]);
        Electrodes = [.. (electrodes ?? []).Where(e => Grid.Frame.ToLocal(e.X, e.Y) is var (u, v)
            && u >= Grid.U[0] - slack && u <= Grid.U[^1] + slack && (model.Dimension == 2 || (v >= Grid.V[0] - slack && v <= Grid.V[^1] + slack)))];
    }

    public ResistivityModel Model { get; }

    public ModelGrid Grid { get; }

    /// <summary>The model's cell for each of the grid's, or −1.</summary>
    public int[] CellOf { get; }

    /// <summary>Per model cell, from 0 to 1.</summary>
    public double[] Visibility { get; }

    public Electrode[] Electrodes { get; }

    /// <summary>Whether the grid's axes differ from the user's x and y.</summary>
    public bool IsTurned => Grid.Frame.Cos < 1 - 1e-12;

    /// <summary>What to add to u and v to get the horizontal axis of a vertical section.</summary>
    public (double U, double V) Shift => !IsTurned ? (Grid.Frame.OriginX, Grid.Frame.OriginY) : Model.Dimension == 2 ? (0, 0) : (-Grid.U[0], -Grid.V[0]);

    /// <summary>The index of the interval that holds a value, or of the nearest.</summary>
    public static int Between(double[] edges, double value)
    {
        int found = Array.BinarySearch(edges, value);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, edges.Length - 2);
    }

    /// <summary>A scale, named after the first quantity, that spans the cells that the survey sees.</summary>
    public ColourScale ScaleFor(params IReadOnlyList<Quantity> quantities)
    {
        double least = Visibility.Any(v => v >= 0.5) ? 0.5 : 0;
        return ColourScale.For(quantities[0].Scale, quantities[0].Caption, quantities.SelectMany(quantity => quantity.Values.Where((_, c) => Visibility[c] >= least)));
    }

    /// <summary>The label of a vertical section's horizontal axis.</summary>
    public string AxisLabel(bool alongU)
    {
        if (!IsTurned)
        {
            return !alongU ? "y (m)" : Model.Dimension == 2 ? "Distance (m)" : "x (m)";
        }

        string azimuth = FigureStyle.Plain(Math.Round(Grid.Frame.AzimuthDegrees + (alongU ? 360 : 270)) % 360);
        return Model.Dimension == 2 ? $"Distance (m) towards {azimuth}° from {Place(0, 0)}" : $"Distance (m) towards {azimuth}°";
    }

    /// <summary>The vertical section along u through a row of cells, or along v through a column. The default is a line's section.</summary>
    public Mosaic Section(bool alongU = true, int index = 0)
    {
        double[] edges = alongU ? Grid.U : Grid.V, across = alongU ? Grid.V : Grid.U;
        double shift = alongU ? Shift.U : Shift.V, middle = (across[index] + across[index + 1]) / 2;
        Coordinates[] ground = [.. edges.Select((edge, n) => new Coordinates(
            edge + shift, alongU ? (Grid.GroundAt(n, index) + Grid.GroundAt(n, index + 1)) / 2 : (Grid.GroundAt(index, n) + Grid.GroundAt(index + 1, n)) / 2))];
        List<Tile> tiles = [];
        for (int n = 0; n < edges.Length - 1; n++)
        {
            for (int k = 0; k < Grid.Depth.Length - 1; k++)
            {
                if (CellOf[alongU ? Grid.Shape.Node(n, index, k) : Grid.Shape.Node(index, n, k)] is >= 0 and int cell)
                {
                    tiles.Add(new Tile(cell, Corner(n, k), Corner(n + 1, k), Corner(n + 1, k + 1), Corner(n, k + 1)));
                }
            }
        }

        string title = Model.Dimension == 2 ? ""
            : IsTurned ? $"From {(alongU ? Place(edges[0], middle) : Place(middle, edges[0]))}"
            : $"{(alongU ? "y" : "x")} = {Metres(middle + (alongU ? Shift.V : Shift.U))} m";
        List<Coordinates> electrodes = [];
        foreach (Electrode e in Electrodes)
        {
            (double u, double v) = Grid.Frame.ToLocal(e.X, e.Y);
            if (Model.Dimension == 2 || Math.Abs((alongU ? v : u) - middle) <= 0.51 * (across[index + 1] - across[index]))
            {
                electrodes.Add(new Coordinates((alongU ? u : v) + shift, e.Z));
            }
        }

        return new Mosaic(title, AxisLabel(alongU), "Elevation (m)", tiles) { Ground = ground, Electrodes = electrodes };

        Coordinates Corner(int n, int k) => new(ground[n].X, ground[n].Y - Grid.Depth[k]);
    }

    /// <summary>Where that section lies on the map.</summary>
    public CoordinateLine Trace(bool alongU, int index)
    {
        double middle = alongU ? (Grid.V[index] + Grid.V[index + 1]) / 2 : (Grid.U[index] + Grid.U[index + 1]) / 2;
        return alongU ? new(OnMap(Grid.U[0], middle), OnMap(Grid.U[^1], middle)) : new(OnMap(middle, Grid.V[0]), OnMap(middle, Grid.V[^1]));
    }

    /// <summary>The map of one layer of cells, which follows the ground.</summary>
    public Mosaic Slice(int layer)
    {
        List<Tile> tiles = [];
        for (int i = 0; i < Grid.U.Length - 1; i++)
        {
            for (int j = 0; j < Grid.V.Length - 1; j++)
            {
                if (CellOf[Grid.Shape.Node(i, j, layer)] is >= 0 and int cell)
                {
                    tiles.Add(new Tile(cell, Corner(i, j), Corner(i + 1, j), Corner(i + 1, j + 1), Corner(i, j + 1)));
                }
            }
        }

        return new Mosaic($"Depth {Metres(Grid.Depth[layer])}–{Metres(Grid.Depth[layer + 1])} m", "x (m)", "y (m)", tiles)
        {
            Electrodes = [.. Electrodes.Select(e => new Coordinates(e.X, e.Y))],
        };

        Coordinates Corner(int i, int j) => OnMap(Grid.U[i], Grid.V[j]);
    }

    /// <summary>At most so many layers (axis 2), rows (1) or columns (0), spread over the part of the model that is seen and has values.</summary>
    public int[] Spread(int axis, int most, double[] values)
    {
        (int nx, int ny, int nz) = Grid.Shape;
        int[] seen = new int[axis == 0 ? nx : axis == 1 ? ny : nz];
        for (int node = 0; node < CellOf.Length; node++)
        {
            seen[axis == 0 ? node / nz / ny : axis == 1 ? node / nz % ny : node % nz] += CellOf[node] is >= 0 and int c && Visibility[c] >= 0.5 && !double.IsNaN(values[c]) ? 1 : 0;
        }

        int[] useful = [.. Enumerable.Range(0, seen.Length).Where(n => seen[n] >= 0.15 * seen.Max())];
        return [.. Enumerable.Range(0, most).Select(n => useful[(int)((n + 0.5) * useful.Length / most)]).Distinct()];
    }

    private static string Metres(double value) => FigureStyle.Plain(Math.Round(value, 2));

    private Coordinates OnMap(double u, double v)
    {
        (double x, double y) = Grid.Frame.ToUser(u, v);
        return new Coordinates(x, y);
    }

    private string Place(double u, double v) => $"x = {Metres(OnMap(u, v).X)}, y = {Metres(OnMap(u, v).Y)}";
}
