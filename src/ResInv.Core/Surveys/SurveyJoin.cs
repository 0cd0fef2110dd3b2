using ResInv.Core.Numerics;
using ResInv.Core.Quality;

namespace ResInv.Core.Surveys;

/// <summary>Makes one draft of several files on one set of electrodes: two arrays, normal and reciprocal runs, or a roll-along.</summary>
internal static class SurveyJoin
{
    /// <summary>Two files' electrodes that are closer than this share of a spacing are one stake.</summary>
    private const double SameStake = 0.05;

    /// <summary>Repeats and reciprocals of one survey typically agree better than this.</summary>
    private const double Repeatability = 0.1;

    /// <param name="parts">Each checked, in metres. Those that only number their electrodes take the others' positions, if any have
    /// some.</param>
    public static SurveyDraft Of(List<SurveyDraft> parts)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        List<SurveyDraft> placed = parts.FindAll(part => part.Labels.Count == 0);
        var whole = new SurveyDraft(
            string.Join(" + ", parts.Select(part => part.Source)),
            string.Join(" + ", parts.Select(part => part.Format).Distinct())
        )
        {
            DerivesResistance = parts.Exists(part => part.DerivesResistance),
            HoldsMagnitudes = parts.TrueForAll(part => part.HoldsMagnitudes),
            NumbersAGrid = parts.Exists(part => part.NumbersAGrid),
            StatesPoles = parts.Exists(part => part.StatesPoles),
            HasDepths = parts.Exists(part => part.HasDepths),
            Zone = parts.Select(part => part.Zone).LastOrDefault(zone => zone is not null),
        };
        CarryNotes(parts, whole);
        if (placed.Count > 0)
        {
            JoinPlaces(parts, placed, whole);
        }

        foreach (SurveyDraft part in parts.Except(placed))
        {
            int[] places =
            [
                .. part.Labels.Select(
                    (label, e) =>
                        placed.Count == 0 ? whole.Named(label, 0)
                        : label.Cable == part.Labels[0].Cable && label.Number <= whole.Electrodes.Count ? label.Number - 1
                        : throw part.Error(
                            $"there is no electrode {label} among the {whole.Electrodes.Count} of {placed[0].Source}.",
                            part.FirstUse(e)
                        )
                ),
            ];
            AddReadings(part, parts.IndexOf(part), places, whole);
            if (placed.Count > 0)
            {
                whole.Note($"{part.Source} only numbers its electrodes, which are taken as those of {placed[0].Source}, in order.");
            }
        }

        Reading[] inOrder = [.. whole.Readings.OrderBy(reading => reading.FileIndex)];
        whole.Readings.Clear();
        whole.Readings.AddRange(inOrder);
        Compare(parts, whole);
        return whole;
    }

    private static void CarryNotes(List<SurveyDraft> parts, SurveyDraft whole)
    {
        foreach (SurveyDraft part in parts)
        {
            whole.SideFiles.AddRange(part.SideFiles.Except(whole.SideFiles).ToArray());
            foreach (string note in part.Notes)
            {
                string text = parts.TrueForAll(other => other.Notes.Contains(note)) ? note : $"{part.Source}: {note}";
                if (!whole.Notes.Contains(text))
                {
                    whole.Notes.Add(text);
                    whole.Warnings.AddRange(part.Warnings.Contains(note) ? [text] : []);
                }
            }
        }
    }

    private static void JoinPlaces(List<SurveyDraft> parts, List<SurveyDraft> placed, SurveyDraft whole)
    {
        ShareGround(placed, whole);
        double spacing = placed.Min(part => part.Plan().Spacing.Min());
        whole.Tolerance = Math.Max(placed.Max(part => part.Tolerance), double.IsFinite(spacing) ? SameStake * spacing : 0);

        // A list that every file repeats keeps its numbers.
        bool sameList = placed.TrueForAll(part => !part.IsUnordered && part.Electrodes.SequenceEqual(placed[0].Electrodes));
        whole.Electrodes.AddRange(sameList ? placed[0].Electrodes : []);
        whole.IsInMetres = true;
        HashSet<int> buried = [];
        foreach (SurveyDraft part in placed)
        {
            int[] places = [.. part.Electrodes.Select((electrode, e) => sameList ? e : whole.At(electrode, 0))];
            buried.UnionWith(places.Where((_, e) => part.Buried?[e] == true));
            AddReadings(part, parts.IndexOf(part), places, whole);
        }

        if (Burial.AnyStacked(whole.Electrodes) && !placed.Exists(part => Burial.AnyStacked(part.Electrodes)))
        {
            throw whole.Error(
                $"the files give the same places different elevations.",
                $"Correct them, or give them all one {SettingName.Of("electrodes")} table."
            );
        }

        HashSet<Electrode> flagged = [.. buried.Select(e => whole.Electrodes[e])];
        Positions.Order(whole);
        whole.Buried = placed.Exists(part => part.Buried is not null) ? [.. whole.Electrodes.Select(flagged.Contains)] : null;
    }

    // A file that knows of the ground speaks for those that do not.
    private static void ShareGround(List<SurveyDraft> placed, SurveyDraft whole)
    {
        List<SurveyDraft> level = placed.FindAll(part => part.Electrodes.TrueForAll(e => e.Z == 0 && e.Depth == 0));
        SurveyDraft[] raised =
        [
            .. placed.Except(level).Where(part => !part.HasDepths && part.Buried is null && !Burial.AnyStacked(part.Electrodes)),
        ];
        SurveyDraft[] knowing = [.. placed.Where(part => part.Elevations is not null || raised.Contains(part))];
        if (knowing.DistinctBy(part => part.AlongGround).Count() > 1)
        {
            throw whole.Error(
                $"some files measure x along the ground, and others in the horizontal, so their electrodes cannot be matched."
            );
        }

        whole.AlongGround = knowing.Length > 0 ? knowing[0].AlongGround : placed.Exists(part => part.AlongGround);
        if (placed.Select(part => part.Elevations).OfType<ElevationData>().ToArray() is [var first, ..] tables)
        {
            whole.Elevations = first with { Points = [.. tables.SelectMany(table => table.Points).Distinct()], Source = whole.Source };
        }

        GroundCloud? ground =
            raised.Length == 0
                ? null
                : new(raised.SelectMany(part => part.Electrodes).Select(e => new GroundPoint(e.X, e.Y, e.Z)).Distinct());
        foreach (SurveyDraft part in ground is null ? [] : level)
        {
            part.MoveAndMerge(e => e with { Z = ground!.ElevationAt(e.X, e.Y) });
            whole.Note($"{part.Source} has no elevations, and takes those of {raised[0].Source}.");
        }
    }

    private static void AddReadings(SurveyDraft part, int file, int[] places, SurveyDraft whole)
    {
        IpKind? kind = new Survey([], whole.Readings).IpKind;
        bool keepsIp = kind is null || (new Survey([], part.Readings).IpKind ?? kind) == kind;
        if (!keepsIp)
        {
            whole.Warn($"One file has chargeabilities and another phases, which cannot be mixed, so the IP of {part.Source} is not used.");
        }

        foreach (Reading r in part.Readings)
        {
            whole.Add(
                r with
                {
                    A = Place(r.A),
                    B = Place(r.B),
                    M = Place(r.M),
                    N = Place(r.N),
                    FileIndex = file,
                    Ip = keepsIp ? r.Ip : null,
                }
            );
        }

        int Place(int electrode) => electrode < 0 ? Reading.Remote : places[electrode];
    }

    // Other lines and other dates have the same nominal positions, and show only in readings that both files took.
    private static void Compare(List<SurveyDraft> parts, SurveyDraft whole)
    {
        Dictionary<Quadrupole, (int File, double Resistance)> first = [];
        List<double>[] differences = [.. parts.Select(_ => new List<double>())];
        HashSet<int>[] used = [.. parts.Select(_ => new HashSet<int>())];
        foreach (Reading reading in whole.Readings)
        {
            used[reading.FileIndex].UnionWith(((int[])[reading.A, reading.B, reading.M, reading.N]).Where(e => e >= 0));
            var key = Quadrupole.Of(reading, out int sign, out _);
            double resistance = sign * reading.Resistance;
            if (Math.Abs(resistance) > 0 && !first.TryAdd(key, (reading.FileIndex, resistance)) && first[key].File != reading.FileIndex)
            {
                differences[reading.FileIndex].Add(Math.Abs((resistance / first[key].Resistance) - 1));
            }
        }

        whole.Note($"{parts.Count} files are joined, with {string.Join(", ", parts.Select(part => part.Readings.Count))} readings.");
        for (int file = 0; file < parts.Count; file++)
        {
            if (!used.Where((_, other) => other != file).Any(used[file].Overlaps))
            {
                whole.Warn(
                    $"{parts[file].Source} shares no electrode with the other files. Check their positions; separate lines make a volume."
                );
            }
            else if (Sample.Median(differences[file]) is > Repeatability and double typical)
            {
                string cause =
                    FormattableString.Invariant($"{differences[file].Count} readings of {parts[file].Source} repeat an ")
                    + FormattableString.Invariant($"earlier file's, but typically differ by {100 * typical:0} %.");
                whole.Warn($"{cause} Is it another line or date, a reversed cable, or a roll-along whose positions start again?");
            }
        }
    }
}
