using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;

namespace ResInv.Reports.Anisotropy;

/// <summary>A line's section before and after its correction, on one colour scale.</summary>
internal static class CorrectionFigure
{
    /// <summary>Both inversions have one geometry, and so one grid.</summary>
    public static byte[] Of(InversionResult before, InversionResult after, double[] factors, string label)
    {
        Survey survey = after.Survey;
        Quantity measured = Section(before, "As measured"),
            changed = Section(after, $"Corrected: {label}");
        var view = new ModelView(after.Model, survey.Electrodes);
        ColourScale scale = view.ScaleFor(measured with { Label = "Resistivity" }, changed);
        using var figure = new Figure($"{Path.GetFileName(survey.Source)}: before and after the correction for anisotropy");
        figure.AddModel(view, measured, scale);
        figure.AddModel(view, changed, scale);
        var ratio = new Quantity(
            "ratio",
            "Corrected over measured",
            "",
            [.. changed.Values.Zip(measured.Values, (a, b) => a / b)],
            ScaleKind.Ratio
        );
        figure.AddModel(view, ratio, view.ScaleFor(ratio with { Label = "Ratio" }));
        return figure
            .AddNote(
                FormattableString.Invariant($"The readings were multiplied by factors from {factors.Min():0.00} to {factors.Max():0.00}.")
            )
            .ToPng();
    }

    private static Quantity Section(InversionResult result, string title) =>
        ModelColumns.Resistivity(result.Model) with
        {
            Label = FormattableString.Invariant($"{title} (χ² = {result.Chi2:0.0})"),
        };
}
