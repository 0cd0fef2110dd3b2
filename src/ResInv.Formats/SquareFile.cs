using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Surveys;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats;

/// <summary>Reads azimuthal soundings.</summary>
public static class SquareFile
{
    /// <summary>Reads a table of side length by azimuth, a field sheet, or any survey file that holds squares or crossing lines.</summary>
    /// <param name="path">The file.</param>
    /// <param name="array">The array that a table was read with, by default the square. In a survey file, which readings to use.</param>
    /// <param name="centre">In a survey file with several soundings, where the wanted one lies.</param>
    /// <param name="options">What a survey file does not say about its geometry.</param>
    /// <exception cref="InvalidInputException">The file is missing or bad; the message names it, the line and the cause.</exception>
    public static AzimuthalSounding Read(
        string path,
        AzimuthalArray? array = null,
        (double X, double Y)? centre = null,
        ReadOptions? options = null
    )
    {
        if (ReadTable(path, array ?? AzimuthalArray.Square) is { } sounding)
        {
            return sounding;
        }

        Survey survey;
        try
        {
            survey = SurveyFile.Read(path, options);
        }
        catch (InvalidInputException e) when (e.File == path)
        {
            throw Table.Find(TextFile.Read(path), header => SquareTable.Headings(header) >= Math.Max(3, header.Columns.Count - 1))
                is { Header.Line: 1 } table
                ? table.File.Error(
                    1,
                    $"a table of squares starts with a column 'side_m' or 'azimuth', not {TextFile.Quote(table.Header.Columns[0].Name)}."
                )
                : new InvalidInputException(
                    $"{e.Cause} (Nor is it a table of squares, whose header names the side, and either the azimuths or an azimuth column.)",
                    path,
                    e.Line
                );
        }

        ParadoxCorrection.RefuseCorrected(survey, "Anisotropy can be measured only in the original readings.");
        AzimuthalSounding found = (array == AzimuthalArray.Wenner ? null : SquareFinder.Find(survey, centre))
            ?? (
                array == AzimuthalArray.Square
                    ? throw new InvalidInputException("the survey holds no squares with measured values.", path)
                    : CrossingLines.Find([survey], centre)
            );
        return found with { Notes = [.. survey.Notes, .. found.Notes] };
    }

    /// <summary>Null if the file is neither a table of side length by azimuth nor a field sheet.</summary>
    internal static AzimuthalSounding? ReadTable(string path, AzimuthalArray array = AzimuthalArray.Square)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        try
        {
            return ReadTable(sheets, path, array);
        }
        catch (InvalidInputException) when (IsSurvey(sheets))
        {
            // A survey's title such as "Azimuth,45" looks like the header of a table of squares.
            return null;
        }
    }

    private static bool IsSurvey(TextFile[] sheets)
    {
        try
        {
            return SurveyReader.Read(sheets).Readings.Count > 0;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    private static AzimuthalSounding? ReadTable(TextFile[] sheets, string path, AzimuthalArray array)
    {
        if (Table.Find(sheets, header => FieldSheet.IsHeader(header) || SquareTable.IsHeader(header)) is not { } table)
        {
            return null;
        }

        Column? site = table.Header.Find("site", "station", "sounding");
        if (Array.Find(table.Rows, row => !row[site].IsEmpty && row.Text(site) != table.Rows[0].Text(site)) is { } other)
        {
            throw other.Error($"a second site, {TextFile.Quote(other[site])}, starts here. Give each sounding a file of its own.");
        }

        AzimuthalSounding sounding = FieldSheet.IsHeader(table.Header) ? FieldSheet.Read(table, array) : SquareTable.Read(table, array);
        return sounding.Readings.Count > 0
            ? sounding with
            {
                Source = path,
            }
            : throw table.File.Error(table.Header.Line, "the table holds no readings.");
    }
}
