using ResInv.Core.Inversion;
using ResInv.Formats.Output;

namespace ResInv.Formats.Results;

/// <summary>The boundaries of a layered inversion as rows, for <c>interfaces.csv</c> and <c>result.h5</c>.</summary>
internal static class InterfaceTable
{
    public const string Dataset = "model/interfaces";

    public static string[] Header { get; } = ["x", "y", "interface", "depth", "elevation", "depth_p10", "depth_p90"];

    public static void Write(string path, IEnumerable<InterfacePoint> points)
    {
        using var csv = new CsvWriter(path, Header);
        foreach (InterfacePoint point in points)
        {
            // Map coordinates need twelve digits.
            csv.Number(point.X, "G12").Number(point.Y, "G12").Number(point.Interface);
            csv.Number(point.Depth, "F4").Number(point.Elevation, "F4").Number(point.DepthP10, "F4").Number(point.DepthP90, "F4").EndRow();
        }
    }

    public static double[] ToRows(IEnumerable<InterfacePoint> points) =>
        [.. points.SelectMany(p => (double[])[p.X, p.Y, p.Interface, p.Depth, p.Elevation, p.DepthP10, p.DepthP90])];

    public static InterfacePoint[] FromRows(double[] values) =>
        [.. values.Chunk(Header.Length).Select(row => new InterfacePoint(row[0], row[1], (int)row[2], row[3], row[4], row[5], row[6]))];
}
