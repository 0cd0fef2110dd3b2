using ResInv.Core;

namespace ResInv.Formats.Output;

/// <summary>What can be known of a place before anything is written there.</summary>
internal static class OutputPath
{
    /// <summary>Virus scanners and indexers hold a file for a moment, so a held one is tried again.</summary>
    private const int Attempts = 6,
        PauseMilliseconds = 50;

    private static readonly string[] Devices = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];

    /// <summary>Whether Windows keeps this name for a device, as it does NUL and COM1, with any extension.</summary>
    public static bool IsWindowsDevice(string name)
    {
        string stem = name.Split('.')[0].TrimEnd(' ').ToUpperInvariant();
        return Array.IndexOf(Devices, stem) >= 0
            || (stem is [_, _, _, (>= '1' and <= '9') or '¹' or '²' or '³'] && stem[..3] is "COM" or "LPT");
    }

    /// <summary>On Windows, refuses a path that holds a device's name.</summary>
    public static void RefuseDevice(string path)
    {
        if (OperatingSystem.IsWindows() && Array.Find(path.Split('/', '\\'), IsWindowsDevice) is { } name)
        {
            throw new InvalidInputException($"Windows keeps the name '{name}' for a device. Choose another.", path);
        }
    }

    /// <summary>The extension, in lower case with its point, if it is one of those that can be written.</summary>
    /// <param name="path">The output.</param>
    /// <param name="what">What is written, such as "a report".</param>
    /// <param name="extensions">In lower case, each with its point.</param>
    /// <exception cref="InvalidInputException">It is another.</exception>
    public static string RequireExtension(string path, string what, params string[] extensions)
    {
        string given = Path.GetExtension(path).ToLowerInvariant();
        if (Array.IndexOf(extensions, given) >= 0)
        {
            return given;
        }

        string choices = extensions.Length == 1 ? extensions[0] : $"{string.Join(", ", extensions[..^1])} or {extensions[^1]}";
        string fault = given.Length == 0 ? "this name does not tell the format" : $"{what} cannot be written as {given}";
        throw new InvalidInputException($"{fault}. End the name in {choices}.", path);
    }

    /// <summary>Refuses to replace a file that is an input, or that another program holds open, as Excel does.</summary>
    public static void CheckReplaceable(string path)
    {
        OutputGuard.RefuseInput(path);
        for (int attempt = 1; IsHeld(path); attempt++)
        {
            if (attempt == Attempts)
            {
                throw new InvalidInputException("another program holds this file open, so it cannot be replaced. Close it there.", path);
            }

            Thread.Sleep(PauseMilliseconds);
        }
    }

    /// <summary>The first free ending of ".bak", ".2.bak" and so on, under which a file can be kept.</summary>
    public static string BackupSuffix(string path)
    {
        string suffix = ".bak";
        for (int n = 2; Path.Exists(path + suffix); n++)
        {
            suffix = $".{n}.bak";
        }

        return suffix;
    }

    public static string KeptWarning(string path, string suffix) =>
        $"{path} was not part of an earlier result of this kind, so it is kept as {Path.GetFileName(path)}{suffix}.";

    private static bool IsHeld(string path)
    {
        // On Windows any holder stops a rename. Elsewhere only an exclusive lock asks us to keep off; opening a pipe would wait.
        bool windows = OperatingSystem.IsWindows();
        try
        {
            if (new FileInfo(path) is { Exists: true } file && (windows || (file.Length > 0 && file.LinkTarget is null)))
            {
                File.OpenHandle(path, FileMode.Open, FileAccess.Read, windows ? FileShare.None : FileShare.ReadWrite).Dispose();
            }

            return false;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e is not (FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException);
        }
    }
}
