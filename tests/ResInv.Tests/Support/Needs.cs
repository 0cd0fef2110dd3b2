namespace ResInv.Tests.Support;

/// <summary>What a test needs from outside the test project.</summary>
internal static class Needs
{
    /// <summary>The root of the checkout.</summary>
    public static string Root { get; } = FindRoot();

    /// <summary>A file of the checkout.</summary>
    public static string Bundled(string path) => Path.Combine(Root, path);

    /// <summary>A file of the third-party data beside the checkout. Without that folder the test is skipped.</summary>
    public static string Shared(string path)
    {
        string folder = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        Assert.SkipUnless(
            Directory.Exists(folder),
            "Needs the third-party field data in ../shared, which the project may not redistribute."
        );
        return Path.Combine(folder, path);
    }

    /// <summary>Skips the test if a system package is missing, or fails it in CI, where the test command installs them all.</summary>
    public static void Package(bool present, string debianPackage)
    {
        Assert.False(
            !present && Environment.GetEnvironmentVariable("CI") is "true" or "1",
            $"CI must have the Debian package {debianPackage}."
        );
        Assert.SkipUnless(present, $"Needs the Debian package {debianPackage}, or its like.");
    }

    /// <summary>The full path of a program on PATH; see <see cref="Package"/> for when there is none.</summary>
    public static string Program(string name, string debianPackage)
    {
        string? found = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        Package(found is not null, debianPackage);
        return found!;
    }

    private static string FindRoot()
    {
        string? folder = AppContext.BaseDirectory;
        while (folder is not null && !File.Exists(Path.Combine(folder, "ResInvGpu.sln")))
        {
            folder = Path.GetDirectoryName(folder);
        }

        return folder ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
    }
}
