using ResInv.Core;
using ResInv.Formats.Soundings;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Says what a file that no reader takes seems to be, and what to do about it.</summary>
internal static class UnknownFile
{
    private const string Export = "Export it as a RES2DINV file or a table, from the instrument's software.";

    private static readonly (string Mark, string Name)[] TextMarks =
    [
        ("SIP256", "a Radic SIP256 spectral IP file"),
        ("Spectral Induced Polarization", "a spectral IP file"),
        ("Rows header/data/topography", "an ABEM SAS 4000 (.amp) file whose rows do not name their electrodes' positions"),
        ("GPD Version", "a PASI (.gpd) file"),
        ("<?xml", "an XML file"),
    ];

    /// <summary>Null unless the file starts as a known kind of binary file does.</summary>
    public static InvalidInputException? OfBinary(string path, ReadOnlySpan<byte> bytes)
    {
        string? cause =
            bytes.Length > 32 && bytes[1] == 0 && bytes[16..].StartsWith("SYSCAL"u8)
                ? "a Prosys III (.binx) file, which is not read. Export it from Prosys as .csv or .bin."
            : bytes.StartsWith("SQLite format"u8)
                ? "a database, such as a Terrameter LS project, which is not read. Export its task as text."
            : bytes.StartsWith("MATLAB "u8) ? "a MATLAB file, which is not read. Save its readings as a table."
            : bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] ? "an HDF5 file, such as a result, and not a survey."
            : bytes.StartsWith("%PDF"u8) ? "a PDF document, and not a survey."
            : Path.GetExtension(path).Equals(".s4k", StringComparison.OrdinalIgnoreCase)
                ? $"an ABEM SAS 4000 (.s4k) file, which is not read. {Export}"
            : null;
        return cause is null ? null : new InvalidInputException("this is " + cause, path);
    }

    public static InvalidInputException OfText(TextFile[] sheets)
    {
        TextFile file = sheets[0];
        foreach ((string mark, string name) in TextMarks)
        {
            if (SurveyReader.FindLine(file, mark, SurveyReader.MaxTitleLines) is > 0 and int line)
            {
                return file.Error(line, $"this is {name}, which is not read. {Export}");
            }
        }

        if (Table.Find(file, SoundingSheet.IsCertain) is { } sounding)
        {
            return file.Error(sounding.Header.Line, "this is a vertical sounding, which 'resinv sounding' reads.");
        }

        if (BareTable.Shape(file) is var (first, width))
        {
            return file.Error(
                first,
                $"this is a table of {width} columns, but no header names its electrodes. "
                    + (
                        width <= 3
                            ? "If it is a vertical sounding, 'resinv sounding' reads it; otherwise name the columns"
                            : "Name the columns"
                    )
                    + $" with {SettingName.Of("columns", "a,b,m,n,r")}, or ax,bx,mx,nx,rhoa where they hold positions."
            );
        }

        InvalidInputException table = Table.NoHeader(file, "electrodes (a, b, m, n) or their coordinates (ax, bx, mx, nx)");
        return file.Error(
            table.Line,
            "this is not a survey in a known format (unified, RES2DINV, RES3DINV, Syscal, AGI, ABEM, R2, Lippmann, "
                + $"ARES, OhmPi, DAS-1, E4D, UBC, CRTomo, Electra, PRIME or Campus), or it is cut short; and as a table, {table.Cause}"
        );
    }
}
