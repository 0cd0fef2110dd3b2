using System.Security.Cryptography;
using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;

namespace ResInv.Formats.Results;

/// <summary>
/// An unfinished inversion's state, in its result folder, with a SHA-256 checksum at its end.
/// It is working data, which only the release that wrote it need read.
/// </summary>
/// <param name="directory">The result folder.</param>
/// <param name="resume">Whether to go on from a state found there.</param>
/// <param name="tell">Told whether one was found.</param>
internal sealed class CheckpointFile(string directory, bool resume, Action<string> tell) : ICheckpoint
{
    private const string Family = "resinv checkpoint ",
        Signature = Family + "2";

    private readonly string _usual = OutputFolder.CheckpointPath(directory);

    /// <summary>The checkpoint's place while a file of the user's has the usual name.</summary>
    private readonly string _aside = Path.Combine(directory, ".resinv-checkpoint");

    public bool Exists => File.Exists(_aside) || IsOurs(_usual);

    /// <summary>Deletes the checkpoints in a folder's subfolders, and the folders that this empties. Nothing else goes.</summary>
    public static void DeleteAllIn(string folder)
    {
        if (new DirectoryInfo(folder) is not { Exists: true, LinkTarget: null } parent)
        {
            return;
        }

        Array.ForEach(parent.GetDirectories(), child => DeleteAllIn(child.FullName));
        new CheckpointFile(folder, false, _ => { }).Delete();
        if (parent.GetFileSystemInfos().Length == 0)
        {
            parent.Delete();
        }
    }

    public InversionState? Load(ulong fingerprint)
    {
        string path = File.Exists(_aside) ? _aside : _usual;
        if (!resume || !File.Exists(path))
        {
            if (resume)
            {
                tell("There is no checkpoint to resume from, so the inversion starts afresh.");
            }

            return null;
        }

        byte[] bytes = File.ReadAllBytes(path);
        int length = bytes.Length - SHA256.HashSizeInBytes;
        if (length <= 0 || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            throw new InvalidInputException("this checkpoint is damaged, or from another release. Start afresh, without resuming.", _usual);
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadString() != Signature || reader.ReadUInt64() != fingerprint)
        {
            throw new InvalidInputException(
                "this checkpoint belongs to other data or settings. Repeat the command that made it, or start afresh, without resuming.",
                _usual
            );
        }

        List<InversionStep> history = Sequence(reader, () =>
            new InversionStep(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble())
        );
        double[] model = [.. Sequence(reader, reader.ReadDouble)],
            correctedAt = [.. Sequence(reader, reader.ReadDouble)];
        tell($"Resuming after iteration {history[^1].Iteration}.");
        double[] weighting = [.. Sequence(reader, reader.ReadDouble)],
            steeredAt = [.. Sequence(reader, reader.ReadDouble)];
        return new InversionState(model, history, null)
        {
            CorrectedAt = correctedAt,
            Weighting = weighting,
            SteeredAt = steeredAt,
        };
    }

    public void Save(ulong fingerprint, InversionState state)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(Signature);
        writer.Write(fingerprint);
        writer.Write(state.History.Count);
        foreach (InversionStep step in state.History)
        {
            writer.Write(step.Iteration);
            Array.ForEach([step.Chi2, step.RelativeRms, step.Lambda], writer.Write);
        }

        foreach (double[] values in (double[][])[state.Model, state.CorrectedAt, state.Weighting, state.SteeredAt])
        {
            writer.Write(values.Length);
            Array.ForEach(values, writer.Write);
        }

        writer.Write(SHA256.HashData(content.GetBuffer().AsSpan(0, (int)content.Length)));
        bool taken = Path.Exists(_usual) && !IsOurs(_usual);
        AtomicFile.Write(taken || File.Exists(_aside) ? _aside : _usual, content.WriteTo);
    }

    /// <summary>Call this once the result is safely written.</summary>
    public void Delete()
    {
        if (IsOurs(_usual))
        {
            File.Delete(_usual);
        }

        if (File.Exists(_aside))
        {
            File.Delete(_aside);
        }
    }

    // The signature follows one byte that gives its length.
    private static bool IsOurs(string path)
    {
        if (new FileInfo(path) is not { Exists: true, LinkTarget: null } file || file.Length <= Family.Length)
        {
            return false;
        }

        byte[] start = new byte[1 + Family.Length];
        using FileStream stream = File.OpenRead(path);
        stream.ReadExactly(start);
        return System.Text.Ascii.Equals(start.AsSpan(1), Family);
    }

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
