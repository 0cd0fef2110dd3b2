using System.Runtime.InteropServices;

namespace ResInv.Cli;

/// <summary>Where a command speaks. Results go to <see cref="Output"/>; progress and warnings go to <see cref="Error"/>.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, Func<CancellationToken>? interruption = null)
{
    private static PosixSignalRegistration? _interrupt;
    private CancellationToken? _cancellation;

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>Once this has been asked for, a first Ctrl-C cancels it instead of ending the process.</summary>
    public CancellationToken Cancellation => _cancellation ??= interruption?.Invoke() ?? CancellationToken.None;

    public static Terminal OfProcess() => new(Console.Out, Console.Error, () =>
    {
        var source = new CancellationTokenSource();
        _interrupt ??= PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !source.IsCancellationRequested;
            source.Cancel();
        });
        return source.Token;
    });

    public void Progress(string text) => error.WriteLine(text);

    public void Warn(string text) => error.WriteLine($"warning: {text}");

    public void Fail(string text) => error.WriteLine($"error: {text}");
}
