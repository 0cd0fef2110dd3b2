using System.Globalization;
using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Formats.Results;

namespace ResInv.Formats;

/// <summary>The reference model of an inversion, as a user names it.</summary>
internal static class ReferenceEarth
{
    /// <param name="text">A resistivity in Ω·m, an earth model's TOML file, or an earlier result.</param>
    /// <returns>The earth, and the file that it came from, if any.</returns>
    public static (IEarth Earth, string? File) Read(string text)
    {
        if (double.TryParse(text, CultureInfo.InvariantCulture, out double ohmMetres))
        {
            return (new EarthModel(ohmMetres), null);
        }

        if (!Directory.Exists(text) && !text.EndsWith(".h5", StringComparison.OrdinalIgnoreCase))
        {
            return (EarthModelFile.Read(text), text);
        }

        ResistivityModel model = ResultFolder.Read(text).Model
            ?? throw new InvalidInputException("this result holds no model to use as a reference.", text);

        // A stacked volume is masked where no line sees.
        double usual = Sample.Median(model.Cells.Select(cell => cell.Resistivity).Where(double.IsFinite));
        model = model with
        {
            Cells = [.. model.Cells.Select(cell => double.IsNaN(cell.Resistivity) ? cell with { Resistivity = usual } : cell)],
        };
        return (model, Directory.Exists(text) ? Path.Combine(text, ResultFolder.ResultFile) : text);
    }
}
