using System.Globalization;
using ResInv.Core;
using ResInv.Core.Forward;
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

        IEarth model = ResultFolder.Read(text).Model ?? throw new InvalidInputException("this result holds no model to use as a reference.", text);
        return (model, Directory.Exists(text) ? Path.Combine(text, ResultFolder.ResultFile) : text);
    }
}
