using ResInv.Core.Anisotropy;
using ResInv.Core.Surveys;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Carries the fact that readings are corrected for anisotropy through every format, so that none is corrected twice.</summary>
internal static class CorrectionMark
{
    public const string Deviation = "correction_deviation";

    private const string ColumnName = "corrected_for_anisotropy";

    /// <summary>The mark for a file's first line, between two other texts; empty for readings as measured.</summary>
    public static string Text(Survey survey, string before, string after = "") =>
        ParadoxCorrection.IsCorrected(survey) ? before + ParadoxCorrection.Mark + after : "";

    /// <summary>The mark for a table, which other programs expect to start with its header.</summary>
    public static ExtraColumn[] Columns(Survey survey) =>
        ParadoxCorrection.IsCorrected(survey) ? [new ExtraColumn(ColumnName, (csv, _) => csv.Number(1)), .. Deviations(survey)] : [];

    /// <summary>The column that says how uncertain each correction is; none if that is unknown.</summary>
    public static ExtraColumn[] Deviations(Survey survey) =>
        !survey.Readings.Any(reading => reading.CorrectionDeviation > 0)
            ? []
            : [new ExtraColumn(Deviation, (csv, d) => csv.Number(survey.Readings[d].CorrectionDeviation, "G6"))];

    public static bool IsIn(Header header) =>
        header.Find(ColumnName) is not null || (header.Has(CorrectionFile.Factor) && header.Has(CorrectionFile.Original));

    public static bool IsIn(TextFile file) => SurveyReader.FindLine(file, ParadoxCorrection.Mark, SurveyReader.MaxTitleLines) > 0;

    public static bool IsIn(SurveyDraft draft) => ParadoxCorrection.IsCorrected(new Survey([], []) { Notes = draft.Notes });

    public static void AddTo(SurveyDraft draft) => draft.Note($"{ParadoxCorrection.Mark}.");
}
