using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>
/// The conductivity of a cell that a slanting boundary cuts. Its parts conduct in parallel along the boundary and in series across it,
/// σ = ⟨σ⟩ (I − n nᵀ) + n nᵀ / ⟨1/σ⟩, so the boundary acts where it lies and not in steps.
/// </summary>
/// <param name="grid">Whose zones are single cells.</param>
/// <param name="earth">The resistivity at u, v and depth.</param>
internal sealed class CutCells(Grid grid, Func<double, double, double, Resistivity> earth)
{
    /// <summary>A cell is looked at in this many places along each axis, to see whether it is cut.</summary>
    private const int Glances = 3;

    /// <summary>The glances lie this share of a cell inside it, so that a boundary on its face is not taken for a cut.</summary>
    private const double Inset = 1e-3;

    private const int SamplesDown = 16,
        SamplesAlong2D = 12,
        SamplesAlong3D = 5;

    /// <summary>Null if the cell is not cut, or if a part of it has a fabric.</summary>
    public Tensor? Mixed(int zone)
    {
        GridShape zones = grid.Zones;
        (int i, int j, int k) = (zone / zones.Nz / zones.Ny, zone / zones.Nz % zones.Ny, zone % zones.Nz);
        if (!IsCut(i, j, k))
        {
            return null;
        }

        (int countU, int countV) = zones.Is3D ? (SamplesAlong3D, SamplesAlong3D) : (SamplesAlong2D, 1);
        int count = countU * countV * SamplesDown;
        double conductivity = 0,
            resistivity = 0,
            momentU = 0,
            momentV = 0,
            momentDown = 0;
        for (int n = 0; n < count; n++)
        {
            double a = ((n / SamplesDown / countV) + 0.5) / countU;
            double b = ((n / SamplesDown % countV) + 0.5) / countV;
            double c = ((n % SamplesDown) + 0.5) / SamplesDown;
            Resistivity rho = At(i, j, k, a, b, c);
            if (!rho.IsIsotropic)
            {
                return null;
            }

            double log = Math.Log(rho.Mean);
            (conductivity, resistivity) = (conductivity + (1 / rho.Mean / count), resistivity + (rho.Mean / count));
            (momentU, momentV, momentDown) = (momentU + (log * (a - 0.5)), momentV + (log * (b - 0.5)), momentDown + (log * (c - 0.5)));
        }

        return Laminate(conductivity, 1 / resistivity, Normal(i, j, k, momentU, momentV, momentDown));
    }

    private static Tensor Laminate(double along, double across, (double U, double V, double Z) n) =>
        Tensor.Isotropic(along) + ((across - along) * new Tensor(n.U * n.U, n.V * n.V, n.Z * n.Z, n.U * n.V, n.U * n.Z, n.V * n.Z));

    private static double Place(Axis axis, int cell, double share) =>
        axis.Nodes.Length == 1 ? 0 : double.Lerp(axis.Nodes[cell], axis.Nodes[cell + 1], share);

    private static double Width(Axis axis, int cell) => axis.Nodes.Length == 1 ? 1 : axis.Nodes[cell + 1] - axis.Nodes[cell];

    /// <summary>
    /// The direction in which ln ρ changes, with z up. A thin sheet through the middle shows none, and is taken as level.
    /// </summary>
    private (double U, double V, double Z) Normal(int i, int j, int k, double momentU, double momentV, double momentDown)
    {
        const double rounding = 1e-9;
        bool isLevel = Math.Abs(momentU) + Math.Abs(momentV) + Math.Abs(momentDown) < rounding;
        double down = isLevel ? 1 : momentDown / Width(grid.Depth, k);

        // depth = ground − z
        double u = (momentU + (down * (grid.GroundAt(i + 1, j) - grid.GroundAt(i, j)))) / Width(grid.U, i);
        double v = (momentV + (down * (grid.GroundAt(i, j + 1) - grid.GroundAt(i, j)))) / Width(grid.V, j);
        double length = Math.Sqrt((u * u) + (v * v) + (down * down));
        return (u / length, grid.Shape.Is3D ? v / length : 0, -down / length);
    }

    private bool IsCut(int i, int j, int k)
    {
        Resistivity centre = At(i, j, k, 0.5, 0.5, 0.5);
        for (int n = 0; n < Glances * Glances * (grid.Shape.Is3D ? Glances : 1); n++)
        {
            if (At(i, j, k, Glance(n / Glances % Glances), Glance(n / Glances / Glances), Glance(n % Glances)) != centre)
            {
                return true;
            }
        }

        return false;

        static double Glance(int index) => double.Lerp(Inset, 1 - Inset, (double)index / (Glances - 1));
    }

    private Resistivity At(int i, int j, int k, double a, double b, double c) =>
        earth(Place(grid.U, i, a), Place(grid.V, j, b), Place(grid.Depth, k, c));
}
