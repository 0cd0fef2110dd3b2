using System.Diagnostics;
using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;
using ResInv.Formats.Lines;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using ResInv.Reports.Volumes;
using static System.FormattableString;

namespace ResInv.Workflows;

/// <summary>Lines on a map, screened and corrected, and their way to a volume and the account of it.</summary>
internal sealed class LineVolume : PreparedReadings
{
    private readonly VolumeJob _job;
    private readonly JobContext _context;
    private readonly LineSet _set;
    private readonly QualityOptions _quality;
    private readonly AnisotropyStep? _fabric;
    private readonly List<string> _warnings = [];
    private Screened _screened;
    private VolumeAccount? _account;

    public LineVolume(VolumeJob job, JobContext context, QualityOptions quality, AnisotropyStep? fabric)
    {
        (_job, _context, _quality, _fabric) = (job, context, quality, fabric);
        if (IsStack && job.Inversion.Layers is not null)
        {
            throw new InvalidInputException(
                SettingName.Of("layers"),
                $"are found in 3D, so they need {SettingName.Of("method", "joint")}."
            );
        }

        _set = LineSetReader.Read(job.Lines, job.Read);
        _screened = Screen();
    }

    public override string Title =>
        (_set.Source.Length > 0 ? Path.GetFileName(_set.Source) : Invariant($"{_set.Lines.Count} lines"))
        + (IsStack ? ", stacked from 2D sections" : "");

    public override IEnumerable<string> Files => _set.Files;

    public override Survey Largest => IsStack ? _set.Lines.MaxBy(line => line.Survey.Readings.Count)!.Survey : _screened.All;

    private bool IsStack => _job.Method == VolumeMethod.Stack;

    private string LineCheckpoints => Path.Combine(_context.Output, "checkpoint-lines");

    /// <summary>Under either method the result has an inversion, whose model is the volume.</summary>
    public override StoredResult Invert(InversionOptions options, StoredResult about)
    {
        (List<PlacedLine> lines, LineLayout layout, LineQuality quality, Survey all) = _screened;
        long started = Stopwatch.GetTimestamp();
        (bool stack, int threads) = (IsStack, _job.Compute.ThreadCount);
        InversionResult? joint = stack
            ? null
            : Inverter.Run(all, options with { Dimension = 3, Checkpoint = _job.CheckpointIn(_context.Output, _context.Announce) });

        // A section needs no common ground, and a mean elevation at a crossing would put a kink in it.
        lines =
        [
            .. lines.Zip(_set.Lines, (line, stated) => line with { Survey = line.Survey with { Electrodes = stated.Survey.Electrodes } }),
        ];

        // A joint model cannot disagree with itself, so lines that cross are also inverted alone, to be compared.
        List<PlacedLine> alone = stack
            ? lines
            : [.. lines.Where((_, l) => layout.Crossings.Exists(crossing => crossing.First == l || crossing.Second == l))];
        if (alone.Count > 0)
        {
            _context.Tell(Invariant($"Inverting {alone.Count} lines in 2D{(stack ? "" : ", to compare them where they cross")}."));
        }

        LineSection[] sections = stack
            ? SectionBatch.Run(alone, options, threads, LineCheckpoint, section => _context.Tell(Progress(section)))
            : SectionBatch.Run(
                alone,
                options with
                {
                    DepthOfInvestigation = false,
                    Uncertainty = false,
                    CellSize = null,
                    Anisotropy = null,
                },
                threads
            );
        InversionResult result = joint ?? SectionStack.Of(sections, all, options, _job.Reach);
        result = result with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };

        quality = quality.With(result.SetAside);
        _screened = _screened with { Quality = quality };

        List<Crossing> crossings = layout.Crossings.ConvertAll(crossing =>
            crossing.Compare(SectionOf(crossing.First), SectionOf(crossing.Second))
        );
        _account = new VolumeAccount(lines, layout, crossings, stack ? sections : [], quality, result, _job.Figures);
        _account.Agreement.ForEach(_context.Tell);
        _account.Disagreement.ForEach(_context.Warn);
        return quality.Describe(
            about with
            {
                Inversion = result,
                Warnings = _warnings,
                Summary = _account.Summary(),
                Settings = about.Settings.With(new JsonMap { ["method"] = _job.Method, ["reach"] = _job.Reach }),
                Sections = [_account.Section()],
                ReadingQuantities = [_account.LineOfReading()],
            }
        );

        LineSection SectionOf(int line) => Array.Find(sections, section => ReferenceEquals(section.Line, lines[line]))!;

        static string Progress(LineSection s) =>
            Invariant(
                $"{s.Line.Name}: chi2 {s.Result.Chi2:0.00}, RMS {100 * s.Result.RelativeRms:0.0} % after {s.Result.Iterations} iterations"
            );
    }

    public override void AddFiles(OutputFolder folder)
    {
        _screened.Quality.WriteRejected(folder.PathOf(QualityFiles.RejectedName));
        _account!.AddFiles(folder);
    }

    public override void CleanUp() => CheckpointFile.DeleteAllIn(LineCheckpoints);

    private ICheckpoint? LineCheckpoint(int line) =>
        _job.CheckpointIn(Path.Combine(LineCheckpoints, Invariant($"{line + 1}")), text =>
            _context.Tell($"{_set.Lines[line].Name}: {text}")
        );

    private Screened Screen()
    {
        var layout = new LineLayout(_set.Lines);
        List<string> notes = LineQuality.ByLine(
            _set.Lines,
            _set.Lines.Select(line => line.Survey.Notes.Where(note => !_set.Warnings.Contains(note)))
        );
        List<PlacedLine> lines = LineJoin.ShareElectrodes(_set.Lines, notes);
        var quality = new LineQuality(lines, [.. lines.Select((line, l) => Check(line, _set.Entries[l]))]);
        notes.ForEach(note => _context.Tell($"note: {note}"));
        LineQuality.ByLine(lines, quality.Reports.Select(report => report.Findings.Skip(1))).ForEach(_context.Tell);
        _warnings.AddRange([
            .. LineQuality.ByLine(lines, lines.Select(line => line.Survey.Notes.Where(_set.Warnings.Contains))),
            .. quality.Warnings,
            .. layout.Warnings,
        ]);
        _warnings.AddRange(layout.Step is not null && IsStack ? [layout.Step] : []);
        _warnings.ForEach(_context.Warn);
        if (layout.Step is { } step && !IsStack)
        {
            throw new InvalidInputException(char.ToLowerInvariant(step[0]) + step[1..], _set.Source);
        }

        lines = [.. lines.Zip(quality.Reports, (line, report) => line with { Survey = report.Kept })];
        if (!IsStack && LineJoin.HasTooManyPoles(lines))
        {
            lines = lines.ConvertAll(line => line with { Survey = line.WithRemotePoles() });
            notes.Add(
                "The lines' far poles are too many for one grid. "
                    + "They are taken as infinitely far, and their readings keep their apparent resistivities."
            );
            _context.Tell($"note: {notes[^1]}");
        }

        // A bent line has no one azimuth: each reading then takes its own from the map.
        lines = lines.ConvertAll(line =>
            line with
            {
                Survey = _fabric?.Correct(line.Survey, line.Trace.IsStraight ? line.Azimuth : null) ?? line.Survey,
            }
        );
        Survey all = LineJoin.Merge(lines.Select(line => line.Survey)) with
        {
            Terrain = _set.Terrain ?? LineJoin.TerrainBeyond(lines),
            Source = _set.Source,
            Notes = notes,
        };
        _context.Tell(
            Invariant($"{lines.Count} lines, up to {layout.WidestGap:0.##} m apart: ")
                + Invariant($"{all.Readings.Count} readings, {all.Electrodes.Count} electrodes.")
        );
        return new Screened(lines, layout, quality, _fabric?.Join(all) ?? all);
    }

    private QualityReport Check(PlacedLine line, LineEntry entry)
    {
        QualityReport report;
        try
        {
            report = QualityControl.Apply(
                line.Survey,
                _quality with
                {
                    DroppedElectrodes = [.. _quality.DroppedElectrodes.Union(entry.DroppedElectrodes)],
                }
            );
        }
        catch (InvalidInputException e) when (e.File is null)
        {
            throw new InvalidInputException(e.Cause, entry.File);
        }

        _context.Tell(
            Invariant($"{line.Name}: {line.Survey.Format}, {line.Near.Count} electrodes over {line.To - line.From:0.##} m ")
                + Invariant($"towards {Math.Round(line.Azimuth) % 360:0}°. {report.Findings[0]}")
        );
        return report.Kept.Readings.Count > 0
            ? report
            : throw new InvalidInputException(
                $"no reading is left. {string.Join(' ', report.Findings.Skip(1))} Loosen the limits, or take the line off the list.",
                entry.File
            );
    }

    private sealed record Screened(List<PlacedLine> Lines, LineLayout Layout, LineQuality Quality, Survey All);
}
