using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;

namespace ResInv.Formats.Results;

/// <summary>An unfinished inversion's state, in its result folder. It is working data, which only the release that wrote it need read.</summary>
/// <param name="directory">The result folder.</param>
/// <param name="resume">Whether to go on from a state found there.</param>
/// <param name="tell">Told whether one was found.</param>
internal sealed class CheckpointFile(string directory, bool resume, Action<string> tell) : ICheckpoint
{
    private const string Signature = "resinv checkpoint 1";
    private readonly string _path = OutputFolder.CheckpointPath(directory);

    public bool Exists => File.Exists(_path);

    public InversionState? Load(ulong fingerprint)
    {
        if (!resume || !Exists)
        {
            if (resume)
            {
                tell("There is no checkpoint to resume from, so the inversion starts afresh.");
            }

            return null;
        }

        try
        {
            using var reader = new BinaryReader(File.OpenRead(_path));
            if (reader.ReadString() != Signature || reader.ReadUInt64() != fingerprint)
            {
                throw new InvalidInputException("this checkpoint belongs to other data or settings. Repeat the command that made it, or leave out --resume.", _path);
            }

            List<InversionStep> history = Sequence(reader, () => new InversionStep(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()));
            double[] model = [.. Sequence(reader, reader.ReadDouble)], calibratedAt = [.. Sequence(reader, reader.ReadDouble)];
            if (reader.ReadString() != Signature || history.Count == 0)
            {
                throw new EndOfStreamException();
            }

            tell($"Resuming after iteration {history[^1].Iteration}.");
            return new InversionState(model, history, null) { CalibratedAt = calibratedAt };
        }
        catch (Exception e) when (e is IOException or FormatException)
        {
            throw new InvalidInputException("this checkpoint is damaged. Leave out --resume to start afresh.", _path);
        }
    }

    public void Save(ulong fingerprint, InversionState state) => AtomicFile.Write(_path, stream =>
    {
        using var writer = new BinaryWriter(stream);
        writer.Write(Signature);
        writer.Write(fingerprint);
        writer.Write(state.History.Count);
        foreach (InversionStep step in state.History)
        {
            writer.Write(step.Iteration);
            Array.ForEach([step.Chi2, step.RelativeRms, step.Lambda], writer.Write);
        }

        foreach (double[] values in (double[][])[state.Model, state.CalibratedAt])
        {
            writer.Write(values.Length);
            Array.ForEach(values, writer.Write);
        }

        writer.Write(Signature);
    });

    /// <summary>Call this once the result is safely written.</summary>
    public void Delete() => File.Delete(_path);

    // Grows as it reads, so that a damaged count cannot make it allocate.
    private static List<T> Sequence<T>(BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            items.Add(read());
        }

        return items;
    }
}
