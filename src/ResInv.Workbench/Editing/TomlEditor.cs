using ResInv.Formats.Toml;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace ResInv.Workbench.Editing;

/// <summary>A table's place in a file: its names from the top, each with its number among tables of that name.</summary>
internal sealed record TablePath(params (string Name, int Index)[] Parts)
{
    public static TablePath Top { get; } = new();

    public string Id => string.Concat(Parts.Select(part => $"{part.Name}\0{part.Index}\0"));

    public TablePath Then(string name, int index = 0) => new([.. Parts, (name, index)]);

    public bool Holds(TablePath other) => other.Id.StartsWith(Id, StringComparison.Ordinal);
}

/// <summary>Changes single values of a TOML text, and leaves every other character, so comments and layout stay the user's.</summary>
internal sealed class TomlEditor(string text, string path)
{
    private readonly string _newLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";

    public string Text { get; private set; } = text;

    public TomlTable Root => TomlFile.Parse(Text, path);

    /// <summary>Sets a key to a value in TOML's own spelling, or removes it if the value is null. A table is made if need be.</summary>
    public void Set(TablePath table, string key, string? value)
    {
        var map = new Map(Text, path);
        if (map.Pairs.Find(pair => pair.Table.Id == table.Id && pair.Key == key) is { } found)
        {
            if (value is null)
            {
                Remove(found);
            }
            else
            {
                Splice(found.ValueStart, found.End, value);
            }
        }
        else if (value is not null)
        {
            Insert(map, table, key, value);
        }
    }

    /// <summary>Adds a <c>[[name]]</c> before the one of that number, or else at the end, and says where it is.</summary>
    public TablePath AddTable(string name, int before = int.MaxValue)
    {
        List<Holder> alike = new Map(Text, path).Holders.FindAll(holder => holder.Table.Parts is [var only] && only.Name == name);
        if (before < alike.Count)
        {
            int at = StartOfComments(LineStart(alike[before].Start));
            Splice(at, at, $"[[{name}]]{_newLine}{_newLine}");
        }
        else
        {
            Append($"[[{name}]]");
        }

        return TablePath.Top.Then(name, Math.Min(before, alike.Count));
    }

    /// <summary>Adds a copy of a <c>[[table]]</c> and its subtables at the end.</summary>
    public TablePath CopyTable(TablePath table)
    {
        var map = new Map(Text, path);
        List<Holder> parts = map.Holders.FindAll(holder => !holder.IsInline && table.Holds(holder.Table));
        Append(string.Join(_newLine, parts.Select(part => Text[LineStart(part.Start)..LineEnd(part.End)])));
        return TablePath.Top.Then(table.Parts[0].Name, Root.Tables(table.Parts[0].Name).Count - 1);
    }

    /// <summary>Removes a table's headers and keys. Its comments stay.</summary>
    public void RemoveTable(TablePath table)
    {
        var map = new Map(Text, path);
        IEnumerable<(int Start, int End)> spans = map
            .Pairs.Where(pair => !pair.Holder.IsInline && table.Holds(pair.Table))
            .Select(pair => (pair.Start, pair.End))
            .Concat(
                map.Holders.Where(holder => !holder.IsInline && table.Holds(holder.Table))
                    .Select(holder => (holder.Start, holder.HeaderEnd))
            );
        foreach ((int start, int end) in spans.OrderDescending())
        {
            RemoveStatement(start, end);
        }
    }

    private void Insert(Map map, TablePath table, string key, string value)
    {
        Holder holder = map.Holders.Where(holder => holder.Table.Holds(table)).MaxBy(holder => holder.Table.Parts.Length)!;
        string[] names = [.. table.Parts[holder.Table.Parts.Length..].Select(part => TomlText.Key(part.Name))];
        string pair = $"{string.Join('.', [.. names, TomlText.Key(key)])} = {value}";
        if (holder.IsInline)
        {
            Splice(holder.End, holder.End, holder.End == holder.HeaderEnd ? $" {pair} " : $", {pair}");
        }
        else if (
            holder.Table.Parts.Length == 0
            && names.Length > 0
            && !map.Pairs.Exists(other => other.Holder == holder && table.Holds(other.Table))
        )
        {
            Append($"[{string.Join('.', names)}]{_newLine}{TomlText.Key(key)} = {value}");
        }
        else if (holder.End > 0)
        {
            Splice(LineEnd(holder.End), LineEnd(holder.End), _newLine + pair);
        }
        else
        {
            // The top level's first key goes below the file's opening comment.
            int at = 0;
            while (at < Text.Length && Text[at] == '#' && Text.IndexOf('\n', at) is >= 0 and int end)
            {
                at = end + 1;
            }

            Splice(at, at, pair + _newLine);
        }
    }

    private void Remove(Pair pair)
    {
        if (!pair.Holder.IsInline)
        {
            RemoveStatement(pair.Start, pair.End);
            return;
        }

        int after = Text.Length - Text.AsSpan(pair.End).TrimStart().Length,
            before = Text.AsSpan(0, pair.Start).TrimEnd().Length;
        (int start, int end) =
            Text[after] == ',' ? (before, after + 1)
            : Text[before - 1] == ',' ? (before - 1, pair.End)
            : (before, after);
        Splice(start, end, "");
    }

    private void RemoveStatement(int start, int end)
    {
        int comment = Text.IndexOf('#', end, LineEnd(end) - end),
            next = Text.IndexOf('\n', end);
        Splice(
            comment >= 0 ? start : LineStart(start),
            comment >= 0 ? comment
                : next < 0 ? Text.Length
                : next + 1,
            ""
        );
    }

    private void Append(string lines) => Text = (Text.TrimEnd().Length == 0 ? "" : Text.TrimEnd() + _newLine + _newLine) + lines + _newLine;

    private void Splice(int start, int end, string inserted) => Text = Text[..start] + inserted + Text[end..];

    private int LineStart(int at) => at == 0 ? 0 : Text.LastIndexOf('\n', at - 1) + 1;

    private int LineEnd(int at) => Text.IndexOfAny(['\r', '\n'], at) is >= 0 and int end ? end : Text.Length;

    /// <summary>The comment lines right above a header belong to it.</summary>
    private int StartOfComments(int line) => line > 0 && Text[LineStart(line - 1)] == '#' ? StartOfComments(LineStart(line - 1)) : line;

    /// <summary>
    /// What keys can be written into: the top level, a table with a header, or an inline one. It ends after its last value.
    /// </summary>
    private sealed class Holder(TablePath table, int start, int headerEnd, bool isInline)
    {
        public TablePath Table => table;

        public int Start => start;

        public int HeaderEnd { get; } = headerEnd;

        public bool IsInline => isInline;

        public int End { get; set; } = headerEnd;
    }

    private sealed record Pair(Holder Holder, TablePath Table, string Key, int Start, int ValueStart, int End);

    /// <summary>Where every table and key stands in a text.</summary>
    private sealed class Map
    {
        private readonly Dictionary<string, int> _lastIndex = [];

        public Map(string text, string path)
        {
            TomlFile.Parse(text, path);
            DocumentSyntax document = SyntaxParser.Parse(text, path, false);
            Fill(new Holder(TablePath.Top, 0, 0, false), document.KeyValues);
            foreach (TableSyntaxBase header in document.Tables)
            {
                string[] names = TomlFile.Parts(header.Name!);
                TablePath parent = Descend(TablePath.Top, names[..^1]);
                if (header is TableArraySyntax)
                {
                    _lastIndex[parent.Id + names[^1]] = _lastIndex.GetValueOrDefault(parent.Id + names[^1], -1) + 1;
                }

                Fill(
                    new Holder(Descend(parent, names[^1..]), header.OpenBracket!.Span.Offset, EndOf(header.CloseBracket!), false),
                    header.Items
                );
            }
        }

        public List<Holder> Holders { get; } = [];

        public List<Pair> Pairs { get; } = [];

        private static int EndOf(SyntaxNodeBase node) => node.Span.Offset + node.Span.Length;

        private TablePath Descend(TablePath from, string[] names) =>
            names.Aggregate(from, (table, name) => table.Then(name, _lastIndex.GetValueOrDefault(table.Id + name)));

        private void Fill(Holder holder, IEnumerable<KeyValueSyntax> pairs)
        {
            Holders.Add(holder);
            foreach (KeyValueSyntax pair in pairs)
            {
                (string[] names, ValueSyntax value) = (TomlFile.Parts(pair.Key!), pair.Value!);
                TablePath table = Descend(holder.Table, names[..^1]);
                Pairs.Add(new Pair(holder, table, names[^1], pair.Key!.Span.Offset, value.Span.Offset, holder.End = EndOf(value)));
                ValueSyntax?[] items = value is ArraySyntax array ? [.. array.Items.Select(item => item.Value)] : [value];
                foreach ((int index, InlineTableSyntax inline) in items.OfType<InlineTableSyntax>().Index())
                {
                    int brace = inline.OpenBrace!.Span.Offset;
                    Fill(new Holder(table.Then(names[^1], index), brace, brace + 1, true), inline.Items.Select(item => item.KeyValue!));
                }
            }
        }
    }
}
