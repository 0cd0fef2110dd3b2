using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats.Surveys;

namespace ResInv.Formats;

/// <summary>The formats in which a survey can be written.</summary>
public enum SurveyFormat
{
    /// <summary>The reading table: comma-separated, one row per reading, with coordinates.</summary>
    Table,

    /// <summary>The unified format of BERT and pyGIMLi.</summary>
    Unified,

    /// <summary>The general array format of RES2DINV, for a line on the surface.</summary>
    Res2dinv,

    /// <summary>The protocol of R2 and ResIPy, with an electrode file beside it.</summary>
    R2,
}

/// <summary>Reads and writes surveys.</summary>
public static class SurveyFile
{
    /// <summary>Reads a survey in any known format, which is recognised by content. Nothing is filtered.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What the file does not say about its geometry.</param>
    /// <returns>The survey in metres and ohms. Its <see cref="Survey.Notes"/> say what was assumed.</returns>
    /// <exception cref="InvalidInputException">A file is missing or bad; the message names it, the line and the cause.</exception>
    public static Survey Read(string path, ReadOptions? options = null) => SurveyImport.Read(path, options ?? new ReadOptions()).Survey;

    /// <summary>Reads several files on one set of electrodes, such as two arrays or a roll-along, as one survey.</summary>
    /// <exception cref="InvalidInputException">A file is missing or bad, or the files do not belong together.</exception>
    public static Survey ReadTogether(IReadOnlyList<string> paths, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        return SurveyImport.Read(paths, options ?? new ReadOptions()).Survey;
    }

    /// <summary>Writes every reading. An existing file is replaced only when the new one is complete.</summary>
    /// <param name="path">The file.</param>
    /// <param name="survey">The survey.</param>
    /// <param name="format">By default from the name: .csv is the table, protocol.dat is R2, and .ohm, .shm or .dat is unified.</param>
    /// <returns>Notes on what the format cannot hold, and on other files written.</returns>
    /// <exception cref="InvalidInputException">The file cannot be written, or the format cannot describe this survey.</exception>
    public static IReadOnlyList<string> Write(string path, Survey survey, SurveyFormat? format = null)
    {
        ArgumentNullException.ThrowIfNull(survey);
        return (format ?? FormatOf(path)) switch
        {
            SurveyFormat.Table => ReadingTable.Save(path, survey),
            SurveyFormat.Unified => UnifiedWriter.Save(path, survey),
            SurveyFormat.Res2dinv => Res2dinvWriter.Save(path, survey),
            SurveyFormat.R2 => R2Writer.Save(path, survey),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    /// <summary>The format of a name, which may be the one that <see cref="Survey.Format"/> gives it.</summary>
    internal static SurveyFormat FormatNamed(string name) =>
        name.ToUpperInvariant() switch
        {
            "TABLE" or "CSV" => SurveyFormat.Table,
            "UNIFIED" or "BERT" or "PYGIMLI" => SurveyFormat.Unified,
            "RES2DINV" => SurveyFormat.Res2dinv,
            "R2" or "R2-PROTOCOL" or "RESIPY" => SurveyFormat.R2,
            _ => throw new InvalidInputException(
                "the format is one of table, unified, res2dinv and r2, not "
                    + $"'{name}'.{Spelling.Suggest(name, ["table", "unified", "res2dinv"])}"
            ),
        };

    /// <summary>The format that a file's name implies.</summary>
    internal static SurveyFormat FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" => SurveyFormat.Table,
            ".DAT" when Path.GetFileName(path).StartsWith("protocol", StringComparison.OrdinalIgnoreCase) => SurveyFormat.R2,
            ".DAT" or ".OHM" or ".SHM" or ".DATA" => SurveyFormat.Unified,
            _ => throw new InvalidInputException(
                "the name does not tell the format. End it in .csv (reading table), or in .ohm or .dat (unified), "
                    + $"or, with convert, give {SettingName.Of("format")}.",
                path
            ),
        };
}
