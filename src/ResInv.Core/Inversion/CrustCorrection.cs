using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Numerics;

namespace ResInv.Core.Inversion;

/// <summary>
/// Under a thin resistive crust the potential changes faster than an inversion's grid can follow. Once a model has one,
/// this solves it on a finer grid too, and scales each reading by the ratio of the two answers. The sensitivities stay
/// those of the coarse grid.
/// </summary>
internal sealed class CrustCorrection(InverseProblem problem, Resources resources, List<string> warnings) : IModelCorrection
{
    /// <summary>A crust lies above this many electrode spacings. The grid follows deeper steps within 1 %.</summary>
    private const double CrustSpacings = 0.7;

    /// <summary>The error of the shortest arrays passes 5 % where ln ρ falls by this much through the crust.</summary>
    private const double StrongContrast = 0.7;

    /// <summary>And 15 % from here, which is worth a warning if it cannot be corrected.</summary>
    private const double SevereContrast = 2;

    /// <summary>The share of the surface that must have such a contrast: less is one body, not a crust.</summary>
    private const double LeastShare = 0.1;

    /// <summary>
    /// A smaller change of the shallow zones, as the RMS of ln ρ, changes the grid's error too little to be worth a solve.
    /// </summary>
    private const double LeastChange = 0.2;

    /// <summary>In 3D the finer grid is used only while its factorisation takes at most this many flops, about a second's worth.</summary>
    private const double MostFlops = 3e10;

    private double[] _correctedAt = [],
        _fineFactors = [];
    private bool _warned;

    public bool Update(double[] model, double[] factors)
    {
        double[] logs = new double[problem.Zones];
        for (int zone = 0; zone < logs.Length; zone++)
        {
            logs[zone] = Math.Log(problem.Decode(model, zone).Mean);
        }

        if (_correctedAt.Length == 0 ? Contrast(logs) < StrongContrast : Change(logs) < LeastChange)
        {
            return false;
        }

        using ForwardOperator? fine = FineOperator();
        if (fine is null)
        {
            Warn(logs);
            return false;
        }

        if (_fineFactors.Length == 0)
        {
            _fineFactors = GridCorrection.Factors(problem.Layout, problem.Uniform, fine.Predict(Tensor.Isotropic(1)));
        }

        Tensor[] conductivity = Array.ConvertAll(logs, log => Tensor.Isotropic(Math.Exp(-log)));
        double[] exact = Vectors.Product(fine.Predict(conductivity), _fineFactors),
            coarse = problem.Forward.Predict(conductivity);
        for (int d = 0; d < factors.Length; d++)
        {
            // A reading near its change of sign has no meaningful ratio.
            factors[d] = exact[d] / (factors[d] * coarse[d]) is > 0.5 and < 2 ? exact[d] / coarse[d] : factors[d];
        }

        _correctedAt = logs;
        return true;
    }

    public void AddOffsets(double[] model, double[] predicted) { }

    /// <summary>The same zones on cells a third as wide, or half in 3D; null if that is too slow or too large.</summary>
    private ForwardOperator? FineOperator()
    {
        (Layout layout, Grid own, double margin) = (problem.Layout, problem.Grid, problem.Layout.Spacing);
        int parts = own.Shape.Is3D ? 2 : 3;
        var grid = Grid.Under(
            layout,
            own.U.Subdivided(layout.LowU - margin, layout.HighU + margin, parts),
            own.V.Subdivided(layout.LowV - margin, layout.HighV + margin, parts),
            own.Depth.Subdivided(0, CrustSpacings * layout.Spacing, 2)
        );
        if (own.Shape.Is3D && EliminationTree.Cost(grid.Shape).Flops > MostFlops)
        {
            return null;
        }

        try
        {
            Resources left = resources with { MaxBytes = Math.Max(1, resources.Budget - problem.Forward.Plan.Bytes) };
            return new ForwardOperator(left, layout, grid, GridCorrection.WavenumbersFor(layout, GridCorrection.Quick));
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private void Warn(double[] logs)
    {
        if (!_warned && Contrast(logs) > SevereContrast)
        {
            _warned = true;
            warnings.Add(
                "The ground has a thin resistive crust, and there was no room to model it on a finer grid. "
                    + $"The top cells may be biased; compare with a smaller {SettingName.Of("cell-size")}."
            );
        }
    }

    private int CrustRows()
    {
        int rows = 2;
        while (rows < problem.Grid.Depth.Zones - 1 && problem.Grid.Depth.ZoneCentre(rows) < CrustSpacings * problem.Layout.Spacing)
        {
            rows++;
        }

        return rows;
    }

    private double Contrast(double[] logs)
    {
        int rows = CrustRows(),
            perColumn = problem.Grid.Zones.Nz;
        double[] contrasts = new double[logs.Length / perColumn];
        for (int column = 0; column < contrasts.Length; column++)
        {
            contrasts[column] = logs[column * perColumn] - logs[(column * perColumn) + rows - 1];
        }

        return Sample.Quantile(contrasts, 1 - LeastShare);
    }

    private double Change(double[] logs)
    {
        int rows = CrustRows(),
            perColumn = problem.Grid.Zones.Nz;
        double sum = 0;
        for (int zone = 0; zone < logs.Length; zone++)
        {
            sum += zone % perColumn < rows ? Math.Pow(logs[zone] - _correctedAt[zone], 2) : 0;
        }

        return Math.Sqrt(sum / (rows * logs.Length / perColumn));
    }
}
