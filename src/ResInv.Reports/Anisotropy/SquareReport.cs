using ResInv.Core.Anisotropy;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;

namespace ResInv.Reports.Anisotropy;

/// <summary>The report section of an azimuthal sounding.</summary>
internal static class SquareReport
{
    public static ReportSection Section(SquareAnalysis analysis, AnisotropicLayers? layers, bool figures) =>
        new(analysis.IsSquare ? "Square sounding" : "Collinear sounding")
        {
            Findings = [analysis.Verdict],
            Warnings = SquareResults.Warnings(analysis, layers),
            Tables = AnisotropyTables.Of(analysis, layers),
            Figures = figures ? Draw(analysis, layers) : [],
        };

    private static List<ReportFigure> Draw(SquareAnalysis analysis, AnisotropicLayers? layers)
    {
        using Figure polar = SquareFigures.Polar(analysis),
            coefficients = SquareFigures.Coefficients(analysis);
        using Figure? layered = layers is null ? null : SquareFigures.Layers(analysis, layers);
        return
        [
            polar.ToReport("Apparent resistivity by azimuth."),
            coefficients.ToReport("Anisotropy, strike and resistivity against the array's size."),
            .. layered is null ? Array.Empty<ReportFigure>() : [layered.ToReport("Anisotropic layers that explain the sounding.")],
        ];
    }
}
