namespace ResInv.Core;

/// <summary>
/// Names a setting in a message, without knowing how the user gave it. The front end chooses the spelling:
/// a flag on the command line, a key in a project, and by default a property.
/// </summary>
public sealed class SettingName
{
    private static readonly AsyncLocal<Func<SettingName, string>?> Speller = new();

    private SettingName(string name, string? value) => (Name, Value) = (name, value);

    /// <summary>In lower case with hyphens, such as <c>cell-size</c>.</summary>
    public string Name { get; }

    /// <summary>A value that the message advises or speaks of, if any.</summary>
    public string? Value { get; }

    /// <summary>The spelling now in force, for one that defers to it.</summary>
    internal static Func<SettingName, string> Spelling => Speller.Value ?? AsProperty;

    /// <summary>Names a setting, and perhaps its value.</summary>
    public static SettingName Of(string name, string? value = null) => new(name, value);

    /// <summary>Sets the spelling for the calling thread and all the work that it starts, until the result is disposed.</summary>
    public static IDisposable SpellWith(Func<SettingName, string> spelling)
    {
        var scope = new Scope(Speller.Value);
        Speller.Value = spelling;
        return scope;
    }

    /// <summary>The name as the front end spells it.</summary>
    public override string ToString() => Spelling(this);

    private static string AsProperty(SettingName setting)
    {
        string property = string.Concat(Array.ConvertAll(setting.Name.Split('-'), word => char.ToUpperInvariant(word[0]) + word[1..]));
        return setting.Value is null ? property : $"{property} = {setting.Value}";
    }

    private sealed class Scope(Func<SettingName, string>? outer) : IDisposable
    {
        public void Dispose() => Speller.Value = outer;
    }
}
