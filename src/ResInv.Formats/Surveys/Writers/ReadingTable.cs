using ResInv.Core.Surveys;
using ResInv.Formats.Output;

namespace ResInv.Formats.Surveys;

/// <summary>A further column of a reading table, with one value per reading.</summary>
internal sealed record ExtraColumn(string Name, Action<CsvWriter, int> WriteCell)
{
    public static ExtraColumn Numbers(string name, IReadOnlyList<double> values) => new(name, (csv, row) => csv.Number(values[row]));
}

/// <summary>Writes the reading table: one row per reading, with the coordinates of its electrodes.</summary>
internal static class ReadingTable
{
    private static readonly string[] Names =
    [
        "ax",
        "ay",
        "az",
        "bx",
        "by",
        "bz",
        "mx",
        "my",
        "mz",
        "nx",
        "ny",
        "nz",
        "resistance_ohm",
        "k_m",
        "rhoa_ohm_m",
        "relative_error",
    ];

    /// <summary>Writes the table in place of any earlier file, with half-space factors, and returns notes on what it cannot hold.</summary>
    public static List<string> Save(string path, Survey survey)
    {
        AtomicFile.WriteVia(path, temporary => Write(temporary, survey, null, CorrectionMark.Columns(survey), IpOutput.Details(survey)));
        return LostDetail.Notes(survey, "The reading table", holdsTerrain: false);
    }

    /// <summary>Writes straight to a path, such as one in a staged result folder.</summary>
    /// <param name="path">The file.</param>
    /// <param name="survey">The readings.</param>
    /// <param name="factors">The true geometric factors in metres, one per reading; by default those of a half-space.</param>
    /// <param name="extra">Columns to follow the standard ones, such as <c>ExtraColumn.Numbers("rhoa_predicted", values)</c>.</param>
    public static void Write(string path, Survey survey, IReadOnlyList<double>? factors = null, params ExtraColumn[] extra) =>
        Write(path, survey, factors, extra, []);

    private static void Write(string path, Survey survey, IReadOnlyList<double>? factors, ExtraColumn[] extra, List<IpColumn> details)
    {
        List<IpColumn> ip = IpOutput.Values(survey);
        ip.AddRange(details);

        // Depths are written only where a reader could not tell them from the coordinates.
        bool depths =
            survey.Electrodes.Any(e => e.Depth > 0)
            && !Burial
                .Guess([.. survey.Electrodes.Select(e => e with { Depth = 0 })], false, null, null)
                .Zip(survey.Electrodes)
                .All(pair => Math.Abs(pair.First.Depth - pair.Second.Depth) < 1e-6);
        string[] depthNames = depths ? ["adepth", "bdepth", "mdepth", "ndepth"] : [];
        using var csv = new CsvWriter(
            path,
            [.. Names, .. extra.Select(column => column.Name), .. depthNames, .. ip.ConvertAll(column => column.Name)]
        );
        for (int row = 0; row < survey.Readings.Count; row++)
        {
            Reading reading = survey.Readings[row];
            ReadOnlySpan<int> four = [reading.A, reading.B, reading.M, reading.N];
            foreach (int e in four)
            {
                _ =
                    e < 0
                        ? csv.Empty().Empty().Empty()
                        : csv.Number(survey.Electrodes[e].X).Number(survey.Electrodes[e].Y).Number(survey.Electrodes[e].Z);
            }

            double k = factors?[row] ?? survey.HalfSpaceFactor(reading);
            csv.Number(reading.Resistance).Number(k).Number(k * reading.Resistance, "G15").Number(reading.RelativeError);
            foreach (ExtraColumn column in extra)
            {
                column.WriteCell(csv, row);
            }

            for (int role = 0; role < 4 && depths; role++)
            {
                csv.Number(four[role] < 0 ? double.NaN : survey.Electrodes[four[role]].Depth);
            }

            ip.ForEach(column => csv.Number(reading.Ip is null ? double.NaN : column.Of(reading.Ip)));
            csv.EndRow();
        }
    }
}
