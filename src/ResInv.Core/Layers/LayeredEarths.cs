using ResInv.Core.Ensembles;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;

namespace ResInv.Core.Layers;

/// <summary>An ensemble of layered earths as a model's cells and interfaces. Depths are metres below solid ground.</summary>
internal sealed class LayeredEarths(EarthEnsemble ensemble)
{
    /// <summary>The 90th percentile of the normal distribution.</summary>
    private const double Decile = 1.2816;

    /// <summary>The last layer is sampled this many times as deep as its top, where the readings still see it.</summary>
    private const double IntoLast = 1.25;

    private readonly Columns _columns = ensemble.Columns;

    public Earth Best { get; } = ensemble.Best.Earth;

    /// <summary>The depths of an earth's horizons under a profile, from the top. One that has left the ground is at 0.</summary>
    public static double[] Horizons(Earth earth, Profile profile) =>
        [.. earth.Structure.Boundaries.Index().Where(b => b.Item.IsHorizon).Select(b => Math.Max(0, profile.DepthOf(b.Index))).Order()];

    /// <summary>The image's cells, each with the best earth's resistivity at its centre.</summary>
    public ResistivityModel Fill(ResistivityModel image, bool withDeviations)
    {
        var cells = new ModelCell[image.Cells.Count];
        int rows = image.Grid!.Shape.Nz;
        for (int top = 0; top < cells.Length; top += rows)
        {
            (double x, double y) = (image.Cells[top].X, image.Cells[top].Y);
            Profile best = ProfileAt(Best, x, y);
            Profile[] others = withDeviations ? [.. ensemble.Earths.Select(earth => ProfileAt(earth, x, y))] : [];
            for (int c = top; c < top + rows; c++)
            {
                double depth = image.Cells[c].GroundDepth,
                    log = best.LogResistivity(depth);
                double deviation = withDeviations
                    ? Math.Sqrt(others.Average(other => Math.Pow(other.LogResistivity(depth) - log, 2)))
                    : double.NaN;
                cells[c] = image.Cells[c].IsSurfaceWater
                    ? image.Cells[c]
                    : image.Cells[c] with
                    {
                        Resistivity = Math.Exp(log),
                        LogDeviation = deviation,
                    };
            }
        }

        return image with
        {
            Cells = cells,
            Realisations = [],
        };
    }

    /// <summary>Each interface under the image's columns that lie among the electrodes.</summary>
    public InterfacePoint[] Interfaces(ResistivityModel image)
    {
        HashSet<int> surveyed = [.. _columns.Surveyed];
        IEnumerable<ModelCell> tops = image.Cells.Where(
            (cell, c) => c % image.Grid!.Shape.Nz == 0 && surveyed.Contains(_columns.At(cell.X, cell.Y))
        );
        return [.. tops.SelectMany(Under).OrderBy(point => point.Interface)];
    }

    /// <summary>Each layer's mean resistivity halfway down it, or a little below the top of the last.</summary>
    public LayerResistivity[] Resistivities()
    {
        double[][] members = [.. ensemble.Earths.Select(MeanLogs)];
        return
        [
            .. MeanLogs(Best)
                .Select(
                    (best, layer) =>
                        Range(best, members.Select(member => member[layer])) is var (low, high)
                            ? new LayerResistivity(Math.Exp(best), Math.Exp(low), Math.Exp(high))
                            : null!
                ),
        ];
    }

    /// <summary>A few dozen members place a normal distribution far better than their own tenths. It always holds the best value.</summary>
    private static (double Low, double High) Range(double best, IEnumerable<double> members)
    {
        double[] values = [.. members];
        double mean = values.Average(),
            reach = Decile * Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return (Math.Min(best, mean - reach), Math.Max(best, mean + reach));
    }

    private IEnumerable<InterfacePoint> Under(ModelCell top)
    {
        double ground = top.Z + top.Depth - top.WaterDepth,
            offset = Profile.DepthOffset(_columns);
        double[][] members = [.. ensemble.Earths.Select(earth => Horizons(earth, ProfileAt(earth, top.X, top.Y)))];
        foreach ((int n, double depth) in Horizons(Best, ProfileAt(Best, top.X, top.Y)).Index())
        {
            (double low, double high) = Range(Math.Log(depth + offset), members.Select(member => Math.Log(member[n] + offset)));
            (double shallow, double deep) = (Math.Clamp(Math.Exp(low) - offset, 0, depth), Math.Max(depth, Math.Exp(high) - offset));
            yield return new InterfacePoint(top.X, top.Y, n + 1, depth, ground - depth, shallow, deep);
        }
    }

    private double[] MeanLogs(Earth earth)
    {
        var profile = new Profile(earth.Structure, _columns);
        double[][] logs = Array.ConvertAll(_columns.Surveyed, c =>
        {
            double[] edges = [0, .. Horizons(earth, profile.Load(earth, c))];
            double[] middles =
            [
                .. edges.Zip(edges.Skip(1), (top, bottom) => (top + bottom) / 2),
                (IntoLast * edges[^1]) + (_columns.Spacing / 2),
            ];
            return Array.ConvertAll(middles, profile.LogResistivity);
        });
        return [.. logs[0].Select((_, layer) => Sample.Median(logs.Select(column => column[layer])))];
    }

    private Profile ProfileAt(Earth earth, double x, double y)
    {
        double[] traits = new double[earth.Traits.Columns];
        foreach ((int column, double weight) in _columns.Around(x, y))
        {
            traits = Vectors.AddScaled(traits, weight, earth.Traits.Row(column).ToArray());
        }

        return new Profile(earth.Structure, _columns).Load(traits, _columns.At(x, y));
    }
}
