using System.Security.Cryptography;

namespace ResInv.Formats.Output;

/// <summary>
/// Writes a file that the user did not name, beside one that they did. Whatever has its name is kept as NAME.bak, with a
/// warning, unless it is just what we last wrote there.
/// </summary>
internal static class SideFile
{
    public static void WriteBytes(string path, byte[] bytes) => WriteVia(path, temporary => File.WriteAllBytes(temporary, bytes));

    /// <inheritdoc cref="AtomicFile.WriteVia(string, Action{string})"/>
    public static void WriteVia(string path, Action<string> write)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!,
            name = Path.GetFileName(path),
            kind = "";
        AtomicFile.WriteVia(path, followLink: false, temporary =>
        {
            write(temporary);
            kind = KindOf(temporary);
            if (
                File.Exists(path)
                && KindOf(path) is var found
                && found != kind
                && !Manifest.Read(folder).Contains(new OwnedFile(found, name))
            )
            {
                Keep(path);
            }
        });
        Manifest.Record(folder, new OwnedFile(kind, name));
    }

    /// <summary>Moves a file of the user's out of the way, and says so.</summary>
    public static void Keep(string path)
    {
        string suffix = OutputPath.BackupSuffix(path);
        File.Move(path, path + suffix);
        OutputGuard.Warn(OutputPath.KeptWarning(path, suffix));
    }

    // The checksum is part of the ownership, so a side file becomes the user's once they edit it.
    private static string KindOf(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return $"side {Convert.ToHexStringLower(SHA256.HashData(stream))}";
    }
}
