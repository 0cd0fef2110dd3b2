using System.Globalization;
using ResInv.Cli;

namespace ResInv.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Error);

/// <summary>A temporary folder, and a way to run <c>resinv</c> in this process.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("resinv-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public static Outcome Resinv(params string[] args)
    {
        // The tool itself runs with invariant globalisation.
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            using StringWriter output = new(),
                error = new();
            int code = Program.Run(args, new Terminal(output, TextWriter.Synchronized(error)));
            return new Outcome(code, output.ToString(), error.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    /// <summary>Runs a command that must succeed.</summary>
    public static Outcome Succeed(params string[] args)
    {
        Outcome outcome = Resinv(args);
        Assert.True(outcome.ExitCode == 0, $"resinv {string.Join(' ', args)} exited with {outcome.ExitCode}: {outcome.Error}");
        return outcome;
    }

    /// <summary>Writes a file, and returns its path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, true);
}
