using System.Globalization;
using System.Text.Json;
using ResInv.Core;

namespace ResInv.Formats.Toml;

/// <summary>
/// One table of a TOML file. Call <see cref="Allow"/> first, so that a misspelt key is reported as such. Every getter
/// returns null for an absent key; write <c>table.Positive("x") ?? throw table.Missing("x")</c> where one is required.
/// </summary>
internal sealed class TomlTable(string file, string name, int line)
{
    private readonly OrderedDictionary<string, (object Value, int Line)> _entries = [];

    public string File => file;

    /// <summary>The dotted name; empty for the top level.</summary>
    public string Name => name;

    /// <summary>The line of the table's header; 0 for the top level.</summary>
    public int Line => line;

    /// <summary>Whether the file was not Unicode, and was taken as Windows-1252, so that accented names may be wrong.</summary>
    public bool IsLegacyEncoded { get; init; }

    /// <summary>The keys, in the file's order.</summary>
    public IEnumerable<string> Keys => _entries.Keys;

    private string Place => name.Length == 0 ? "" : $" in [{name}]";

    /// <summary>Refuses every other key than these.</summary>
    public TomlTable Allow(params IEnumerable<string> known)
    {
        string[] names = [.. known];
        if (Keys.FirstOrDefault(key => !names.Contains(key)) is { } unknown)
        {
            string suggestion = Spelling.Suggest(unknown, names);
            throw new InvalidInputException(
                $"unknown key '{unknown}'{Place}.{(suggestion.Length > 0 ? suggestion : $" The keys here are {string.Join(", ", names)}.")}",
                file,
                LineOf(unknown)
            );
        }

        return this;
    }

    public bool Has(string key) => _entries.ContainsKey(key);

    public bool IsTable(string key) => Find(key) is TomlTable;

    public bool IsArray(string key) => Find(key) is List<object>;

    public bool IsText(string key) => Find(key) is string;

    /// <summary>The key's line, or the table's if the key is absent.</summary>
    public int LineOf(string key) => _entries.TryGetValue(key, out (object Value, int Line) entry) ? entry.Line : line;

    /// <summary>An error that reads "'key' in [table] <paramref name="predicate"/>", at the key's line.</summary>
    public InvalidInputException Error(string key, string predicate) => new($"'{key}'{Place} {predicate}", file, LineOf(key));

    public InvalidInputException Missing(string key) => Error(key, "is missing.");

    /// <summary>A finite number within inclusive limits.</summary>
    public double? Number(string key, double minimum = double.NegativeInfinity, double maximum = double.PositiveInfinity)
    {
        if (Find(key) is not { } found)
        {
            return null;
        }

        double value = AsNumber(key, found);
        return value >= minimum && value <= maximum ? value : throw Error(key, $"must be {Limits(minimum, maximum)}, not {Show(value)}.");
    }

    public double? Positive(string key) =>
        Number(key) is not { } value ? null
        : value > 0 ? value
        : throw Error(key, $"must be above 0, not {Show(value)}.");

    /// <summary>A number from 0 to 1. One that looks like a per cent is named as such.</summary>
    public double? Fraction(string key) =>
        Number(key) is > 1 and <= 100 and double percent
            ? throw Error(key, $"is a fraction from 0 to 1, but {Show(percent)} looks like a per cent. Write {Show(percent / 100)}.")
            : Number(key, 0, 1);

    public int? Integer(string key, int minimum = int.MinValue, int maximum = int.MaxValue) =>
        Number(key, minimum, maximum) is not { } value ? null
        : double.IsInteger(value) ? (int)value
        : throw Error(key, $"must be a whole number, not {Show(value)}.");

    public bool? Flag(string key) =>
        Find(key) switch
        {
            null => null,
            bool flag => flag,
            object other => throw Mismatch(key, "true or false", other),
        };

    public string? Text(string key) => Find(key) is { } found ? AsText(key, found) : null;

    /// <summary>One of some words, in any case; it comes back spelt as in <paramref name="choices"/>.</summary>
    public string? Choice(string key, params string[] choices) =>
        Text(key) is not { } typed
            ? null
            : Array.Find(choices, choice => choice.Equals(typed, StringComparison.OrdinalIgnoreCase))
                ?? throw Error(key, $"is one of {string.Join(", ", choices)}, not '{typed}'.{Spelling.Suggest(typed, choices)}");

    /// <summary>A member of an enum, spelt in lower case with hyphens.</summary>
    public T? Choice<T>(string key)
        where T : struct, Enum
    {
        string[] names = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
        return Choice(key, names) is { } chosen ? Enum.GetValues<T>()[Array.IndexOf(names, chosen)] : null;
    }

    /// <summary>A path, taken from the TOML file's folder if it is relative.</summary>
    public string? Path(string key, bool mustExist = true) => Text(key) is { } typed ? Resolve(key, typed, mustExist) : null;

    /// <summary>One path or a list of them.</summary>
    public string[]? Paths(string key, bool mustExist = true) => Texts(key)?.Select(typed => Resolve(key, typed, mustExist)).ToArray();

    /// <summary>One text or a list of them.</summary>
    public string[]? Texts(string key) => Items(key)?.Select(item => AsText(key, item)).ToArray();

    /// <summary>One finite number or a list of them, of a given count if <paramref name="count"/> is above 0.</summary>
    public double[]? Numbers(string key, int count = 0)
    {
        double[]? values = Items(key)?.Select(item => AsNumber(key, item)).ToArray();
        return values is null || count == 0 || values.Length == count
            ? values
            : throw Error(key, $"must be a list of {count} numbers, not {values.Length}.");
    }

    /// <summary>A list of lists of finite numbers, all of one length within the limits.</summary>
    public double[][]? Rows(string key, int shortest, int longest)
    {
        double[][]? rows = Items(key)
            ?.Select(item =>
                item is List<object> row
                    ? row.Select(cell => AsNumber(key, cell)).ToArray()
                    : throw Mismatch(key, "a list of lists of numbers", item)
            )
            .ToArray();
        return
            rows is null
            || (rows.Length > 0 && rows.All(row => row.Length == rows[0].Length) && rows[0].Length >= shortest && rows[0].Length <= longest)
            ? rows
            : throw Error(
                key,
                $"must hold lists of one length, {(shortest == longest ? $"{shortest}" : $"{shortest} to {longest}")} numbers each."
            );
    }

    /// <summary><c>[low, high]</c> with low below high. An end may be <c>inf</c> or <c>-inf</c>.</summary>
    public (double Low, double High)? Range(string key)
    {
        if (Find(key) is not { } found)
        {
            return null;
        }

        if (found is not List<object> { Count: 2 } ends)
        {
            throw Mismatch(key, "a range, [low, high]", found);
        }

        (double low, double high) = (AsNumber(key, ends[0], true), AsNumber(key, ends[1], true));
        return low < high ? (low, high) : throw Error(key, $"must run from low to high, not from {Show(low)} to {Show(high)}.");
    }

    /// <summary>A table, written with a header or inline.</summary>
    public TomlTable? Table(string key) =>
        Find(key) switch
        {
            null => null,
            TomlTable table => table,
            object other => throw Mismatch(key, $"one table, [{Dotted(key)}]", other),
        };

    /// <summary>The tables of <c>[[key]]</c>; none if it is absent, and one if it was written <c>[key]</c>.</summary>
    public IReadOnlyList<TomlTable> Tables(string key) =>
        [.. (Items(key) ?? []).Select(item => item as TomlTable ?? throw Mismatch(key, $"tables, [[{Dotted(key)}]]", item))];

    internal TomlTable Child(string key, int at) => new(file, Dotted(key), at) { IsLegacyEncoded = IsLegacyEncoded };

    internal void Add(string key, object value, int at)
    {
        if (!_entries.TryAdd(key, (value, at)))
        {
            throw new InvalidInputException($"'{key}'{Place} was already given on line {LineOf(key)}.", file, at);
        }
    }

    /// <summary>The table that a header or a dotted key leads into: the last one of an array, and a new one if there is none.</summary>
    internal TomlTable OpenTable(string key, int at)
    {
        if (Items(key) is [.., TomlTable open])
        {
            return open;
        }

        TomlTable table = Child(key, at);
        Add(key, table, at);
        return table;
    }

    internal TomlTable AppendTable(string key, int at)
    {
        if (Find(key) is not List<object> tables)
        {
            Add(key, tables = [], at);
        }

        TomlTable table = Child(key, at);
        tables.Add(table);
        return table;
    }

    private static string Show(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    private static string Limits(double minimum, double maximum) =>
        maximum >= int.MaxValue && minimum > int.MinValue ? $"at least {Show(minimum)}"
        : double.IsInfinity(minimum) ? $"at most {Show(maximum)}"
        : $"from {Show(minimum)} to {Show(maximum)}";

    private string Dotted(string key) => name.Length == 0 ? key : $"{name}.{key}";

    /// <summary>The value as it was parsed: a long, a double, a bool, a string, a list or a table.</summary>
    public object? Find(string key) => _entries.TryGetValue(key, out (object Value, int Line) entry) ? entry.Value : null;

    private List<object>? Items(string key) => Find(key) is { } found ? found as List<object> ?? [found] : null;

    private string AsText(string key, object value) => value as string ?? throw Mismatch(key, "text in quotes", value);

    private double AsNumber(string key, object value, bool infinite = false) =>
        value switch
        {
            long integer => integer,
            double number when double.IsFinite(number) || (infinite && !double.IsNaN(number)) => number,
            double => throw Error(key, "must be a finite number."),
            string text when text.TrimEnd().EndsWith('%') => throw Error(
                key,
                $"must be a number, not the per cent \"{text}\". Write a fraction, such as 0.3."
            ),
            _ => throw Mismatch(key, "a number", value),
        };

    private string Resolve(string key, string typed, bool mustExist)
    {
        if (string.IsNullOrWhiteSpace(typed) || typed.Any(char.IsControl))
        {
            throw Error(key, "is not a path. Write it with forward slashes, or in 'single quotes'.");
        }

        // A file written on Windows must open elsewhere.
        string path = System.IO.Path.Combine(
            System.IO.Path.GetDirectoryName(file) ?? "",
            typed.Replace('\\', System.IO.Path.DirectorySeparatorChar)
        );
        return !mustExist || System.IO.Path.Exists(path) ? path : throw Error(key, $"names '{path}', which does not exist.");
    }

    private InvalidInputException Mismatch(string key, string wanted, object found) =>
        Error(
            key,
            $"must be {wanted}, not "
                + found switch
                {
                    string text => $"the text \"{text}\".",
                    bool flag => flag ? "true." : "false.",
                    List<object> list => $"a list of {list.Count}.",
                    TomlTable => "a table.",
                    _ => $"the number {Show(System.Convert.ToDouble(found, CultureInfo.InvariantCulture))}.",
                }
        );
}
