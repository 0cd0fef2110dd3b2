using System.Text;

namespace ResInv.Workflows.Projects;

/// <summary>
/// One worker's hold on a task. It is a file lock, which the system drops however its holder dies. Some cluster file systems lock
/// only within one machine, so the holder also keeps writing its machine's name, and other machines respect that while it is fresh.
/// </summary>
internal sealed class Claim : IDisposable
{
    /// <summary>How long another machine's last sign of life counts. It allows for clocks that differ, and for cached file times.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromMinutes(2);

    private readonly FileStream _file;
    private readonly Timer _heartbeat;
    private readonly Lock _gate = new();
    private bool _released;

    private Claim(FileStream file)
    {
        _file = file;
        Sign(Environment.MachineName);
        _heartbeat = new Timer(_ => Beat(), null, Lease / 12, Lease / 12);
    }

    /// <summary>Null if another worker holds it.</summary>
    /// <param name="path">The claim's file. It is never deleted, since a lock on a deleted file holds nobody off.</param>
    /// <param name="holderMayBeDead">Whether only a lease stands in the way, which may run out.</param>
    public static Claim? TryTake(string path, out bool holderMayBeDead)
    {
        holderMayBeDead = false;
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0);
        }
        catch (IOException e) when (IsLocked(e))
        {
            return null;
        }

        try
        {
            byte[] bytes = new byte[256];
            string holder = Encoding.UTF8.GetString(bytes, 0, file.Read(bytes));
            holderMayBeDead =
                holder.Length > 0
                && holder != Environment.MachineName
                && (DateTime.UtcNow - File.GetLastWriteTimeUtc(file.SafeFileHandle)).Duration() < Lease;
            if (!holderMayBeDead)
            {
                return new Claim(file);
            }
        }
        catch
        {
            file.Dispose();
            throw;
        }

        file.Dispose();
        return null;
    }

    public void Dispose()
    {
        _heartbeat.Dispose();
        lock (_gate)
        {
            if (!_released)
            {
                TrySign("");
                _released = true;
                _file.Dispose();
            }
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows
    private static bool IsLocked(IOException e) => e.HResult is 11 or 35 or unchecked((int)0x80070020);

    private void Beat()
    {
        lock (_gate)
        {
            if (!_released)
            {
                TrySign(Environment.MachineName);
            }
        }
    }

    private void TrySign(string machine)
    {
        try
        {
            Sign(machine);
        }
        catch (IOException)
        {
            // The lease runs out by itself, and the task's own writing reports a failing disk.
        }
    }

    private void Sign(string machine)
    {
        _file.Position = 0;
        _file.Write(Encoding.UTF8.GetBytes(machine));
        _file.SetLength(_file.Position);
        _file.Flush(machine.Length > 0);
    }
}
