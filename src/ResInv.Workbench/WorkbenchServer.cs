using System.Security.Cryptography;
using ResInv.Core;
using ResInv.Workbench.Hosting;
using ResInv.Workbench.Live;

namespace ResInv.Workbench;

/// <summary>The workbench for one folder, on this machine's loopback address, until it is disposed.</summary>
public sealed class WorkbenchServer : IDisposable
{
    private readonly Session _session;
    private readonly Action _stop;

    private WorkbenchServer(Session session, Uri address, Action stop) => (_session, Address, _stop) = (session, address, stop);

    /// <summary>The page, with the token that every request needs.</summary>
    public Uri Address { get; }

    /// <param name="folder">The folder of the data and the project. Nothing outside it is read or written.</param>
    /// <param name="port">0 for any that is free.</param>
    /// <exception cref="InvalidInputException">There is no such folder, or the port cannot be had.</exception>
    public static WorkbenchServer Start(string folder, int port = 0)
    {
        if (!Directory.Exists(folder))
        {
            throw new InvalidInputException(File.Exists(folder) ? "this is a file; name its folder." : "there is no such folder.", folder);
        }

        if (port is < 0 or > ushort.MaxValue)
        {
            throw new InvalidInputException(SettingName.Of("port"), $"must be from 0 to {ushort.MaxValue}, not {port}.");
        }

        AspNetCore.Find();
        string token = RandomNumberGenerator.GetHexString(32, lowercase: true);
        var session = new Session(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        try
        {
            (int bound, Action stop) = WebHost.Start(session, token, port);
            return new WorkbenchServer(session, new Uri($"http://127.0.0.1:{bound}/?token={token}"), stop);
        }
        catch (Exception e) when (e is IOException or System.Net.Sockets.SocketException)
        {
            session.Dispose();
            throw new InvalidInputException(SettingName.Of("port"), $"cannot be {port}. {e.Message}");
        }
    }

    /// <summary>Stops listening, and waits until nothing more is written.</summary>
    public void Dispose()
    {
        _stop();
        _session.Dispose();
    }
}
