using ResInv.Core.Inversion;

namespace ResInv.Core.Hydro;

/// <summary>Surface water is no groundwater, and a site's depths count from its bed.</summary>
internal static class SolidGround
{
    /// <summary>The same cells, with the water masked and the depths below its bed.</summary>
    public static ResistivityModel Of(ResistivityModel model) =>
        !model.Cells.Any(cell => cell.WaterDepth > 0)
            ? model
            : model with
            {
                Cells =
                [
                    .. model.Cells.Select(cell =>
                        cell with
                        {
                            Depth = cell.Depth - cell.WaterDepth,
                            Resistivity = cell.IsSurfaceWater ? double.NaN : cell.Resistivity,
                        }
                    ),
                ],
            };

    public static IEnumerable<string> Warnings(ResistivityModel model, Site site)
    {
        if (
            site.SurfaceWater is { } water
            && model.Cells.All(cell => cell.WaterDepth == 0)
            && model.Cells.Any(cell => cell.Z + cell.Depth <= water.Level)
        )
        {
            yield return "the site has [surface_water], but the model has none, so the water has biased it. "
                + $"Invert with {SettingName.Of("site")}.";
        }
    }
}
