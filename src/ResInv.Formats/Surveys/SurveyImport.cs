using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>A survey, with the story of its reading.</summary>
/// <param name="Survey">The survey.</param>
/// <param name="SideFiles">The electrode and topography files that were used.</param>
/// <param name="Warnings">Those of the survey's notes that the user should act on.</param>
/// <param name="HasPositions">False if the electrodes are only numbered; they then stand 1 m apart.</param>
internal sealed record SurveyImport(Survey Survey, IReadOnlyList<string> SideFiles, IReadOnlyList<string> Warnings, bool HasPositions)
{
    /// <summary>Where degrees were projected to, if any were.</summary>
    public UtmZone? Zone { get; private init; }

    public static SurveyImport Read(string path, ReadOptions options, bool needsPositions = true) => Read([path], options, needsPositions);

    /// <summary>Reads one file, or several on one set of electrodes.</summary>
    public static SurveyImport Read(IReadOnlyList<string> paths, ReadOptions options, bool needsPositions = true)
    {
        if (options.Spacing is not (null or (> 1e-3 and < 1e5)))
        {
            throw new InvalidInputException(
                FormattableString.Invariant($"the electrode spacing lies between 0.001 and 100000, and cannot be {options.Spacing}.")
            );
        }

        List<SurveyDraft> drafts = [];
        foreach (string path in paths)
        {
            drafts.Add(SurveyReader.Read(path, options.Columns));
            RefuseMisfit(drafts);
        }

        return drafts.Count > 0 ? Complete(drafts, options, needsPositions) : throw new InvalidInputException("no survey file was given.");
    }

    public static SurveyImport Complete(SurveyDraft draft, ReadOptions options, bool needsPositions) =>
        Complete([draft], options, needsPositions);

    // Each file is checked by itself. The geometry is then settled once, so that the files of a roll-along move together.
    private static SurveyImport Complete(List<SurveyDraft> parts, ReadOptions options, bool needsPositions)
    {
        double unit = options.LengthUnit == LengthUnit.Feet ? Units.MetresPerFoot : 1;
        (string? electrodeFile, string? topographyFile, UtmZone? zone) = (null, null, options.Zone);
        foreach (SurveyDraft part in parts)
        {
            part.Zone = zone;
            bool projected = Degrees.Project(part);
            ToMetres(
                part,
                projected ? 1
                    : options.LengthUnit is null ? part.MetresPerUnit ?? 1
                    : unit
            );
            Plausibility.CheckFile(part, options.ErrorBasis, options.NegativeIsBurial, options.IsTaped);
            SideFileSearch.Find(part, options, out electrodeFile, out string? ground);
            if (parts.Count > 1 && electrodeFile != options.ElectrodeFile)
            {
                // Its own table lies beside it.
                Place(part, electrodeFile, options, unit, needsPositions, out _);
                electrodeFile = null;
            }

            (topographyFile, zone) = (topographyFile ?? ground, part.Zone);
        }

        SurveyDraft draft = SurveyJoin.Of(parts);
        ElevationData? elevations = Place(draft, electrodeFile, options, unit, needsPositions, out bool hasPositions);
        if (topographyFile is not null)
        {
            elevations = elevations is null
                ? ElevationFile.Read(topographyFile, unit, draft)
                : throw new InvalidInputException(
                    "the electrode file is itself an elevation table, so there are two. Give only one.",
                    topographyFile
                );
            draft.SideFiles.Add(topographyFile);
        }

        Positions.MakeRemote(draft, options.RemoteElectrodes);
        Burial.Settle(draft, options.NegativeIsBurial);
        Terrain? terrain = Topography.Apply(draft, elevations, options.IsTaped);
        if (options.RestoreSigns || (draft.HoldsMagnitudes && hasPositions))
        {
            Plausibility.RestoreSigns(draft, options.RestoreSigns);
        }

        Positions.CheckLine(draft);
        if (hasPositions && electrodeFile is null)
        {
            PoleCheck.WarnOfNearPoles(draft);
        }

        var survey = new Survey([.. draft.Electrodes], draft.Readings)
        {
            Terrain = terrain,
            Source = draft.Source,
            Files = parts.Count > 1 ? parts.ConvertAll(part => part.Source) : [],
            Format = draft.Format,
            Notes = draft.Notes,
            Crs = draft.Zone?.Crs,
        };
        return new SurveyImport(survey, draft.SideFiles, draft.Warnings, hasPositions) { Zone = draft.Zone };
    }

    // Returns the electrode file if it proves to be an elevation table.
    private static ElevationData? Place(
        SurveyDraft draft,
        string? electrodeFile,
        ReadOptions options,
        double unit,
        bool needsPositions,
        out bool hasPositions
    )
    {
        bool numbered = draft.Labels.Count > 0;
        double? spacing = options.Spacing * unit;
        if (numbered && spacing is null && electrodeFile is null && (spacing = FactorCheck.Spacing(draft)) is not null)
        {
            draft.Note($"The file has no positions, but its apparent resistivities and resistances imply a spacing of {spacing} m.");
        }

        PointSet? table =
            electrodeFile is null ? null
            : draft.Format == CrtomoReader.Format && CrtomoGrid.IsElectrodeFile(electrodeFile) ? CrtomoGrid.Read(electrodeFile, unit, draft)
            : PointTable.Read(TextFile.ReadSheets(electrodeFile), unit, draft);
        ElevationData? elevations = Positions.Settle(draft, table, spacing, needsPositions, out hasPositions);
        if (table is not null)
        {
            NoData.MendElectrodes(draft);
        }

        if (numbered || draft.Readings[^1].FileIndex > 0)
        {
            Plausibility.DeriveResistances(
                draft,
                options.NegativeIsBurial,
                options.IsTaped,
                ownPositions: numbered && hasPositions ? false : null
            );
        }

        return elevations;
    }

    // Judges the last of the drafts against those before it.
    private static void RefuseMisfit(List<SurveyDraft> drafts)
    {
        SurveyDraft last = drafts[^1];
        foreach (SurveyDraft earlier in drafts[..^1])
        {
            if (Path.GetFullPath(earlier.Source) == Path.GetFullPath(last.Source))
            {
                throw last.Error($"this file is given twice.");
            }

            if (CorrectionMark.IsIn(earlier) != CorrectionMark.IsIn(last))
            {
                throw last.Error($"of this file and {earlier.Source}, only one is corrected for anisotropy, so they cannot be joined.");
            }
        }
    }

    private static void ToMetres(SurveyDraft draft, double factor)
    {
        if (factor == 1)
        {
            return;
        }

        for (int e = 0; e < draft.Electrodes.Count; e++)
        {
            Electrode p = draft.Electrodes[e];
            draft.Electrodes[e] = new Electrode(p.X * factor, p.Y * factor, p.Z * factor, p.Depth * factor);
        }

        double errors = draft.ErrorsAre == ErrorBasis.OhmMetre ? factor : 1;
        for (int i = 0; i < draft.Readings.Count; i++)
        {
            Reading r = draft.Readings[i];
            draft.Readings[i] = r with { ReportedResistivity = r.ReportedResistivity * factor, RelativeError = r.RelativeError * errors };
        }

        draft.Elevations = draft.Elevations?.Scaled(factor);
        draft.Note(
            $"Lengths were multiplied by {factor} to give metres; apparent resistivities that name no unit are taken in ohms times the same length unit."
        );
    }
}
