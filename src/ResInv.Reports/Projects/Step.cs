using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Reports.Projects;

/// <summary>
/// The making of one result folder. Its fingerprint covers all that decides the result, and is stored in the result's own summary.
/// A folder is replaced as a whole, so a result and the record that it is done cannot part.
/// </summary>
/// <param name="Directory">The result folder.</param>
/// <param name="Fingerprint">From <see cref="Hash"/>.</param>
/// <param name="Products">Files that must be there, beside the summary, the stored result and the report.</param>
/// <param name="Run">Computes and writes, and returns a line about it.</param>
internal sealed record Step(string Directory, string Fingerprint, IReadOnlyList<string> Products, Func<StepContext, string> Run)
{
    public const string Key = "fingerprint";

    /// <summary>A hash of the release and of anything that JSON can hold. Inputs count by content, so a project can be moved.</summary>
    public static string Hash(params object?[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(StoredResult.ThisVersion + Json.Write(parts, false))))[..32];

    /// <summary>The summary of this very result; null if the folder holds another, or none.</summary>
    public JsonMap? Summary()
    {
        string path = Path.Combine(Directory, "summary.json");
        try
        {
            return File.Exists(path) && Json.Parse(File.ReadAllText(path)) is var summary && summary.Map("settings").Text(Key) == Fingerprint ? summary : null;
        }
        catch (Exception e) when (e is IOException or JsonException)
        {
            return null;
        }
    }

    public bool IsDone(bool figures) =>
        Products.Append(ResultFolder.ResultFile).Concat(figures ? ["report.html"] : []).All(name => File.Exists(Path.Combine(Directory, name))) && Summary() is not null;
}

/// <summary>What a running step may use.</summary>
internal sealed record StepContext(Step Step, int Threads, RunSettings Settings)
{
    public string Directory => Step.Directory;

    public bool Figures => Settings.Figures;

    /// <summary>The start of every result of a project.</summary>
    public StoredResult About(string title, IReadOnlyList<InputFile> inputs) =>
        new() { Title = title, Inputs = inputs, Command = Settings.Command, Settings = new JsonMap { [Step.Key] = Step.Fingerprint } };
}
