using ResInv.Core;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Settings;

/// <summary>
/// One setting of a job, declared once in its <see cref="Topic{TJob}"/>. The flag, the project key, the help, the checks and the
/// fingerprint of a rerun all come from here.
/// </summary>
public sealed record Setting
{
    private readonly string? _key;

    internal Setting(string name, string topic, Kind kind, string help, Func<Job, object?> get, Action<Job, object> set) =>
        (Name, Topic, Kind, Help, Get, Put) = (name, topic, kind, help, get, set);

    /// <summary>In lower case with hyphens. It is also the flag, after two hyphens.</summary>
    public string Name { get; }

    /// <summary>The heading that it stands under in the help.</summary>
    public string Topic { get; internal init; }

    /// <summary>What it means, and its default.</summary>
    public string Help { get; internal init; }

    /// <summary>The values that it takes.</summary>
    public Kind Kind { get; }

    /// <summary>Another name that the command line accepts.</summary>
    public string? Alias { get; internal init; }

    /// <summary>Whether the command line gives it by position, without a flag.</summary>
    public bool IsArgument { get; internal init; }

    /// <summary>Whether the job cannot run without it.</summary>
    public bool IsRequired { get; internal init; }

    /// <summary>Whether the help leaves it out, since the job only explains why it does not apply.</summary>
    public bool IsHidden { get; internal init; }

    /// <summary>The key in a project file: by default the name, with underscores.</summary>
    internal string Key
    {
        get => _key ?? Name.Replace('-', '_');
        init => _key = value;
    }

    /// <summary>The tables of a project file that take the key. "" is the entry's own, such as <c>[[survey]]</c>.</summary>
    internal string[] Tables { get; init; } = [];

    /// <summary>Whether the key is a switch of the opposite sense, as <c>enabled</c> is to <c>no-qc</c>.</summary>
    internal bool KeyIsOpposite { get; init; }

    /// <summary>False for a setting that decides only how the job runs, and so stays out of the fingerprint.</summary>
    internal bool DecidesResult { get; init; } = true;

    /// <summary>What else must hold for it to have an effect.</summary>
    internal Condition? OnlyWith { get; init; }

    internal Func<Job, object?> Get { get; }

    internal Action<Job, object> Put { get; }

    /// <summary>Sets it from the words that a user typed.</summary>
    internal void Parse(Job job, IReadOnlyList<string> words) => Put(job, Checked(Kind.Parse(words, Refuse), Refuse));

    /// <summary>Sets it from a table that has its key.</summary>
    internal void Read(Job job, TomlTable table)
    {
        object value = Checked(Kind.Read(table, Key), complaint => table.Error(Key, complaint));
        Put(job, KeyIsOpposite ? !(bool)value : value);
    }

    /// <summary>Checks a value that a program may have set directly.</summary>
    internal void Check(Job job)
    {
        if (Get(job) is { } value and not IReadOnlyCollection<string> { Count: 0 })
        {
            Checked(value, Refuse);
        }
        else if (IsRequired)
        {
            throw Refuse("is needed.");
        }
    }

    internal InvalidInputException Refuse(string complaint) => new(SettingName.Of(Name), complaint);

    private object Checked(object value, Func<string, Exception> refuse) =>
        Kind.Complaint(value) is { } complaint ? throw refuse(complaint) : value;
}

/// <summary>What a setting needs in order to have an effect.</summary>
/// <param name="Holds">Whether the job meets it.</param>
/// <param name="Words">Completes "has an effect only". It is spelt late, since only the front end knows how.</param>
internal sealed record Condition(Func<Job, bool> Holds, Func<string> Words);
