using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ResInv.Formats.Output;

/// <summary>Tells whether two paths lead to one file: by a symbolic or hard link, a linked folder, or another letter case.</summary>
internal static class FileIdentity
{
    /// <summary>Room for the system's record of a file, on any platform.</summary>
    private const int RecordBytes = 512;

    /// <summary>A text that is equal for all paths to one file, and for no other file.</summary>
    public static string Of(string path)
    {
        try
        {
            return (OperatingSystem.IsWindows() ? OnWindows(path) : OnUnix(path)) ?? Stamp(path);
        }
        catch (Exception e) when (e is EntryPointNotFoundException or DllNotFoundException or IOException or UnauthorizedAccessException)
        {
            return Stamp(path);
        }
    }

    // The layout of struct stat varies, but its first 16 bytes always hold the device and the inode.
    private static string? OnUnix(string path)
    {
        byte[] record = new byte[RecordBytes];
        return Stat(Encoding.UTF8.GetBytes(Path.GetFullPath(path) + '\0'), record) == 0 ? Convert.ToHexString(record, 0, 16) : null;
    }

    // BY_HANDLE_FILE_INFORMATION has the volume's serial number at byte 28 and the file's index at 44. Some servers give no index.
    private static string? OnWindows(string path)
    {
        using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        byte[] record = new byte[RecordBytes];
        return GetFileInformationByHandle(file, record) && BitConverter.ToInt64(record, 44) is not (0 or -1)
            ? Convert.ToHexString(record, 28, 4) + Convert.ToHexString(record, 44, 8)
            : null;
    }

    // Without the system's word, an exact copy may pass for the file itself, which errs towards refusing.
    private static string Stamp(string path)
    {
        var file = new FileInfo(path);
        file = file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        return file.Exists ? $"{file.Length} {file.LastWriteTimeUtc.Ticks} {file.CreationTimeUtc.Ticks}" : file.FullName;
    }

    [DllImport("libc", EntryPoint = "stat")]
    private static extern int Stat(byte[] path, [Out] byte[] record);

    [DllImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static extern bool GetFileInformationByHandle(SafeFileHandle file, [Out] byte[] record);
}
