using ResInv.Core;
using ResInv.Core.Surveys;

namespace ResInv.Formats.Surveys;

/// <summary>Finds the side files that a format keeps beside its data by convention, and points out others that were not used.</summary>
internal static class SideFileSearch
{
    public static void Find(SurveyDraft draft, ReadOptions options, out string? electrodeFile, out string? topographyFile)
    {
        (electrodeFile, topographyFile) = (options.ElectrodeFile, options.TopographyFile);
        string folder = Path.GetDirectoryName(draft.Source) ?? "",
            stem = Path.GetFileNameWithoutExtension(draft.Source);
        if (electrodeFile is null && options.Spacing is null && draft.Format == "r2-protocol")
        {
            electrodeFile = First(stem + "_elec.csv", "elec.csv", "electrodes.csv");
        }

        if (
            electrodeFile is null
            && options.Spacing is null
            && draft.Format == CrtomoReader.Format
            && First(CrtomoGrid.NodeFile) is not null
        )
        {
            electrodeFile = First(CrtomoGrid.ElectrodeFile);
        }

        if (options.ElectrodeFile is not null || topographyFile is not null)
        {
            return;
        }

        if (draft.Format == "agi-stg")
        {
            topographyFile = First(stem + ".trn", stem + ".TRN");
        }

        string? unusedElectrodes = electrodeFile is null ? First(stem + "_elec.csv", stem + "_electrodes.csv") : null;
        string? unusedTopography = topographyFile is null
            ? First(
                stem + "_topography.trn",
                stem + "_topo.csv",
                stem + "_topography.csv",
                stem + ".trn",
                draft.Format == "r2-protocol" ? "topo.csv" : ""
            )
            : null;
        if ((unusedElectrodes ?? unusedTopography) is { } unused)
        {
            draft.Warn(
                $"{unused} lies beside the data, and was not used. If it belongs to them,",
                $"give it with {SettingName.Of(unusedElectrodes is null ? "topography" : "electrodes")}."
            );
        }

        string? First(params string[] names) => Array.Find(Array.ConvertAll(names, name => Path.Combine(folder, name)), File.Exists);
    }
}
