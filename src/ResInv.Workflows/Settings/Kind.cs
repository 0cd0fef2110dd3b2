using ResInv.Formats.Toml;

namespace ResInv.Workflows.Settings;

/// <summary>The values that a setting takes: how they are typed, how a project file holds them, and which are valid.</summary>
public abstract class Kind
{
    private protected Kind(string valueName) => ValueName = valueName;

    /// <summary>Stands for the value in the help, such as METRES. It is empty for a switch.</summary>
    public string ValueName { get; }

    /// <summary>The words to choose from, if there is a fixed set.</summary>
    public virtual IReadOnlyList<string> Choices => [];

    /// <summary>
    /// How many words a value takes on the command line: none for a switch, and <see cref="int.MaxValue"/> for one or more.
    /// </summary>
    public virtual int Words => 1;

    /// <summary>Off unless it is given.</summary>
    internal static Kind<bool> Switch { get; } = new SwitchKind();

    /// <summary>A number within inclusive limits. They are wide enough for any real survey, and refuse only what is absurd.</summary>
    internal static NumberKind Number(string valueName, double least, double most) => new(valueName, least, most);

    /// <summary>Above 0 and below 1. One that looks like a per cent is named as such.</summary>
    internal static NumberKind Fraction(double least = 1e-6) => new("FRACTION", least, 1) { IsFraction = true };

    /// <summary>An angle, of at most one turn either way.</summary>
    internal static NumberKind Degrees() => new("DEG", -360, 360);

    internal static Kind<int> Integer(string valueName, int least, int most = int.MaxValue) => new IntegerKind(valueName, least, most);

    /// <summary>A member of an enum, spelt in lower case with hyphens.</summary>
    internal static Kind<T> Choice<T>()
        where T : struct, Enum => new ChoiceKind<T>();

    internal static Kind<string> Text(string valueName) => new TextKind(valueName);

    /// <summary>
    /// A file or folder that the job reads. It is guarded against the job's own writing, and counts by content in the fingerprint.
    /// </summary>
    internal static Kind<string> File(string valueName = "FILE") => new FileKind(valueName);

    /// <summary>One or more such files.</summary>
    internal static Kind<IReadOnlyList<string>> Files(string valueName = "FILE") => new FilesKind(valueName);

    /// <summary>Numbers with commas between them.</summary>
    internal static Kind<double[]> NumberList(string valueName) => new NumbersKind(valueName);

    /// <summary>Two numbers, in one word with a comma between them or else in two words.</summary>
    internal static Kind<(double, double)> Pair(string valueName, int words = 1) => new PairKind(valueName, words);

    /// <summary>Electrodes, numbered from 1.</summary>
    internal static Kind<IReadOnlyList<int>> Electrodes() => new ElectrodesKind();

    /// <summary>Bytes, typed with a unit.</summary>
    internal static Kind<long> Memory() => new MemoryKind();

    /// <param name="words">What the user typed.</param>
    /// <param name="refuse">Makes the error, from the words that follow the setting's name.</param>
    internal abstract object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse);

    internal abstract object Read(TomlTable table, string key);

    /// <summary>What is wrong with a value, to follow the setting's name; null if nothing is.</summary>
    internal virtual string? Complaint(object value) => null;

    /// <summary>The files that a value makes the job read.</summary>
    internal virtual IEnumerable<string> FilesOf(object value) => [];

    /// <summary>The files that no output may replace. They include any that were read when the value was set.</summary>
    internal virtual IEnumerable<string> GuardedFilesOf(object value) => FilesOf(value);

    /// <summary>The value as JSON can hold it. Files are left out, since they count by content and not by name.</summary>
    internal virtual object Fingerprint(object value) => value;
}

/// <summary>Ties a kind to the type of the property that holds it.</summary>
internal abstract class Kind<T>(string valueName) : Kind(valueName);
