using System.Diagnostics;
using ResInv.Compute;
using ResInv.Core.Ensembles;
using ResInv.Core.Hydro;

namespace ResInv.Core.Inversion;

/// <summary>
/// How far each cell of an image may be from the ground. The linearised deviation tells only what noise does to an image as smooth as this
/// one.
/// Earths with sharp boundaries fit the readings as well, and the root mean square of their distance from the image tells what it blurs or
/// cannot see.
/// </summary>
internal static class CellUncertainty
{
    /// <summary>The result, with each cell's deviation raised to that distance.</summary>
    public static InversionResult Widened(InversionResult result, InversionOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        using ComputeDevice? own = options.Device is null ? ComputeDevice.Cpu() : null;
        using var run = new EnsembleRun(
            result,
            new EnsembleOptions(options.Device ?? own!)
            {
                MaxMemoryBytes = options.MaxMemoryBytes,
                Progress = options.Announce,
                Cancellation = options.Cancellation,
            }
        );

        // An unrolled line is not in the site's coordinates.
        KnownGround known = options is { Site: { } site, ToSite: null } ? new SiteGround(site, run.Columns).Known : KnownGround.Nothing;
        IReadOnlyList<ModelCell> cells = result.Model.Cells;
        (double Mean, double Variance)[] earths = run.Estimate(known)
            .LogResistivities([.. cells.Select(cell => (cell.X, cell.Y, cell.GroundDepth))]);
        ModelCell[] widened =
        [
            .. cells.Zip(earths, (cell, earth) =>
                cell.IsSurfaceWater
                    ? cell
                    : cell with
                    {
                        LogDeviation = Math.Max(
                            cell.LogDeviation,
                            Math.Sqrt(earth.Variance + Math.Pow(earth.Mean - Math.Log(cell.Resistivity), 2))
                        ),
                    }
            ),
        ];
        return result with
        {
            Model = result.Model with { Cells = widened },
            Seconds = result.Seconds + Stopwatch.GetElapsedTime(started).TotalSeconds,
        };
    }
}
