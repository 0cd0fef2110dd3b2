using System.Globalization;
using ResInv.Core.Numerics;

namespace ResInv.Core.Surveys;

/// <summary>
/// Compares K·R with the file's own apparent resistivity, row by row. Where a file gives both, they check
/// its units, its positions and its poles.
/// </summary>
internal sealed class FactorCheck
{
    /// <summary>Rounding in a file stays below this, in ln ρ.</summary>
    private const double OnLevelGround = 0.05;

    /// <summary>With relief, burial or new positions, the file's factor may rightly differ from a half-space's by this much.</summary>
    private const double Elsewhere = 0.29;

    /// <summary>Instruments write apparent resistivity with two decimals.</summary>
    private const double RoundingOhmMetres = 0.006;

    /// <summary>A share of the rows that rounding and damaged readings do not reach.</summary>
    private const double Many = 0.1;

    private readonly SurveyDraft _draft;
    private readonly IReadOnlyList<Electrode> _electrodes;
    private readonly List<int> _rows = [];
    private readonly bool _exact;

    /// <param name="draft">Before any resistance is derived.</param>
    /// <param name="electrodes">The positions that the file's apparent resistivities should belong to.</param>
    /// <param name="ownPositions">Whether the file itself gave them.</param>
    public FactorCheck(SurveyDraft draft, Electrode[] electrodes, bool ownPositions)
    {
        (_draft, _electrodes) = (draft, electrodes);
        for (int i = 0; i < draft.Readings.Count; i++)
        {
            if (Math.Abs(draft.Readings[i].Resistance * draft.Readings[i].ReportedResistivity) > 0)
            {
                _rows.Add(i);
            }
        }

        _exact = ownPositions && Array.TrueForAll(electrodes, e => e.Z == electrodes[0].Z && e.Depth == 0);
    }

    /// <summary>The spacing of numbered electrodes that their apparent resistivities imply, if nearly all imply the same.</summary>
    public static double? Spacing(SurveyDraft draft)
    {
        if (draft.Labels.Exists(label => label.Cable != draft.Labels[0].Cable))
        {
            return null;
        }

        var check = new FactorCheck(draft, [.. draft.Labels.Select(label => new Electrode(label.Number, 0, 0))], ownPositions: true);
        double ratio = check.TypicalRatio();
        double spacing = double.Parse((1 / ratio).ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return check._rows.Count >= 3 && spacing is > 1e-3 and < 1e4 && check.IsConstant(ratio) ? spacing : null;
    }

    public void Apply()
    {
        List<int> apart = Apart();
        if (_rows.Count == 0 || _draft.StatesPoles)
        {
            return;
        }

        double ratio = TypicalRatio();
        if (apart.Count > Many * _rows.Count && FindPoles())
        {
            return;
        }

        if (Math.Abs(Math.Log(ratio)) > (_exact && IsConstant(ratio) ? OnLevelGround : Elsewhere))
        {
            _draft.Warn(
                $"Resistance times the half-space geometric factor is typically {ratio:G3} times the file's apparent",
                $"resistivity. {Cause(ratio)}"
            );
        }
        else if (_exact && apart.Count > 0)
        {
            Reading first = _draft.Readings[apart[0]];
            FormattableString[] parts =
            [
                $"In {apart.Count} of {_rows.Count} readings, K·R is not the file's apparent resistivity:",
                $"on line {first.Line} it is {Ratio(first):G3} times that.",
                $"The resistances are used: check their positions, and name any pole with {SettingName.Of("remote")}.",
            ];

            // An instrument's few damaged readings are for quality control, but a typed table's are slips.
            Action<FormattableString[]> say = apart.Count > Many * _rows.Count || _draft.Format == "table" ? _draft.Warn : _draft.Note;
            say(parts);
        }

        FindMagnitudes();
    }

    private static string Cause(double ratio) =>
        "The resistances are used: "
        + (
            Math.Abs(Math.Log(ratio)) switch
            {
                > 6.8 and < 7.0 => "a factor of 1000 means a wrong unit of voltage, current or resistance. Name their units in the header.",
                > 1.16 and < 1.22 =>
                    $"that is the ratio of metres to feet. Give {SettingName.Of("length-unit")}, or the unit of each column.",
                _ => $"check their unit and the positions, which {SettingName.Of("spacing")} or {SettingName.Of("electrodes")} replaces.",
            }
        );

    // Exporters write 0 or −1 for a pole, and nobody lays one at exactly 999 m.
    private static bool IsPlaceholder(Electrode place) =>
        place.X is 0 or -1 or 999 or -999 or 9999 or -9999 && (place.Y == 0 || place.Y == place.X);

    private double Ratio(Reading reading) =>
        Math.Abs(HalfSpace.Factor(_electrodes, reading) * reading.Resistance / reading.ReportedResistivity);

    // In ln ρ, beyond the rounding; infinite where the reading has no factor.
    private double Gap(Reading reading, double expected = 1)
    {
        double gap = Math.Abs(Math.Log(Ratio(reading) / expected)) - (RoundingOhmMetres / Math.Abs(reading.ReportedResistivity));
        return double.IsNaN(gap) ? double.PositiveInfinity : gap;
    }

    private List<int> Apart() => _rows.FindAll(i => Gap(_draft.Readings[i]) is > OnLevelGround and < double.PositiveInfinity);

    private double TypicalRatio() => Sample.Median(_rows.ConvertAll(i => Ratio(_draft.Readings[i])).FindAll(double.IsFinite));

    private bool IsConstant(double ratio) =>
        _rows.FindAll(i => Gap(_draft.Readings[i], ratio) > OnLevelGround / 2).Count <= Many * _rows.Count;

    // Tries the commonest electrode of one role, or of B and N, as remote.
    private bool FindPoles()
    {
        foreach (
            int[] roles in (int[][])
                [
                    [1],
                    [3],
                    [0],
                    [2],
                    [1, 3],
                ]
        )
        {
            int[] poles = Array.ConvertAll(roles, role => _rows.CountBy(i => _draft.Readings[i][role]).MaxBy(pair => pair.Value).Key);
            if (
                poles.Contains(Reading.Remote)
                || _rows.Count < 4
                || _rows.Count(i => Gap(Better(_draft.Readings[i])) > OnLevelGround) > Many / 2 * _rows.Count
            )
            {
                continue;
            }

            string names = string.Join(" and ", roles.Select(role => "ABMN"[role]));
            string cause = FormattableString.Invariant(
                $"The file's apparent resistivities fit its resistances only if {names} at x = {_electrodes[poles[0]].X:0.###}"
            );
            if (!Array.TrueForAll(poles, pole => IsPlaceholder(_electrodes[pole])))
            {
                string numbers = string.Join(',', poles.Select(pole => pole + 1).Distinct());
                _draft.Warn(
                    $"{cause} is remote. It is modelled at that place; if the place is not true,",
                    $"give {SettingName.Of("remote", numbers)}."
                );
                return true;
            }

            for (int i = 0; i < _draft.Readings.Count; i++)
            {
                _draft.Readings[i] = Better(_draft.Readings[i]);
            }

            _draft.MakeRemote(e => poles.Contains(e) && _draft.FirstUse(e) == 0);
            _draft.Warn($"{cause} is remote, and so it is taken.");
            return true;

            // The same place may hold a real electrode in other readings.
            Reading Better(Reading reading)
            {
                Reading remote = reading;
                for (int n = 0; n < roles.Length; n++)
                {
                    remote = reading[roles[n]] == poles[n] ? remote.WithRemote(roles[n]) : remote;
                }

                return Gap(remote) <= Gap(reading) ? remote : reading;
            }
        }

        return false;
    }

    // Positive resistances beside positive resistivities, where the factor is negative, have lost their signs.
    private void FindMagnitudes()
    {
        if (
            _rows.TrueForAll(i => _draft.Readings[i] is { Resistance: > 0, ReportedResistivity: > 0 })
            && _rows.FindAll(i => HalfSpace.Factor(_electrodes, _draft.Readings[i]) < 0 && Gap(_draft.Readings[i]) < Elsewhere).Count
                > Many * _rows.Count
        )
        {
            _draft.HoldsMagnitudes = true;
        }
    }
}
