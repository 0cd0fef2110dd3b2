using System.Text;

namespace ResInv.Formats.Text;

/// <summary>A column of a table.</summary>
internal sealed class Column
{
    public Column(int index, string name, string? unit = null)
    {
        (Index, Name, FullKey) = (index, name, Key(name));
        (BareKey, Unit) = (FullKey, "");
        int open = name.AsSpan().LastIndexOfAny('(', '[');

        // The x of A(x) is part of the name.
        if (open > 0 && name[^1] is ')' or ']' && Key(name.AsSpan(open)) is not ("x" or "y" or "z"))
        {
            (BareKey, Unit) = (Key(name.AsSpan(0, open)), name[(open + 1)..^1].Trim());
        }
        else if (name.Contains('/', StringComparison.Ordinal) && Units.IsKnown(name))
        {
            Unit = name;
        }
        else
        {
            for (int i = Math.Max(1, name.Length - 12); i < name.Length; i++)
            {
                if ((name[i] is ' ' or '_' or '/' or '%') && Units.IsKnown(name[i..].TrimStart('/')) && !IsSubscript(name, i, unit))
                {
                    (BareKey, Unit) = (Key(name.AsSpan(0, i)), name[i..].TrimStart(' ', '_', '/'));
                    break;
                }
            }
        }

        Unit = Unit.Length == 0 && unit is not null ? unit : Unit;
        Unit = Unit.Trim() is "-" or "–" or "--" ? "" : Unit;
    }

    /// <summary>Its place, from 0.</summary>
    public int Index { get; }

    /// <summary>Its name as the file spells it.</summary>
    public string Name { get; }

    /// <summary>
    /// The unit in <c>U (mV)</c>, <c>U [mV]</c>, <c>U/mV</c>, <c>U_mV</c> or a row of units below the header; empty if there is none.
    /// </summary>
    public string Unit { get; }

    /// <summary>The <see cref="Key"/> of the whole name.</summary>
    public string FullKey { get; }

    /// <summary>The <see cref="Key"/> of the name without its unit.</summary>
    public string BareKey { get; }

    /// <summary>If the next column gives each cell's unit: the factor from such a unit to this column's <see cref="Unit"/>.</summary>
    public Func<string, double?>? RowUnits { get; init; }

    /// <summary>Whether a reader has asked for it.</summary>
    public bool IsUsed { get; set; }

    /// <summary>
    /// A name as it is compared: lower-case letters, digits, / and %, with Ω, ρ, µ and Δ spelt ohm, rho, u and delta, and C+ and C− as c1
    /// and c2.
    /// </summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = new StringBuilder(name.Length);
        for (int i = 0; i < name.Length; i++)
        {
            char c = name[i];
            _ = c switch
            {
                '\u03A9' or '\u2126' or '\u03C9' => key.Append("ohm"),
                '\u03C1' or '\u03A1' => key.Append("rho"),
                '\u00B5' or '\u03BC' => key.Append('u'),
                '\u0394' or '\u2206' => key.Append("delta"),
                '+' or '-' or '\u2212' or '\u2013' when key.Length == 1 && key[0] is 'c' or 'p' && IsPolarity(name[(i + 1)..]) =>
                    key.Append(c == '+' ? '1' : '2'),
                _ => char.IsLetterOrDigit(c) || c is '/' or '%' ? key.Append(char.ToLowerInvariant(c)) : key,
            };
        }

        return key.ToString();
    }

    /// <summary>The first few names, for a message.</summary>
    public static string List(IEnumerable<Column> columns, int most = 8)
    {
        string[] names = [.. columns.Select(column => TextFile.Quote(column.Name))];
        return string.Join(", ", names.Take(most)) + (names.Length > most ? $" and {names.Length - most} more" : "");
    }

    // The dash of C-1 or p-value only joins.
    private static bool IsPolarity(ReadOnlySpan<char> rest) =>
        rest.TrimStart() is not [>= '0' and <= '9', ..] && (rest.IsEmpty || !char.IsLetter(rest[0]));

    // The a of rho_a or x_a is not amperes, and the m of x_m is not metres where a row of units says otherwise.
    private static bool IsSubscript(string name, int at, string? unit) =>
        name[at] != '/'
        && Key(name.AsSpan(at)) switch
        {
            "a" => Key(name.AsSpan(0, at)) is var stem && !stem.StartsWith('i') && !stem.Contains("cur", StringComparison.Ordinal),
            "m" => unit is not null && Units.IsKnown(unit),
            _ => false,
        };
}
