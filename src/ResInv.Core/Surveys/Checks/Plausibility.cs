namespace ResInv.Core.Surveys;

/// <summary>
/// The one check behind all readers. It uses what a file says twice, and what physics allows. What is certain is corrected
/// with a note; otherwise a warning names the cause and the setting that settles it.
/// </summary>
internal static class Plausibility
{
    /// <summary>Checks one file, in metres, before its positions are replaced or joined with another's.</summary>
    /// <param name="draft">The file. Its resistances are derived here, since its apparent resistivities belong to its own
    /// positions.</param>
    /// <param name="errors">What the user says of its errors.</param>
    /// <param name="negativeIsBurial">What the user says of negative z.</param>
    /// <param name="taped">What the user says of x.</param>
    public static void CheckFile(SurveyDraft draft, ErrorBasis? errors, bool? negativeIsBurial, bool? taped)
    {
        NoData.ClearReadings(draft);
        IpCheck.Apply(draft);
        bool holdsApparent = !draft.Readings.Exists(reading => double.IsFinite(reading.Resistance));
        if (draft.Labels.Count == 0)
        {
            PoleCheck.JoinPairs(draft);
            NoData.MendElectrodes(draft);
            if (draft.Elevations is { } ground)
            {
                draft.Elevations = ground with { Points = NoData.WithElevation(ground.Points, ground.Source, draft) };
            }

            Positions.Order(draft);
            DeriveResistances(draft, negativeIsBurial, taped, ownPositions: true);
            if (draft.HoldsMagnitudes)
            {
                RestoreSigns(draft, asked: false);
            }
        }

        ErrorCheck.Apply(draft, errors, holdsApparent);
    }

    /// <summary>Compares the readings that have both values, and gives the others a resistance.</summary>
    /// <param name="draft">With positions.</param>
    /// <param name="negativeIsBurial">What the user says of negative z.</param>
    /// <param name="taped">What the user says of x.</param>
    /// <param name="ownPositions">Whether the file gave the positions; null if they are only stand-ins, with which nothing can be
    /// compared.</param>
    public static void DeriveResistances(SurveyDraft draft, bool? negativeIsBurial, bool? taped, bool? ownPositions)
    {
        if (!draft.Readings.Exists(r => double.IsFinite(r.ReportedResistivity)))
        {
            return;
        }

        if (ownPositions is { } own && draft.Readings.Exists(r => double.IsFinite(r.Resistance * r.ReportedResistivity)))
        {
            new FactorCheck(draft, Electrodes(), own).Apply();
        }

        Electrode[] electrodes = Electrodes();
        for (int i = 0; i < draft.Readings.Count && draft.DerivesResistance; i++)
        {
            Reading r = draft.Readings[i];
            if (
                double.IsNaN(r.Resistance)
                && HalfSpace.Factor(electrodes, r) is var k
                && double.IsFinite(k)
                && double.IsFinite(r.ReportedResistivity / k)
            )
            {
                draft.Readings[i] = r with { Resistance = r.ReportedResistivity / k };
            }
        }

        // Along a tape, the instrument knew nothing of the slope.
        Electrode[] Electrodes()
        {
            Electrode[] guessed = Burial.Guess(draft.Electrodes, draft.HasDepths, draft.Buried, negativeIsBurial);
            return (taped ?? draft.AlongGround) && !Array.Exists(guessed, e => e.Depth > 0)
                ? Array.ConvertAll(guessed, e => e with { Z = 0 })
                : guessed;
        }
    }

    /// <summary>Gives each resistance the sign of its geometric factor.</summary>
    public static void RestoreSigns(SurveyDraft draft, bool asked)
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

        if (asked || changed > 0)
        {
            draft.Note(
                $"{changed} resistances were given the sign of their geometric factor,",
                $"{(asked ? "as asked" : "since the file holds magnitudes")}."
            );
        }

        draft.HoldsMagnitudes = false;
    }
}
