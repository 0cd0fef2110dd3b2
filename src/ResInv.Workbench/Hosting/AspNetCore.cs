using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace ResInv.Workbench.Hosting;

/// <summary>
/// Finds ASP.NET Core beside the running .NET. Had the tool named it as a framework, every command would look it up at its start,
/// and none would run on a machine that has only the plain runtime.
/// </summary>
internal static class AspNetCore
{
    private const string Framework = "Microsoft.AspNetCore.App",
        Proof = "Microsoft.AspNetCore.Server.Kestrel.Core.dll";

    private static readonly Lazy<bool> Found = new(Install);

    /// <summary>Call this before any method that uses its types.</summary>
    /// <exception cref="IOException">It is not installed.</exception>
    public static void Find()
    {
        if (!Found.Value)
        {
            throw new IOException(
                $"the workbench needs the ASP.NET Core {Environment.Version.Major} runtime. "
                    + "Install it, or use a self-contained build of resinv."
            );
        }
    }

    private static bool Install()
    {
        // A self-contained build carries it.
        if (File.Exists(Path.Combine(AppContext.BaseDirectory, Proof)))
        {
            return true;
        }

        var versions = new DirectoryInfo(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", Framework));
        string? newest = (versions.Exists ? versions.GetDirectories() : [])
            .Where(folder => VersionOf(folder)?.Major == Environment.Version.Major && File.Exists(Path.Combine(folder.FullName, Proof)))
            .MaxBy(VersionOf)
            ?.FullName;
        if (newest is not null)
        {
            AssemblyLoadContext.Default.Resolving += (context, name) =>
                Path.Combine(newest, name.Name + ".dll") is var path && File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
        }

        return newest is not null;

        static Version? VersionOf(DirectoryInfo folder) =>
            Version.TryParse(folder.Name.Split('-')[0], out Version? version) ? version : null;
    }
}
