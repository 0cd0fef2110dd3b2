using System.Buffers.Binary;
using ResInv.Core;
using ResInv.Core.Surveys;

namespace ResInv.Formats.Surveys;

/// <summary>
/// The .bin file of Prosys II for the Syscal Pro, Junior and their kin: a version, the kind of instrument, a comment, and then one
/// record for each reading, little-endian. A reading's "line" is the number of its record.
/// </summary>
internal static class SyscalBinaryReader
{
    private const uint FirstVersion = 0x8000_0001,
        ColeColeVersion = 0x8000_0003,
        LastVersion = 0x8000_0004;
    private const int HeaderBytes = 4 + 1 + 1024,
        ColeColeBytes = 64_000 * 3 * 4,
        PathBytes = 260;

    // Offsets in a record. Positions are four each of x, y and z, and then the windows' lengths and values twenty each.
    private const int Extension = 2,
        OnTime = 4,
        Delay = 8,
        HasXyz = 12,
        Positions = 16;
    private const int Voltage = 68,
        Current = 72,
        Apparent = 76,
        Chargeability = 80,
        Deviation = 84,
        Lengths = 88,
        Decay = 168;
    private const int Windows = 20;

    /// <summary>A record's length, by its field of extension.</summary>
    private static ReadOnlySpan<int> RecordBytes => [248, 280, 296, 304];

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes.Length > 4 && BinaryPrimitives.ReadUInt32LittleEndian(bytes) is >= FirstVersion - 1 and <= FirstVersion + 15;

    public static SurveyDraft Read(string path, ReadOnlySpan<byte> bytes)
    {
        uint version = BinaryPrimitives.ReadUInt32LittleEndian(bytes);
        if (version is < FirstVersion or > LastVersion || bytes[4] is not (3 or 4 or 5 or 8 or 9 or 11))
        {
            throw new InvalidInputException(
                $"this Syscal .bin file is of version {version & 0xFF} and instrument type {bytes[4]}, which are not read. "
                    + $"Export it from Prosys as .csv.",
                path
            );
        }

        // Every record is checked against the file's length before any is read.
        int start = FirstRecord(bytes, version),
            trailer = version == LastVersion ? 4 : 0,
            count = 0;
        for (int at = start; at < bytes.Length || count == 0; count++)
        {
            int length = RecordLength(bytes[Math.Min(at, bytes.Length)..], trailer);
            at +=
                length > 0
                    ? length
                    : throw new InvalidInputException(
                        $"record {count + 1} of this Syscal .bin file is cut short or damaged. Download it again, "
                            + $"or export it from Prosys as .csv.",
                        path
                    );
        }

        var draft = new SurveyDraft(path, "syscal-bin");
        IpTiming timing = IpTiming.Unknown;
        for (int record = 1, at = start; record <= count; record++, at += RecordLength(bytes[at..], trailer))
        {
            draft.Add(ReadRecord(bytes[at..], draft, record, ref timing));
        }

        return draft;
    }

    // Later versions put a table of Cole–Cole fits, and then a list of file names, before the records.
    private static int FirstRecord(ReadOnlySpan<byte> bytes, uint version)
    {
        int at = HeaderBytes + (version >= ColeColeVersion ? ColeColeBytes : 0);
        if (version == LastVersion)
        {
            int names = Count(bytes, at + PathBytes);
            for (at += PathBytes + 2; names > 0 && at < bytes.Length; names--)
            {
                at += 2 + Count(bytes, at);
            }
        }

        return at;

        static int Count(ReadOnlySpan<byte> bytes, int at) =>
            at + 2 <= bytes.Length ? BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]) : 0;
    }

    // 0 if no whole record starts here.
    private static int RecordLength(ReadOnlySpan<byte> rest, int trailer) =>
        rest.Length >= RecordBytes[0]
        && BinaryPrimitives.ReadInt16LittleEndian(rest[HasXyz..]) == 1
        && BinaryPrimitives.ReadUInt16LittleEndian(rest[Extension..]) is var extension
        && extension < RecordBytes.Length
        && RecordBytes[extension] + trailer <= rest.Length
            ? RecordBytes[extension] + trailer
            : 0;

    private static Reading ReadRecord(ReadOnlySpan<byte> record, SurveyDraft draft, int number, ref IpTiming timing)
    {
        Span<int> four = stackalloc int[4];
        for (int role = 0; role < 4; role++)
        {
            int x = Positions + (4 * role);
            var place = new Electrode(Number(record, x), Number(record, x + 16), Number(record, x + 32));
            four[role] = SurveyDraft.IsRemoteCode(place.X) ? Reading.Remote : draft.At(place, number);
        }

        List<double> seconds = [],
            decay = [];
        for (int n = 0; n < Windows && Number(record, Lengths + (4 * n)) is > 0 and double milliseconds; n++)
        {
            seconds.Add(milliseconds / 1000);
            decay.Add(Number(record, Decay + (4 * n)));
        }

        IpTiming own = new()
        {
            DelaySeconds = Number(record, Delay) / 1000,
            WindowSeconds = seconds,
            OnTimeSeconds = Number(record, OnTime) / 1000,
        };
        timing = own == timing ? timing : own;
        IpValue? ip = IpValue.Of(IpKind.Chargeability, Number(record, Chargeability), double.NaN, timing);
        return new Reading(four[0], four[1], four[2], four[3])
        {
            Resistance = Number(record, Voltage) / Number(record, Current),
            ReportedResistivity = Number(record, Apparent),
            StackingError = Number(record, Deviation) / 100,
            Ip = ip is not null && decay.Count > 1 && decay.TrueForAll(double.IsFinite) ? ip with { Decay = decay } : ip,
            Line = number,
        };
    }

    // As the decimal that was typed: 0.1, and not 0.10000000149. Map coordinates need all the digits that there are.
    private static double Number(ReadOnlySpan<byte> record, int at) =>
        BinaryPrimitives.ReadSingleLittleEndian(record[at..]) is var value && Math.Abs(value) < 1e4 ? (double)(decimal)value : value;
}
