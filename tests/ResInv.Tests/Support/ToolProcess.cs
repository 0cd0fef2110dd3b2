using System.Diagnostics;
using ResInv.Cli;

namespace ResInv.Tests.Support;

/// <summary>Runs <c>resinv</c> in a process of its own, behind a launcher such as mpirun.</summary>
internal static class ToolProcess
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static Process Start(string[] launcher, IEnumerable<string> arguments, params string[] variables)
    {
        var start = new ProcessStartInfo(launcher[0], [.. launcher[1..], "dotnet", typeof(Program).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string[] variable in variables.Select(text => text.Split('=', 2)))
        {
            start.Environment[variable[0]] = variable[1];
        }

        return Process.Start(start)!;
    }

    public static Outcome Finish(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"The tool did not end: {error.Result}");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    /// <param name="launcher">The program that starts the tool, and its own arguments.</param>
    /// <param name="arguments">The tool's.</param>
    /// <param name="variables">Environment variables, as NAME=VALUE.</param>
    public static Outcome Run(string[] launcher, IEnumerable<string> arguments, params string[] variables)
    {
        using Process process = Start(launcher, arguments, variables);
        return Finish(process);
    }
}
