using System.Runtime.CompilerServices;
using System.Text;
using ILGPU;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>
/// Keeps compiled kernels between runs, since ILGPU takes longer to compile them than most jobs take to run them.
/// An entry belongs to one build of the kernels and one kind of device. One that is missing or damaged is simply made again.
/// </summary>
/// <param name="target">All that decides how a device's kernels are compiled.</param>
internal sealed class KernelCache(string target)
{
    /// <summary>Names the folder; "off" keeps nothing.</summary>
    public const string Variable = "RESINV_KERNEL_CACHE";

    private static readonly string Build = string.Concat(IdOf(typeof(KernelCache)), IdOf(typeof(GridShape)), IdOf(typeof(Context)));

    /// <summary>Null if nothing is kept.</summary>
    public string? Folder { get; init; } = UsersFolder();

    public string GetOrAdd(string name, Func<string> make)
    {
        if (Find(name) is not { } text)
        {
            Add(name, text = make());
        }

        return text;
    }

    public string? Find(string name)
    {
        try
        {
            string[] parts = Folder is null || !File.Exists(PathOf(name)) ? [] : File.ReadAllText(PathOf(name)).Split('\n', 2);
            return parts is [var seal, var text] && seal == Seal(name, text) ? text : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Add(string name, string text)
    {
        try
        {
            if (Folder is not null)
            {
                // Other runs may be reading or writing the same entry.
                string path = PathOf(name),
                    partial = $"{path}.{Path.GetRandomFileName()}";
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.WriteAllText(partial, $"{Seal(name, text)}\n{text}");
                File.Move(partial, path, overwrite: true);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // A cache that cannot be written costs only time.
        }
    }

    private static string IdOf(Type inAssembly) => inAssembly.Module.ModuleVersionId.ToString();

    private static string? UsersFolder()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named)
        {
            return named == "off" ? null : named;
        }

        string caches =
            !OperatingSystem.IsLinux() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen ? chosen
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
        return Path.IsPathRooted(caches) ? Path.Combine(caches, "resinv", "kernels") : null;
    }

    // FNV-1a. A cryptographic hash would load a library that takes longer than reading every kernel.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static string Hash(string text)
    {
        ulong hash = 14695981039346656037;
        foreach (byte b in Encoding.UTF8.GetBytes(text))
        {
            hash = (hash ^ b) * 1099511628211;
        }

        return hash.ToString("x16", provider: null);
    }

    private static string Seal(string name, string text) => $"// {name} {Hash(text)}";

    private string PathOf(string name) => Path.Combine(Folder!, Hash(Build + target), Hash(name) + ".txt");
}
