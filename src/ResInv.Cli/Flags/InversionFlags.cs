using System.CommandLine;
using ResInv.Core.Inversion;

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

    public InversionFlags(Command command)
    {
        foreach (Option option in (Option[])[_error, _lambda, _robust, _blocky, _vertical, _minimum, _maximum, _cellSize, _depth, _iterations, _doi, _uncertainty])
        {
            command.Add(option);
        }
    }

    /// <summary>A line of progress for one iteration.</summary>
    public static string Describe(InversionStep step) =>
        $"iteration {step.Iteration,2}   chi2 {step.Chi2,9:0.00}   RMS {step.RelativeRms * 100,6:0.0} %" + (double.IsNaN(step.Lambda) ? "" : $"   lambda {step.Lambda:0.##}");

    public InversionOptions Read(ParseResult parsed, Terminal terminal)
    {
        var defaults = new InversionOptions();
        InversionOptions options = defaults with
        {
            Error = parsed.GetValue(_error),
            Lambda = parsed.GetValue(_lambda),
            Norm = parsed.GetValue(_robust) ? Norm.Robust : Norm.LeastSquares,
            ModelNorm = parsed.GetValue(_blocky) ? ModelNorm.Blocky : ModelNorm.Smooth,
            VerticalWeight = parsed.GetValue(_vertical) ?? defaults.VerticalWeight,
            MinResistivity = parsed.GetValue(_minimum),
            MaxResistivity = parsed.GetValue(_maximum),
            CellSize = parsed.GetValue(_cellSize),
            Depth = parsed.GetValue(_depth),
            MaxIterations = parsed.GetValue(_iterations) ?? defaults.MaxIterations,
            DepthOfInvestigation = parsed.GetValue(_doi),
            Uncertainty = parsed.GetValue(_uncertainty),
            Progress = step => terminal.Progress(Describe(step)),
            Cancellation = terminal.Cancellation,
        };
        options.Check();
        return options;
    }
}
