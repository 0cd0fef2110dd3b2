using ResInv.Core;
using ResInv.Core.Numerics;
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
    public static SurveyImport Read(string path, ReadOptions options, bool needsPositions = true)
    {
        Validate(options);
        return Complete(SurveyReader.Read(TextFile.ReadSheets(path)), options, needsPositions);
    }

    /// <summary>Settles the geometry. Resistances are derived first, because the file's apparent resistivities belong to the file's positions.</summary>
    public static SurveyImport Complete(SurveyDraft draft, ReadOptions options, bool needsPositions)
    {
        double unit = options.LengthUnit == LengthUnit.Feet ? Units.MetresPerFoot : 1;
        ToMetres(draft, options.LengthUnit is null ? draft.MetresPerUnit ?? 1 : unit);
        IpCheck.Apply(draft);
        bool numberedOnly = draft.Labels.Count > 0;
        if (!numberedOnly)
        {
            Positions.Order(draft);
            DeriveResistances(draft, options);
        }

        SideFileSearch.Find(draft, options, out string? electrodeFile, out string? topographyFile);
        PointSet? placed = electrodeFile is null ? null : PointTable.Read(TextFile.ReadSheets(electrodeFile), unit);
        ElevationData? elevations = Positions.Settle(draft, placed, options.Spacing * unit, needsPositions, out bool hasPositions);
        if (topographyFile is not null)
        {
            elevations = elevations is null ? ElevationFile.Read(topographyFile, unit, draft.Electrodes)
                : throw new InvalidInputException("the electrode file is itself an elevation table, so there are two. Give only one.", topographyFile);
            draft.SideFiles.Add(topographyFile);
        }

        if (numberedOnly)
        {
            DeriveResistances(draft, options);
        }

        Positions.MakeRemote(draft, options.RemoteElectrodes);
        Burial.Settle(draft, options.NegativeIsBurial);
        Terrain? terrain = Topography.Apply(draft, elevations, options.IsTaped);
        if (options.RestoreSigns)
        {
            RestoreSigns(draft);
        }

        Positions.CheckLine(draft);
        var survey = new Survey([.. draft.Electrodes], draft.Readings) { Terrain = terrain, Source = draft.Source, Format = draft.Format, Notes = draft.Notes };
        return new SurveyImport(survey, draft.SideFiles, draft.Warnings, hasPositions);
    }

    private static void Validate(ReadOptions options)
    {
        if (options.Spacing is not (null or (> 1e-3 and < 1e5)))
        {
            throw new InvalidInputException(FormattableString.Invariant($"the electrode spacing lies between 0.001 and 100000, and cannot be {options.Spacing}."));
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

        for (int i = 0; i < draft.Readings.Count; i++)
        {
            draft.Readings[i] = draft.Readings[i] with { ReportedResistivity = draft.Readings[i].ReportedResistivity * factor };
        }

        draft.Elevations = draft.Elevations?.Scaled(factor);
        draft.Note($"Lengths were multiplied by {factor} to give metres; apparent resistivities that name no unit are taken in ohms times the same length unit.");
    }

    // Where the file has both values, they check each other: a wrong unit of current or voltage shows as a constant ratio.
    private static void DeriveResistances(SurveyDraft draft, ReadOptions options)
    {
        if (!draft.Readings.Exists(r => double.IsFinite(r.ReportedResistivity)))
        {
            return;
        }

        Electrode[] own = Burial.Guess(draft.Electrodes, draft.HasDepths, draft.Buried, options.NegativeIsBurial);
        if ((options.Distances == DistanceKind.Tape || (options.Distances is null && draft.AlongGround)) && !Array.Exists(own, e => e.Depth > 0))
        {
            own = Array.ConvertAll(own, e => e with { Z = 0 });
        }

        List<double> ratios = [];
        for (int i = 0, step = 1 + (draft.Readings.Count / 200); i < draft.Readings.Count; i++)
        {
            Reading r = draft.Readings[i];
            if (double.IsNaN(r.Resistance) && draft.DerivesResistance && HalfSpace.Factor(own, r) is var k && double.IsFinite(r.ReportedResistivity / k) && double.IsFinite(k))
            {
                draft.Readings[i] = r with { Resistance = r.ReportedResistivity / k };
            }
            else if (i % step == 0 && Math.Abs(HalfSpace.Factor(own, r) * r.Resistance / r.ReportedResistivity) is > 0 and < double.PositiveInfinity and double ratio)
            {
                ratios.Add(ratio);
            }
        }

        if (Sample.Median(ratios) is (< 0.75 or > 1.33) and double median)
        {
            draft.Warn($"Resistance times the half-space geometric factor is typically {median:G3} times the file's apparent resistivity. The resistances are used: check their unit and the positions.");
        }
    }

    private static void RestoreSigns(SurveyDraft draft)
    {
        int changed = 0;
        for (int i = 0; i < draft.Readings.Count; i++)
        {
            Reading r = draft.Readings[i];
            if (HalfSpace.Factor(draft.Electrodes, r) is var k && double.IsFinite(k) && k * r.Resistance < 0)
            {
                draft.Readings[i] = r with { Resistance = -r.Resistance };
                changed++;
            }
        }

        draft.Note($"{changed} resistances were given the sign of their geometric factor, as asked.");
    }
}
