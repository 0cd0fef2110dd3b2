using ResInv.Core.Inversion;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;

namespace ResInv.Reports.Monitoring;

/// <summary>A later date's change in resistivity or in water content.</summary>
internal static class ChangeFigure
{
    public const string FileName = "change.png",
        RatioColumn = "resistivity_ratio";

    public static ReportFigure Of(ResistivityModel model, Quantity quantity, StoredResult stored)
    {
        var view = new ModelView(model, stored.Electrodes);
        ColourScale scale = view.ScaleFor(quantity);
        if (quantity.Scale == ScaleKind.Diverging)
        {
            // Wetter is blue, as it is in the ratio of resistivities, and a change too small to matter stays pale.
            double reach = Math.Max(scale.High, 0.01);
            scale = scale with { Low = -reach, High = reach, Colormap = ColourMaps.Backwards(scale.Colormap) };
        }

        using var figure = new Figure(stored.Title);
        figure.AddModel(view, quantity, scale);
        return figure.ToReport($"{quantity.Label}.");
    }
}
