using ResInv.Compute;

namespace ResInv.Core.Grids;

/// <summary>The default grids for inversion, for geometric factors and for simulation.</summary>
internal static class GridDesigns
{
    /// <summary>Up to this many Jacobian entries, model cells are half a spacing wide; beyond it, a whole one.</summary>
    private const double SmallJacobian2D = 5e7,
        SmallJacobian3D = 3e8;

    /// <summary>
    /// A longer line is solved in windows, so its cells follow from a stretch of this many of its longest array's spreads.
    /// </summary>
    private const double StretchInSpreads = 6;

    /// <summary>
    /// A 3D grid is coarsened, though never below one cell per spacing, until a factorisation takes at most this many flops.
    /// </summary>
    private const double InversionFlops = 1.2e11;
    private const double SimulationFlops = 6e11;

    /// <summary>Up to these, a 3D inversion's grid has four cells per spacing, or three if it is anisotropic.</summary>
    private const double SmallFlops = 4e9,
        FabricFlops = 4e10;

    public static GridDesign ForInversion(Layout layout, double? cellSize, double? depth, bool anisotropic = false)
    {
        var design = new GridDesign
        {
            CellsPerSpacing = 2,
            Depth = depth ?? layout.DepthOfInvestigation(),
            Growth = layout.Dimension == 2 ? 0.11 : 0.25,
            PaddingGrowth = layout.Dimension == 2 ? 0.45 : 0.7,
            Padding = layout.Dimension == 2 ? 3 : 2,
            Margin = layout.Dimension == 2 ? 2 : 1,
            LeastSpacing = layout.Spacing * (layout.Dimension == 2 ? 0.25 : 0.5),
            LargestCell = cellSize ?? double.PositiveInfinity,
            ZoneWidth = size => cellSize ?? size,
        };

        // Electrodes between nodes, and oblique fabrics, gain much from a finer grid; a small survey can afford one anyway.
        GridDesign finer = design with { CellsPerSpacing = 4, Growth = 0.2, ZoneWidth = size => cellSize ?? (2 * size) };
        design =
            layout.Dimension == 3 && Flops(layout, finer) <= SmallFlops ? finer
            : layout.Dimension == 3
            && anisotropic
            && finer with { CellsPerSpacing = 3 } is var middling
            && Flops(layout, middling) <= FabricFlops
                ? middling
            : Affordable(layout, design, InversionFlops, 1);
        if (cellSize is not null || JacobianSize(layout, design) <= 1)
        {
            return design;
        }

        // Detail along the lines matters most, so cells are widened across them first, even if that is not quite enough.
        double cells = design.CellsPerSpacing;
        Func<double, double> wide = size => Math.Max(cells * size, layout.Dimension == 3 ? layout.Spacing : 0);
        GridDesign across = layout.ShareAlongU switch
        {
            > 0.8 => design with { ZoneWidthV = wide },
            < 0.2 => design with { ZoneWidthU = wide },
            _ => design,
        };
        return across != design && JacobianSize(layout, across) <= 1.5 ? across : design with { ZoneWidth = wide };
    }

    /// <summary>
    /// The grid on which geometric factors under topography are found; null if no finer one than <paramref name="own"/> is affordable.
    /// </summary>
    public static GridDesign? ForFactors(Layout layout, GridDesign own)
    {
        if (layout.Dimension == 2)
        {
            // The error comes from the shear of the cells, and from the breaks of slope.
            double cells = Math.Min(16, Math.Ceiling(4 + (10 * layout.Ground.SteepestSlope)));
            return new GridDesign
            {
                CellsPerSpacing = cells,
                Depth = layout.DepthOfInvestigation(),
                Growth = 0.2,
                PaddingGrowth = 0.35,
                Padding = 4,
                LeastSpacing = layout.Spacing / 4,
            };
        }

        GridDesign finer = Affordable(
            layout,
            own with
            {
                CellsPerSpacing = 4,
                ZoneWidth = null,
                ZoneWidthU = null,
                ZoneWidthV = null,
            },
            InversionFlops,
            own.CellsPerSpacing
        );
        return finer.CellsPerSpacing > 1.3 * own.CellsPerSpacing ? finer : null;
    }

    public static GridDesign ForSimulation(Layout layout, double[] interfacesU, double[] interfacesV, double[] interfacesDepth)
    {
        var design = new GridDesign
        {
            CellsPerSpacing = layout.Dimension == 2 ? 8 : 5,
            Depth = layout.DepthOfInvestigation(),
            Growth = layout.Dimension == 2 ? 0.06 : 0.15,
            PaddingGrowth = layout.Dimension == 2 ? 0.2 : 0.35,
            Padding = layout.Dimension == 2 ? 30 : 7,
            InterfacesU = interfacesU,
            InterfacesV = interfacesV,
            InterfacesDepth = interfacesDepth,
        };

        // Electrodes that miss the nodes need a little more, which a small survey can afford.
        GridDesign finer = design with { CellsPerSpacing = 6 };
        return layout.Dimension == 3 && Flops(layout, finer) <= SimulationFlops / 10
            ? finer
            : Affordable(layout, design, SimulationFlops, 2);
    }

    /// <summary>As a multiple of what counts as small.</summary>
    private static double JacobianSize(Layout layout, GridDesign design)
    {
        (Axis u, Axis v, Axis depth) = GridBuilder.Axes(layout, design);
        double share = layout.Dimension == 2 ? Math.Min(1, StretchInSpreads * layout.Spread / layout.Length) : 1;
        return share
            * share
            * u.Zones
            * v.Zones
            * depth.Zones
            * layout.Readings.Length
            / (layout.Dimension == 2 ? SmallJacobian2D : SmallJacobian3D);
    }

    private static double Flops(Layout layout, GridDesign design)
    {
        (Axis u, Axis v, Axis depth) = GridBuilder.Axes(layout, design);
        return (double)u.Nodes.Length * v.Nodes.Length * depth.Nodes.Length < 1e7
            ? EliminationTree.Cost(new GridShape(u.Nodes.Length, v.Nodes.Length, depth.Nodes.Length)).Flops
            : double.PositiveInfinity;
    }

    private static GridDesign Affordable(Layout layout, GridDesign design, double flops, double leastCellsPerSpacing)
    {
        while (layout.Dimension == 3 && design.CellsPerSpacing > leastCellsPerSpacing && Flops(layout, design) > flops)
        {
            design =
                design.LeastSpacing is > 0 and double least && least < layout.Spacing
                    ? design with
                    {
                        LeastSpacing = layout.Spacing,
                    }
                    : design with
                    {
                        CellsPerSpacing = Math.Max(leastCellsPerSpacing, design.CellsPerSpacing - (design.CellsPerSpacing > 2 ? 1 : 0.25)),
                    };
        }

        return design;
    }
}
