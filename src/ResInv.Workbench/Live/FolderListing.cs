using ResInv.Workbench.Editing;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Live;

/// <summary>The folder's files that the page offers to pick from. Links, hidden files and results are passed over.</summary>
internal static class FolderListing
{
    /// <summary>Bounds the work if the folder is someone's whole home.</summary>
    private const int MostFiles = 400,
        MostFolders = 100;

    private static readonly EnumerationOptions Plain = new()
    {
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.System | FileAttributes.ReparsePoint,
    };

    public static List<string> Of(Snapshot snapshot)
    {
        string results = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(snapshot.Project?.Output ?? Path.Combine(snapshot.Folder, "results"))
        );
        List<string> files = [];
        Queue<DirectoryInfo> folders = new([new DirectoryInfo(snapshot.Folder)]);
        for (int seen = 0; seen < MostFolders && files.Count < MostFiles && folders.TryDequeue(out DirectoryInfo? folder); seen++)
        {
            foreach (FileSystemInfo item in Items(folder))
            {
                if (item is DirectoryInfo below && below.FullName != results)
                {
                    folders.Enqueue(below);
                }
                else if (item is FileInfo && item.FullName != snapshot.File && FolderContents.MayBeData(item.Name))
                {
                    files.Add(Draft.Relative(snapshot.Folder, item.FullName));
                }
            }
        }

        return [.. files.Take(MostFiles).Order(StringComparer.OrdinalIgnoreCase)];
    }

    private static FileSystemInfo[] Items(DirectoryInfo folder)
    {
        try
        {
            return folder.GetFileSystemInfos("*", Plain);
        }
        catch (IOException)
        {
            // It was removed while we looked.
            return [];
        }
    }
}
