using ResInv.Core.Inversion;

namespace ResInv.Core.Anisotropy;

/// <summary>A model's mean fabric at one depth: metres, Ω·m and degrees.</summary>
internal sealed record FabricLevel(double Depth, double Longitudinal, double Transverse, double N, double Strike)
{
    /// <summary>Noise of a few per cent, and the grid, can feign an n of up to 1.05.</summary>
    public bool IsAnisotropic => N >= 1.05;
}

/// <summary>Sums up an anisotropic model, depth by depth.</summary>
internal static class FabricProfile
{
    /// <summary>Means weighted by how much the data see of each cell; empty for an isotropic model.</summary>
    public static List<FabricLevel> Of(ResistivityModel model)
    {
        List<FabricLevel> levels = [];
        foreach (
            IGrouping<double, ModelCell> level in model
                .Cells.Where(cell => cell.Fabric is not null)
                .GroupBy(cell => cell.Depth)
                .OrderBy(group => group.Key)
        )
        {
            double total = 0,
                p = 0,
                q = 0,
                logMean = 0;
            foreach (ModelCell cell in level)
            {
                double weight = cell.Size * (cell.Coverage > 0 ? cell.Coverage : 1);
                Fabric own = Fabric.Of(cell.Fabric!.Value);
                (total, p, q, logMean) = (
                    total + weight,
                    p + (weight * own.P),
                    q + (weight * own.Q),
                    logMean + (weight * Math.Log(cell.Resistivity))
                );
            }

            var fabric = new Fabric(p / total, q / total);
            (double longitudinal, double transverse, _, _) = fabric.ToResistivity(
                Math.Exp(logMean / total),
                level.First().Fabric!.Value.Dip
            );
            levels.Add(new FabricLevel(level.Key, longitudinal, transverse, fabric.N, fabric.Strike));
        }

        return levels;
    }
}
