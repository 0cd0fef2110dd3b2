using ResInv.Core;

namespace ResInv.Formats.Output;

/// <summary>Writes one file so that its path holds either the earlier content or all of the new.</summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8 text.</summary>
    public static void WriteText(string path, string text) => WriteVia(path, temporary => File.WriteAllText(temporary, text));

    public static void WriteBytes(string path, byte[] bytes) => WriteVia(path, temporary => File.WriteAllBytes(temporary, bytes));

    public static void Write(string path, Action<Stream> write) => WriteVia(path, temporary =>
        {
            using FileStream stream = File.Create(temporary);
            write(stream);
        });

    /// <summary>For a writer that wants a path: it gets a temporary one beside the target. Missing folders are made.</summary>
    /// <exception cref="InvalidInputException">Nothing can be written there.</exception>
    public static void WriteVia(string path, Action<string> write) => WriteVia(path, followLink: true, write);

    /// <summary>The same, with a choice of replacing a symbolic link's target or the link itself.</summary>
    public static void WriteVia(string path, bool followLink, Action<string> write)
    {
        (string target, string temporary) = Prepare(path, followLink);
        try
        {
            write(temporary);
            FlushToDisk(temporary);
            File.Move(temporary, target, true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Finds out, before computing, whether a file can be written. Read the inputs first, so that the guard knows them.</summary>
    /// <exception cref="InvalidInputException">It cannot.</exception>
    public static void CheckWritable(string path) => File.Delete(Prepare(path, followLink: true).Temporary);

    /// <summary>Some file systems report a full disk only now, and a rename may reach the disk before the data do.</summary>
    public static void FlushToDisk(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        stream.Flush(true);
    }

    private static (string Target, string Temporary) Prepare(string path, bool followLink)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InvalidInputException("the output needs the name of a file, not of a folder.", path);
        }

        OutputPath.RefuseDevice(path);
        try
        {
            OutputPath.CheckReplaceable(path);
            var file = new FileInfo(path);
            string target = followLink && file.LinkTarget is not null ? file.ResolveLinkTarget(true)!.FullName : file.FullName;
            string folder = Path.GetDirectoryName(target)!;
            if (!OperatingSystem.IsWindows() && folder == "/dev")
            {
                throw new IOException("It is a device, not a file.");
            }

            Directory.CreateDirectory(folder);
            string temporary = Path.Combine(folder, $".resinv-{Random.Shared.Next():x8}{Path.GetExtension(target)}");
            File.Create(temporary).Dispose();
            return (target, temporary);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"this file cannot be written. {e.Message}", path);
        }
    }
}
