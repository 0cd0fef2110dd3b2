using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Workflows;

/// <summary>Where an inverting job computes: its device, and the MPI ranks that share its work if there are any.</summary>
internal sealed class InversionDevice : IDisposable
{
    private readonly InvertingJob _job;
    private readonly JobContext _context;
    private readonly SharedRun? _shared;
    private readonly ComputeOptions _compute;

    /// <summary>A GPU that was asked for by name is opened on another thread, while the files are read.</summary>
    private Task<ComputeDevice>? _opening;

    private ComputeDevice? _device;

    public InversionDevice(InvertingJob job, SharedRun? shared, JobContext context)
    {
        (_job, _shared, _context) = (job, shared, context);
        _compute = _shared?.Compute ?? job.Compute;
        _opening = _compute.WantsGpu && job.Inversion.Device is null ? Task.Run(() => _compute.OpenNamed(context)) : null;
    }

    /// <summary>The device for inverting a survey: the caller's own, the one named, or the one predicted to be fastest.</summary>
    public ComputeDevice Open(Survey survey)
    {
        InversionOptions options = _job.Inversion;
        (Task<ComputeDevice>? opening, _opening) = (_opening, null);
        _device = options.Device
            ?? _compute.Open(
                () => JobSize.OfInversion(survey, options.CellSize, options.Depth, options.Dimension, options.WholeGrid),
                _context,
                opening?.GetAwaiter().GetResult()
            );
        _shared?.Lead(_device);
        return _device;
    }

    /// <summary>Lets the other ranks go, and records how many there were.</summary>
    public StoredResult Finish(StoredResult result)
    {
        _shared?.Finish();
        return _job.Distributed ? result with { Summary = result.Summary.With(new JsonMap { ["ranks"] = _shared?.Count ?? 1 }) } : result;
    }

    public void Dispose()
    {
        _opening?.ContinueWith(
            opened => opened.Result.Dispose(),
            default,
            TaskContinuationOptions.OnlyOnRanToCompletion,
            TaskScheduler.Default
        );
        _device?.Ranks = null;
        if (_job.Inversion.Device is null)
        {
            _device?.Dispose();
        }
    }
}
