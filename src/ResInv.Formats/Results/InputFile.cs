using System.Security.Cryptography;
using ResInv.Formats.Output;

namespace ResInv.Formats.Results;

/// <summary>A file that a result was computed from.</summary>
/// <param name="Path">As the user gave it.</param>
/// <param name="Sha256">The checksum of its content, in lower-case hexadecimal.</param>
internal sealed record InputFile(string Path, string Sha256)
{
    /// <summary>Takes the checksums of the files that are named. Do so before computing, in case they change meanwhile.</summary>
    public static List<InputFile> Of(params IEnumerable<string?> paths)
    {
        List<InputFile> files = [];
        foreach (string? path in paths)
        {
            if (!string.IsNullOrEmpty(path) && !files.Exists(file => file.Path == path))
            {
                OutputGuard.Reads(path);
                using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                files.Add(new InputFile(path, Convert.ToHexStringLower(SHA256.HashData(stream))));
            }
        }

        return files;
    }
}
