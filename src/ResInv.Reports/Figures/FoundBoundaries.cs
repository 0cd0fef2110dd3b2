using ResInv.Core.Inversion;
using ResInv.Core.Sections;
using ResInv.Formats.Results;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>The lines that a result itself holds: the bed of its surface water, and the interfaces between its layers.</summary>
internal sealed class FoundBoundaries(ModelSampler sampler)
{
    private readonly double[] _water = ModelColumns.Take(sampler.Model, cell => cell.WaterDepth);

    public IEnumerable<Boundary> Of(IReadOnlyList<InterfacePoint> interfaces)
    {
        if (Array.Exists(_water, depth => depth > 0))
        {
            yield return new Boundary("Bed of the water", (x, y, _) => At(_water, x, y) is > 0 and double depth ? depth : double.NaN)
            {
                Colour = new SKColor(0x00, 0x66, 0xE0),
            };
        }

        foreach (IGrouping<int, InterfacePoint> points in interfaces.GroupBy(point => point.Interface))
        {
            yield return new Boundary($"Interface {points.Key}", Through(points, point => point.Depth))
            {
                Range = [Through(points, point => point.DepthP10), Through(points, point => point.DepthP90)],
                RangeName = "P10 and P90",
            };
        }
    }

    /// <summary>A site's depths count from the bed of any water, and a model's from its surface.</summary>
    public Boundary BelowWater(Boundary boundary) =>
        boundary.IsAboveGround
            ? boundary
            : boundary with
            {
                Depth = (x, y, top) =>
                    At(_water, x, y) is > 0 and double water ? water + boundary.Depth(x, y, top - water) : boundary.Depth(x, y, top),
            };

    private DepthBelow Through(IEnumerable<InterfacePoint> points, Func<InterfacePoint, double> depth)
    {
        double[] depths = Array.ConvertAll(_water, _ => double.NaN);
        foreach (InterfacePoint point in points)
        {
            int top = sampler.Grid.CellAt(point.X, point.Y, 0);
            depths[top] = _water[top] + depth(point);
        }

        return (x, y, _) => At(depths, x, y);
    }

    private double At(double[] values, double x, double y)
    {
        (double u, double v) = sampler.Grid.Frame.ToLocal(x, y);
        return sampler.Interpolate(values, u, v, 0);
    }
}
