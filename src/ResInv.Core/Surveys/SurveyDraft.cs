namespace ResInv.Core.Surveys;

/// <summary>An electrode's name in a file without positions. A <paramref name="Cable"/> of 0 means that the file names none.</summary>
internal readonly record struct ElectrodeLabel(int Cable, int Number)
{
    public override string ToString() =>
        Cable == 0 ? FormattableString.Invariant($"{Number}") : FormattableString.Invariant($"{Cable} {Number}");
}

/// <summary>What the numbers in a file's column of errors are.</summary>
internal enum ErrorBasis
{
    Unstated,
    Fraction,
    Percent,
    Ohm,
    OhmMetre,
}

/// <summary>A survey as its file gives it, in the file's own length unit, before its geometry is settled.</summary>
internal sealed class SurveyDraft(string source, string format)
{
    public const int MaxReadings = 5_000_000;
    public const int MaxElectrodes = 200_000;

    /// <summary>Larger than any map coordinate, in metres.</summary>
    public const double MaxCoordinate = 1e8;

    private PositionIndex? _positions;
    private Dictionary<ElectrodeLabel, int>? _labels;

    /// <summary>The file's name, for messages.</summary>
    public string Source => source;

    public string Format => format;

    public List<Electrode> Electrodes { get; } = [];

    public List<Reading> Readings { get; } = [];

    /// <summary>Per electrode, while the file has given names and no positions; otherwise empty.</summary>
    public List<ElectrodeLabel> Labels { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Those of the <see cref="Notes"/> that the user should act on.</summary>
    public List<string> Warnings { get; } = [];

    public List<string> SideFiles { get; } = [];

    /// <summary>Whether the electrodes were collected from the rows' coordinates, and so have no order of their own.</summary>
    public bool IsUnordered => _positions is not null;

    /// <summary>The distance within which <see cref="At"/> takes two positions for one electrode.</summary>
    public double Tolerance { get; set; } = 1e-3;

    /// <summary>The length unit, if the file names one.</summary>
    public double? MetresPerUnit { get; set; }

    /// <summary>Whether x is distance along the ground.</summary>
    public bool AlongGround { get; set; }

    /// <summary>Whether a reading without a resistance gets one from its apparent resistivity.</summary>
    public bool DerivesResistance { get; set; }

    /// <summary>
    /// The unit of the readings' errors, which stay as the file gives them until <see cref="ErrorCheck"/> makes them fractions.
    /// </summary>
    public ErrorBasis ErrorsAre { get; set; }

    /// <summary>Whether electrodes that are only numbered are known not to lie along one line.</summary>
    public bool NumbersAGrid { get; set; }

    /// <summary>Whether the format holds no signs, so that each resistance takes that of its geometric factor.</summary>
    public bool HoldsMagnitudes { get; set; }

    /// <summary>Whether the file says that the places of its poles are true, whatever its apparent resistivities assume.</summary>
    public bool StatesPoles { get; set; }

    /// <summary>Where degrees are projected to, once any are.</summary>
    public UtmZone? Zone { get; set; }

    /// <summary>Whether the positions that are still to come are known not to be degrees.</summary>
    public bool IsInMetres { get; set; }

    /// <summary>
    /// Whether positions were told apart finely enough for degrees, and must still be merged within <see cref="Tolerance"/>.
    /// </summary>
    public bool MayBeDegrees { get; private set; }

    /// <summary>Whether the electrodes' depths are stated, and need no guess.</summary>
    public bool HasDepths { get; set; }

    /// <summary>Per electrode, whether it is flagged as buried at an unstated depth.</summary>
    public bool[]? Buried { get; set; }

    /// <summary>Topography that the file holds apart from its electrodes.</summary>
    public ElevationData? Elevations { get; set; }

    /// <summary>Adds one note, whose parts are joined by blanks.</summary>
    public void Note(params FormattableString[] parts) => Notes.Add(string.Join(' ', Array.ConvertAll(parts, FormattableString.Invariant)));

    public void Warn(params FormattableString[] parts)
    {
        Note(parts);
        Warnings.Add(Notes[^1]);
    }

    public InvalidInputException Error(FormattableString cause, int line = 0) => new(FormattableString.Invariant(cause), source, line);

    /// <summary>An error whose cause is followed by what the user can do about it.</summary>
    public InvalidInputException Error(FormattableString cause, FormattableString remedy, int line = 0) =>
        new($"{FormattableString.Invariant(cause)} {FormattableString.Invariant(remedy)}", source, line);

    /// <summary>Whether a coordinate is one of the codes for an electrode at infinity: five or more nines, or 1e30 and more.</summary>
    public static bool IsRemoteCode(double x) => Math.Abs(x) is 99_999 or 999_999 or 9_999_999 or 99_999_999 or >= 1e30;

    public void Add(Reading reading)
    {
        if (Readings.Count == MaxReadings)
        {
            throw Error($"the file has more than {MaxReadings} readings, which is the limit.", reading.Line);
        }

        Readings.Add(
            reading with
            {
                Resistance = double.IsFinite(reading.Resistance) ? reading.Resistance : double.NaN,
                RelativeError = reading.RelativeError > 0 && double.IsFinite(reading.RelativeError) ? reading.RelativeError : double.NaN,
                StackingError = Math.Abs(reading.StackingError),
            }
        );
    }

    /// <summary>Appends an electrode to the file's own list.</summary>
    public int AddElectrode(Electrode position, int line)
    {
        if (Electrodes.Count == MaxElectrodes)
        {
            throw Error($"the file has more than {MaxElectrodes} electrodes, which is the limit.", line);
        }

        Electrodes.Add(Checked(position, source, line));
        return Electrodes.Count - 1;
    }

    public static Electrode Checked(Electrode position, string source, int line) =>
        Math.Abs(position.X) + Math.Abs(position.Y) + Math.Abs(position.Z) + position.Depth < MaxCoordinate && position.Depth >= 0
            ? position
        : position.Depth < 0
            ? throw new InvalidInputException("an electrode's depth is negative; depth counts down from the ground.", source, line)
        : throw new InvalidInputException("a coordinate is beyond 1e8, which is no place on a map.", source, line);

    /// <summary>The electrode at a position, which is added if it is new.</summary>
    public int At(Electrode position, int line)
    {
        if (_positions is null)
        {
            MayBeDegrees = !IsInMetres && Degrees.MayBe(position.X, position.Y);
            _positions = new PositionIndex(Electrodes, MayBeDegrees ? Degrees.Tolerance : Tolerance);
        }

        int found = _positions.Find(position);
        if (found < 0)
        {
            found = AddElectrode(position, line);
            _positions.Add(found);
        }

        return found;
    }

    /// <summary>Replaces each electrode's position, and makes one of those that then lie within <see cref="Tolerance"/>.</summary>
    public void MoveAndMerge(Func<Electrode, Electrode> move)
    {
        List<Electrode> merged = [];
        var index = new PositionIndex(merged, Tolerance);
        int[] places = new int[Electrodes.Count];
        for (int e = 0; e < places.Length; e++)
        {
            Electrode moved = move(Electrodes[e]);
            places[e] = IsUnordered ? index.Find(moved) : -1;
            if (places[e] < 0)
            {
                merged.Add(moved);
                index.Add(places[e] = merged.Count - 1);
            }
        }

        Renumber(merged, places);
    }

    /// <summary>The electrode of a name, which is added without a position if it is new.</summary>
    public int Named(ElectrodeLabel label, int line)
    {
        if (label.Number is < 1 or > MaxElectrodes || label.Cable < 0)
        {
            throw Error($"there is no electrode {label}; their numbers run from 1 to at most {MaxElectrodes}.", line);
        }

        _labels ??= [];
        if (!_labels.TryGetValue(label, out int found))
        {
            _labels[label] = found = AddElectrode(default, line);
            Labels.Add(label);
        }

        return found;
    }

    /// <summary>
    /// Replaces the electrodes. <paramref name="places"/> gives each old one's new index, or <see cref="Reading.Remote"/>.
    /// </summary>
    public void Renumber(IEnumerable<Electrode> electrodes, int[] places)
    {
        Electrode[] copy = [.. electrodes];
        Electrodes.Clear();
        Electrodes.AddRange(copy);
        Labels.Clear();
        for (int i = 0; i < Readings.Count; i++)
        {
            Reading r = Readings[i];
            Readings[i] = r with { A = Place(r.A), B = Place(r.B), M = Place(r.M), N = Place(r.N) };
        }

        int Place(int electrode) => electrode < 0 ? Reading.Remote : places[electrode];
    }

    /// <summary>Removes electrodes from the list, and makes them remote in the readings.</summary>
    public void MakeRemote(Func<int, bool> isRemote)
    {
        int[] places = new int[Electrodes.Count];
        List<Electrode> kept = [];
        List<bool> buried = [];
        for (int e = 0; e < places.Length; e++)
        {
            places[e] = isRemote(e) ? Reading.Remote : kept.Count;
            if (places[e] >= 0)
            {
                kept.Add(Electrodes[e]);
                buried.Add(Buried?[e] ?? false);
            }
        }

        Buried = Buried is null ? null : [.. buried];
        Renumber(kept, places);
    }

    /// <summary>The line of the first reading that uses an electrode; 0 if none does.</summary>
    public int FirstUse(int e) => Readings.Find(r => r.A == e || r.B == e || r.M == e || r.N == e).Line;

    public SurveyPlan Plan() => new(new Survey(Electrodes, Readings));
}
