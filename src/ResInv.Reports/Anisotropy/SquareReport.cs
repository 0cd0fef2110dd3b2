using ResInv.Core.Anisotropy;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;

namespace ResInv.Reports.Anisotropy;

/// <summary>The result folder and the report section of an azimuthal sounding.</summary>
internal static class SquareReport
{
    /// <summary>Writes the tables, and the figures and report if wanted. <paramref name="about"/> brings the title, inputs and command.</summary>
    public static void Write(string directory, SquareAnalysis analysis, AnisotropicLayers? layers, bool figures, StoredResult about)
    {
        ReportSection section = Section(analysis, layers, figures);
        ResultWriter.Write(directory, about with { Summary = SquareResults.Summary(analysis, layers), Sections = [section] }, figures, AddFiles, "square");

        void AddFiles(OutputFolder folder)
        {
            SquareResults.WriteTables(folder, analysis, layers);
            foreach ((ReportFigure figure, string name) in section.Figures.Zip(["polar.png", "coefficients.png", "layers.png"]))
            {
                File.WriteAllBytes(folder.PathOf(name), figure.Png);
            }
        }
    }

    public static ReportSection Section(SquareAnalysis analysis, AnisotropicLayers? layers, bool figures) => new(analysis.IsSquare ? "Square sounding" : "Collinear sounding")
    {
        Findings = [analysis.Verdict],
        Warnings = SquareResults.Warnings(analysis, layers),
        Tables = AnisotropyTables.Of(analysis, layers),
        Figures = figures ? Draw(analysis, layers) : [],
    };

    private static List<ReportFigure> Draw(SquareAnalysis analysis, AnisotropicLayers? layers)
    {
        using Figure polar = SquareFigures.Polar(analysis), coefficients = SquareFigures.Coefficients(analysis);
        using Figure? layered = layers is null ? null : SquareFigures.Layers(analysis, layers);
        return
        [
            polar.ToReport("Apparent resistivity by azimuth."),
            coefficients.ToReport("Anisotropy, strike and resistivity against the array's size."),
            .. layered is null ? Array.Empty<ReportFigure>() : [layered.ToReport("Anisotropic layers that explain the sounding.")],
        ];
    }
}
