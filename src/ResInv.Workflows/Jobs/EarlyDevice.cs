using ResInv.Compute;

namespace ResInv.Workflows;

/// <summary>A device that is being opened on another thread. If the job ends before taking it, it is closed again.</summary>
internal sealed class EarlyDevice(Func<ComputeDevice> open) : IDisposable
{
    private Task<ComputeDevice>? _opening = Task.Run(open);

    /// <summary>Waits for the device, which the caller then owns, or throws what opening it threw.</summary>
    public ComputeDevice Take()
    {
        (Task<ComputeDevice> opening, _opening) = (_opening!, null);
        return opening.GetAwaiter().GetResult();
    }

    public void Dispose() =>
        _opening?.ContinueWith(opened => opened.Result.Dispose(), default, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
}
