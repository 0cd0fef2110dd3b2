using ResInv.Core.Ensembles;
using ResInv.Core.Forward;
using ResInv.Core.Numerics;

namespace ResInv.Core.Layers;

/// <summary>The median ln ρ of a smooth image against depth, from which the search for layers starts. Depths are metres.</summary>
internal sealed class ImageProfile
{
    private const int Samples = 24;

    /// <summary>A layer spans at least this many samples.</summary>
    private const int Thinnest = 2;

    private readonly double[] _depths,
        _values;

    public ImageProfile(IEarth image, Columns columns)
    {
        // Evenly in the logarithm of depth, as the readings resolve it
        double top = columns.Spacing / 4;
        _depths = [.. Enumerable.Range(0, Samples).Select(n => top * Math.Pow(columns.SeenDepth / top, (n + 0.5) / Samples))];
        _values = Array.ConvertAll(_depths, depth =>
            Sample.Median(
                columns.Surveyed.Select(c =>
                    Math.Log(image.ResistivityAt(columns.UserPlace(c).X, columns.UserPlace(c).Y, columns.Water[c] + depth).Mean)
                )
            )
        );
    }

    /// <summary>The mean ln ρ between two depths, or the nearest value if no sample lies between.</summary>
    public double Between(double top, double bottom)
    {
        int first = Math.Min(Samples - 1, _depths.Count(depth => depth < top));
        return _values[first..Math.Max(first + 1, _depths.Count(depth => depth < bottom))].Average();
    }

    /// <summary>The mean ln ρ of the layer above one of some ascending edges, less that of the layer below.</summary>
    public double StepAt(double[] edges, double depth)
    {
        int edge = Array.IndexOf(edges, depth);
        return Between(edges[edge - 1], depth) - Between(depth, edges[edge + 1]);
    }

    /// <summary>The depths at which some steps match the profile best, by least squares.</summary>
    public double[] Steps(int count)
    {
        // For each end: the least cost of the samples before it, and the cuts that give that cost
        (double Cost, int[] Cuts)[] best = [.. Enumerable.Range(0, Samples + 1).Select(end => (Scatter(0, end), (int[])[]))];
        for (int step = 0; step < count; step++)
        {
            (double Cost, int[] Cuts)[] fewer = best;
            best =
            [
                .. Enumerable
                    .Range(0, Samples + 1)
                    .Select(end =>
                        Enumerable
                            .Range(0, end + 1)
                            .Select(cut => (Cost: fewer[cut].Cost + Scatter(cut, end), Cuts: (int[])[.. fewer[cut].Cuts, cut]))
                            .MinBy(way => way.Cost)
                    ),
            ];
        }

        return Array.ConvertAll(best[Samples].Cuts, cut => Math.Sqrt(_depths[cut - 1] * _depths[cut]));
    }

    private double Scatter(int from, int to)
    {
        if (to - from < Thinnest)
        {
            return double.PositiveInfinity;
        }

        double mean = _values[from..to].Average();
        return _values[from..to].Sum(value => (value - mean) * (value - mean));
    }
}
