using ResInv.Core.Inversion;

namespace ResInv.Formats.Results;

/// <summary>A model's cells as named columns, which every file and figure shares.</summary>
internal static class ModelColumns
{
    /// <summary>x, y, z, depth and size.</summary>
    public static List<Quantity> Places(ResistivityModel model) =>
        [
            new("x", "x", "m", Take(model, cell => cell.X)),
            new("y", "y", "m", Take(model, cell => cell.Y)),
            new("z", "Elevation", "m", Take(model, cell => cell.Z)),
            new("depth", "Depth", "m", Take(model, cell => cell.Depth)),
            new("size", "Size", model.Dimension == 2 ? "m²" : "m³", Take(model, cell => cell.Size)),
        ];

    /// <summary>The distance along a line's section, as its figures give it. A volume, or another program's table, has none.</summary>
    public static List<Quantity> Distance(ResistivityModel model)
    {
        if (model is not { Dimension: 2, Grid: { } grid })
        {
            return [];
        }

        // Rounding takes off what subtracting map coordinates leaves.
        double shift = Core.Sections.ModelSampler.ShiftOf(grid, 2).U;
        return [new("distance", "Distance", "m", Take(model, cell => Math.Round(grid.Frame.ToLocal(cell.X, cell.Y).U + shift, 6)))];
    }

    public static Quantity Resistivity(ResistivityModel model) =>
        new("resistivity", "Resistivity", "Ω·m", Take(model, cell => cell.Resistivity), ScaleKind.Log);

    /// <summary>
    /// Resistivity and coverage, then whichever of the fabric, the depth-of-investigation index and the uncertainty the model has.
    /// </summary>
    public static List<Quantity> Values(ResistivityModel model)
    {
        List<Quantity> columns =
        [
            Resistivity(model),
            new("coverage", "Coverage", model.Dimension == 2 ? "1/m²" : "1/m³", Take(model, cell => cell.Coverage), ScaleKind.Log),
        ];
        if (model.Cells.Any(cell => cell.Fabric is not null))
        {
            columns.Add(
                new(
                    "longitudinal",
                    "Longitudinal resistivity",
                    "Ω·m",
                    Take(model, cell => cell.Fabric?.Longitudinal ?? double.NaN),
                    ScaleKind.Log
                )
            );
            columns.Add(
                new(
                    "transverse",
                    "Transverse resistivity",
                    "Ω·m",
                    Take(model, cell => cell.Fabric?.Transverse ?? double.NaN),
                    ScaleKind.Log
                )
            );
            columns.Add(new("strike", "Strike", "°", Take(model, cell => cell.Fabric?.Strike ?? double.NaN), ScaleKind.Axial));
            columns.Add(new("dip", "Dip", "°", Take(model, cell => cell.Fabric?.Dip ?? double.NaN)));
        }

        if (model.Cells.Any(cell => !double.IsNaN(cell.DoiIndex)))
        {
            columns.Add(new("doi", "Depth-of-investigation index", "", Take(model, cell => cell.DoiIndex)));
        }

        if (model.Cells.Any(cell => !double.IsNaN(cell.LogDeviation)))
        {
            columns.Add(new("uncertainty", "Standard deviation of ln ρ", "", Take(model, cell => cell.LogDeviation)));
        }

        if (model.Cells.Any(cell => cell.IsSurfaceWater))
        {
            columns.Add(new("surface_water", "Surface water", "", Take(model, cell => cell.IsSurfaceWater ? 1 : 0)));
            columns.Add(new("water_depth", "Depth of the surface water", "m", Take(model, cell => cell.WaterDepth)));
        }

        if (model.IpKind is { } kind)
        {
            columns.AddRange(StoredPolarisation.Columns(model, kind));
        }

        return columns;
    }

    /// <summary>The cells that are not masked.</summary>
    public static int[] Known(ResistivityModel model)
    {
        List<int> known = [];
        for (int c = 0; c < model.Cells.Count; c++)
        {
            if (!double.IsNaN(model.Cells[c].Resistivity))
            {
                known.Add(c);
            }
        }

        return known.ToArray();
    }

    // A plain loop: LINQ over doubles would be compiled at start-up.
    public static double[] Take(ResistivityModel model, Func<ModelCell, double> value)
    {
        double[] values = new double[model.Cells.Count];
        for (int c = 0; c < values.Length; c++)
        {
            values[c] = value(model.Cells[c]);
        }

        return values;
    }
}
