using ResInv.Core;
using ResInv.Formats.Results;
using ResInv.Reports;

namespace ResInv.Workflows;

/// <summary>Writes a result that is tables and pictures, with no section or volume of its own.</summary>
internal static class TableFolder
{
    /// <summary>Such a job's input may be a section, and its folder is an easy mistake for the output.</summary>
    public static void RefuseModelFolder(this JobContext context)
    {
        if (File.Exists(Path.Combine(context.Output, "model.csv")) && File.Exists(Path.Combine(context.Output, ResultFolder.ResultFile)))
        {
            throw new InvalidInputException(
                "this folder holds a section or volume, whose summary and report would be overwritten. Choose another folder.",
                context.Output
            );
        }
    }

    /// <param name="context">Names the folder.</param>
    /// <param name="kind">The sort of result.</param>
    /// <param name="result">The summary and the report.</param>
    /// <param name="pictures">The figures by file name; null for no figures and no report.</param>
    /// <param name="writeTables">Writes the other files, given where a file of some name goes.</param>
    public static void WriteTables(
        this JobContext context,
        string kind,
        StoredResult result,
        Dictionary<string, byte[]>? pictures,
        Action<Func<string, string>> writeTables
    )
    {
        ResultWriter.Write(
            context.Output,
            result,
            pictures is not null,
            folder =>
            {
                writeTables(folder.PathOf);
                foreach ((string name, byte[] png) in pictures ?? [])
                {
                    File.WriteAllBytes(folder.PathOf(name), png);
                }
            },
            kind
        );
        context.Tell($"wrote {context.Output}");
    }
}
