using System.Runtime.InteropServices;
using System.Text;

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

    public static Terminal OfProcess() => new(Open(error: false), Open(error: true), () =>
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

    /// <summary>A file or a pipe gets UTF-8, whatever the system's code page or locale.</summary>
    private static TextWriter Open(bool error)
    {
        if (error ? Console.IsErrorRedirected : Console.IsOutputRedirected)
        {
            Stream stream = error ? Console.OpenStandardError() : Console.OpenStandardOutput();
            return TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true });
        }

        // With UTF-16, Windows' console shows every character, and its code page is left as the shell had it.
        if (OperatingSystem.IsWindows() && Console.OutputEncoding.CodePage != Encoding.Unicode.CodePage)
        {
            Console.OutputEncoding = Encoding.Unicode;
        }

        return error ? Console.Error : Console.Out;
    }
}
