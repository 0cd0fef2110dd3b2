namespace ResInv.Core.Sections;

/// <summary>A point of a contour: where it lies on its cut, and where in the ground.</summary>
/// <param name="Across">Distance in a section, and x in a slice.</param>
/// <param name="Up">Elevation in a section, and y in a slice.</param>
/// <param name="X">On the map.</param>
/// <param name="Y">On the map.</param>
/// <param name="Elevation">In metres.</param>
internal sealed record ContourPoint(double Across, double Up, double X, double Y, double Elevation);

/// <summary>One quantity of a model as a smooth field, just as figures contour it.</summary>
/// <param name="sampler">The model.</param>
/// <param name="values">One for each cell.</param>
/// <param name="log">Whether its logarithm is what varies linearly between cells.</param>
/// <param name="seenOnly">Whether ground that the survey does not see has no value.</param>
internal sealed class ModelField(ModelSampler sampler, double[] values, bool log, bool seenOnly)
{
    private readonly double[] _placed = log ? Array.ConvertAll(values, Math.Log10) : values;

    /// <summary>The value at a place along the grid's axes; NaN outside the model.</summary>
    public double At(double u, double v, double depth)
    {
        if (depth < 0 || depth > sampler.Grid.Depth[^1] || !Counts(u, v, depth))
        {
            return double.NaN;
        }

        double placed = sampler.Interpolate(_placed, u, v, depth);
        return log ? Math.Pow(10, placed) : placed;
    }

    /// <summary>
    /// The depth at which the field, going down from a depth, first passes a value in either direction.
    /// It is NaN if that does not happen before the values end.
    /// </summary>
    public double FirstCrossing(double u, double v, double value, double from = 0)
    {
        double level = log ? Math.Log10(value) : value,
            above = double.NaN,
            aboveDepth = 0;
        foreach (double depth in ModelSampler.Centres(sampler.Grid.Depth).Where(centre => centre > from).Prepend(from))
        {
            double excess = Counts(u, v, depth) ? sampler.Interpolate(_placed, u, v, depth) - level : double.NaN;
            if (above * excess <= 0)
            {
                return above == excess ? aboveDepth : double.Lerp(aboveDepth, depth, above / (above - excess));
            }

            // Below a gap, nothing says whether the value was passed within it.
            if (double.IsNaN(excess) && !double.IsNaN(above))
            {
                break;
            }

            (above, aboveDepth) = (excess, depth);
        }

        return double.NaN;
    }

    /// <summary>The lines of one value on a cut.</summary>
    public List<ContourPoint[]> Contour(Cut cut, double value)
    {
        double[] inside = cut.Inside();
        List<List<CutPoint>> lines = Contours.Lines(Contours.Outlines(cut, cut.Sample(_placed), log ? Math.Log10(value) : value), point =>
            point.Of(inside) >= 0 && Counts(point.Of(cut.U), point.Of(cut.V), point.Of(cut.Depth))
        );
        return lines.ConvertAll(line => line.ConvertAll(Place).ToArray());

        ContourPoint Place(CutPoint point)
        {
            (double u, double v) = (point.Of(cut.U), point.Of(cut.V));
            (double x, double y) = sampler.Grid.Frame.ToUser(u, v);
            return new ContourPoint(point.Of(cut.X), point.Of(cut.Y), x, y, sampler.GroundAt(u, v) - point.Of(cut.Depth));
        }
    }

    private bool Counts(double u, double v, double depth) =>
        sampler.CellAt(u, v, depth) is >= 0 and int cell
        && double.IsFinite(_placed[cell])
        && (!seenOnly || sampler.Interpolate(sampler.Visibility, u, v, depth) >= ModelSampler.Seen);
}
