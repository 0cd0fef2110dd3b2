using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using ResInv.Workbench;

namespace ResInv.Cli;

/// <summary>Opens the workbench, and keeps it open until Ctrl-C.</summary>
internal static class ServeCommand
{
    public static Command Create(Terminal terminal, bool withExample)
    {
        var folder = new Argument<string>("FOLDER")
        {
            Description = "The folder of the data. Default: the current one.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var port = new Option<int>("--port")
        {
            Description = "The port on this machine. Default: 0, for any that is free.",
            HelpName = "N",
        };
        var quiet = new Option<bool>("--no-browser") { Description = "Only print the address." };
        string example = withExample ? "\n\nExample:\n  resinv serve fieldwork" : "";
        var command = new Command("serve", $"Open the workbench: the whole job, live, in a browser.{example}") { folder, port, quiet };
        command.SetAction(parsed => Serve(parsed.GetValue(folder) ?? ".", parsed.GetValue(port), !parsed.GetValue(quiet), terminal));
        return command;
    }

    /// <summary>Explorer gives a program a console of its own, whereas a shell shares its console.</summary>
    public static bool WasDoubleClicked() =>
        OperatingSystem.IsWindows() && !Console.IsOutputRedirected && GetConsoleProcessList(new uint[2], 2) == 1;

    /// <summary>Serves a folder among the user's documents.</summary>
    public static int ForDoubleClick()
    {
        string folder = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.MyDocuments), "ResInvGpu");
        int code = Program.Run(["serve", Directory.CreateDirectory(folder).FullName], Terminal.OfProcess());
        if (code != 0)
        {
            // The window would close before the error could be read.
            Console.ReadLine();
        }

        return code;
    }

    private static void Serve(string folder, int port, bool browser, Terminal terminal)
    {
        CancellationToken interrupted = terminal.Cancellation;
        using var server = WorkbenchServer.Start(folder, port);
        terminal.Output.WriteLine(server.Address);
        terminal.Progress(
            $"The workbench serves {Path.GetFullPath(folder)} at that address. Every change is saved at once. Ctrl-C ends it."
        );
        if (browser)
        {
            OpenBrowser(server.Address, terminal);
        }

        interrupted.WaitHandle.WaitOne();
    }

    private static void OpenBrowser(Uri address, Terminal terminal)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Warn("no browser could be opened. Copy the address into one.");
        }
    }

    [DllImport("kernel32")]
    private static extern uint GetConsoleProcessList([Out] uint[] processes, uint count);
}
