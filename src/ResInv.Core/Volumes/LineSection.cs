using ResInv.Core.Forward;
using ResInv.Core.Inversion;

namespace ResInv.Core.Volumes;

/// <summary>A line inverted on its own in 2D, with x as the distance along it.</summary>
internal sealed class LineSection
{
    private readonly double[] _along,
        _visibility;

    /// <param name="line">The line.</param>
    /// <param name="result">The inversion of its straightened readings.</param>
    public LineSection(PlacedLine line, InversionResult result)
    {
        (Line, Result, _visibility) = (line, result, result.Model.Visibility());
        ModelGrid grid = result.Model.Grid!;
        (_along, Depths) = (Centres(grid.U), Centres(grid.Depth));

        static double[] Centres(double[] edges) => [.. edges.Zip(edges.Skip(1), (a, b) => (a + b) / 2)];
    }

    public PlacedLine Line { get; }

    public InversionResult Result { get; }

    /// <summary>The middles of the layers, in metres.</summary>
    public double[] Depths { get; }

    /// <summary>The layers' edges, in metres.</summary>
    public double[] Layers => Result.Model.Grid!.Depth;

    /// <summary>Inverts a line whose readings all have a value.</summary>
    public static LineSection Invert(PlacedLine line, InversionOptions options)
    {
        IEarth? reference = options.Reference is null ? null : new EarthAlong(options.Reference, line.Trace);
        options = options with { Dimension = 2, Reference = reference, Anisotropy = null, Layers = null };
        options = options with { ToSite = (along, _) => line.Trace.At(along) };
        return new LineSection(line, Inverter.Run(line.KeepingApparentResistivities(line.Unrolled()), options));
    }

    /// <summary>Adds the four cells around a place, with bilinear weights that sum to <paramref name="weight"/>.</summary>
    public void Around(double along, double depth, double weight, List<(LineSection Section, int Cell, double Weight)> cells)
    {
        (int left, int right, double f) = Between(_along, along);
        (int above, int below, double g) = Between(Depths, depth);
        cells.Add((this, (left * Depths.Length) + above, weight * (1 - f) * (1 - g)));
        cells.Add((this, (left * Depths.Length) + below, weight * (1 - f) * g));
        cells.Add((this, (right * Depths.Length) + above, weight * f * (1 - g)));
        cells.Add((this, (right * Depths.Length) + below, weight * f * g));
    }

    /// <summary>In Ω·m, interpolated in its logarithm.</summary>
    public double ResistivityAt(double along, double depth)
    {
        List<(LineSection Section, int Cell, double Weight)> cells = [];
        Around(along, depth, 1, cells);
        return Math.Exp(cells.Sum(part => part.Weight * Math.Log(Result.Model.Cells[part.Cell].Resistivity)));
    }

    /// <summary>See <see cref="ResistivityModel.Visibility"/>; 0 below the section.</summary>
    public double VisibilityAt(double along, double depth) =>
        depth > Layers[^1] ? 0 : _visibility[Result.Model.Grid!.CellAt(along, 0, depth)];

    private static (int Low, int High, double Share) Between(double[] centres, double value)
    {
        int found = Array.BinarySearch(centres, value),
            high = Math.Min(found >= 0 ? found : ~found, centres.Length - 1),
            low = Math.Max(high - 1, 0);
        return (low, high, low == high ? 0 : Math.Clamp((value - centres[low]) / (centres[high] - centres[low]), 0, 1));
    }

    private sealed record EarthAlong(IEarth Earth, LineTrace Trace) : IEarth
    {
        public Resistivity ResistivityAt(double x, double y, double depth) => Earth.ResistivityAt(Trace.At(x).X, Trace.At(x).Y, depth);
    }
}
