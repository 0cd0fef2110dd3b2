using System.Numerics;
using System.Text;

namespace ResInv.Formats.Results.Hdf5;

/// <summary>
/// Writes contiguous datasets in the HDF5 1.8 file format: a version 2 superblock, and version 2 object headers with compact links.
/// PureHDF reads them back, but does not write them, because its writer compiles some two hundred methods on first use.
/// </summary>
internal sealed class Hdf5Writer(Stream stream)
{
    private const long Undefined = -1;
    private const int SuperblockSize = 48;

    private enum Message : byte
    {
        Dataspace = 0x01,
        LinkInfo = 0x02,
        Datatype = 0x03,
        FillValue = 0x05,
        Link = 0x06,
        Layout = 0x08,
        GroupInfo = 0x0A,
        Attribute = 0x0C,
    }

    /// <summary>Writes a whole file. The root's attributes are given as scalar datasets.</summary>
    public void Write(IEnumerable<Dataset> datasets, IEnumerable<Dataset> attributes)
    {
        stream.Write(new byte[SuperblockSize]);
        Dictionary<string, List<byte[]>> groups = [];
        List<byte[]> root = NewGroup();
        foreach (Dataset dataset in datasets)
        {
            string[] names = dataset.Path.Split('/');
            List<byte[]>? parent = root;
            if (names.Length > 1 && !groups.TryGetValue(names[0], out parent))
            {
                groups[names[0]] = parent = NewGroup();
            }

            parent.Add(Link(names[^1], WriteDataset(dataset)));
        }

        foreach ((string name, List<byte[]> messages) in groups)
        {
            root.Add(Link(name, WriteHeader(messages)));
        }

        root.AddRange(attributes.Select(Attribute));
        long rootAddress = WriteHeader(root), end = stream.Position;
        stream.Position = 0;

        // Signature, version, sizes of offsets and lengths, flags; base, extension, end and root addresses.
        WriteSummed([0x89, .. "HDF\r\n\u001a\n"u8, 2, 8, 8, 0, .. Long(0), .. Long(Undefined), .. Long(end), .. Long(rootAddress)]);
    }

    private static List<byte[]> NewGroup() => [Pack(Message.LinkInfo, [0, 0, .. Long(Undefined), .. Long(Undefined)]), Pack(Message.GroupInfo, [0, 0])];

    // Version, flags (a character set and a two-byte length follow), UTF-8.
    private static byte[] Link(string name, long address) =>
        Pack(Message.Link, [1, 0x11, 1, .. Short(Encoding.UTF8.GetByteCount(name)), .. Encoding.UTF8.GetBytes(name), .. Long(address)]);

    private static byte[] Attribute(Dataset value)
    {
        byte[] name = Encoding.UTF8.GetBytes(value.Path + "\0"), type = Datatype(value), space = Dataspace(value);
        return Pack(Message.Attribute, [3, 0, .. Short(name.Length), .. Short(type.Length), .. Short(space.Length), 1, .. name, .. type, .. space, .. value.Bytes]);
    }

    // Class and version, three bytes of flags, size; then the bit offset and precision; for floats also the fields' places and the bias.
    private static byte[] Datatype(Dataset dataset) => dataset.Data switch
    {
        double[] => [0x11, 0x20, 63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52, 0xFF, 3, 0, 0],
        float[] => [0x11, 0x20, 31, 0, 4, 0, 0, 0, 0, 0, 32, 0, 23, 8, 0, 23, 127, 0, 0, 0],
        int[] or int => [0x10, 0x08, 0, 0, 4, 0, 0, 0, 0, 0, 32, 0],
        uint => [0x10, 0, 0, 0, 4, 0, 0, 0, 0, 0, 32, 0],
        string => [0x13, 0x11, 0, 0, .. BitConverter.GetBytes(dataset.Bytes.Length)],
        _ => [0x10, 0, 0, 0, 1, 0, 0, 0, 0, 0, 8, 0],
    };

    // Version, rank, flags, scalar or simple, dimensions.
    private static byte[] Dataspace(Dataset dataset) => dataset.Data is not Array array ? [2, 0, 0, 0]
        : dataset.Columns == 0 ? [2, 1, 0, 1, .. Long(array.Length)]
        : [2, 2, 0, 1, .. Long(array.Length / dataset.Columns), .. Long(dataset.Columns)];

    private static byte[] Pack(Message type, byte[] body) => [(byte)type, .. Short(body.Length), 0, .. body];

    private static byte[] Short(int value) => BitConverter.GetBytes(checked((ushort)value));

    private static byte[] Long(long value) => BitConverter.GetBytes(value);

    /// <summary>Bob Jenkins's lookup3 hash, with which HDF5 guards its headers.</summary>
    private static uint Lookup3(byte[] bytes)
    {
        byte[] padded = new byte[(bytes.Length + 11) / 12 * 12];
        bytes.CopyTo(padded, 0);
        uint seed = 0xDEADBEEF + (uint)bytes.Length;
        uint[] state = [seed, seed, seed];
        ReadOnlySpan<byte> mixing = [4, 6, 8, 16, 19, 4], finishing = [14, 11, 25, 16, 4, 14, 24];
        for (int block = 0; block < padded.Length; block += 12)
        {
            for (int word = 0; word < 3; word++)
            {
                state[word] += BitConverter.ToUInt32(padded, block + (4 * word));
            }

            for (int round = 0; round < mixing.Length && block + 12 < padded.Length; round++)
            {
                int before = (round + 2) % 3;
                state[round % 3] = (state[round % 3] - state[before]) ^ BitOperations.RotateLeft(state[before], mixing[round]);
                state[before] += state[(round + 1) % 3];
            }
        }

        for (int round = 0; round < finishing.Length; round++)
        {
            uint before = state[(round + 1) % 3];
            state[(round + 2) % 3] = (state[(round + 2) % 3] ^ before) - BitOperations.RotateLeft(before, finishing[round]);
        }

        return state[2];
    }

    private long WriteDataset(Dataset dataset)
    {
        ReadOnlySpan<byte> bytes = dataset.Bytes;
        long address = bytes.IsEmpty ? Undefined : stream.Position;
        stream.Write(bytes);
        List<byte[]> messages =
        [
            Pack(Message.Dataspace, Dataspace(dataset)), Pack(Message.Datatype, Datatype(dataset)), Pack(Message.FillValue, [3, 0x0A]),
            Pack(Message.Layout, [3, 1, .. Long(address), .. Long(bytes.Length)]),
        ];
        if (dataset.Unit.Length > 0)
        {
            messages.Add(Attribute(new Dataset("units", dataset.Unit)));
        }

        return WriteHeader(messages);
    }

    private long WriteHeader(List<byte[]> messages)
    {
        using var body = new MemoryStream();
        messages.ForEach(message => body.Write(message));
        long address = stream.Position;

        // Version, flags (the size takes four bytes), size.
        WriteSummed([.. "OHDR"u8, 2, 2, .. BitConverter.GetBytes((int)body.Length), .. body.ToArray()]);
        return address;
    }

    private void WriteSummed(byte[] bytes)
    {
        stream.Write(bytes);
        stream.Write(BitConverter.GetBytes(Lookup3(bytes)));
    }
}
