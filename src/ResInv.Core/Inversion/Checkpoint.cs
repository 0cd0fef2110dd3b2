using System.Runtime.InteropServices;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>Keeps an unfinished inversion's state, under the <see cref="Fingerprint"/> of its problem.</summary>
internal interface ICheckpoint
{
    /// <summary>The state to go on from; null to start afresh.</summary>
    InversionState? Load(ulong fingerprint);

    void Save(ulong fingerprint, InversionState state);
}

/// <summary>A hash (FNV-1a) of all that decides an inversion's course, so that a checkpoint is never taken for another problem's.</summary>
internal static class Fingerprint
{
    public static ulong Of(InversionRun run)
    {
        (InverseProblem problem, InversionOptions options, Grid grid) = (run.Problem, run.Options, run.Problem.Grid);
        ulong hash = 14695981039346656037;
        double[][] constraints = options.Constraints.Count > 0 ? [run.Roughness.Stencil(), run.Roughness.Pull ?? []] : [];
        foreach (double[] values in (double[][])[run.Reference, grid.U.Nodes, grid.V.Nodes, grid.Depth.Nodes, grid.Ground, .. constraints])
        {
            Add(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        foreach (Reading r in problem.Layout.Survey.Readings)
        {
            Add(MemoryMarshal.AsBytes((ReadOnlySpan<double>)[r.A, r.B, r.M, r.N, r.Resistance, r.RelativeError]));
        }

        // Where and how far it runs, and what is asked of the finished model, may differ.
        InversionOptions course = options with
        {
            Device = null,
            Progress = null,
            Cancellation = default,
            MaxMemoryBytes = null,
            Reference = null,
            DepthOfInvestigation = false,
            Uncertainty = false,
        };
        Add(MemoryMarshal.AsBytes(course.ToString().AsSpan()));
        return hash;

        void Add(ReadOnlySpan<byte> bytes)
        {
            foreach (byte b in bytes)
            {
                hash = (hash ^ b) * 1099511628211;
            }
        }
    }
}
