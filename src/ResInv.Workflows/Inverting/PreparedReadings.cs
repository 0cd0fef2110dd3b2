using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Workflows;

/// <summary>Readings that are ready to be inverted, and what their kind of job adds to the result.</summary>
internal abstract class PreparedReadings
{
    public abstract string Title { get; }

    /// <summary>The data files and their side files.</summary>
    public abstract IEnumerable<string> Files { get; }

    /// <summary>The largest survey that will be inverted at once, which decides the device.</summary>
    public abstract Survey Largest { get; }

    /// <param name="options">With the device open.</param>
    /// <param name="about">The title, the command and the inputs, to which the result is added.</param>
    public abstract StoredResult Invert(InversionOptions options, StoredResult about);

    /// <summary>Writes more files than a result folder usually has.</summary>
    public virtual void AddFiles(OutputFolder folder) { }

    /// <summary>Removes working files of its own, once the result is safely written.</summary>
    public virtual void CleanUp() { }
}
