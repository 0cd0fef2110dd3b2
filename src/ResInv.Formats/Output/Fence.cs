using ResInv.Core;

namespace ResInv.Formats.Output;

/// <summary>
/// Confines all reading and writing to one folder, for work that a browser asks for. It follows the work to other threads.
/// </summary>
internal sealed class Fence : IDisposable
{
    /// <summary>More links than this in one path are taken for a loop, as Linux does.</summary>
    private const int MostLinks = 40;

    private static readonly AsyncLocal<Fence?> Current = new();

    private readonly Fence? _outer = Current.Value;
    private readonly string _folder;

    private Fence(string folder) => _folder = Path.TrimEndingDirectorySeparator(Resolve(folder) ?? folder);

    public static Fence Around(string folder) => Current.Value = new Fence(folder);

    /// <summary>Whether a path stays inside, through every link. Without a fence, all do.</summary>
    public static bool Admits(string path) => Current.Value is not { } fence || fence.Holds(path);

    /// <exception cref="InvalidInputException">The path leads outside.</exception>
    public static void Check(string path)
    {
        if (!Admits(path))
        {
            throw new InvalidInputException("this leads outside the workbench's folder. Copy the file into that folder.", path);
        }
    }

    public void Dispose() => Current.Value = _outer;

    /// <summary>The path without links; null if they loop. A link's own ".." steps back from where it really is.</summary>
    private static string? Resolve(string path)
    {
        string real = "";
        Stack<string> rest = [];
        Follow(Path.GetFullPath(path));
        for (int links = 0; rest.TryPop(out string? part);)
        {
            string next = Path.GetFullPath(Path.Combine(real, part));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
            }
            else if (++links > MostLinks)
            {
                return null;
            }
            else
            {
                Follow(target);
            }
        }

        return real;

        void Follow(string onward)
        {
            string root = Path.GetPathRoot(onward) ?? "";
            real = root.Length > 0 ? root : real;
            string[] parts = onward[root.Length..].Split([Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries);
            Array.Reverse(parts);
            Array.ForEach(parts, rest.Push);
        }
    }

    private bool Holds(string path)
    {
        string? relative = Resolve(path) is { } real ? Path.GetRelativePath(_folder, real) : null;
        return relative is not null && !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }
}
