using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Reports.Soundings;

/// <summary>The result folder of a command whose input may itself be a result, and must not be overwritten.</summary>
internal sealed class GuardedFolder
{
    private readonly string _directory;
    private readonly List<InputFile> _inputs;

    /// <summary>Checks the folder and takes the inputs' checksums, before any computing.</summary>
    public GuardedFolder(string directory, IEnumerable<string?> inputs)
    {
        (_directory, _inputs) = (directory, InputFile.Of(inputs));
        if (File.Exists(Path.Combine(directory, "model.csv")) && File.Exists(Path.Combine(directory, ResultFolder.ResultFile)))
        {
            throw new InvalidInputException("this folder holds a section or volume, whose summary and report would be overwritten. Give --out another folder.", directory);
        }

        OutputFolder.CheckWritable(directory);
    }

    /// <param name="kind">See <see cref="OutputFolder.Begin"/>.</param>
    /// <param name="result">The summary and the report.</param>
    /// <param name="pictures">The figures by file name; null for no figures and no report.</param>
    /// <param name="writeTables">Writes the other files, given where a file of some name goes.</param>
    public StoredResult Write(string kind, StoredResult result, Dictionary<string, byte[]>? pictures, Action<Func<string, string>> writeTables)
    {
        result = result with { Inputs = _inputs };
        ResultWriter.Write(_directory, result, pictures is not null, folder =>
        {
            writeTables(PathOf);
            foreach ((string name, byte[] png) in pictures ?? [])
            {
                File.WriteAllBytes(PathOf(name), png);
            }

            string PathOf(string name) => _inputs.Exists(input => Path.GetFullPath(input.Path) == Path.GetFullPath(Path.Combine(_directory, name)))
                ? throw new InvalidInputException($"the result's {name} would overwrite an input. Give --out another folder.", _directory) : folder.PathOf(name);
        }, kind);
        return result;
    }
}
