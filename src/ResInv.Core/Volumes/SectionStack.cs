using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Polarisation;
using ResInv.Core.Surveys;

namespace ResInv.Core.Volumes;

/// <summary>Interpolates 2D sections into a volume, in log resistivity and at equal depth below the ground.</summary>
internal static class SectionStack
{
    /// <summary>
    /// A line speaks for the ground this many electrode spacings to its side at the surface, and a metre further per metre of depth.
    /// </summary>
    public const double ReachInSpacings = 2;

    /// <summary>Default cells are widened until there are at most this many.</summary>
    private const double UsualCells = 150_000;

    /// <summary>A cell, with its columns in the files that are written.</summary>
    private const long BytesPerCell = 500;
    private const double MostCells = 2e7;

    /// <summary>The volume, with the fit of the sections that it was made from.</summary>
    /// <param name="sections">One for each line.</param>
    /// <param name="all">The lines' readings in turn, on the map.</param>
    /// <param name="options">Those that the sections were inverted with.</param>
    /// <param name="reach">How far to its side a line speaks for the ground, in metres, in place of the default.</param>
    public static InversionResult Of(IReadOnlyList<LineSection> sections, Survey all, InversionOptions options, double? reach = null)
    {
        InversionResult[] results = [.. sections.Select(section => section.Result)];
        Reading[] fitted = [.. results.SelectMany(result => result.Survey.Readings)];

        (List<int> origins, List<SetAsideReading> setAside, Verdict verdict) = ([], [], Verdict.Good);
        foreach (LineSection section in sections)
        {
            int first = origins.Count + setAside.Count;
            origins.AddRange(section.Result.Origins.Select(d => first + d));
            setAside.AddRange(section.Result.SetAside.Select(one => OnMap(one, first + one.Index)));
            verdict = verdict.And(
                section.Result.Verdict with
                {
                    Reasons = [.. section.Result.Verdict.Reasons.Select(why => $"{section.Line.Name}: {why}")],
                }
            );
        }

        Reading[] kept = [.. origins.Select(d => all.Readings[d])];

        // Straightening a bent line scaled its resistances.
        double[] scale =
        [
            .. kept.Zip(fitted, (measured, straight) => straight.Resistance == 0 ? 1 : measured.Resistance / straight.Resistance),
        ];
        StopReason[] worstFirst = [StopReason.CannotFit, StopReason.MaxIterations, StopReason.Converged, StopReason.Fitted];
        all = SiteGuidance.Flooded(all, options);
        return results[0] with
        {
            Model = Interpolate(
                sections,
                GridFor(sections, new Layout(WithoutPoles(sections, all), 3), options),
                reach,
                options.Cancellation
            ),
            Survey = all with
            {
                Readings = [.. kept.Zip(fitted, (measured, straight) => measured with { RelativeError = straight.RelativeError })],
            },
            GeometricFactors = [.. results.SelectMany(result => result.GeometricFactors).Zip(scale, (k, s) => k / s)],
            Predicted = [.. results.SelectMany(result => result.Predicted).Zip(scale, (r, s) => r * s)],
            History = [.. Enumerable.Range(0, results.Max(result => result.History.Count)).Select(Overall)],
            StopReason = Array.Find(worstFirst, reason => Array.Exists(results, result => result.StopReason == reason)),
            Origins = origins,
            SetAside = setAside,
            NoiseEstimate = Sample.Median(results.Select(result => result.NoiseEstimate).Where(double.IsFinite)),
            Verdict = verdict,
            Polarisation = PolarisationResult.Join([.. sections.Select(section => (section.Line.Name, section.Result))]),
            Options = options,
            DeviceName = options.Device?.Name ?? results[0].DeviceName,
            Warnings = [.. sections.SelectMany(section => section.Result.Warnings.Select(warning => $"{section.Line.Name}: {warning}"))],
        };

        SetAsideReading OnMap(SetAsideReading one, int d) =>
            new(d, all.Readings[d], one.Predicted * all.Readings[d].Resistance / one.Reading.Resistance);

        InversionStep Overall(int iteration)
        {
            (InversionStep Step, double Share)[] lines = Array.ConvertAll(results, result =>
                (result.History[Math.Min(iteration, result.History.Count - 1)], (double)result.Survey.Readings.Count / fitted.Length)
            );
            return new InversionStep(
                iteration,
                lines.Sum(line => line.Share * line.Step.Chi2),
                Math.Sqrt(lines.Sum(line => line.Share * line.Step.RelativeRms * line.Step.RelativeRms)),
                Sample.Median(lines.Select(line => line.Step.Lambda).Where(double.IsFinite))
            );
        }
    }

    /// <summary>A cell that no line sees has NaN for its resistivity.</summary>
    public static ResistivityModel Interpolate(
        IReadOnlyList<LineSection> sections,
        ModelGrid grid,
        double? reach,
        CancellationToken cancellation = default
    )
    {
        int layers = grid.Shape.Nz,
            draws = sections.Min(section => section.Result.Model.Realisations.Count);
        IpKind? ipKind = PolarisationResult.Join([.. sections.Select(section => (section.Line.Name, section.Result))])
            is { IsInverted: true } ip
            ? ip.Kind
            : null;
        var cells = new ModelCell[grid.Shape.Nodes];
        float[][] realisations = [.. Enumerable.Range(0, draws).Select(_ => new float[cells.Length])];
        List<(LineSection Section, int Cell, double Weight)> parts = [];
        Neighbour[] neighbours = [];
        for (int c = 0; c < cells.Length; c++)
        {
            ModelCell cell = cells[c] = grid.Cell(c, double.NaN);
            if (c % layers == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                neighbours =
                [
                    .. sections.Select(section => new Neighbour(section, cell.X, cell.Y)).OrderBy(neighbour => neighbour.Distance),
                ];
            }

            if (
                Array.Find(neighbours, n => n.Distance <= Reach(n) && n.Section.VisibilityAt(n.Along, cell.Depth) >= 0.5) is not { } nearest
            )
            {
                continue;
            }

            double total = Weigh(neighbours, cell.Depth, parts);
            bool isWater = KeepOneKind(parts, ref total);
            cells[c] = cell with
            {
                IsSurfaceWater = isWater,
                WaterDepth = Mean(source => source.WaterDepth),
                Resistivity = Math.Exp(Mean(source => Math.Log(source.Resistivity))),

                // A section's coverage is per unit area, and is spread over the width that its line speaks for.
                Coverage = Mean(source => source.Coverage) / (2 * Reach(nearest)),
                Chargeability = ipKind is null ? double.NaN : Math.Exp(Mean(source => Math.Log(source.Chargeability))),
                DoiIndex = Mean(source => source.DoiIndex),
                LogDeviation = Mean(source => source.LogDeviation),
            };
            for (int draw = 0; draw < draws; draw++)
            {
                realisations[draw][c] = (float)(
                    parts.Sum(part => part.Weight * part.Section.Result.Model.Realisations[draw][part.Cell]) / total
                );
            }

            double Mean(Func<ModelCell, double> value) =>
                parts.Sum(part => part.Weight * value(part.Section.Result.Model.Cells[part.Cell])) / total;

            double Reach(Neighbour n) => reach ?? ((ReachInSpacings * n.Section.Line.Spacing) + cell.Depth);
        }

        return Array.Exists(cells, cell => !double.IsNaN(cell.Resistivity))
            ? new ResistivityModel(3, cells)
            {
                Grid = grid,
                Realisations = realisations,
                IpKind = ipKind,
            }
            : throw new InvalidInputException(
                "no cell of the volume lies within reach of a line. "
                    + $"Make {SettingName.Of("reach")} larger or {SettingName.Of("cell-size")} smaller."
            );
    }

    /// <summary>Surface water and ground do not blend: whichever weighs more fills the cell. True if that is the water.</summary>
    private static bool KeepOneKind(List<(LineSection Section, int Cell, double Weight)> parts, ref double total)
    {
        double wet = parts.Sum(part => part.Section.Result.Model.Cells[part.Cell].IsSurfaceWater ? part.Weight : 0);
        bool isWater = wet > total / 2;
        parts.RemoveAll(part => part.Section.Result.Model.Cells[part.Cell].IsSurfaceWater != isWater);
        total = isWater ? wet : total - wet;
        return isWater;
    }

    // Inverse distance, with each line hiding those behind it. Between parallel lines that is linear interpolation.
    private static double Weigh(Neighbour[] nearestFirst, double depth, List<(LineSection, int, double)> parts)
    {
        parts.Clear();
        double total = 0;
        double[] seen = Array.ConvertAll(nearestFirst, n => Math.Min(1, 2 * n.Section.VisibilityAt(n.Along, depth)));
        for (int i = 0; i < nearestFirst.Length; i++)
        {
            Neighbour line = nearestFirst[i];
            double weight = seen[i] / line.Distance;
            for (int j = 0; j < i && weight > 0; j++)
            {
                Neighbour nearer = nearestFirst[j];
                double cos = Math.Clamp((line.East * nearer.East) + (line.North * nearer.North), 0, 1);
                weight *= 1 - (seen[j] * cos * cos * Math.Min(1, (line.Distance - nearer.Distance) / (0.25 * line.Section.Line.Spacing)));
            }

            if (weight > 1e-9 * total)
            {
                line.Section.Around(line.Along, depth, weight, parts);
                total += weight;
            }
        }

        return total;
    }

    // Far poles must not stretch the volume out to them.
    private static Survey WithoutPoles(IReadOnlyList<LineSection> sections, Survey all) =>
        all with
        {
            Readings =
            [
                .. all.Readings.Zip(sections.SelectMany(section => section.Line.WithRemotePoles().Readings), (r, own) =>
                    new Reading(own.A < 0 ? own.A : r.A, own.B < 0 ? own.B : r.B, own.M < 0 ? own.M : r.M, own.N < 0 ? own.N : r.N)
                ),
            ],
        };

    private static ModelGrid GridFor(IReadOnlyList<LineSection> sections, Layout layout, InversionOptions options)
    {
        // Each layer is as thin as the thinnest that any section has at its depth.
        List<double> depths = [0];
        for (double bottom = sections.Max(section => section.Layers[^1]); depths[^1] < bottom - 1e-6;)
        {
            double top = depths[^1];
            depths.Add(
                Math.Min(
                    bottom,
                    top
                        + sections
                            .SelectMany(section => section.Layers.Zip(section.Layers.Skip(1)))
                            .Where(layer => layer.Second > top + 1e-6)
                            .Min(layer => layer.Second - layer.First)
                )
            );
        }

        // Half the spacing on the map, which on a slope is less than that along the ground
        double step =
                Sample.Median(
                    sections
                        .Select(section => section.Line)
                        .SelectMany(line => line.Near.Select(e => line.Along[e]).Distinct().Order().Chunk(2))
                        .Where(pair => pair.Length == 2)
                        .Select(pair => Math.Max(pair[1] - pair[0], layout.Spacing / 2))
                ) / 2,
            width = options.CellSize ?? step;
        while (options.CellSize is null && Cells() > UsualCells && width < layout.Length)
        {
            width += step;
        }

        if (Cells() > Math.Min(MostCells, (options.MaxMemoryBytes ?? long.MaxValue) / BytesPerCell))
        {
            throw new InvalidInputException(
                FormattableString.Invariant(
                    $"the volume would have {Cells():0} cells, and need {MemorySize.Describe(Cells() * BytesPerCell)} of memory. "
                ) + $"Make {SettingName.Of("cell-size")} larger."
            );
        }

        double[] u = Edges(layout.LowU, layout.HighU),
            v = Edges(layout.LowV, layout.HighV);
        return new ModelGrid(layout.Frame, u, v, [.. depths], [.. u.SelectMany(i => v.Select(j => layout.Ground.ElevationAt(i, j)))]);

        double Cells() => Count(layout.LowU, layout.HighU) * Count(layout.LowV, layout.HighV) * (depths.Count - 1);

        // The outermost electrodes stand in the middle of a cell, with one more beyond.
        double Count(double low, double high) => Math.Ceiling(((high - low) / width) - 0.01) + 3;

        double[] Edges(double low, double high) =>
            [.. Enumerable.Range(0, (int)Count(low, high) + 1).Select(n => low + ((n - 1.5) * width))];
    }

    /// <summary>A line as seen from a column of cells: its nearest point, and the direction in which that lies.</summary>
    private sealed class Neighbour
    {
        public Neighbour(LineSection section, double x, double y)
        {
            (Along, double distance) = section.Line.Nearest(x, y);
            (Section, Distance) = (section, Math.Max(distance, 1e-6 * section.Line.Spacing));
            (double footX, double footY) = section.Line.Trace.At(Along);
            (East, North) = ((footX - x) / Distance, (footY - y) / Distance);
        }

        public LineSection Section { get; }

        public double Along { get; }

        public double Distance { get; }

        public double East { get; }

        public double North { get; }
    }
}
