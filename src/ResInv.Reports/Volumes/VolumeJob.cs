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
using ResInv.Reports.Anisotropy;
using static System.FormattableString;

namespace ResInv.Reports.Volumes;

/// <summary>Takes lines on a map to a volume: quality control, correction, inversion and the account of it.</summary>
/// <example><code>
/// var job = new VolumeJob { Lines = LineSetReader.Read(["lines.csv"], new ReadOptions()), Folder = "out" };
/// ResultWriter.Write("out", job.Run(new InversionOptions()), job.Figures, job.AddFiles);
/// job.DeleteCheckpoints();
/// </code></example>
internal sealed class VolumeJob
{
    private readonly List<string> _warnings = [];
    private Prepared? _prepared;
    private VolumeAccount? _account;

    public required LineSet Lines { get; init; }

    /// <summary>The result folder, in which checkpoints are kept.</summary>
    public required string Folder { get; init; }

    public VolumeMethod Method { get; init; }

    public QualityOptions Quality { get; init; } = new();

    public AnisotropyStep? Fabric { get; init; }

    /// <summary>The most threads that the 2D inversions use together.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How far to its side a line fills a stacked volume, in metres, in place of the default.</summary>
    public double? Reach { get; init; }

    public bool Resume { get; init; }

    public bool Figures { get; init; } = true;

    /// <summary>Told the progress.</summary>
    public Action<string> Tell { get; init; } = _ => { };

    /// <summary>Told each warning as it arises, except the inversion's own, which are in its result.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    private string LineCheckpoints => Path.Combine(Folder, "checkpoint-lines");

    /// <summary>Checks and corrects each line, and returns all the readings that will be inverted.</summary>
    public Survey Prepare() => (_prepared ??= Screen()).All;

    /// <summary>Builds the volume. Under either method the result has an inversion, whose model is the volume.</summary>
    public StoredResult Run(InversionOptions options)
    {
        (List<PlacedLine> lines, LineLayout layout, LineQuality quality, Survey all, List<InputFile> inputs) = _prepared ??= Screen();
        long started = Stopwatch.GetTimestamp();
        bool stack = Method == VolumeMethod.Stack;
        InversionResult? joint = stack ? null : Inverter.Run(all, (Fabric?.Amend(options) ?? options) with { Dimension = 3, Checkpoint = new CheckpointFile(Folder, Resume, Tell) });

        // A section needs no common ground, and a mean elevation at a crossing would put a kink in it.
        lines = [.. lines.Zip(Lines.Lines, (line, stated) => line with { Survey = line.Survey with { Electrodes = stated.Survey.Electrodes } })];

        // A joint model cannot disagree with itself, so lines that cross are also inverted alone, to be compared.
        List<PlacedLine> alone = stack ? lines : [.. lines.Where((_, l) => layout.Crossings.Exists(crossing => crossing.First == l || crossing.Second == l))];
        if (alone.Count > 0)
        {
            Tell(Invariant($"Inverting {alone.Count} lines in 2D{(stack ? "" : ", to compare them where they cross")}."));
        }

        LineSection[] sections = stack
            ? SectionBatch.Run(alone, options, Threads, LineCheckpoint, section => Tell(Progress(section)))
            : SectionBatch.Run(alone, options with { DepthOfInvestigation = false, Uncertainty = false, CellSize = null }, Threads);
        InversionResult result = joint ?? SectionStack.Of(sections, all, options, Reach);
        result = result with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };

        List<Crossing> crossings = layout.Crossings.ConvertAll(crossing => crossing.Compare(SectionOf(crossing.First), SectionOf(crossing.Second)));
        _account = new VolumeAccount(lines, layout, crossings, stack ? sections : [], quality, result, Figures);
        _account.Agreement.ForEach(Tell);
        _account.Disagreement.ForEach(Warn);
        string name = Lines.Source.Length > 0 ? Path.GetFileName(Lines.Source) : Invariant($"{lines.Count} lines");
        StoredResult stored = quality.Describe(new StoredResult
        {
            Title = stack ? $"{name}, stacked from 2D sections" : name,
            Inversion = result,
            Inputs = inputs,
            Warnings = _warnings,
            Summary = _account.Summary(),
            Settings = new JsonMap { ["method"] = Method, ["reach"] = Reach },
            Sections = [_account.Section()],
            ReadingQuantities = [_account.LineOfReading()],
        });
        return Fabric?.Describe(stored, Figures) ?? stored;

        LineSection SectionOf(int line) => Array.Find(sections, section => ReferenceEquals(section.Line, lines[line]))!;

        static string Progress(LineSection s) => Invariant($"{s.Line.Name}: chi2 {s.Result.Chi2:0.00}, RMS {100 * s.Result.RelativeRms:0.0} % after {s.Result.Iterations} iterations");
    }

    /// <summary>Writes what a volume adds to a result folder. Call it after <see cref="Run"/>.</summary>
    public void AddFiles(OutputFolder folder)
    {
        _prepared!.Quality.WriteRejected(folder.PathOf(QualityFiles.RejectedName));
        _account!.AddFiles(folder);
    }

    /// <summary>Call this once the result is safely written.</summary>
    public void DeleteCheckpoints()
    {
        new CheckpointFile(Folder, false, Tell).Delete();
        if (Directory.Exists(LineCheckpoints))
        {
            Directory.Delete(LineCheckpoints, true);
        }
    }

    private CheckpointFile LineCheckpoint(int line)
    {
        string name = Lines.Lines[line].Name;
        return new(Path.Combine(LineCheckpoints, Invariant($"{line + 1}")), Resume, text =>
        {
            lock (_warnings)
            {
                Tell($"{name}: {text}");
            }
        });
    }

    private Prepared Screen()
    {
        CheckSettings();
        List<InputFile> inputs = InputFile.Of(Lines.Files);
        var layout = new LineLayout(Lines.Lines);
        List<string> notes = LineQuality.ByLine(Lines.Lines, Lines.Lines.Select(line => line.Survey.Notes.Where(note => !Lines.Warnings.Contains(note))));
        List<PlacedLine> lines = LineJoin.ShareElectrodes(Lines.Lines, notes);
        var quality = new LineQuality(lines, [.. lines.Select((line, l) => Check(line, Lines.Entries[l]))]);
        notes.ForEach(note => Tell($"note: {note}"));
        LineQuality.ByLine(lines, quality.Reports.Select(report => report.Findings.Skip(1))).ForEach(Tell);
        _warnings.AddRange([.. LineQuality.ByLine(lines, lines.Select(line => line.Survey.Notes.Where(Lines.Warnings.Contains))), .. quality.Warnings, .. layout.Warnings]);
        _warnings.AddRange(layout.Step is not null && Method == VolumeMethod.Stack ? [layout.Step] : []);
        _warnings.ForEach(Warn);
        if (layout.Step is { } step && Method == VolumeMethod.Joint)
        {
            throw new InvalidInputException(char.ToLowerInvariant(step[0]) + step[1..], Lines.Source);
        }

        lines = [.. lines.Zip(quality.Reports, (line, report) => line with { Survey = report.Kept })];
        if (Method == VolumeMethod.Joint && LineJoin.HasTooManyPoles(lines))
        {
            lines = lines.ConvertAll(line => line with { Survey = line.WithRemotePoles() });
            notes.Add("The lines' far poles are too many for one grid. They are taken as infinitely far, and their readings keep their apparent resistivities.");
            Tell($"note: {notes[^1]}");
        }

        // A bent line has no one azimuth: each reading then takes its own from the map.
        lines = lines.ConvertAll(line => line with { Survey = Fabric?.Correct(line.Survey, line.Trace.IsStraight ? line.Azimuth : null) ?? line.Survey });
        Survey all = LineJoin.Merge(lines.Select(line => line.Survey)) with { Terrain = Lines.Terrain ?? LineJoin.TerrainBeyond(lines), Source = Lines.Source, Notes = notes };
        Tell(Invariant($"{lines.Count} lines, up to {layout.WidestGap:0.##} m apart: {all.Readings.Count} readings, {all.Electrodes.Count} electrodes."));
        return new Prepared(lines, layout, quality, Fabric?.Join(all) ?? all, inputs);
    }

    private QualityReport Check(PlacedLine line, LineEntry entry)
    {
        QualityReport report;
        try
        {
            report = QualityControl.Apply(line.Survey, Quality with
            {
                KeepNegative = Quality.KeepNegative || Fabric?.Inversion is not null,
                DroppedElectrodes = [.. Quality.DroppedElectrodes.Union(entry.DroppedElectrodes)],
            });
        }
        catch (InvalidInputException e) when (e.File is null)
        {
            throw new InvalidInputException(e.Cause, entry.File);
        }

        Tell(Invariant($"{line.Name}: {line.Survey.Format}, {line.Near.Count} electrodes over {line.To - line.From:0.##} m towards {Math.Round(line.Azimuth) % 360:0}°. {report.Findings[0]}"));
        return report.Kept.Readings.Count > 0 ? report
            : throw new InvalidInputException($"no reading is left. {string.Join(' ', report.Findings.Skip(1))} Loosen the limits, or take the line off the list.", entry.File);
    }

    private void CheckSettings()
    {
        string? fault = Reach is not null && Method != VolumeMethod.Stack ? "--reach has an effect only with --method stack."
            : Reach is not (null or (> 0 and < double.PositiveInfinity)) ? Invariant($"the reach must be a positive number of metres, not {Reach}.")
            : Method == VolumeMethod.Stack && Fabric?.Inversion is not null ? "a single line cannot tell a strike, so --anisotropic needs --method joint. --square alone corrects the lines of a stack."
            : Fabric?.Correction.Azimuth is not null ? "--azimuth does not apply to a volume: each line's direction comes from its place on the map, where y is north."
            : null;
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }
    }

    private sealed record Prepared(List<PlacedLine> Lines, LineLayout Layout, LineQuality Quality, Survey All, List<InputFile> Inputs);
}
