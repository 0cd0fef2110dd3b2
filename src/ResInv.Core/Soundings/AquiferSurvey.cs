using static System.FormattableString;

namespace ResInv.Core.Soundings;

/// <summary>Where the stations come from.</summary>
internal enum StationKind
{
    Sounding,
    Soundings,
    Section,
    Volume,
}

/// <summary>A pumping test beside the station that stands for it.</summary>
internal sealed record WellMatch(PumpedWell Well, DarZarrouk Row)
{
    public double Distance => double.Hypot(Well.X - Row.Station.X, double.IsNaN(Well.Y + Row.Station.Y) ? 0 : Well.Y - Row.Station.Y);

    public double LogFactor => Math.Log(Well.Transmissivity / Row.AquiferResistance.Value);
}

/// <summary>Water stored under an area, in m³; under a section, per metre across it.</summary>
/// <param name="Area">In m²; a section's length in metres.</param>
/// <param name="Total">All the conducting phase within sounding depth. Its range has every station at the same end of its own.</param>
/// <param name="ActiveFraction">The share that drains to the outlet.</param>
/// <param name="Calibration">Effective over active storage.</param>
internal sealed record BasinStorage(double Area, Ranged Total, double ActiveFraction, double Calibration)
{
    public Ranged Active => Total.Times(ActiveFraction);

    public Ranged Effective => Active.Times(Calibration);
}

/// <summary>The Dar Zarrouk parameters of one or many stations, with calibrated transmissivity and the basin's storage.</summary>
internal sealed class AquiferSurvey
{
    private readonly List<string> _warnings = [];

    public AquiferSurvey(StationKind kind, IReadOnlyList<DarZarrouk> rows, AquiferSettings settings)
    {
        (Kind, Settings) = (kind, settings);
        if (!HasAquifer(rows) && ((settings.WaterResistivity ?? settings.TransmissivityFactor) is not null || settings.Wells.Count > 0))
        {
            throw new InvalidInputException(
                $"storage and transmissivity need an aquifer. Name it with {SettingName.Of("aquifer-layers")}, "
                    + $"{SettingName.Of("aquifer-top")} and {SettingName.Of("aquifer-base")}, or {SettingName.Of("aquifer-resistivity")}."
            );
        }

        Wells = [.. settings.Wells.Select(well => Match(well, rows)).Where(IsUsable)];
        TransmissivityFactor = settings.TransmissivityFactor
            ?? (Wells.Count > 0 ? Math.Exp(Wells.Average(well => well.LogFactor)) : double.NaN);
        Rows = [.. rows.Select(row => row with { Transmissivity = row.AquiferResistance.Times(TransmissivityFactor) })];
        Map = MakeMap();
        Storage = Total();
        if (Storage is null && ((settings.Calibration ?? settings.RecessionVolume) is not null || settings.ActiveFraction < 1))
        {
            throw new InvalidInputException(
                $"{SettingName.Of("active-fraction")}, {SettingName.Of("calibration")} and {SettingName.Of("recession-volume")} "
                    + "apply to a basin total. That needs an aquifer with a base, its water's resistivity, "
                    + "and located soundings or a model."
            );
        }

        if (HasAquifer(rows))
        {
            Count(
                row => double.IsNaN(row.AquiferConductance.Value),
                IsModel
                    ? "the aquifer lies below the ground that is seen, so it has no values."
                    : $"the aquifer has no base, so ΔS and its T are unknown. Give {SettingName.Of("aquifer-base")}."
            );
            Count(row => row.AquiferThickness == 0, "no ground meets the aquifer's conditions, so it holds no water.");
            Count(
                row => row.Transmissivity.IsUnresolved,
                "the curve does not fix the aquifer's T within a factor of 10, so its transmissivity is a guess. "
                    + "T is resolved for an aquifer between conductors."
            );
            Count(
                row => row.WaterColumn.IsUnresolved,
                "the curve does not fix the aquifer's ΔS within a factor of 10, so its water column is a guess. "
                    + "ΔS is resolved for an aquifer between resistors."
            );
            Count(row => row.AquiferIsCut, "the aquifer goes on below the ground that is seen, so its values are lower bounds.");
            Count(
                row => row.WaterColumn.Value > row.AquiferThickness,
                "the water column is thicker than the aquifer. The water conducts better than was given, or clay does the conducting."
            );
        }
    }

    public StationKind Kind { get; }

    public AquiferSettings Settings { get; }

    public IReadOnlyList<DarZarrouk> Rows { get; }

    public IReadOnlyList<WellMatch> Wells { get; }

    /// <summary>In m²/day per Ω·m²: given, or the geometric mean over the wells; otherwise NaN.</summary>
    public double TransmissivityFactor { get; }

    /// <summary>The geometric standard deviation of that factor among two or more wells.</summary>
    public double TransmissivityScatter =>
        Wells.Count < 2
            ? double.NaN
            : Math.Exp(Math.Sqrt(Wells.Sum(well => Math.Pow(well.LogFactor - Math.Log(TransmissivityFactor), 2)) / (Wells.Count - 1)));

    /// <summary>Null unless the stations cover an area.</summary>
    public BasinMap? Map { get; }

    public BasinStorage? Storage { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    public bool IsModel => Kind is StationKind.Section or StationKind.Volume;

    private static WellMatch Match(PumpedWell well, IReadOnlyList<DarZarrouk> rows) =>
        rows.FirstOrDefault(row => rows.Count == 1 || row.Station.Name.Equals(well.Name, StringComparison.OrdinalIgnoreCase)) is { } named
            ? new WellMatch(well, named)
            : rows.Select(row => new WellMatch(well, row)).Where(match => !double.IsNaN(match.Distance)).MinBy(match => match.Distance)
                ?? throw new InvalidInputException(
                    $"the pumping test '{well.Name}' names no station, and it or the stations have no x and y."
                );

    private bool HasAquifer(IReadOnlyList<DarZarrouk> rows) => Settings.Aquifer.IsGiven || rows.Any(row => row.Station.Aquifer.IsGiven);

    private bool IsUsable(WellMatch match)
    {
        if (!(match.Row.AquiferResistance.Value > 0))
        {
            _warnings.Add($"the pumping test at '{match.Row.Station.Name}' was not used, because the aquifer has no T there.");
        }
        else if (match.Distance > 5 * match.Row.Depth)
        {
            _warnings.Add(
                Invariant($"a pumping test lies {match.Distance:0} m from '{match.Row.Station.Name}', the station that stands for it.")
            );
        }

        return match.Row.AquiferResistance.Value > 0;
    }

    private BasinMap? MakeMap()
    {
        if (Rows.FirstOrDefault(row => double.IsNaN(row.Station.X + row.Station.Y)) is { } unplaced)
        {
            if (Kind == StationKind.Soundings && Settings.Boundary is null)
            {
                _warnings.Add($"'{unplaced.Station.Name}' has no x and y, so there are no maps and no basin total.");
            }

            return Settings.Boundary is null
                ? null
                : throw new InvalidInputException(
                    $"{SettingName.Of("boundary")} needs located stations, and '{unplaced.Station.Name}' has no x and y."
                );
        }

        Outline hull = Outline.Around(Rows.Select(row => (row.Station.X, row.Station.Y)));
        if (Settings.Boundary is not { } boundary)
        {
            double span = double.Hypot(
                hull.Corners.Max(c => c.X) - hull.Corners.Min(c => c.X),
                hull.Corners.Max(c => c.Y) - hull.Corners.Min(c => c.Y)
            );
            return Kind != StationKind.Section && hull.Area > 0.01 * span * span ? new BasinMap(hull, Rows, Settings.Interpolation) : null;
        }

        if (Kind == StationKind.Section || !Rows.Any(row => boundary.Contains(row.Station.X, row.Station.Y)))
        {
            throw new InvalidInputException(
                Kind == StationKind.Section
                    ? $"{SettingName.Of("boundary")} does not apply to a section, which has no area."
                    : "no station lies inside the boundary. Both must be in the same coordinates, in metres."
            );
        }

        var map = new BasinMap(boundary, Rows, Settings.Interpolation);
        double outside = map.Cells.Count(cell => !hull.Contains(cell.X, cell.Y)) / (double)map.Cells.Length;
        if (outside > 0.25)
        {
            _warnings.Add(
                Invariant($"{100 * outside:0} % of the basin lies beyond the outermost stations, ")
                    + Invariant($"and {(IsModel ? "is not counted" : "takes their values")}.")
            );
        }

        return map;
    }

    private BasinStorage? Total()
    {
        DarZarrouk[] known =
        [
            .. Rows.Where(row =>
                !double.IsNaN(row.WaterColumn.Value) && (!IsModel || Settings.Boundary?.Contains(row.Station.X, row.Station.Y) != false)
            ),
        ];
        if (known.Length == 0 || (!IsModel && Map is null))
        {
            return null;
        }

        if (!IsModel && known.Length < Rows.Count)
        {
            _warnings.Add(
                $"{Rows.Count - known.Length} of {Rows.Count} stations have no water column, and are left out of the basin total."
            );
        }

        double area = IsModel ? known.Sum(row => row.Station.Area) : Map!.Outline.Area;

        // A station with no range counts at its value.
        Func<DarZarrouk, double>[] columns =
        [
            row => row.WaterColumn.Value,
            row => double.MinNumber(row.WaterColumn.Value, row.WaterColumn.Extent.Low),
            row => double.MaxNumber(row.WaterColumn.Value, row.WaterColumn.Extent.High),
        ];
        double[] volumes = IsModel
            ? Array.ConvertAll(columns, column => known.Sum(row => row.Station.Area * column(row)))
            : Array.ConvertAll(Map!.Spread(columns), cells => area * cells.Average());
        Extent extent = known.All(row => double.IsNaN(row.WaterColumn.Extent.Low))
            ? Extent.Unknown
            : new Extent(
                volumes[1],
                known.Any(row => double.IsInfinity(row.WaterColumn.Extent.High)) ? double.PositiveInfinity : volumes[2]
            );
        return new BasinStorage(
            area,
            new Ranged(volumes[0], extent),
            Settings.ActiveFraction,
            Settings.Calibration ?? (Settings.RecessionVolume / (volumes[0] * Settings.ActiveFraction)) ?? 1
        );
    }

    private void Count(Func<DarZarrouk, bool> affected, string text)
    {
        string[] names = [.. Rows.Where(affected).Select(row => row.Station.Name)];
        if (names.Length > 0)
        {
            _warnings.Add(
                Rows.Count == 1
                    ? text
                    : $"at {names.Length} of {Rows.Count} "
                        + $"{(IsModel ? "columns" : $"stations ({string.Join(", ", names.Take(3))}{(names.Length > 3 ? ", …" : "")})")} {text}"
            );
        }
    }
}
