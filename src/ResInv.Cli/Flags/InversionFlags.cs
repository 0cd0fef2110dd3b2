using System.CommandLine;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Formats;
using ResInv.Formats.Results;

namespace ResInv.Cli.Flags;

/// <summary>The options of every command that inverts.</summary>
internal sealed class InversionFlags
{
    private readonly Option<double?> _error = Flag.Of<double?>("--error", "One relative error for all readings. Default: the file's errors, else 0.03.", "FRACTION");
    private readonly Option<double?> _lambda = Flag.Of<double?>("--lambda", "A fixed smoothing weight. Default: chosen to reach chi2 = 1.", "L");
    private readonly Option<bool> _robust = Flag.Of<bool>("--robust", "Use the L1 data norm, which outliers hardly sway.");
    private readonly Option<bool> _blocky = Flag.Of<bool>("--blocky", "Use the L1 model norm, for sharp boundaries.");
    private readonly Option<double?> _vertical = Flag.Of<double?>("--vertical-weight", "The weight of vertical gradients; below 1 favours layers. Default: 1.", "W");
    private readonly Option<double?> _minimum = Flag.Of<double?>("--min-resistivity", "A lower bound.", "OHM_M");
    private readonly Option<double?> _maximum = Flag.Of<double?>("--max-resistivity", "An upper bound.", "OHM_M");
    private readonly Option<double?> _cellSize = Flag.Of<double?>("--cell-size", "The width of model cells. Default: half a spacing, or one in large surveys.", "METRES");
    private readonly Option<double?> _depth = Flag.Of<double?>("--depth", "The model's depth. Default: from the arrays.", "METRES");
    private readonly Option<int?> _iterations = Flag.Of<int?>("--max-iterations", "The most Gauss-Newton steps. Default: 20.", "N");
    private readonly Option<bool> _doi = Flag.Of<bool>("--doi", "Also find the depth-of-investigation index.");
    private readonly Option<bool> _uncertainty = Flag.Of<bool>("--uncertainty", "Also estimate each cell's linearised uncertainty.");
    private readonly Option<string?> _reference = Flag.Of<string?>("--reference", "The earth to start from and stay near: a resistivity, an earth model or an earlier result.", "OHM_M|TOML|DIR");
    private readonly Option<double?> _referenceWeight = Flag.Of<double?>("--reference-weight", "The pull towards the reference, relative to the smoothing. Default: 0.01.", "W");
    private readonly Option<long?> _memory = Flag.MaxMemory();
    private readonly Option<bool> _resume = Flag.Of<bool>("--resume", "Go on from the last finished iteration of an interrupted run.");

    public InversionFlags(Command command) => Flag.AddAll(
        command, _error, _lambda, _robust, _blocky, _vertical, _reference, _referenceWeight, _minimum, _maximum, _cellSize, _depth, _iterations, _doi, _uncertainty, _memory, _resume);

    /// <summary>The file of the reference model that <see cref="Read"/> used, if any.</summary>
    public string? ReferenceFile { get; private set; }

    /// <summary>Prints the warnings and the outcome.</summary>
    public static void Conclude(InversionResult result, string folder, Terminal terminal)
    {
        foreach (string warning in result.Warnings)
        {
            terminal.Warn(warning);
        }

        terminal.Progress(
            $"chi2 {result.Chi2:0.00}, RMS {result.RelativeRms * 100:0.0} %: {result.Survey.Readings.Count} readings, {result.Model.Cells.Count} cells, " +
            $"{result.Seconds:0.00} s on {result.Device}. The result is in {folder}.");
    }

    /// <summary>A line of progress for one iteration.</summary>
    public static string Describe(InversionStep step) =>
        $"iteration {step.Iteration,2}   chi2 {step.Chi2,9:0.00}   RMS {step.RelativeRms * 100,6:0.0} %" + (double.IsNaN(step.Lambda) ? "" : $"   lambda {step.Lambda:0.##}");

    /// <summary>The checkpoint in a result folder, which is read only with <c>--resume</c>.</summary>
    public CheckpointFile Checkpoint(ParseResult parsed, string folder, Terminal terminal) => new(folder, parsed.GetValue(_resume), terminal.Progress);

    public InversionOptions Read(ParseResult parsed, Terminal terminal)
    {
        (IEarth? reference, ReferenceFile) = parsed.GetValue(_reference) is { } named ? ReferenceEarth.Read(named) : default;
        var defaults = new InversionOptions();
        InversionOptions options = defaults with
        {
            Error = parsed.GetValue(_error),
            Lambda = parsed.GetValue(_lambda),
            Norm = parsed.GetValue(_robust) ? Norm.Robust : Norm.LeastSquares,
            ModelNorm = parsed.GetValue(_blocky) ? ModelNorm.Blocky : ModelNorm.Smooth,
            VerticalWeight = parsed.GetValue(_vertical) ?? defaults.VerticalWeight,
            Reference = reference,
            ReferenceWeight = parsed.GetValue(_referenceWeight),
            MinResistivity = parsed.GetValue(_minimum),
            MaxResistivity = parsed.GetValue(_maximum),
            CellSize = parsed.GetValue(_cellSize),
            Depth = parsed.GetValue(_depth),
            MaxIterations = parsed.GetValue(_iterations) ?? defaults.MaxIterations,
            DepthOfInvestigation = parsed.GetValue(_doi),
            Uncertainty = parsed.GetValue(_uncertainty),
            MaxMemoryBytes = parsed.GetValue(_memory),
            Announce = terminal.Progress,
            Progress = step => terminal.Progress(Describe(step)),
            Cancellation = terminal.Cancellation,
        };
        options.Check();
        return options;
    }
}
