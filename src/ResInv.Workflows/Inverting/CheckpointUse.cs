using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Formats.Results;

namespace ResInv.Workflows;

/// <summary>When an inversion keeps its state, and when it goes on from one.</summary>
internal enum CheckpointUse
{
    /// <summary>Always kept, and read if the user asks to resume. One of other data is then an error.</summary>
    OnRequest,

    /// <summary>For a project's small jobs, which are quicker to repeat.</summary>
    None,

    /// <summary>For a project's large jobs, which go on by themselves after a kill.</summary>
    WhereValid,
}

/// <summary>A checkpoint of other data or settings is merely out of date here, and no mistake of the user's.</summary>
internal sealed class LenientCheckpoint(CheckpointFile file) : ICheckpoint
{
    public InversionState? Load(ulong fingerprint)
    {
        try
        {
            return file.Exists ? file.Load(fingerprint) : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    public void Save(ulong fingerprint, InversionState state) => file.Save(fingerprint, state);
}
