namespace ResInv.Core;

/// <summary>Guesses what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>A sentence to append to an error, with its leading space; empty if no name is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        string word = typed.ToLowerInvariant();
        (string name, int distance) = known
            .Select(name =>
                (
                    name,
                    word.Length > 3 && name.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                        ? 1
                        : Distance(word, name.ToLowerInvariant())
                )
            )
            .DefaultIfEmpty(("", int.MaxValue))
            .MinBy(candidate => candidate.Item2);
        return distance <= Math.Max(2, word.Length / 3) ? $" Did you mean '{name}'?" : "";
    }

    // Levenshtein distance
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 0; j < b.Length; j++)
            {
                (diagonal, row[j + 1]) = (row[j + 1], Math.Min(Math.Min(row[j], row[j + 1]) + 1, diagonal + (a[i] == b[j] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
