using ResInv.Core;
using ResInv.Formats.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace ResInv.Formats.Toml;

/// <summary>Parses TOML into tables that remember the line of every key.</summary>
internal static class TomlFile
{
    /// <summary>The top-level table of a file.</summary>
    public static TomlTable Read(string path)
    {
        TextFile file = TextFile.Read(path);
        file.WarnOfGarbling();
        return Parse(
            string.Join('\n', Enumerable.Range(1, file.LineCount).Select(line => file[line].ToString())) + '\n',
            path,
            file.IsLegacyEncoded
        );
    }

    /// <summary>The top-level table of a text. Errors name <paramref name="path"/>, and relative paths start from its folder.</summary>
    public static TomlTable Parse(string text, string path, bool isLegacyEncoded = false)
    {
        // The tables refuse a repeated key themselves. Tomlyn's check takes a dotted key of one [[survey]] for a table of the one before.
        DocumentSyntax document = SyntaxParser.Parse(text, path, false);
        if (document.Diagnostics.FirstOrDefault(d => d.Kind == DiagnosticMessageKind.Error) is { } fault)
        {
            throw SyntaxError(fault, text, path);
        }

        var root = new TomlTable(path, "", 0) { IsLegacyEncoded = isLegacyEncoded };
        Fill(root, document.KeyValues);
        HashSet<TomlTable> headed = [];
        foreach (TableSyntaxBase header in document.Tables)
        {
            int line = header.Name!.Span.Start.Line + 1;
            string[] parts = Parts(header.Name);
            TomlTable parent = Descend(root, parts[..^1], line);
            TomlTable table = header is TableArraySyntax ? parent.AppendTable(parts[^1], line) : parent.OpenTable(parts[^1], line);
            if (!headed.Add(table))
            {
                throw new InvalidInputException($"[{table.Name}] was already given on line {table.Line}.", path, line);
            }

            Fill(table, header.Items);
        }

        return root;
    }

    private static InvalidInputException SyntaxError(DiagnosticMessage fault, string text, string path)
    {
        int line = fault.Span.Start.Line;
        string source = text.Split('\n').ElementAtOrDefault(line)?.Trim() ?? "";
        string value = source.Contains('=') ? source[(source.IndexOf('=') + 1)..].Split('#')[0].Trim() : "";
        string hint = value switch
        {
            [.., '%'] => " Write a fraction, such as 0.3, and not a per cent.",
            [>= '0' and <= '9' or '-', ..] when value.Contains(',') => " Write decimals with a point, and lists in [brackets].",
            ['.', >= '0' and <= '9', ..] => " A number needs a digit before its point.",
            ['"', ..] when value.Contains('\\') => " Write a path with forward slashes, or in 'single quotes'.",
            [char first, ..] when char.IsLetter(first) && value is not ("true" or "false") => " Text needs \"quotes\".",
            _ => "",
        };
        string shown = new([.. source.Take(80).Select(c => char.IsControl(c) ? ' ' : c)]);
        string message = new([.. fault.Message.Take(160).Select(c => char.IsControl(c) ? ' ' : c)]);
        return new InvalidInputException($"'{shown}' is not valid TOML ({message.TrimEnd('.')}).{hint}", path, line + 1);
    }

    private static void Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            int line = pair.Key!.Span.Start.Line + 1;
            string[] parts = Parts(pair.Key);
            TomlTable parent = Descend(table, parts[..^1], line);
            parent.Add(parts[^1], Convert(pair.Value!, parent, parts[^1], line), line);
        }
    }

    private static object Convert(ValueSyntax value, TomlTable parent, string key, int line)
    {
        switch (value)
        {
            case InlineTableSyntax inline:
                TomlTable table = parent.Child(key, Math.Max(line, inline.Span.Start.Line + 1));
                Fill(table, inline.Items.Select(item => item.KeyValue!));
                return table;
            case ArraySyntax array:
                return array.Items.Select(item => Convert(item.Value!, parent, key, line)).ToList();
            case IntegerValueSyntax integer:
                return integer.Value;
            case FloatValueSyntax number:
                return number.Value;
            case BooleanValueSyntax flag:
                return flag.Value;
            case StringValueSyntax text:
                return text.Value ?? "";
            default:
                // Nothing computes with dates: a title or a note may hold one.
                return ((DateTimeValueSyntax)value).Token?.Text ?? "";
        }
    }

    private static TomlTable Descend(TomlTable table, string[] parts, int line) =>
        parts.Aggregate(table, (parent, part) => parent.OpenTable(part, line));

    public static string[] Parts(KeySyntax key) => [Name(key.Key), .. key.DotKeys.Select(dotted => Name(dotted.Key))];

    private static string Name(BareKeyOrStringValueSyntax? key) =>
        (key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "";
}
